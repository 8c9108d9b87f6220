import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { analyze } from "../../src/analysis/analyze.js";
import { CELLS } from "../../src/kernels/rows/types.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { Ledger, runJob, shareCount } from "../../src/simulation/job.js";
import { estimateLifetime } from "../../src/simulation/lifetime/estimate.js";
import { screenedIfFaster, screeningMayPay } from "../../src/simulation/lifetime/screening/choice.js";
import { codeTables } from "../../src/simulation/lifetime/screening/codes.js";
import { roundOf, ScreenedTrials } from "../../src/simulation/lifetime/screening/trials.js";
import { Trials } from "../../src/simulation/lifetime/trials.js";
import { openJob } from "../../src/simulation/open.js";
import { planJob, simulate } from "../../src/simulation/simulate.js";
import { workspaceOn } from "../../src/simulation/workspace.js";
import { BACKENDS } from "../backends.js";
import { expectClose } from "../close.js";
import { range } from "../range.js";
import { alone, exponential, names, numbered, weibull } from "./models.js";

const fixed = (value) => ({ life: { type: "fixed", value } });
const unlike = (i) => weibull(0.8 + (i % 20) / 10, 100 + 10 * i);
const GROUPS = {
  components: numbered(20, unlike),
  system: { series: range(5, (group) => ({ parallel: names(4 * group, 4) })) },
};
const vote = (k, n, component = unlike) => ({
  components: numbered(n, component),
  system: { kOutOfN: { k, of: names(0, n) } },
});

const LOG_LINEAR = [
  weibull(2, 100),
  weibull(2, 100.001),
  weibull(0.3, 60),
  weibull(400, 90),
  exponential(0.01),
  { life: { type: "lognormal", mu: 4, sigma: 0.5 } },
  { reliability: 0.7 },
  { reliability: 0.5 },
  { reliability: 1e-4 },
  exponential(0),
];
const OTHERS = [
  fixed(90),
  fixed(90.000001),
  weibull(1.5, 80, { age: 30, hazardFactor: 0.6 }),
  { life: { type: "gamma", shape: 2.5, scale: 40 } },
  { life: { type: "uniform", min: 89, max: 91 } },
  {
    life: {
      type: "hazard",
      points: [
        [0, 0.02],
        [10, 0],
        [80, 0],
        [80, 0.05],
        [99, 0],
      ],
    },
  },
];

/** Votes and networks, some without a path, whose members may stand in several places. */
function randomModel(picks) {
  let used = 0;
  const below = (count) => picks[used++ % picks.length] % count;
  const oneOf = (list) => list[below(list.length)];
  const kinds = oneOf([LOG_LINEAR, [...LOG_LINEAR, ...OTHERS], OTHERS]);
  const components = {};
  const blocks = {};
  const all = [];
  const named = (where, value) => {
    all.push(`n${all.length}`);
    where[all.at(-1)] = value;
    return all.at(-1);
  };
  const member = (depth) => {
    if (all.length > 0 && below(5) === 0) return oneOf(all);
    return depth === 0 || below(3) === 0 ? named(components, oneOf(kinds)) : block(depth);
  };
  const block = (depth) => {
    const of = range(1 + below(6), () => member(depth - 1));
    if (below(4) > 0) return named(blocks, { kOutOfN: { k: 1 + below(of.length), of } });
    const ends = oneOf([
      ["sa", "sb", "ab", "at", "bt"],
      ["sa", "ba", "bt"],
    ]);
    const edges = ends.map(([from, to]) => [from, to, oneOf(of)]);
    return named(blocks, { network: { from: "s", to: "t", edges, directed: below(2) === 0 } });
  };
  return { system: block(3), components, blocks };
}

/** Bits for the rest of a draw, as a tail probability: anywhere in the cell, or at either of its ends. */
const scattered = (unit, cell) => (((0.618034 * (unit + 1) * (cell + 7)) % 1) - 0.5) * 0.999;
const atTheEnds = (unit, cell) => (scattered(unit, cell) > 0 ? 1 : -1) * (0.5 - 2 ** -52);

