// The simulated steady state of plants, against renewal-reward arguments.
import { expect, test } from "vitest";
import { resolveSystem } from "../../src/model/resolve.js";
import { simulateSteadyState } from "../../src/simulation/repairable/steady-state.js";
import { exponential, fixed, uniform, weibull } from "../lives.js";
import { range } from "../range.js";
import { expectCovers } from "./models.js";

const steady = (model) => simulateSteadyState(resolveSystem(model), { seed: 2 });
const alone = (a, rest) => ({ components: { a }, system: "a", ...rest });
const pair = (kind, a, b, rest) => ({ components: { a, b }, system: { [kind]: ["a", "b"] }, ...rest });
const meanOver = (span, f) =>
  range(20_000, Number).reduce((sum, i) => sum + f(((i + 0.5) * span) / 20_000), 0) / 20_000;

const life = weibull(2.5, 1000);
const costs = { repair: 900, service: 100, test: 30 };
const sound = (service) => ({ life: exponential(0), service });
const byCalendar = (every, duration, first) => sound({ every, duration, first, schedule: "block" });
const tested = (first) => ({ life: exponential(1e-3), tests: [{ every: 200, first }] });
const hiddenFor = (t) => -Math.expm1(-1e-3 * (t % 200));
/** In each 400 that it runs, it fails 0.4^2.5 times for 4 on average, and is then serviced for 20. */
const patched = { life, repair: uniform(0, 8), restoration: 0, service: { every: 400, duration: 20 } };
const repairs = 4 * 0.4 ** 2.5;

/** The mean time between failures of Kijima's second model, from the series for the stationary age. */
function kijimaCycle(restoration) {
  // With a shape of 2, the squared age at a failure is q² times the last one and a standard exponential more.
  const q2 = (1 - restoration) ** 2;
  const weight = (i) => range(40, Number).reduce((w, j) => (j === i ? w : w / (1 - q2 ** (j - i))), 1);
  const age = range(40, Number).reduce((sum, i) => sum + (weight(i) * Math.sqrt(Math.PI * q2 ** i)) / 2, 0);
  return restoration * age;
}

test.each([
  [
    "service by age",
    alone(
      { life, repair: exponential(1 / 48), service: { every: 400, duration: 4 }, costs },
      { downtimeCost: 20, timeUnit: "h" },
    ),
    {
      unavailability: 0.020741948575953194,
      costRate: 0.8606618225493732,
      downtimePerYear: 8760 * 0.020741948575953194,
      failuresPerYear: 8760 * 0.00024241954456173556,
    },
  ],
  [
    "minimal repair, and service by a calendar that starts late",
    alone({
      life,
      repair: fixed(0),
      restoration: 0,
      service: { every: 400, first: 5000, schedule: "block" },
      costs,
    }),
    { costRate: (900 * 0.4 ** 2.5 + 100) / 400 },
  ],
  [
    "ages that are kept through repair",
    alone({ life: weibull(2, 1), repair: fixed(0), restoration: 0.2 }),
    { failureFrequency: 1 / kijimaCycle(0.2) },
  ],
  [
    "minimal repair of a unit whose hazard levels off",
    alone({
      life: {
        type: "hazard",
        points: [
          [0, 0],
          [50, 2],
        ],
      },
      repair: fixed(0.5),
      restoration: 0,
    }),
    { unavailability: 0.5 },
  ],
  [
    "units that rest while the line is down",
    pair(
      "series",
      { life: weibull(2, 900), repair: fixed(300) },
      { life: weibull(2, 400), repair: fixed(200) },
      { idleWhileDown: true },
    ),
    { unavailability: 0.4846200236807158 },
  ],
  [
    "tests together",
    pair("parallel", tested(200), tested(200)),
    { unavailability: meanOver(200, (t) => hiddenFor(t) ** 2) },
  ],
  [
    "staggered tests",
    pair("parallel", tested(100), tested(200)),
    { unavailability: meanOver(200, (t) => hiddenFor(t) * hiddenFor(t + 100)) },
  ],
  [
    "calendars that meet",
    pair("parallel", byCalendar(1000, 50), byCalendar(1500, 70)),
    { unavailability: 50 / 3000 },
  ],
  [
    "calendars without a common period",
    pair("parallel", byCalendar(1000, 50), byCalendar(1000 * Math.SQRT2, 70)),
    { unavailability: 0.05 * (0.07 / Math.SQRT2) },
  ],
  [
    "services by age that fall out of step very slowly",
    pair("parallel", patched, patched),
    { unavailability: ((20 + repairs) / (420 + repairs)) ** 2 },
  ],
  [
    "services by age that stay in step, as both units rest",
    pair("series", patched, patched, { idleWhileDown: true }),
    { unavailability: (20 + 2 * repairs) / (420 + 2 * repairs) },
  ],
  [
    "services by age that nothing moves",
    pair("parallel", sound({ every: 90, duration: 10 }), sound({ every: 90, duration: 10 })),
    { unavailability: 0.1 },
  ],
  [
    "a lead time far longer than the life",
    alone(
      { life: exponential(1), repair: fixed(0), spare: "kits" },
      { spares: { kits: { stock: 0, leadTime: uniform(0, 200) } } },
    ),
    { availability: 1 / 101 },
  ],
  [
    "fixed reliabilities with capacities",
    pair("parallel", { reliability: 0.9, capacity: 70 }, { reliability: 0.5, capacity: 40 }, { demand: 100 }),
    { productionAvailability: 0.45 + 0.45 * 0.7 + 0.05 * 0.4, availability: 0.95 },
  ],
  [
    "failures that no test reveals",
    alone({ life: exponential(1e-6), tests: [{ every: 10, coverage: 0.99 }], costs }, { downtimeCost: 2 }),
    { unavailability: 1, costRate: 2 + 3 },
  ],
  [
    "a unit that is serviced and never repaired, beside one that is",
    pair(
      "parallel",
      { life, service: { every: 1 }, costs },
      { life: exponential(0.1), repair: exponential(0.4), costs },
    ),
    { unavailability: 0.2, costRate: 900 * 0.08 },
  ],
  [
    "a unit that service renews before it can fail",
    alone({ life: uniform(100, 200), service: { every: 90, duration: uniform(0, 20) } }),
    { unavailability: 0.1 },
  ],
])("with %s, the steady state is the long-run mean", (_, model, expected) => {
  const { steadyState, standardError } = steady(model);
  for (const [key, value] of Object.entries(expected)) {
    expectCovers(steadyState[key], standardError[key], value);
    expect(standardError[key]).toBeLessThan(0.02 * value);
  }
});

test("a unit that busy crews never come to is not taken to be up in the long run, however seldom it fails", () => {
  const busy = { count: 3, life: exponential(50), repair: fixed(1), priority: 1 };
  const components = { busy, a: { life: exponential(1e-3), repair: fixed(1) } };
  const system = { series: ["a", { parallel: ["busy", "spare"] }] };
  const { steadyState } = steady({
    components: { ...components, spare: { reliability: 1 } },
    crews: 1,
    system,
  });
  expect(steadyState?.unavailability ?? 1).toBeGreaterThan(0.99);
});

test("minimal repair of a wearing unit without service has no steady state", () => {
  const { steadyState, notes } = steady(alone({ life, repair: fixed(1), restoration: 0 }));
  expect(steadyState).toBeNull();
  expect(notes[0]).toMatch(/"a" has minimal repair and no service/);
});
