import { expect, test } from "vitest";
import { analyze, sil } from "../../src/index.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { expectClose } from "../close.js";

const pair = (a, b, rest = {}) => ({
  components: { a, b },
  commonCause: { flood: { of: ["a", "b"], beta: 0.1 } },
  system: { parallel: ["a", "b"] },
  ...rest,
});
const wearing = { life: { type: "weibull", shape: 2, scale: 100 }, mttr: 1 };
const tested = { failureRate: 1e-4, tests: [{ every: 1e4 }] };
const onDates = (first, duration = 0) => ({ service: { schedule: "block", every: 100, first, duration } });

test("members with a constant rate may be serviced in turn", () => {
  const pump = { failureRate: 0.01, mttr: 10 };
  const model = pair({ ...pump, ...onDates(50, 5) }, { ...pump, ...onDates(100, 5) });
  const down = (rate, t) => (rate / (rate + 0.1)) * -Math.expm1(-(rate + 0.1) * t);
  // At 52, `a` is in service, unless it was under repair at 50. Then it goes on as without service.
  const stillDown = down(0.009, 2) + Math.exp(-0.109 * 2);
  const [a, b, flood] = [1 - down(0.009, 50) * (1 - stillDown), down(0.009, 52), down(0.001, 52)];
  const { unavailability } = analyze(model, { times: [52], exact: true });
  expectClose(unavailability, [1 - (1 - a * b) * (1 - flood)], 1e-6);
});

test("the event has the highest priority and cost of any member", () => {
  const model = pair(
    { ...wearing, priority: -3, costs: { repair: 7 } },
    { ...wearing, priority: -2 },
    { crews: 1 },
  );
  const { component } = resolveSystem(model).units.find(({ name }) => name === "flood");
  expect([component.priority, component.costs.repair]).toEqual([-2, 7]);
});

test("service mends a hidden common event", () => {
  const valve = { ...tested, ...onDates(100) };
  const model = pair(valve, valve, { commonCause: { flood: { of: ["a", "b"], beta: 1 } } });
  expectClose(sil(model, { time: 1000 }).pfd, 1 + Math.expm1(-0.01) / 0.01, 1e-7);
});

test.each([
  ["service", { ...wearing, ...onDates(50) }, { ...wearing, ...onDates(100) }],
  ["service", { ...tested, ...onDates(50) }, tested],
  ["age", { ...tested, service: { every: 100 } }, { ...tested, service: { every: 100 }, age: 50 }],
  ["restoration", wearing, { ...wearing, restoration: 0.5 }],
  ["tests", tested, { failureRate: 1e-4, mttr: 0 }],
])("members that leave the event's %s open are refused, in either order", (key, a, b) => {
  for (const model of [pair(a, b), pair(b, a)])
    expect(() => resolveSystem(model)).toThrow(`the same ${key} as`);
});

const inStandby = (system, a = {}, b = {}) => ({
  ...pair(),
  components: { a: { failureRate: 1, ...a }, b: { failureRate: 1, ...b }, c: { failureRate: 1 } },
  system,
});
const reliabilityOf = (model) => analyze(model, { times: [1] }).reliability[0];
const train = { parallel: ["a", "b"] };

test("a common cause within one member of a standby group waits with that member", () => {
  const ofTrain = 2 * Math.exp(-1) - Math.exp(-1.9);
  const expected = ofTrain + (2 + (1.9 / 0.9) * Math.expm1(-0.9)) * Math.exp(-1);
  expectClose(reliabilityOf(inStandby({ standby: [train, "c"] })), expected, 1e-9);
  expectClose(reliabilityOf(inStandby({ standby: ["c", train] })), expected, 1e-9);
});

test("a common cause waits at the highest dormancy of its members, in any order", () => {
  const [first, second] = [
    [{ dormancy: 0.5 }, {}],
    [{}, { dormancy: 0.5 }],
  ].map((own) => reliabilityOf(inStandby({ standby: ["c", train] }, ...own)));
  expectClose(first, second, 1e-9);
});

test("a unit outside a standby group does not lose its common cause while a member waits", () => {
  const system = { parallel: [{ standby: ["c", "a"] }, "b"] };
  // The flood leaves only c. Without it, a and b fail at the rate 0.9.
  const ofGroup = (Math.exp(-0.9) - 0.9 * Math.exp(-1)) / 0.1;
  const unflooded = 1 + (1 - ofGroup) * Math.expm1(-0.9);
  const { reliability, notes } = analyze(inStandby(system), { times: [1] });
  expectClose(reliability[0], Math.exp(-0.1) * unflooded - Math.expm1(-0.1) * Math.exp(-1), 1e-9);
  expect(notes.join()).toMatch(/"flood" has members outside a standby group/);
  const hot = reliabilityOf(inStandby(system, { dormancy: 1 }));
  expectClose(hot, reliabilityOf(inStandby({ parallel: ["a", "b", "c"] })), 1e-9);
});
