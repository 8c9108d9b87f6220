// What `simulate` gives for a plant, and how far its standard errors can be trusted.
import { describe, expect, test } from "vitest";
import { simulate } from "../../src/index.js";
import { plainOf } from "../../src/views/cell.js";
import { simulationView } from "../../src/views/simulation.js";
import { exponential, fixed, uniform, weibull } from "../lives.js";
import { plant } from "../parallel/models.js";
import { range } from "../range.js";
import { expectCovers } from "./models.js";

const alone = (a, rest) => ({ components: { a }, system: "a", ...rest });
const life = weibull(2.5, 1000);

test("every standard error of a plant matches the scatter over seeds", () => {
  const results = range(80, (seed) => simulate(plant, { times: [4000], trials: 100, seed }));
  const last = (of, key) => [of[key][0], of[`${key}StandardError`][0]];
  const share = (shares) => Object.values(shares.find(({ component }) => component === "pump")).slice(1);
  for (const read of [
    ...["cost", "productionAvailability", "hiddenFailures", "downtimePerYear", "failuresPerYear"].map(
      (key) => (result) => last(result, key),
    ),
    ({ spares }) => last(spares.kits, "used"),
    ({ spares }) => last(spares.kits, "fillRate"),
    ({ costShares }) => share(costShares),
    ({ lostProductionShares }) => share(lostProductionShares),
  ]) {
    const pairs = results.map(read);
    const mean = (f) => pairs.reduce((sum, pair) => sum + f(pair), 0) / pairs.length;
    const centre = mean(([value]) => value);
    const ratio = Math.sqrt(mean(([value]) => (value - centre) ** 2) / mean(([, error]) => error ** 2));
    expect(ratio).toBeGreaterThan(0.65);
    expect(ratio).toBeLessThan(1.3);
  }
});

test("where only planned work was seen, the errors still cover a rare failure", () => {
  const service = { every: 100, duration: 1, schedule: "block" };
  const a = {
    life: exponential(1e-6),
    repair: fixed(50),
    service,
    spare: "kits",
    costs: { repair: 1e6, service: 1 },
  };
  const model = alone(a, { demand: 1, spares: { kits: { stock: 1, leadTime: 1 } } });
  const result = simulate(model, { times: [1050], trials: 100 });
  const failures = 1040e-6;
  expect(result.failures).toEqual([0]);
  expectCovers(result.cost, result.costStandardError, 10 + 1e6 * failures);
  expectCovers(result.downtime, result.downtimeStandardError, 10 + 50 * failures);
  expectCovers(
    result.productionAvailability,
    result.productionAvailabilityStandardError,
    1 - (10 + 50 * failures) / 1050,
  );
  expect(result.spares.kits).toMatchObject({ used: [0], fillRate: [null], fillRateStandardError: [null] });
  expect(result.spares.kits.usedStandardError[0]).toBeGreaterThan(failures);
});

test("a demand alone gives production from time 0, at times in any order", () => {
  const components = { a: { reliability: 0.8, capacity: 60 }, b: { life: exponential(1), capacity: 30 } };
  const model = { components, system: { parallel: ["a", "b"] }, demand: 100 };
  for (const times of [[2, 0], [0]]) {
    const { productionAvailability, productionAvailabilityStandardError: errors } = simulate(model, {
      times,
      trials: 1e4,
    });
    expectCovers(
      productionAvailability,
      errors,
      times.map((t) => 0.48 + 0.3 * (t ? -Math.expm1(-t) / t : 1)),
    );
    expect(Math.max(...errors)).toBeLessThan(0.005);
  }
});

test("costs leave the reliability of a system with `not` as its state at a time", () => {
  const model = { components: { a: { life: exponential(1), costs: { repair: 3 } } }, system: { not: "a" } };
  const result = simulate(model, { times: [1], trials: 1e4 });
  expectCovers(result.reliability, result.standardError, 1 - Math.exp(-1));
  expectCovers(result.cost, result.costStandardError, 3 * (1 - Math.exp(-1)));
  expect(result.mttf).toBeNull();
});

test("the default times span a few tests, however long the life", () => {
  const { times } = simulate(alone({ life: exponential(1e-7), tests: [{ every: 100 }] }), { trials: 10 });
  expect(times.at(-1)).toBe(500);
});

test.each([
  ["repairs take no time", alone({ life, repair: fixed(0), costs: { repair: 1 } })],
  [
    "service comes before any failure",
    alone({ life: uniform(500, 900), service: { every: 400, duration: 5 } }),
  ],
  ["it is tested", alone({ life, tests: [{ every: 300, duration: 2 }] })],
])("precision ends the run where %s", (_, model) => {
  const { trials, notes } = simulate(model, { times: [0, 1000], precision: 0.05, trials: 1e6 });
  expect(trials).toBeLessThan(1e5);
  expect(notes.join()).not.toMatch(/not reached/);
});

test("precision holds for the cost too", () => {
  const dear = { life: exponential(1e-4), repair: fixed(0), costs: { repair: 1 } };
  const model = {
    components: { a: { life: exponential(1), repair: fixed(1) }, dear },
    system: { series: ["a", "dear"] },
  };
  const { cost, costStandardError } = simulate(model, { times: [3], precision: 0.1 });
  expect(costStandardError[0]).toBeLessThanOrEqual(0.1 * cost[0]);
});

