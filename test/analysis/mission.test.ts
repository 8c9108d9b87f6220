import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  analyze,
  cutsets,
  distribution,
  equivalence,
  importance,
  sil,
  simulate,
  sweep,
  uncertainty,
} from "../../src/index.js";
import { BACKENDS } from "../backends.js";
import { expectClose } from "../close.js";
import { runs } from "../trust/random-model.js";

const weibull = (shape, scale) => ({ life: { type: "weibull", shape, scale } });
const phase = (duration, system, hazardFactors) => ({
  duration,
  system,
  ...(hazardFactors && { hazardFactors }),
});
const column = ({ phases }, key) => phases.map((each) => each[key]);
const failed = (hazard) => -Math.expm1(-hazard);
const exactly = (model, options) => analyze(model, { ...options, exact: true });

const NAMES = ["a", "b", "c", "d"];
const WEARING = [
  weibull(2, 4),
  weibull(0.7, 9),
  { life: { type: "lognormal", mu: 1.5, sigma: 0.8 } },
  { failureRate: 0.1 },
  { unreliability: 0.2 },
];
const MEMORYLESS = [{ failureRate: 0.1 }, { failureRate: 0.3, mttr: 1 }, { failureRate: 0.2, mttr: 3 }];

function randomBlock(g, depth, extras = []) {
  const pick = (...items) => g(fc.constantFrom, ...items);
  const member = () => (depth > 0 ? randomBlock(g, depth - 1, extras) : pick(...NAMES, ...extras));
  const members = () => Array.from({ length: pick(2, 3) }, member);
  const edges = ["sx", "sy", "xy", "xt", "yt"];
  return pick(
    () => ({ parallel: members() }),
    () => ({ series: members() }),
    () => ({ kOutOfN: { k: 2, of: members() } }),
    () => ({ network: { from: "s", to: "t", edges: edges.map((ends) => [...ends, pick(...NAMES)]) } }),
    () => pick(...NAMES, ...extras),
  )();
}

function randomMission(g, units, extras = []) {
  const pick = (...items) => g(fc.constantFrom, ...items);
  return {
    components: Object.fromEntries(NAMES.map((name) => [name, pick(...units)])),
    phases: Array.from({ length: pick(3, 2, 1, 4) }, () =>
      phase(pick(1, 0.1, 0.7), randomBlock(g, pick(0, 1), extras), { [pick(...NAMES)]: pick(3, 0, 0.5) }),
    ),
  };
}

function works(block, isUp) {
  if (typeof block === "string") return isUp(block);
  if (block.network) {
    const links = block.network.edges.filter(([, , unit]) => isUp(unit));
    const reached = new Set(["s"]);
    for (const at of reached) for (const [x, y] of links) if (x === at || y === at) reached.add(x).add(y);
    return reached.has("t");
  }
  const members = block.series ?? block.parallel ?? block.kOutOfN.of;
  const k = block.series ? members.length : (block.kOutOfN?.k ?? 1);
  return members.filter((member) => works(member, isUp)).length >= k;
}

/** Tries each unit's every phase of failure. Slot 0 is time 0, slot i is during phase i, and the last is never. */
function bruteForce({ components, phases }) {
  const chances = NAMES.map((name) => {
    const { life, failureRate, unreliability = 0 } = components[name];
    const hazardBy = (t) => (life ? -Math.log1p(-distribution(life).cdf(t)) : (failureRate ?? 0) * t);
    let [time, alive] = [0, 1 - unreliability];
    const slots = phases.map(({ duration, hazardFactors }) => {
      const hazard = (hazardFactors?.[name] ?? 1) * (hazardBy(time + duration) - hazardBy(time));
      const chance = alive * failed(hazard);
      [time, alive] = [time + duration, alive - chance];
      return chance;
    });
    return [unreliability, ...slots, alive];
  });
  const [probability, atStart] = [phases.map(() => 0), phases.map(() => 0)];
  const visit = (slots, chance) => {
    if (slots.length < NAMES.length) {
      for (const [slot, own] of chances[slots.length].entries()) visit([...slots, slot], chance * own);
      return;
    }
    const isDown = (i, after) => !works(phases[i].system, (name) => slots[NAMES.indexOf(name)] > after);
    const lost = phases.findIndex((_, i) => isDown(i, i + 1));
    if (lost < 0) return;
    probability[lost] += chance;
    if (isDown(lost, lost)) atStart[lost] += chance;
  };
  visit([], 1);
  return { probability, atStart, risk: probability.reduce((a, b) => a + b), chances };
}

