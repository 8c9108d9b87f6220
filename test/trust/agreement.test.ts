// The engines share the model and nothing else, so each is a check on the others.
import { expect, test } from "vitest";
import { analyze, simulate } from "../../src/index.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { simulateSteadyState } from "../../src/simulation/repairable/steady-state.js";
import { expectClose } from "../close.js";
import { computed } from "./outcomes.js";
import { forModels } from "./random-model.js";

const TRIALS = 20_000;
/** Equal bits leave no room for chance, so they need fewer. */
const TRIALS_FOR_BITS = 2000;

/** Within six binomial standard errors, and a few trials for the Poisson tail. */
function expectShares(estimates, exact) {
  exact.forEach((p, i) => {
    const allowed = (6 * Math.sqrt(TRIALS * Math.max(0, p * (1 - p))) + 5) / TRIALS;
    if (p !== null) expect(Math.abs(estimates[i] - p), `${estimates[i]} for ${p}`).toBeLessThan(allowed);
  });
}

/** A long tail makes the standard error itself uncertain, so ten are allowed. */
function expectEstimate(estimate, error, exact, name = "") {
  if (!Number.isFinite(estimate) || !Number.isFinite(exact)) return;
  const allowed = 10 * error + 1e-8 * exact;
  expect(Math.abs(estimate - exact), `${name}${estimate} ± ${error} for ${exact}`).toBeLessThanOrEqual(
    allowed,
  );
}

/** Each measure of a plant that both have. Costs are of the order of 1, and so are the other measures. */
function expectPlantAgreement(simulated, exact) {
  const pools = Object.keys(exact.spares ?? {}).map((name) => [simulated.spares[name], exact.spares[name]]);
  for (const [estimates, values] of [[simulated, exact], ...pools]) {
    for (const key of [
      "cost",
      "productionAvailability",
      "downtimePerYear",
      "failuresPerYear",
      "used",
      "fillRate",
    ]) {
      expect(key in estimates, key).toBe(key in values);
      values[key]?.forEach((value, i) => {
        // What every trial did alike has no scatter, and hides what is too rare for any.
        const error = estimates[`${key}StandardError`][i] + Math.abs(value) / TRIALS;
        expectEstimate(estimates[key][i], error, value, `${key}[${i}]: `);
      });
    }
  }
}

function expectAgreement(model, times) {
  const run = (trials, backend) => simulate(model, { times, trials, seed: 7, backend });
  const { method: _, ...figures } = run(TRIALS_FOR_BITS, "wasm");
  expect(run(TRIALS_FOR_BITS, "js")).toMatchObject({ ...figures, backend: "js" });

  const exact = computed(model, { times, backend: "wasm" });
  if (!exact) return;
  const simulated = run(TRIALS, "wasm");
  const inJs = analyze(model, { times, exact: true, backend: "js" });
  for (const key of ["reliability", "unreliability", "availability", "unavailability"]) {
    for (const [i, value] of exact[key]?.entries() ?? [])
      if (value !== null) expectClose(inJs[key][i], value, 1e-8);
  }
  expectShares(simulated.reliability, exact.reliability);
  if (exact.availability) expectShares(simulated.availability, exact.availability);
  if (exact.meanAvailability) expectShares(simulated.meanAvailability, exact.meanAvailability);
  expectPlantAgreement(simulated, exact);
  if (simulated.mttf === Infinity) expect(exact.mttf ?? Infinity).toBe(Infinity);
  // A fixed life may leave no scatter, and hide what is too rare for any trial.
  expectEstimate(simulated.mttf, simulated.mttfStandardError || exact.mttf / TRIALS, exact.mttf);
}