/**
 * The sorted lives of one share, screened and with every unit evaluated. For the trials to be the same, a unit's
 * remaining bits are made a function of its cell. `moveCell` replaces the cells that were drawn.
 */
function bothWays(model, backend, count, restOf = scattered, moveCell = (cell) => cell) {
  const trials = new Trials(resolveSystem(model), backend);
  const { space, lives, system } = trials;
  const screened = new ScreenedTrials(trials);
  const halves = (row) => new Uint16Array(space.numbers.buffer, row, space.length);
  const real = space.operations;
  const drawn = [];
  let drawing = 0;
  const stand = {
    drawCells(row, state) {
      real.drawCells(row, state);
      halves(row).set(halves(row).map(moveCell));
      drawn.push(halves(row).slice());
    },
    placeInCells(tails, cells) {
      space.view(tails).set(Array.from(halves(cells), (cell) => restOf(drawing, cell % CELLS)));
      real.placeInCells(tails, cells);
    },
  };
  const draw = lives.draw.bind(lives);
  lives.draw = (life, id) => {
    drawing = id;
    return draw(life, id);
  };
  const found = [];
  const keep = (into, row, length) => into.push(...space.take(trials.decode(row), length));
  space.operations = new Proxy({}, { get: (_, name) => stand[name] ?? real[name].bind(real) });
  try {
    screened.run({ seed: 3, trials: count, shareTrials: count }, 0, (row, length) =>
      keep(found, row, length),
    );
  } finally {
    space.operations = real;
  }

  const wanted = [];
  const ids = system.nodes.filter(({ kind }) => kind === "unit").map(({ id }) => id);
  while (wanted.length < count) {
    const block = drawn.splice(0, ids.length);
    const tailsOf = (id) => {
      const row = space.row();
      const tailIn = (cell) => ((cell < CELLS / 2 ? cell : cell - CELLS) + 0.5 + restOf(id, cell)) / CELLS;
      space.view(row).set(Array.from(block[ids.indexOf(id)], tailIn));
      return row;
    };
    trials.inBlock(1024, tailsOf, () => keep(wanted, trials.lifeAt(), Math.min(1024, count - wanted.length)));
  }
  return [found, wanted].map((list) => Float64Array.from(list).sort());
}

/** Two lives that are closer than the error of a draw may be taken for each other. */
function expectFullEvaluation(...settings) {
  const [found, wanted] = bothWays(...settings);
  expect(found.length).toBe(wanted.length);
  expect(found.findIndex((life, i) => life !== wanted[i] && !(Math.abs(life / wanted[i] - 1) < 1e-12))).toBe(
    -1,
  );
  return found;
}

describe.each(BACKENDS)("screened trials on %s have the lives of a full evaluation", (backend) => {
  it("in random structures of all kinds of lives", () => {
    const picks = fc.array(fc.noBias(fc.nat(1679)), { minLength: 300, maxLength: 300 });
    fc.assert(
      fc.property(picks, fc.constantFrom(scattered, atTheEnds), (list, restOf) => {
        expectFullEvaluation(randomModel(list), backend, 1501, restOf);
      }),
      { seed: 1, numRuns: 60, endOnFailure: true },
    );
  });

  it("where the queues fill many times", () => {
    expectFullEvaluation(vote(2, 3), backend, 9001);
    expectFullEvaluation(
      vote(1, 3, () => fixed(5)),
      backend,
      5000,
    );
  });

  it("where like units tie in a cell", () => {
    const model = vote(3, 6, () => weibull(2, 100));
    expectFullEvaluation(model, backend, 3000, scattered, (cell) => 510 + (cell % 4));
  });

  it("where fixed lives tie with each other and lie within a cell of another life", () => {
    const components = {
      a: fixed(100),
      b: fixed(100),
      c: fixed(100.00001),
      d: weibull(300, 100),
      e: exponential(0.01),
    };
    const system = { series: [{ parallel: ["a", "d"] }, { kOutOfN: { k: 2, of: ["b", "c", "e"] } }] };
    const lives = expectFullEvaluation({ components, system }, backend, 5000);
    expect(lives).toContain(100);
    expect(lives).toContain(100.00001);
  });

  it.each([
    ["lower", (cell) => cell % 6, (lives) => lives[0] < 1e-5],
    ["upper", (cell) => CELLS - 1 - (cell % 6), (lives) => lives.at(-1) > 3000],
  ])("in the far %s tail", (_, moveCell, reachesIt) => {
    const components = {
      a: weibull(1, 100),
      b: weibull(1.01, 99),
      c: exponential(0.0101),
      d: weibull(0.99, 101),
    };
    const lives = [1, 2, 4].flatMap((k) => {
      const model = { components, system: { kOutOfN: { k, of: ["a", "b", "c", "d"] } } };
      expectFullEvaluation(model, backend, 2000, scattered, moveCell);
      return [...expectFullEvaluation(model, backend, 2000, atTheEnds, moveCell)];
    });
    expect(reachesIt(Float64Array.from(lives).sort())).toBe(true);
  });

  it.each([1e-100, 1e100])("in a time unit of %d", (unit) => {
    expectFullEvaluation(
      vote(2, 4, (i) => weibull(0.5 + i, unit)),
      backend,
      2000,
    );
  });
});