function forMissions(count, make, check) {
  const property = fc.property(fc.gen(), (g) => {
    const model = make(g);
    try {
      check(model);
    } catch (error) {
      throw new Error(`${error.message}\n${JSON.stringify(model)}`, { cause: error });
    }
  });
  fc.assert(property, { ...runs(count), endOnFailure: true, includeErrorInReport: true });
}

function expectSimulationToAgree(model, exact = exactly(model), trials = 4000) {
  const estimate = simulate(model, { trials });
  for (const key of ["probability", "atStart"]) {
    column(exact, key).forEach((chance, i) => {
      const allowed = chance === 0 ? 0 : 5 * Math.sqrt((chance * (1 - chance)) / trials) + 3 / trials;
      expect(Math.abs(estimate.phases[i][key] - chance), `${key} ${i}`).toBeLessThanOrEqual(allowed);
    });
  }
}

describe("a mission without repair", () => {
  test("has the risks that brute force finds", () =>
    forMissions(
      60,
      (g) => randomMission(g, WEARING),
      (model) => {
        const [result, known] = [exactly(model), bruteForce(model)];
        expectClose(column(result, "probability"), known.probability, 1e-9);
        expectClose(column(result, "atStart"), known.atStart, 1e-9);
        expectClose(result.unreliability.at(-1), known.risk, 1e-9);
      },
    ));

  test("is, at a time within it, the mission cut short, and its hazard is the slope", () =>
    forMissions(
      30,
      (g) => randomMission(g, WEARING),
      (model) => {
        const last = model.phases.at(-1);
        const time = exactly(model).times.at(-1) - last.duration / 2;
        const { unreliability, reliability, hazard } = exactly(model, {
          times: [time, time - 1e-5, time + 1e-5],
        });
        const cut = { ...model, phases: model.phases.with(-1, { ...last, duration: last.duration / 2 }) };
        expectClose(unreliability[0], bruteForce(cut).risk, 1e-9);
        expect(hazard[0]).toBeCloseTo(Math.log(reliability[1] / reliability[2]) / 2e-5, 6);
      },
    ));

  test("is simulated to the same risks", () =>
    forMissions(25, (g) => randomMission(g, WEARING), expectSimulationToAgree));

  test("keeps the digits of a tiny risk beside a large one, and of a tiny reliability", () => {
    const components = { a: { failureRate: 1 }, b: { count: 2, failureRate: 1e-30 } };
    const phases = [
      phase(1, { series: ["a", { parallel: ["b"] }] }),
      phase(1, { parallel: ["b"] }),
      phase(98, "a"),
    ];
    const result = exactly({ components, phases });
    expectClose(result.phases[1].probability, 3e-60 / Math.E, 1e-9);
    expectClose(result.reliability[2], Math.exp(-100), 1e-9);
  });

  test("gives a common cause the factor of its members", () => {
    const model = {
      components: { u: { count: 2, failureRate: 0.1 } },
      commonCause: { shock: { of: ["u"], beta: 0.2 } },
      phases: [phase(1, { parallel: ["u"] }, { u: 4 }), phase(2, { parallel: ["u"] })],
    };
    expectClose(exactly(model).reliability[1], Math.exp(-0.12) * (1 - failed(0.48) ** 2));
    expectSimulationToAgree(model);
    expect(() => analyze({ ...model, phases: [phase(1, { series: ["u"] }, { "u.1": 4 })] })).toThrow(
      /need the same factor/,
    );
  });

  test("applies a factor to the copies of a component, unless a unit has its own", () => {
    const model = {
      components: { pump: { failureRate: 0.01 } },
      blocks: { train: { series: ["pump"], count: 3 } },
      phases: [phase(1, { series: ["train"] }, { "train.2.pump": 10, pump: 2 })],
    };
    expectClose(exactly(model).unreliability, [failed(0.14)]);
  });

  test.each(BACKENDS)("computes ten phases of 100 unlike units in overlapping pairs (%s)", (backend) => {
    const names = Array.from({ length: 100 }, (_, i) => `u${i}`);
    const pairs = (first) =>
      names.slice(0, -1).flatMap((name, i) => (i % 2 === first ? [{ parallel: [name, names[i + 1]] }] : []));
    const model = {
      components: Object.fromEntries(names.map((name, i) => [name, weibull(2, 100 + i)])),
      phases: Array.from({ length: 10 }, (_, i) => phase(1, { series: pairs(i % 2) })),
    };
    // Only the last two phases bind. A unit is failed by time 9, or by time 10, or neither.
    let weights = [0, 0, 1];
    names.forEach((_, i) => {
      const [by9, by10] = [9, 10].map((t) => failed((t / (100 + i)) ** 2));
      const down = i % 2 === 1 ? 0 : 1;
      weights = [by9, by10 - by9, 1 - by10].map(
        (chance, own) =>
          chance * weights.reduce((sum, w, other) => sum + (own > down || other > down ? w : 0), 0),
      );
    });
    expectClose(exactly(model, { backend }).reliability[9], weights[0] + weights[1] + weights[2], 1e-11);
  });

  test("computes a grid that some phases need by rows and others by columns", () => {
    const side = [0, 1, 2, 3, 4, 5, 6, 7];
    const lines = (place) => ({
      series: side.map((i) => ({ parallel: side.map((j) => `u.${1 + place(i, j)}`) })),
    });
    const [rows, columns] = [lines((i, j) => 8 * i + j), lines((i, j) => 8 * j + i)];
    const phases = Array.from({ length: 10 }, (_, i) => phase(1, i % 2 ? columns : rows));
    const { reliability } = exactly({ components: { u: { count: 64, failureRate: 0.1 } }, phases });
    // By inclusion and exclusion over the rows that are down at 9, given which the columns are independent.
    let [wanted, ways] = [0, 1];
    for (let down = 0; down <= 8; ways *= (8 - down) / ++down)
      wanted += (-1) ** down * ways * (failed(0.9) ** down * (1 - failed(1) ** (8 - down))) ** 8;
    expectClose(reliability[9], wanted, 1e-9);
  });

  test("counts like units in a wide vote to the result of the diagrams", () => {
    const phases = [18, 14, 17, 12].map((k, i) => phase(1 + i, { kOutOfN: { k, of: ["all"] } }));
    const options = { times: [0.5, 1, 4.5, 10] };
    const counted = exactly({ components: { all: { count: 20, ...weibull(2, 30) } }, phases }, options);
    const names = Array.from({ length: 20 }, (_, i) => `u${i}`);
    const apart = exactly(
      {
        components: Object.fromEntries(names.map((name, i) => [name, weibull(2, 30 + i * 1e-13)])),
        phases: phases.map(({ duration, system }) =>
          phase(duration, { kOutOfN: { ...system.kOutOfN, of: names } }),
        ),
      },
      options,
    );
    expect([counted.method, apart.method]).toEqual([
      expect.stringMatching(/chains/),
      expect.stringMatching(/diagrams/),
    ]);
    for (const key of ["unreliability", "hazard"]) expectClose(counted[key], apart[key], 1e-9);
    for (const key of ["probability", "atStart"]) expectClose(column(counted, key), column(apart, key), 1e-9);
  });

  test("computes a hundred phases", () => {
    const phases = Array.from({ length: 100 }, (_, i) =>
      phase(0.1, { [i % 2 ? "parallel" : "series"]: ["u"] }),
    );
    const { reliability } = exactly({ components: { u: { count: 2, ...weibull(2, 10) } }, phases });
    expectClose(reliability[99], Math.exp(-2 * 0.99 ** 2) * (1 - failed(1 - 0.99 ** 2) ** 2), 1e-9);
  });

  test("with `not` stays lost once it has been down", () => {
    const system = { parallel: ["a", { not: "b" }] };
    const model = {
      components: { a: { failureRate: 1 }, b: { failureRate: 2 } },
      phases: [phase(0.5, system), phase(0.5, system)],
    };
    // It is lost if a fails while b works, though it would work again once b has failed too.
    expectClose(exactly(model).unreliability, [failed(1.5) / 3, failed(3) / 3], 1e-9);
    expectSimulationToAgree(model);
  });
});

