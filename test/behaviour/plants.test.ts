// Plants in the event kernel: timelines worked by hand, closed forms, and brute force.
import { describe, expect, test } from "vitest";
import {
  CHARGED,
  IN_LEDGER,
  OF_STOCK,
  SUMS_PER_COMPONENT,
  startOfCharges,
  startOfLedger,
  startOfStock,
  TOTALS,
} from "../../src/kernels/events/tally.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { compileSystem } from "../../src/simulation/repairable/compile.js";
import { loadProgram } from "../../src/simulation/repairable/program.js";
import { sumsByTime } from "../../src/simulation/repairable/sums.js";
import { BACKENDS } from "../backends.js";

const fixed = (value) => ({ type: "fixed", value });
const unit = (life, repair, more = {}) => ({ life: fixed(life), repair: fixed(repair), ...more });
const NEVER = 1e9;
const alone = (component, more = {}) => ({ components: { a: component }, system: "a", ...more });
const joined = (kind, components, more = {}) => ({
  components,
  system: { [kind]: Object.keys(components) },
  ...more,
});

/** The means over the trials, which both back ends must give to the bit. */
function meansOf(model, times, { trials = 2, warmUp = 0, follow = false } = {}) {
  const system = resolveSystem(model);
  const runs = BACKENDS.map((backend) =>
    loadProgram(system, compileSystem(system), { times, warmUp, backend }),
  );
  const share = { seed: 1, share: 0, trials, firstFollowed: follow ? 0 : -1, followEvery: 1, allowance: 1e5 };
  const [sums, other] = runs.map(({ run }) => run(share));
  expect(other).toEqual(sums);

  const { program } = runs[0];
  const { components, downtimeScale, costScale, componentNames, stocks } = program;
  const rows = sumsByTime(program, sums);
  const gathered = (place, scale = 1) => {
    let sum = 0;
    const first = startOfLedger(components, times.length) + place;
    return times.map((_, i) => {
      sum += sums[first + i * startOfStock(stocks)];
      return sum / scale / trials;
    });
  };
  const charged = (place, scale) =>
    [...componentNames, "none"].map(
      (_, i) =>
        sums[startOfCharges(components, times.length) + SUMS_PER_COMPONENT * i + place] / scale / trials,
    );
  return {
    down: rows.map(({ down }) => down / trials),
    downtime: rows.map(({ downtime }) => downtime / downtimeScale / trials),
    failures: rows.map(({ failures }) => failures / trials),
    firstFailures: rows.map(({ firstFailures }) => firstFailures / trials),
    life: sums[TOTALS.life] / program.lifeScale / trials,
    loss: gathered(IN_LEDGER.loss, downtimeScale),
    cost: gathered(IN_LEDGER.cost, costScale),
    costSquared: gathered(IN_LEDGER.costSquared, costScale ** 2),
    hiddenFailures: gathered(IN_LEDGER.hiddenFailures),
    claims: gathered(startOfStock(0) + OF_STOCK.claims),
    met: gathered(startOfStock(0) + OF_STOCK.met),
    claimsByMet: gathered(startOfStock(0) + OF_STOCK.claimsByMet),
    chargedLoss: charged(CHARGED.loss, downtimeScale),
    chargedCost: charged(CHARGED.cost, costScale),
    chargedCostByWhole: charged(CHARGED.cost + 2, costScale ** 2),
  };
}

function expectMeans(model, times, wanted, options = {}) {
  const near = (value) =>
    Array.isArray(value) ? value.map(near) : expect.closeTo(value, options.digits ?? 6);
  const entries = Object.entries(wanted).map(([key, value]) => [key, near(value)]);
  expect(meansOf(model, times, options)).toMatchObject(Object.fromEntries(entries));
}

const total = (values) => values.reduce((a, b) => a + b);