describe.each(BACKENDS)("the bits of a screened draw on %s", (backend) => {
  it("fill the cells evenly, and independently of the next", () => {
    const space = workspaceOn(backend);
    const count = 2 ** 17;
    const cells = space.use({ width: count }, count, () => {
      const [row, state] = [space.row(), space.row()];
      space.operations.startStream(state, 1, 0, 0);
      space.operations.drawCells(row, state);
      space.release(row, state);
      return new Uint16Array(space.numbers.buffer, row, count).slice();
    });
    const pairs = [1, 4, 8].map((lag) => (i) => 32 * (cells[i] % 32) + (cells[(i + lag) % count] >> 5));
    for (const classOf of [(i) => cells[i], ...pairs]) {
      const seen = new Float64Array(CELLS);
      for (let i = 0; i < count; i++) seen[classOf(i)]++;
      const chiSquare = seen.reduce((sum, n) => sum + (n - count / CELLS) ** 2 / (count / CELLS), 0);
      expect(Math.abs(chiSquare - 1023)).toBeLessThan(4 * Math.sqrt(2 * 1023));
    }
  });
});

describe("the codes of the cells' ends", () => {
  it("rise with the exact quantiles, across all lives", () => {
    const tables = codeTables(
      new Trials(resolveSystem(vote(2, 5, (i) => [...OTHERS.slice(2), unlike(0)][i]))),
    );
    const ends = [...tables].flatMap(([life, codes]) =>
      range(CELLS - 1, (i) => ({ time: life.timeAt(-Math.log1p(-(i + 1) / CELLS)), code: codes[i + 1] })),
    );
    const codes = ends.sort((a, b) => a.time - b.time || 0).map(({ code }) => code);
    expect(codes.findIndex((code, i) => code < codes[i - 1])).toBe(-1);
    expect(new Set(codes).size).toBeGreaterThan(CELLS);
  });
});