describe("a mission with repair or dynamic blocks", () => {
  const EXTRAS = [
    [{ standby: ["e", "f"] }],
    [{ failsInOrder: ["a", "b"] }, { failsFirst: ["c", "b"] }],
    [{ loadSharing: { of: ["e", "f"], factors: [1, 3] } }],
    [{ parallel: ["a", { not: "b" }] }],
    ["e"],
  ];
  const RULES = [
    [],
    [{ trigger: "g", fails: ["a", "c"], probability: 0.5 }],
    [{ sequence: ["a", "b"] }],
    [{ exclusive: ["c", "d"] }],
  ];
  function randomPlant(g) {
    const pick = (...items) => g(fc.constantFrom, ...items);
    const { components, phases } = randomMission(g, MEMORYLESS, pick(...EXTRAS));
    const more = { e: pick(...MEMORYLESS), f: { failureRate: 0.4, dormancy: 0.3 }, g: pick(...MEMORYLESS) };
    phases[0].hazardFactors[pick("e", "f", "g")] = 4;
    return {
      components: { ...components, ...more },
      phases,
      crews: pick(7, 1),
      dependencies: pick(...RULES),
    };
  }

  test("has a chain that agrees with the simulation", () =>
    forMissions(40, randomPlant, expectSimulationToAgree));

  test("has the risks of the diagrams where a rule changes nothing", () =>
    forMissions(
      30,
      (g) => randomMission(g, [{ failureRate: 1e-7 }, { failureRate: 0.3 }, { unreliability: 1e-5 }]),
      (model) => {
        const chain = exactly({ ...model, dependencies: [{ trigger: "a", fails: ["b"], probability: 0 }] });
        const diagrams = exactly(model);
        expect(chain.method).toMatch(/chains/);
        for (const key of ["probability", "atStart"])
          expectClose(column(chain, key), column(diagrams, key), 1e-9);
        expectClose(chain.hazard, diagrams.hazard, 1e-9);
      },
    ));

  test.each([1, 1e7])("repairs a unit during a phase of %d that does not need it", (idle) => {
    const components = { a: { failureRate: 1e-9, mttr: 0.5 }, b: { reliability: 1 } };
    const result = exactly({ components, phases: [phase(idle, { parallel: ["a", "b"] }), phase(1, "a")] });
    const down = (1e-9 / (2 + 1e-9)) * failed((2 + 1e-9) * idle);
    expectClose(result.phases[1].atStart, down, 1e-9);
    expectClose(result.unreliability, [0, down + (1 - down) * failed(1e-9)], 1e-9);
  });

  test("keeps a standby group that several phases write alike", () => {
    const standby = { standby: ["u"] };
    const components = { u: { count: 2, failureRate: 0.1 } };
    const result = exactly({ components, phases: [phase(1, standby, { u: 3 }), phase(2, standby)] });
    expectClose(result.reliability[1], 1.5 * Math.exp(-0.5), 1e-9);
  });

  test("takes a standby group that wears as one unit, unless a factor reaches into it", () => {
    const components = { u: { count: 2, ...weibull(2, 3) }, v: weibull(3, 4) };
    const standby = { standby: ["u"] };
    const phases = [phase(2, { parallel: [standby, "v"] }, { v: 2 }), phase(0.01, standby)];
    const group = exactly({ components, system: standby }, { times: [2, 2.01] }).unreliability;
    const result = exactly({ components, phases });
    expectClose(result.unreliability, [group[0] * failed(0.25), group[1]], 1e-8);
    expectClose(result.phases[1].atStart, group[0] * Math.exp(-0.25), 1e-8);
    expect(() => exactly({ components, phases: [phase(1, standby, { u: 2 })] })).toThrow(/not exponential/);
    expect(() => exactly({ components, phases: [...phases, phase(1, "u.1")] })).toThrow(/not exponential/);
  });

  test("is simulated where lives wear, and is lost by planned work", () => {
    const a = { ...weibull(2, 1e9), service: { every: 1.5, duration: 0.1 } };
    const result = analyze(
      { components: { a }, phases: [phase(1, "a", { a: 0 }), phase(1, "a")] },
      { trials: 50 },
    );
    expect(result.method).toMatch(/^Simulated/);
    expect(result.unreliability).toEqual([0, 1]);
    expect(column(result, "share")).toEqual([0, 1]);
  });
});

