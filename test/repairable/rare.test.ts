import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { analyze, InputError, simulate } from "../../src/index.js";
import { simulationView } from "../../src/views/simulation.js";
import { exponential, fixed, lognormal, weibull } from "../lives.js";
import { anyDistribution, dormancy, modelsOf } from "./models.js";

const MEASURES = [
  ["unreliability", "standardError"],
  ["unavailability", "availabilityStandardError"],
];

const unit = (failureRate, repairRate, more?) => ({
  life: exponential(failureRate),
  ...(repairRate && { repair: exponential(repairRate) }),
  ...more,
});
const parallel = (...members) => ({ parallel: members });
const like = (component, count, more?) => ({
  components: { u: { ...component, count } },
  system: parallel("u"),
  ...more,
});
const rare = (model, times, options?) => simulate(model, { times, rare: true, trials: 10_000, ...options });

function expectNear(estimate, error, truth, mostError) {
  expect(Math.abs(estimate - truth), `${estimate} ± ${error} for ${truth}`).toBeLessThanOrEqual(4.5 * error);
  expect(error).toBeLessThanOrEqual(mostError * truth);
}

const CHAINS = {
  "a network": {
    components: { a: unit(1e-6, 1), b: unit(2e-6, 1) },
    system: {
      network: {
        from: "s",
        to: "t",
        edges: [
          ["s", "m", "a"],
          ["m", "t", "b"],
        ],
      },
    },
  },
  "six like units and one crew": like(unit(1e-4, 0.1), 6, { crews: 1 }),
  "rates that differ by orders": {
    components: { a: unit(1e-2, 1), b: unit(1e-5, 0.01), c: unit(1e-7, 0.5), d: unit(1e-4, 5) },
    system: parallel("a", "b", "c", "d"),
    crews: 1,
  },
  "competing cut sets of orders 1, 2 and 5": {
    components: { a: unit(1e-7, 0.5, { count: 2 }), b: unit(1e-4, 0.1, { count: 5 }), c: unit(1e-14, 0.1) },
    system: { series: [parallel("a"), parallel("b"), "c"] },
    crews: 2,
  },
  "a slow repair that holds the only crew": {
    components: { a: unit(1e-6, 1, { count: 3 }), slow: unit(1e-9, 1e-3), b: unit(1e-9, 1) },
    system: { series: [parallel("a"), parallel("slow", "b")] },
    crews: 1,
  },
  "16 out of 20": { ...like(unit(1e-5, 0.1), 20), system: { kOutOfN: { k: 16, of: ["u"] } } },
  "hundreds of harmless failures": like(unit(1e-2, 5), 6, { crews: 1 }),
  "unlike cold spares": {
    components: { a: unit(1e-4, 0.1), b: unit(2e-4, 0.05), c: unit(1e-5, 0.2), d: unit(1e-3, 0.1) },
    system: { standby: ["a", "b", "c", "d"] },
    crews: 1,
  },
  "a switch that seldom fails": {
    components: { u: unit(1e-5, 0.1, { count: 3, dormancy: 0.1 }), v: unit(1e-5, 0.1) },
    system: parallel({ standby: { of: ["u"], switch: 1 - 1e-8 } }, "v"),
  },
  "load sharing": {
    ...like(unit(1e-5, 0.1), 4),
    system: { loadSharing: { of: ["u"], factors: [1, 2, 5, 20] } },
  },
  "a common cause": like(unit(1e-5, 0.1), 3, { commonCause: { shock: { of: ["u"], beta: 1e-7 } } }),
  "units that are not repaired, or are failed from the start": {
    components: { a: unit(1e-8, 0), b: unit(1e-5, 0.5, { count: 2 }), c: { unreliability: 1e-6 } },
    system: parallel("a", "b", "c"),
  },
  "a stock that seldom runs out": like(unit(1e-5, 1, { spare: "kits" }), 2, {
    spares: { kits: { stock: 2, leadTime: exponential(1e-3) } },
  }),
};

