import { expect, test } from "vitest";
import { resolvePart } from "../../src/maintenance/part.js";
import { replace, replaceIn } from "../../src/maintenance/replace.js";
import { expectClose } from "../close.js";
import { bathtub } from "../run-command.js";

const life = { type: "weibull", shape: 2, scale: 1000 };
const modelOf = (pump, rest = {}) => ({ components: { pump }, system: { parallel: ["pump"] }, ...rest });
function best(model, options = {}, more = {}) {
  const [problem, process] = resolvePart(model, { part: "pump", plannedCost: 1, failureCost: 5, ...options });
  return replaceIn(problem, more, process);
}

test("a hazard factor applies to any life", () => {
  // R = (1 − t)² has ∫R = (1 − u³)/3 with u = 1 − t. The cost rate 3(5 − 4u²)/(1 − u³) is least where 4u³ − 15u + 8 = 0.
  let u = 0.5;
  for (let i = 0; i < 100; i++) u = (4 * u ** 3 + 8) / 15;
  const model = modelOf({ life: { type: "uniform", min: 0, max: 1 }, hazardFactor: 2 });
  const { interval, costRate, simulation } = best(model, {}, { trials: 1e5 });
  expectClose(interval, 1 - u, 1e-7);
  expectClose(costRate, (3 * (5 - 4 * u * u)) / (1 - u ** 3), 1e-9);
  expect(Math.abs(simulation.costRate - costRate)).toBeLessThan(4 * simulation.standardError);
});

test("restoration 0 is minimal repair, whose best interval is η √(planned / failure) at shape 2", () => {
  expectClose(best(modelOf({ life, mttr: 1, restoration: 0 })).interval, 1000 / Math.sqrt(5), 1e-7);
});

test("the costs and the schedule default to the component's, and a common cause leaves its life whole", () => {
  const service = { every: 9, schedule: "block" };
  const pump = { life, count: 2, mttr: 1, service, costs: { service: 2, repair: 30 } };
  const major = { life, replacementCost: 30 };
  const result = best(modelOf(pump), { part: "pump.2", plannedCost: undefined, failureCost: undefined });
  expect(result.interval).toBe(
    replace({ replacement: { plannedCost: 2, schedule: "block", major } }).interval,
  );
  const tied = best(modelOf({ life, count: 2, age: 5 }, { commonCause: { c: { of: ["pump"], beta: 0.5 } } }));
  expect(tied.interval).toBe(best(modelOf({ life })).interval);
  expect(tied.notes.join()).toMatch(/no part in it: age, commonCause/);
  const spared = best(modelOf({ life, count: 2 }, { system: { standby: { of: ["pump"] } } }));
  expect(spared.notes.join()).toMatch(/no part in it: standby/);
});

test.each([
  [{ reliability: 0.9 }, {}, /pump\.reliability: is a fixed probability/],
  [{ life, tests: [{ every: 10 }] }, {}, /pump\.tests: hide its failures/],
  [{ life, mttr: 1, restoration: 0.5 }, {}, /pump\.restoration: must be 1 or 0/],
  [{ life }, { part: "pmp" }, /did you mean "pump"/],
  [{ life }, { failureCost: undefined }, /is required, as "pump" has no costs\.repair/],
  [{ life }, { plannedCost: -1 }, /plannedCost: must be/],
])("refuses %j with %j", (pump, options, message) => {
  expect(() => best(modelOf(pump), options)).toThrow(message);
});

test("the command applies shorthands, units and --set", () => {
  const pump = { life: { type: "weibull", beta: 2, eta: "size" }, mttr: 1, restoration: 0 };
  const files = { "m.json": modelOf(pump, { timeUnit: "h", parameters: { size: "1 d" } }) };
  const words = "replace m.json --part pump --planned-cost 1 --failure-cost 4 --set size=10d --json";
  expectClose(JSON.parse(bathtub(words.split(" "), files).stdout).interval, 120, 1e-7);
  expect(bathtub(["replace", "m.json"], files).stderr).toMatch(/--part: is required/);
});