describe.each([
  ["analyze", exactly],
  ["simulate", (model, options) => simulate(model, { ...options, trials: 20 })],
])("the times of %s", (_, run) => {
  const components = { sound: { reliability: 1 }, broken: { reliability: 0 } };
  const phases = [phase(0.1, "sound"), phase(0.7, "sound"), phase(0.2, "broken")];

  test("are the ends of the phases, each just before the next begins, whatever the rounding", () => {
    expect(run({ components, phases })).toMatchObject({
      times: [0.1, 0.8, 1],
      unreliability: [0, 0, 1],
      mttf: null,
    });
    const times = [0.1 + 0.7, 0.8, 0.8000000000000002, 0.8000001];
    expect(run({ components, phases }, { times }).unreliability).toEqual([0, 0, 0, 1]);
    expect(column(run({ components, phases, missionTime: 0.5 }), "atStart")).toEqual([0, 0, 1]);
  });

  test("count a life that ends with a phase in that phase", () => {
    const a = { life: { type: "fixed", value: 0.8 } };
    const result = run({
      components: { a },
      phases: [phase(0.1, "a"), phase(0.7, "a", { a: 0 }), phase(1, "a")],
    });
    expect(result.unreliability).toEqual([0, 1, 1]);
    expect(result.notes.join()).toMatch(/no effect on a fixed/);
  });

  test("lose no mission after its end", () => {
    const a = { life: { type: "fixed", value: 2 } };
    const result = run({ components: { a }, phases: [phase(1, "a")] }, { times: [1e9] });
    expect(result.unreliability).toEqual([0]);
    expect(result.notes.join()).toMatch(/end at 1/);
  });
});