describe("service", () => {
  const costs = { repair: 100, service: 1 };

  test("by age is downtime but no failure, and is not paid at its very time", () => {
    // Out over 10 to 12 and 22 to 24.
    const model = alone(unit(15, 3, { service: { every: 10, duration: 2 }, costs }), { downtimeCost: 10 });
    expectMeans(model, [10, 11, 30], {
      down: [0, 1, 0],
      downtime: [0, 1, 4],
      failures: [0, 0, 0],
      firstFailures: [0, 0, 0],
      cost: [0, 11, 42],
      costSquared: [0, 121, 42 ** 2],
      chargedCostByWhole: [42 ** 2, 0],
    });
  });

  test("by calendar is skipped during a repair", () => {
    // Under repair over 8 to 13, in service over 20 to 21, and it fails at 29.
    const model = alone(unit(8, 5, { service: { every: 10, duration: 1, schedule: "block" }, costs }));
    expectMeans(model, [15, 25, 29.5], { downtime: [5, 6, 6.5], cost: [100, 101, 201], failures: [1, 1, 2] });
  });

  test("counts the age at the start, and is not restarted by an imperfect repair", () => {
    // It fails at 4, is back at 5 with the age 3 and has run for 6, and is serviced at 7.
    const model = alone(unit(6, 1, { age: 2, restoration: 0.5, service: { every: 8, duration: 2 }, costs }));
    expectMeans(model, [6.9, 7.1, 14.9, 15.1], { cost: [100, 101, 101, 201] });
  });

  test("does not come nearer for a spare that waits", () => {
    // The second runs from 10, and is serviced at 22. By then the first is the spare.
    const components = {
      a: unit(10, 1),
      b: unit(NEVER, 1, { dormancy: 0.5, service: { every: 12, duration: 1 }, costs }),
    };
    const model = { components, system: { standby: { of: ["a", "b"] } } };
    expectMeans(model, [21.9, 22.1], { cost: [0, 1], downtime: [0, 0] });
  });

  test("hides a failure that comes during it, also past the horizon", () => {
    // Service over 10 to 14 and 24 to 28; the other is down over 11 to 16, and from 27 to 32; at 43 it is a failure.
    const model = joined("series", {
      a: unit(NEVER, 1, { service: { every: 10, duration: 4 } }),
      b: unit(11, 5),
    });
    for (const horizon of [5, 12, 50]) expectMeans(model, [horizon], { life: 43 }, { follow: true });
    expectMeans(model, [33], { downtime: [14], failures: [0] });
  });
});

describe("an imperfect repair", () => {
  test("takes away its share of the age", () => {
    // It fails at 8, at 9 + 2 and at 12 + 2.
    expectMeans(alone(unit(8, 1, { restoration: 0.25 })), [10.9, 11.1, 14.1], { failures: [1, 2, 3] });
  });

  test.each([0, 1e3, 1e8, 1e15])("that is minimal gives the cumulative hazard, from the age %d", (age) => {
    const life = { type: "weibull", shape: 2, scale: 3 };
    const time = 45 / (Math.sqrt(age ** 2 + 45) + age);
    const { failures } = meansOf(alone({ life, age, repair: fixed(0), restoration: 0 }), [time], {
      trials: 2000,
    });
    expect(Math.abs(failures[0] - 5)).toBeLessThan(4 * Math.sqrt(5 / 2000));
  });

  test("keeps the age under a factor on the hazard", () => {
    const a = {
      life: { type: "weibull", shape: 2, scale: 1 },
      repair: fixed(0),
      restoration: 0,
      costs: { repair: 1 },
    };
    const system = { loadSharing: { of: ["a", "b"], factors: [1, 3], effect: "hazard" } };
    const { cost } = meansOf({ components: { a, b: { life: fixed(1) } }, system }, [2], { trials: 4000 });
    expect(Math.abs(cost[0] - 10)).toBeLessThan(4 * Math.sqrt(10 / 4000));
  });
});