describe("rare failures with repair", () => {
  test.each(Object.entries(CHAINS))("agree with the chain for %s", (_, model) => {
    const exact = analyze(model, { times: [8760], exact: true });
    const result = rare(model, [8760]);
    for (const [key, error] of MEASURES) expectNear(result[key][0], result[error][0], exact[key][0], 0.15);
  });

  test("are found at times shorter than a repair, in the order asked for", () => {
    const model = like(unit(1e-4, 0.01), 3, { crews: 1 });
    const times = [50, 0.01, 0, 50];
    const exact = analyze(model, { times, exact: true });
    const result = rare(model, times);
    for (const [key, error] of MEASURES)
      for (const i of times.keys()) expectNear(result[key][i], result[error][i], exact[key][i], 0.03);
  });

  test("are found at time 0", () => {
    const components = { a: { unreliability: 1e-7, count: 2 }, b: unit(1, 1) };
    const result = rare({ components, system: { series: [parallel("a"), "b"] } }, [0]);
    for (const [key, error] of MEASURES) expectNear(result[key][0], result[error][0], 1e-14, 0.03);
  });

  test.each([
    ["wear and a lognormal repair", { life: weibull(1.8, 9000), repair: lognormal(2.5, 1.5) }],
    ["a falling hazard and a fixed repair", { life: weibull(0.5, 1e7), repair: fixed(10) }],
    ["service by age", { life: weibull(3, 5e4), repair: fixed(10), service: { every: 2500 } }],
    [
      "partial tests",
      unit(1e-7, 0.125, {
        diagnosticCoverage: 0.99,
        tests: [{ every: 2190, coverage: 0.9 }, { every: 17520 }],
      }),
    ],
  ])("give the product of independent units with %s", (_, component) => {
    const one = analyze(like(component, 1), { times: [6000], exact: true }).unavailability[0];
    const { unavailability, availabilityStandardError } = rare(like(component, 4), [6000]);
    expectNear(unavailability[0], availabilityStandardError[0], one ** 4, 0.05);
  });

  test("count a failure while the other unit is serviced, and not the service while it is failed", () => {
    const service = { every: 4380, first: 1000, duration: 8, schedule: "block" };
    const model = {
      components: { a: unit(1e-15, 1, { service }), b: unit(1e-12, 0.01) },
      system: parallel("a", "b"),
    };
    const { unreliability, standardError } = rare(model, [8760]);
    expectNear(unreliability[0], standardError[0], 2 * 8e-12, 0.05);
  });

  test("count two failures while either of two units is serviced", () => {
    const serviced = (first) =>
      unit(1e-7, 1e3, { service: { every: 4380, first, duration: 8, schedule: "block" } });
    const components = { a: serviced(1000), b: serviced(2000), c: unit(1e-6, 1e3) };
    const { unreliability, standardError } = rare({ components, system: parallel("a", "b", "c") }, [8760]);
    expectNear(unreliability[0], standardError[0], 4 * 8 * 2 * 1e-7 * 1e-6 * 1e-3, 0.1);
  });

  test("count failures during short services by age, whose dates drift", () => {
    const service = { every: 1000, duration: exponential(10) };
    const components = { a: unit(1e-15, 1, { service }), b: unit(1e-9, 1), c: unit(1e-13, 1) };
    const result = rare({ components, system: { series: [parallel("a", "b"), "c"] } }, [40_500]);
    expectNear(result.unreliability[0], result.standardError[0], 40 * 1e-10 + 40_500e-13, 0.1);
  });

  test("count a unit that is being serviced at the very time, beside a failure that is easy to find", () => {
    const service = { every: 1000, duration: 0.1, schedule: "block" };
    const components = { a: unit(1e-15, 1, { service }), b: unit(1e-9, 1), c: unit(1e-9, 1) };
    const result = rare({ components, system: { series: [parallel("a", "b"), "c"] } }, [5000.05]);
    expectNear(result.unavailability[0], result.availabilityStandardError[0], 2e-9, 0.1);
  });

  test("keep a stock-out that a short pilot seldom meets, beside a failure that is easy to find", () => {
    const spares = { kits: { stock: 3, leadTime: exponential(1e-3) } };
    const model = like(unit(1e-5, 1, { spare: "kits" }), 3, { spares });
    const [truth] = analyze(model, { times: [8760], exact: true }).unreliability;
    for (const seed of [102, 115]) {
      const { unreliability, standardError } = rare(model, [8760], { seed, trials: 20_000 });
      expectNear(unreliability[0], standardError[0], truth, 0.3);
    }
  });

  test("have intervals that cover", () => {
    const model = like(unit(1e-4, 0.1), 4, { crews: 1 });
    const exact = analyze(model, { times: [8760], exact: true });
    const covered = Array.from({ length: 25 }, (_, seed) => rare(model, [8760], { seed, trials: 1000 }))
      .flatMap((result) => MEASURES.map(([key]) => [exact[key][0], ...result[`${key}Interval`][0]]))
      .filter(([truth, low, high]) => low <= truth && truth <= high);
    expect(covered.length).toBeGreaterThanOrEqual(44);
  });
});