describe("importance sampling of a mission", () => {
  const [all, any] = [{ series: ["u"] }, { parallel: ["u"] }];
  const two = { kOutOfN: { k: 2, of: ["u"] } };
  const standby = { standby: ["u"] };
  const edges = [
    ["s", "a", "u.1"],
    ["a", "b", "u.2"],
    ["b", "t", "u.3"],
  ];
  const path = { network: { from: "s", to: "t", edges } };
  test.each([
    ["wear", weibull(2, 1e4), [any, two, any]],
    ["repair", { failureRate: 1e-6, mttr: 0.3 }, [any, two, two]],
    ["a network", { failureRate: 1e-6 }, [path, path, "u.1"]],
    ["a cold standby group", { failureRate: 1e-5 }, [standby, standby, standby]],
    ["fixed probabilities", { unreliability: 1e-6 }, [any, two, all]],
  ])("finds each tiny risk, with %s", (_, unit, [first, second, third]) => {
    const model = {
      components: { u: { count: 3, ...unit } },
      phases: [phase(1, first, { u: 5 }), phase(2, second), phase(0.5, third, { u: 0.1 })],
    };
    const times = [0.5, 3, 3.2, 9];
    const [exact, found] = [
      exactly(model, { times }),
      simulate(model, { times, rare: true, trials: 30_000 }),
    ];
    const expectNear = (value, error, wanted) => {
      expect(Math.abs(value - wanted)).toBeLessThanOrEqual(5 * error + 1e-12 * wanted);
      expect(error).toBeLessThanOrEqual(0.1 * wanted);
    };
    for (const [i, q] of exact.unreliability.entries())
      expectNear(found.unreliability[i], found.standardError[i], q);
    found.phases.forEach((each, i) => {
      expectNear(each.probability, each.standardError, exact.phases[i].probability);
      expectNear(each.atStart, each.atStartStandardError, exact.phases[i].atStart);
    });
  });
});