describe("crews", () => {
  const ranked = (life, priority) => unit(life, 10, { priority, capacity: 1 });

  test("take the highest priority, and then the longest wait", () => {
    const components = {
      a: ranked(1, 0),
      b: ranked(2, 0),
      c: ranked(3, 1),
      d: ranked(4, 2),
      e: ranked(5, 1),
    };
    // Each of them is soon down again: a over 1 to 11, then d until 21, c until 31, and d, back at 25, until 41.
    const { chargedLoss } = meansOf(joined("parallel", components, { crews: 1, demand: 5 }), [45]);
    expect(chargedLoss.map((loss) => Math.round(5 * loss))).toEqual([43, 43, 39, 33, 40, 0]);
  });

  test("take the higher priority of two that fail together", () => {
    const model = joined("parallel", { a: ranked(30, 0), b: ranked(30, 1) }, { crews: 1, demand: 2 });
    expectMeans(model, [60], { chargedLoss: [10, 5, 0] });
  });
});

describe("spare parts", () => {
  const stocked = (stock, leadTime, a = unit(2, 1)) =>
    alone({ ...a, spare: "kits" }, { spares: { kits: { stock, leadTime } } });

  test("are waited for once the stock is gone", () => {
    // Failures at 2 and 5 find a part. That at 8 waits until 12, and that at 15 finds the one that comes then.
    expectMeans(stocked(2, 10), [7, 14, 15.5], {
      claims: [2, 3, 4],
      met: [2, 2, 3],
      claimsByMet: [4, 6, 12],
      downtime: [2, 7, 7.5],
    });
  });

  test("that are not stocked are never met at once", () => {
    expectMeans(stocked(0, 0), [10], { claims: [3], met: [0], downtime: [3] });
  });

  test("on order are a Poisson number, whatever the lead time", () => {
    const busy = { count: 400, life: { type: "exponential", rate: 0.005 }, repair: fixed(0) };
    const model = { ...stocked(8, { type: "uniform", min: 0, max: 6 }, busy), system: { series: ["a"] } };
    const { claims, met } = meansOf(model, [1000], { trials: 40, warmUp: 20 });
    const terms = [1];
    for (let k = 1; k < 8; k++) terms.push((terms[k - 1] * 6) / k);
    expect(Math.abs(met[0] / claims[0] - total(terms) * Math.exp(-6))).toBeLessThan(0.015);
  });
});

describe("a hidden failure", () => {
  test("waits for its test, and is paid for then", () => {
    const model = alone(unit(3, 1, { tests: [{ every: 10 }], costs: { repair: 100, test: 1 } }));
    expectMeans(model, [10, 12, 15], { downtime: [7, 8, 9], hiddenFailures: [1, 1, 2], cost: [0, 101, 101] });
  });

  test("is as deep as chance has it", () => {
    const tests = [{ every: 2, coverage: 0.6 }, { every: 4 }];
    const model = alone(unit(1.5, 0, { tests, diagnosticCoverage: 0.25 }));
    const wanted = { hiddenFailures: [0.75, 0.75], down: [0.75, 0.3] };
    expectMeans(model, [1.9, 2.1], wanted, { trials: 20_000, digits: 1.5 });
  });

  test("is mended by service, without a repair", () => {
    const model = alone(
      unit(3, 1, { tests: [{ every: 100 }], service: { every: 5 }, costs: { repair: 100, service: 1 } }),
    );
    expectMeans(model, [12], { downtime: [4], cost: [2] });
  });
});

test("no unit ages, or comes nearer its service, while the system is down", () => {
  // The first is down over 4 to 7 and 12 to 15, as the second is serviced over 9 to 10.
  const components = { a: unit(4, 3), b: unit(NEVER, 1, { service: { every: 6, duration: 1 } }) };
  expectMeans(joined("series", components, { idleWhileDown: true }), [8.9, 11.9, 13], {
    downtime: [3, 4, 5],
  });
});