describe("where failures are common, importance sampling", () => {
  const optional = (...values) => fc.constantFrom(undefined, ...values);
  const component = fc.record(
    {
      life: anyDistribution,
      repair: fc.constantFrom(exponential(8), lognormal(-2, 0.7), fixed(0.15)),
      dormancy,
      restoration: optional(0.4),
      priority: optional(1),
      spare: optional(undefined, "kits"),
      service: optional(undefined, { every: 1.5, duration: 0.1 }, { every: 1.3, schedule: "block" }),
      tests: optional(undefined, undefined, [
        { every: 0.4, coverage: 0.6 },
        { every: 1.1, duration: 0.05 },
      ]),
    },
    { noNullPrototype: true },
  );
  const models = modelsOf(component, Number(process.env.BATHTUB_FUZZ ?? 1)).map((model, i) => ({
    ...model,
    spares: { kits: { stock: 1, leadTime: exponential(2) } },
    idleWhileDown: i % 5 === 0,
  }));

  test.each(models.map((model, i) => [i, model]))(
    "agrees with plain trials, on random model %d",
    (seed, model) => {
      const times = [0.9, 4.1];
      const plain = simulate(model, { times, trials: 10_000, seed });
      const result = rare(model, times, { seed });
      for (const [key, error] of MEASURES) {
        for (const i of times.keys()) {
          const allowed = 4.5 * Math.hypot(result[error][i], plain[error][i]);
          expect(Math.abs(result[key][i] - plain[key][i]), `${key} ${i}`).toBeLessThanOrEqual(allowed);
        }
      }
    },
  );

  test("agrees with plain trials after a long history of queues, orders and changes of load", () => {
    const pump = {
      life: weibull(2, 12),
      repair: lognormal(-1, 0.5),
      restoration: 0.7,
      spare: "kits",
      dormancy: 0.3,
    };
    const model = {
      components: { a: { ...pump, count: 3 }, b: { ...pump, count: 3, priority: 1 } },
      system: { series: [{ standby: ["a"] }, { loadSharing: { of: ["b"], factors: [1, 1.5, 2] } }] },
      crews: 1,
      spares: { kits: { stock: 2, leadTime: exponential(1) } },
    };
    const plain = simulate(model, { times: [60], trials: 20_000 });
    const result = rare(model, [60]);
    for (const [key, error] of MEASURES)
      expectNear(result[key][0], Math.hypot(result[error][0], plain[error][0]), plain[key][0], 0.3);
  });
});

describe("a run with rare and repair", () => {
  const worn = { life: weibull(1.5, 300), repair: lognormal(-3, 0.6), spare: "kits" };
  const model = like(worn, 3, { crews: 1, spares: { kits: { stock: 4, leadTime: exponential(1) } } });

  test("has the same bits on both back ends", () => {
    const [wasm, js] = ["wasm", "js"].map((backend) => rare(model, [5000], { backend, trials: 1000 }));
    expect({ ...js, backend: "wasm" }).toEqual(wasm);
  });

  test("stops at a precision", () => {
    const result = rare(like(unit(1e-4, 0.1), 4), [0, 8760], { trials: 1e7, precision: 0.02 });
    expect(result.trials).toBeLessThan(1e6);
    for (const [key, error] of MEASURES) expect(result[error][1] / result[key][1]).toBeLessThanOrEqual(0.02);
  });

  test("shows both measures", () => {
    const { tables } = simulationView(rare(model, [10], { trials: 1000 }), {});
    expect(tables.map(({ columns }) => columns[2])).toEqual(["Unavailability", "Unreliability"]);
  });

  test("only bounds what it cannot steer to, and says so", () => {
    const components = { a: { life: fixed(100), repair: fixed(1e-3) }, b: unit(1e-9, 1e-3) };
    const { unreliabilityInterval, notes } = rare({ components, system: parallel("a", "b") }, [150]);
    expect(unreliabilityInterval[0][1]).toBeGreaterThan(1e-7);
    expect(notes.join()).toMatch(/unreliability at time 150 may be far too low, because .* fixed life/);
  });

  test("says so too for a life with little scatter, beside a failure that is easy to find", () => {
    const a = { life: { type: "uniform", min: 1000, max: 1003 }, repair: fixed(0.1) };
    const components = { a, b: unit(1e-7, 0.1, { count: 2 }), c: unit(1e-15, 1) };
    const result = rare({ components, system: { series: [parallel("a", "b"), "c"] } }, [7900]);
    expect(result.unreliabilityInterval[0][1]).toBeGreaterThan(7e-12 + 7900e-15);
    expect(result.notes.join()).toMatch(/may be far too low, because .* fixed life/);
  });

  test("says when trials are too few to come upon short services whose dates failures shift", () => {
    const a = unit(1e-4, 1e4, { service: { every: 1000, duration: 0.1 } });
    const components = { a, b: unit(1e-9, 1e3), c: unit(1e-13, 1) };
    const model = { components, system: { series: [parallel("a", "b"), "c"] } };
    expect(rare(model, [40_500], { trials: 2000 }).notes.join()).toMatch(/unreliability .* few trials/);
  });

  test("says when few trials carry an estimate", () => {
    expect(rare(model, [5000], { trials: 30 }).notes.join()).toMatch(/few trials|no trial met/);
  });

  test.each([
    [{ trials: 5 }, /trials: must be at least 20/],
    [{ times: Array.from({ length: 201 }, (_, i) => i) }, /times: must be at most 200/],
  ])("refuses too few trials and too many times", (options, message) => {
    expect(() => rare(model, [10], options)).toThrow(InputError);
    expect(() => rare(model, [10], options)).toThrow(message);
  });
});