describe("the MTTF", () => {
  const run = (model) => simulate(model, { times: [100], trials: 4000 });
  const serviced = { life: uniform(500, 900), service: { every: 400, duration: 5 } };
  const fading = {
    type: "hazard",
    points: [
      [0, 1],
      [1, 0],
    ],
  };

  test.each([
    ["service by age and no repair", alone({ life, service: { every: 400 } }), 4039.5177426573573],
    [
      "planned outages, which are no failures",
      alone({ life: exponential(0.1), repair: fixed(1), service: { every: 1, duration: 1 } }),
      10 + 1 / Math.expm1(0.1),
    ],
    ...["block", "age"].map((schedule) => {
      const service = { every: 2, duration: 1, schedule };
      const components = { a: { life: exponential(0.1), service }, b: { life: exponential(0.15), service } };
      // It runs for 4 on average, and is out for 1 after the first 2 of that and after each later run.
      const services = Math.exp(-0.5) / -Math.expm1(schedule === "age" ? -0.5 : -0.25);
      return [
        `a series that is out together, by ${schedule}`,
        { components, system: { series: ["a", "b"] } },
        4 + services,
      ];
    }),
    [
      "a hidden failure, which is one",
      alone({ life: exponential(0.1), tests: [{ every: 3, coverage: 0.5 }] }),
      10,
    ],
    [
      "a life that might never end, were it not renewed",
      alone({ life: fading, service: { every: 2 } }),
      (Math.exp(-0.5) + 0.7247784590070763) / -Math.expm1(-0.5),
    ],
  ])("is right with %s", (_, model, mean) => {
    const { mttf, mttfStandardError } = run(model);
    expectCovers(mttf, mttfStandardError, mean);
  });

  test.each([
    ["service renews a unit before it can fail", serviced],
    [
      "a unit may just last until its first service",
      { ...serviced, age: 300, service: { every: 400, first: 599.999, schedule: "block" } },
    ],
  ])("is infinite where %s", (_, unit) => {
    expect(run(alone(unit)).mttf).toBe(Infinity);
  });

  test("is not infinite where the only other unit fails during that one's service", () => {
    const components = { a: serviced, b: { life: exponential(0.1), repair: fixed(1) } };
    expect(run({ components, system: { parallel: ["a", "b"] } }).mttf).toBeLessThan(1e4);
  });

  test("is left out where the system may be lost during a planned outage, however seldom", () => {
    const components = { a: { ...serviced, service: { every: 400, duration: 1e-6 } }, b: { life } };
    const { mttf, notes } = run({ components, system: { series: ["a", "b"] } });
    expect(mttf).toBeNull();
    expect(notes.join()).toMatch(/during a planned outage/);
  });
});

test("of failures that one test reveals, the crew takes the highest priority first", () => {
  const unit = (priority) => ({ life: fixed(7), repair: fixed(2), tests: [{ every: 10 }], priority });
  const components = { low: unit(0), high: unit(1), sound: { reliability: 1 } };
  const system = { series: [{ parallel: ["low", "sound"] }, "high"] };
  expect(simulate({ components, crews: 1, system }, { times: [15], trials: 2 }).downtime[0]).toBeCloseTo(
    5,
    9,
  );
});

test("the view has the production and the cost in its main table, and tables of the spare parts and the shares", () => {
  const result = simulate(plant, { times: [0, 4000], trials: 100 });
  const { tables } = simulationView(result, plant);
  const cell = ({ columns, rows }, heading) => plainOf(rows.at(-1)[columns.indexOf(heading)]);
  const titled = (pattern) => tables.find(({ title }) => pattern.test(title));
  expect(cell(tables[0], "Cost")).toBe(result.cost[1]);
  expect(cell(tables[0], "Production availability")).toBe(result.productionAvailability[1]);
  expect(cell(titled(/^Spare parts/), "Fill rate of kits")).toBe(result.spares.kits.fillRate[1]);
  expect(cell(titled(/^Expected/), "Failures a year")).toBe(result.failuresPerYear[1]);
  const { columns, rows } = titled(/^Shares/);
  const shown = Object.fromEntries(rows.map((row) => [row[0], plainOf(row[columns.indexOf("Cost")])]));
  expect(shown).toMatchObject(
    Object.fromEntries(result.costShares.map((each) => [each.component, each.share])),
  );
});

test.each([
  ["pump", "fan"],
  ["fan", "pump"],
])("a unit whose block makes up for it bears none of a loss in the same instant (%s, %s)", (...stages) => {
  const unit = (life, capacity) => ({ life: fixed(life), repair: fixed(2), capacity });
  const model = {
    components: { pump: unit(5, 1), pump2: unit(50, 1), fan: unit(5, 4), fan2: unit(50, 4) },
    demand: 2,
    system: { series: stages.map((name) => ({ parallel: [name, `${name}2`] })) },
  };
  const result = simulate(model, { times: [10], trials: 2 });
  expect(result.productionAvailability[0]).toBeCloseTo(0.9, 12);
  expect(result.lostProductionShares).toMatchObject([{ component: "pump", share: 1 }]);
});