describe("production", () => {
  const carrying = (capacity, life = NEVER, repair = NEVER) => unit(life, repair, { capacity });

  test("that is lost is charged to the cause, and what is always short to none", () => {
    const components = { a: carrying(30, 10, 20), b: carrying(50, 20, 5) };
    expectMeans(joined("parallel", components, { demand: 100, downtimeCost: 2 }), [15, 35], {
      loss: [4.5, 15.5],
      chargedLoss: [6, 2.5, 7],
      chargedCost: [12, 5, 14],
    });
  });

  test("that two lose in one instant is shared between them", () => {
    const model = joined("parallel", { a: carrying(30, 10), b: carrying(70, 10) }, { demand: 100 });
    expectMeans(model, [20], { chargedLoss: [3, 7, 0] });
  });

  test("is whole where the capacities sum to the demand but for rounding", () => {
    const components = { a: { ...carrying(0.1), count: 7 }, b: carrying(0.3) };
    expect(meansOf(joined("parallel", components, { demand: 1 }), [5]).loss).toEqual([0]);
  });

  test("of a standby group is that of the members that run, even if too few", () => {
    const components = { a: carrying(4, 1), b: carrying(3, 3), c: carrying(2), d: unit(NEVER, 1) };
    const system = { standby: { of: ["a", "b", { series: ["c", "d"] }], active: 2 } };
    expectMeans({ components, system, demand: 10 }, [1, 3, 4], { loss: [0.3, 1.3, 2.1], down: [0, 1, 1] });
  });

  test("of a vote ends when too few work", () => {
    const components = { a: carrying(4, 1), b: carrying(3, 2), c: carrying(3) };
    expectMeans({ components, system: { kOutOfN: { k: 2, of: ["a", "b", "c"] } }, demand: 10 }, [3], {
      loss: [1.4],
    });
  });

  test.each([true, false])("of a network is its least cut, at every moment (directed: %s)", (directed) => {
    const ends = ["sa", "sb", "ab", "ac", "cb", "bd", "dc", "ct", "dt"];
    const edges = ends.map(([from, to], i) => ({
      from,
      to,
      capacity: 1 + ((5 * i) % 7),
      life: 3 + ((7 * i) % 11),
      repair: 1 + (i % 3),
    }));
    const leastCut = (time) => {
      const working = edges.filter(({ life, repair }) => time % (life + repair) < life);
      const cuts = Array.from({ length: 16 }, (_, set) => {
        const near = (vertex) =>
          vertex === "s" || (vertex !== "t" && ((set >> "abcd".indexOf(vertex)) & 1) === 1);
        const crosses = ({ from, to }) => near(from) !== near(to) && (near(from) || !directed);
        return total([0, ...working.filter(crosses).map(({ capacity }) => capacity)]);
      });
      return Math.min(...cuts);
    };
    const model = {
      components: Object.fromEntries(
        edges.map(({ capacity, life, repair }, i) => [`e${i}`, carrying(capacity, life, repair)]),
      ),
      system: {
        network: { from: "s", to: "t", directed, edges: edges.map(({ from, to }, i) => [from, to, `e${i}`]) },
      },
      demand: 6,
    };
    const lost = Array.from({ length: 500 }, (_, time) => Math.max(1 - leastCut(time) / 6, 0));
    expectMeans(model, [500], { loss: [total(lost)] });
  });
});

test("after a warm-up, whole cycles count, and the charges sum to the whole", () => {
  const cycling = (life, repair, capacity) =>
    unit(life, repair, { capacity, spare: "kits", costs: { repair: 7 } });
  const components = { a: cycling(3, 2, 6), b: cycling(7, 3, 4) };
  const model = joined("parallel", components, {
    demand: 10,
    downtimeCost: 10,
    spares: { kits: { stock: 9, leadTime: 1 } },
  });
  const wanted = {
    loss: [3.6, 7.2],
    cost: [57, 114],
    claims: [3, 6],
    chargedLoss: [4.8, 2.4, 0],
    chargedCost: [76, 38, 0],
  };
  expectMeans(model, [10, 20], wanted, { warmUp: 33, trials: 50 });
});

test("a calendar with too many dates is refused", () => {
  const model = alone(unit(5, 1, { service: { every: 1e-3, schedule: "block" } }));
  expect(() => meansOf(model, [1e4])).toThrow(/limit of 1000000 dates/);
});