describe("the importance of a mission's units", () => {
  const given = (model, name, unreliability) => ({
    ...model,
    components: { ...model.components, [name]: { unreliability } },
  });

  test("is that of brute force", () =>
    forMissions(
      20,
      (g) => randomMission(g, WEARING),
      (model) => {
        const { risk, chances } = bruteForce(model);
        const life = {
          failureRate: Math.LN2 / model.phases.reduce((sum, { duration }) => sum + duration, 0),
        };
        const halves = {
          components: Object.fromEntries(NAMES.map((name) => [name, life])),
          phases: model.phases.map((each) => ({ ...each, hazardFactors: {} })),
        };
        for (const [name, row] of Object.entries(importance(model).components)) {
          const [ifWorking, ifFailed] = [0, 1].map((q) => bruteForce(given(model, name, q)).risk);
          const own = 1 - chances[NAMES.indexOf(name)].at(-1);
          const evenGain = bruteForce(halves).risk - bruteForce(given(halves, name, 0)).risk;
          expect(row.birnbaum).toBeCloseTo(own > 0 ? (risk - ifWorking) / own : ifFailed - ifWorking, 9);
          expect(row.improvementPotential).toBeCloseTo(risk - ifWorking, 11);
          expect(row.structural).toBeCloseTo(2 * evenGain, 11);
          expect(row.failureProbability).toBeCloseTo(own, 11);
          if (risk > 0) expectClose(row.riskAchievementWorth, ifFailed / risk, 1e-9);
        }
      },
    ));

  test("is simulated where a unit that wears is repaired", () => {
    const model = {
      components: { a: { ...weibull(2, 2), mttr: 1 }, b: { failureRate: 0.1 }, c: { failureRate: 0.1 } },
      phases: [phase(1, { series: ["a", "b"] }, { a: 2 }), phase(1, "c")],
    };
    const { components, method } = importance(model);
    expect(method).toMatch(/^Approximate/);
    expectClose(components.a.improvementPotential, Math.exp(-0.3) * failed(0.5), 0.02);
    expectClose(components.b.birnbaum, (Math.exp(-0.7) * failed(0.1)) / failed(0.2), 0.02);
  });

  test("is refused where too few simulated missions are lost", () => {
    const model = {
      components: { a: { ...weibull(2, 1e6), mttr: 1 } },
      phases: [phase(1, "a"), phase(1, "a")],
    };
    expect(() => importance(model)).toThrow(/too seldom/);
  });

  test("is that of the dynamic tree, where every phase needs the same", () => {
    const components = { a: { failureRate: 0.1 }, b: { failureRate: 0.2 }, c: { failureRate: 0.3 } };
    const system = { series: ["a", { failsInOrder: ["b", "c"] }] };
    const tree = importance({ components, system }, { time: 3 }).components;
    const mission = importance({ components, phases: [phase(1, system), phase(2, system)] }).components;
    for (const name in tree) {
      for (const key of [
        "birnbaum",
        "structural",
        "criticality",
        "riskAchievementWorth",
        "failureProbability",
      ])
        expectClose(mission[name][key], tree[name][key], 1e-8);
    }
  });

  test("follows a chain through repair and standby", () => {
    const model = {
      components: { a: { failureRate: 0.1, mttr: 1 }, b: { failureRate: 0.2 }, c: { failureRate: 0.3 } },
      phases: [phase(1, { standby: ["b", "c"] }), phase(2, { parallel: ["a", { standby: ["b", "c"] }] })],
    };
    const { components, failureProbability } = importance(model);
    const riskOf = (mission) => exactly(mission).unreliability[1];
    expectClose(failureProbability, riskOf(model));
    for (const name of ["a", "b", "c"])
      expectClose(components[name].improvementPotential, riskOf(model) - riskOf(given(model, name, 0)), 1e-8);
    expectClose(components.a.failureProbability, failed(0.3), 1e-9);
    expectClose(components.c.failureProbability, failed(0.9), 1e-9);
  });
});

describe("a mission among the other keys and functions", () => {
  const model = { components: { a: { failureRate: 0.1 } }, phases: [phase(1, "a")] };

  test.each([
    () => cutsets(model),
    () => sil(model),
    () => equivalence(model, { spare: "a" }),
    () =>
      simulate(
        { ...model, components: { a: { mtbf: 9, service: { every: 1, duration: 1 } } } },
        { rare: true },
      ),
    () => analyze(model, { renewEvery: 1 }),
    () => analyze(model, { states: true }),
    () => analyze({ ...model, system: "a" }),
    () => analyze({ ...model, demand: 1 }),
    () => analyze({ ...model, downtimeCost: 1 }),
  ])("is refused by name where it has no meaning: %s", (call) => expect(call).toThrow(/`phases`/));

  test.each([
    [[], /empty list/],
    [[phase(0, "a")], /phases\[0\].duration/],
    [[phase(1, "a"), phase(1e-10, "a")], /billionth/],
    [[phase(1, "a", { b: 2 })], /hazardFactors.b: no component/],
    [[phase(1, "a", { a: -1 })], /hazardFactors.a/],
    [Array(1001).fill(phase(1, "a")), /limit of 1000 phases/],
  ])("refuses bad phases %#", (phases, message) =>
    expect(() => analyze({ ...model, phases })).toThrow(message),
  );

  test("is swept to the end of each run", () => {
    const { runs } = sweep(
      { ...model, parameters: { d: 1 }, phases: [phase("d", "a")] },
      { vary: { d: [1, 2] } },
    );
    expectClose(
      runs.map(({ result }) => result.unreliability[0]),
      [failed(0.1), failed(0.2)],
    );
  });

  test.each([{ mttr: 1 }, { repair: { type: "fixed", value: 1 } }])(
    "carries uncertainty with %j",
    (repair) => {
      const uncertain = {
        parameters: { rate: { type: "uniform", min: 0.099, max: 0.101 } },
        components: { a: { failureRate: "rate", ...repair } },
        phases: [phase(1, "a", { a: 5 }), phase(1, "a")],
      };
      const result = uncertainty(uncertain, { samples: 20, trials: 500 });
      expectClose(result.unreliability.mean, [failed(0.5), failed(0.6)], 0.06);
      expect(result.unavailability).toBeUndefined();
    },
  );
});