test.each([
  ["any lives", 15, {}],
  ["failures at the same instant", 25, { ties: true }],
  ["wild lives", 10, { wild: true }],
  ["wild rates and repair", 5, { wild: true, exponential: true, repair: true, size: 2 }],
  ["exponential lives", 20, { exponential: true }],
  ["exponential lives and repair", 12, { exponential: true, repair: true, size: 2 }],
  ["any lives and repair", 5, { repair: true, size: 4 }],
  ["repairs at the same instant", 5, { ties: true, repair: true, size: 4 }],
  ["crews, parts and production", 3, { plant: true, exponential: true, repair: true, size: 2 }],
  ["service and tests", 1, { plant: true, independent: true, repair: true, size: 2 }],
  [
    "service and tests at the same instant",
    4,
    { plant: true, independent: true, ties: true, repair: true, size: 2 },
  ],
  ["any plant", 3, { plant: true, repair: true, size: 3 }],
  ["a plant without repair", 4, { plant: true, size: 3 }],
  ["a dynamic tree", 12, { dynamic: true, exponential: true, size: 4 }],
  ["a dynamic tree with wear", 10, { dynamic: true, size: 3 }],
  ["a dynamic tree with ties", 10, { dynamic: true, ties: true, size: 3 }],
  ["a dynamic tree with repair", 6, { dynamic: true, exponential: true, repair: true, size: 2 }],
  ["a dynamic plant", 3, { dynamic: true, plant: true, exponential: true, repair: true, size: 2 }],
  ["phases", 10, { phases: true, size: 4 }],
  ["phases with ties", 6, { phases: true, ties: true, size: 4 }],
  [
    "dynamic phases with repair",
    4,
    { phases: true, dynamic: true, exponential: true, repair: true, size: 2 },
  ],
])("with %s, computed and simulated answers and both back ends agree", (_, count, options) =>
  forModels(count, options, expectAgreement),
);

test("a Markov chain gives what the diagrams and convolutions do", () =>
  forModels(20, { wild: true, exponential: true, negation: false, size: 5 }, (model, times) => {
    // One repairable unit in series sends the whole model through the chain, and multiplies R by e^(−λt).
    const life = { type: "exponential", mean: times.at(-1) };
    const components = { ...model.components, extra: { life, repair: life } };
    const chained = analyze({ ...model, components, system: { series: [model.system, "extra"] } }, { times });
    const direct = analyze(model, { times, exact: true });
    times.forEach((t, i) => {
      const extraFailed = -Math.expm1(-t / life.mean);
      if (direct.reliability[i] < 1e-300) expect(chained.reliability[i]).toBeLessThan(1e-299);
      else expectClose(chained.reliability[i], direct.reliability[i] * (1 - extraFailed), 1e-8);
      expectClose(
        chained.unreliability[i],
        direct.unreliability[i] + direct.reliability[i] * extraFailed,
        1e-8,
      );
    });
  }));

test.each([
  ["any lives", 10, { wild: true }],
  ["failures at the same instant", 20, { ties: true }],
])("with %s, the simulation of repair agrees with that of lives", (_, count, options) =>
  forModels(count, { ...options, negation: false }, (model, times) => {
    // A repairable unit that never fails changes the engine and nothing else.
    const extra = { life: { type: "exponential", rate: 0 }, repair: { type: "fixed", value: times[1] } };
    const components = { ...model.components, extra };
    const settings = { times, trials: TRIALS };
    const events = simulate({ ...model, components, system: { series: [model.system, "extra"] } }, settings);
    const lives = simulate(model, { times, trials: 10 * TRIALS });
    expectShares(events.reliability, lives.reliability);
    expectShares(events.availability, lives.reliability);
  }),
);

test.each([
  ["exponential lives", 2, { exponential: true }],
  ["any lives", 2, { wild: true }],
  ["crews, parts and production", 1, { plant: true, exponential: true, size: 2 }],
  ["service and tests", 1, { plant: true, independent: true, size: 2 }],
])("with %s, the simulated steady state is the computed one", (_, count, options) =>
  forModels(count, { repair: true, size: 4, ...options }, (model) => {
    const system = resolveSystem(model);
    if (!system.repairable) return;
    const exact = computed(model, { times: [0] })?.steadyState;
    if (!exact) return;
    const { steadyState, standardError } = simulateSteadyState(system, { seed: 7 });
    for (const key in steadyState)
      expectEstimate(steadyState[key], standardError[key], exact[key], `${key}: `);
  }),
);

test("importance sampling finds the computed unreliability at very early times", () =>
  forModels(5, { wild: true }, (model, [, early]) => {
    const times = [1e-4 * early, early];
    const exact = computed(model, { times });
    if (!exact) return;
    const { unreliability, standardError } = simulate(model, { times, trials: TRIALS, rare: true });
    exact.unreliability.forEach((q, i) => {
      if (q > 1e-200) expectEstimate(unreliability[i], standardError[i], q);
      if (q === 0) expect(unreliability[i]).toBeLessThan(1e-200);
    });
  }));