describe("a screened simulation", () => {
  const isScreened = (model, trials = 1e6, changes = {}) => {
    const system = resolveSystem(model);
    const job = { ...planJob(system, { times: [1], seed: 1, trials }), ...changes };
    return screenedIfFaster(new Trials(system), job) !== undefined;
  };
  const bridge = ["sa", "sb", "ab", "at", "bt"].map(([from, to], i) => [from, to, `u${i}`]);
  const MODELS = {
    "groups in series": [GROUPS, [20, 50, 100, 200]],
    "a series that fails within the first cell of its units": [
      vote(30, 30, () => exponential(1)),
      [1e-5, 1e-4, 5e-4, 0.03],
    ],
    "a parallel group that lasts into the last cell": [vote(1, 30, () => exponential(1)), [4, 7.5, 9, 12]],
    "a bridge of mixed lives": [
      {
        components: numbered(5, (i) => [unlike(0), OTHERS[3], fixed(90), OTHERS[2], unlike(9)][i]),
        system: { network: { from: "s", to: "t", edges: bridge } },
      },
      [10, 89.9, 90, 200],
    ],
  };

  it.each(Object.entries(MODELS))(
    "agrees with the exact engine and between back ends: %s",
    (_, [model, times]) => {
      expect(isScreened(model)).toBe(true);
      const options = { times, trials: 300_001, seed: 2 };
      const result = simulate(model, { ...options, backend: "wasm" });
      const exact = analyze(model, { times, exact: true });
      for (const [i, value] of exact.unreliability.entries()) {
        expect(Math.abs(result.unreliability[i] - value)).toBeLessThan(4 * result.standardError[i]);
      }
      expect(Math.abs(result.mttf - exact.mttf)).toBeLessThan(4 * result.mttfStandardError);
      expect(simulate(model, { ...options, backend: "js" })).toEqual({ ...result, backend: "js" });
    },
  );

  it("gives the same bits whoever runs which share, and whatever ran between", () => {
    const settings = { times: [50, 100], seed: 4, trials: 250_001 };
    const job = JSON.parse(JSON.stringify(planJob(resolveSystem(GROUPS), settings)));
    const engines = [openJob(job), openJob(job)];
    const ledger = new Ledger(job, engines[0]);
    expect(shareCount(job)).toBeGreaterThan(3);
    for (let share = shareCount(job) - 1; share >= 0; share--)
      ledger.add(share, engines[(share >> 1) % 2].run(share));
    expect(ledger.finish()).toEqual(simulate(GROUPS, settings));
  });

  it("runs the same trials however long its shares are, and others for another seed", () => {
    const system = resolveSystem(GROUPS);
    const curve = (rounds, seed) => {
      const planned = planJob(system, { times: range(200, (i) => i), seed, trials: 100_000 });
      const job = { ...planned, shareTrials: rounds * roundOf(system) };
      return runJob(job, openJob(job)).unreliability;
    };
    expect(curve(3, 1)).toEqual(curve(1, 1));
    expect(curve(1, 2)).not.toEqual(curve(1, 1));
  });

  it("takes its quantiles from the trials of its curve", () => {
    const estimate = (times) => estimateLifetime(resolveSystem(GROUPS), { times, trials: 100_000 });
    const [early, median] = estimate([100]).quantiles([0.1, 0.5]);
    expectClose(estimate([early * (1 + 1e-12), median * (1 + 1e-12)]).unreliability, [0.1, 0.5]);
  });

  it("is left out where it would not pay, or cannot run", () => {
    const components = numbered(8, unlike);
    expect(isScreened(GROUPS, 1000)).toBe(false);
    expect(isScreened(GROUPS, 1e6, { shareTrials: 128 })).toBe(false);
    for (const model of [
      alone(unlike(0)),
      vote(50, 100),
      vote(1000, 1000, () => exponential(1)),
      vote(1, 20, () => fixed(5)),
      vote(1, 20, () => ({ reliability: 0.5 })),
      { components, system: { series: [...names(0, 6), { standby: { of: names(6, 2) } }] } },
      { components, system: { series: [...names(0, 7), { not: "u7" }] } },
    ]) {
      expect(isScreened(model)).toBe(false);
    }
  });

  it.each([
    ["series", "series", false],
    ["parallel", "parallel", false],
    ["series", "parallel", true],
    ["parallel", "series", true],
  ])("knows without a pilot whether it may pay on 1,000 units in a %s of %s groups", (outer, inner, pays) => {
    const system = resolveSystem({
      components: numbered(1000, unlike),
      system: { [outer]: range(250, (group) => ({ [inner]: names(4 * group, 4) })) },
    });
    const trials = new Trials(system);
    expect(screeningMayPay(trials, 1e6)).toBe(pays);
    const undecided = new ScreenedTrials(trials).undecidedShare();
    expect(pays ? undecided < 0.1 : undecided > 0.5).toBe(true);
  });

  it("keeps shares short where it is left out, so that a loose precision ends early", () => {
    const series = vote(1000, 1000, () => exponential(1));
    expect(simulate(series, { times: [1e-3], precision: 0.05 }).trials).toBeLessThanOrEqual(2048);
  });
});
