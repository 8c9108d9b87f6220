// Importance sampling, with its tuning.
import { simulate } from "../../dist/lib/index.js";
import { measure, onBothBackends, timeOnce } from "../measure.mjs";
import { weibull } from "../models.mjs";
import { groupsInSeries } from "./simulation.mjs";

const figure = ([value], [error]) => `${value.toExponential(2)} ± ${((100 * error) / value).toFixed(2)}%`;

function withoutRepair() {
  const { model } = groupsInSeries(5);
  const options = { times: [0.001], trials: 1e6, rare: true };
  const { unreliability, standardError } = simulate(model, options);
  return {
    job: "`simulate` with `rare`, 20 unlike Weibull units, a million trials",
    ms: measure(onBothBackends((backend) => simulate(model, { ...options, backend }))),
    note: `Q = ${figure(unreliability, standardError)}`,
  };
}

function withRepair() {
  const repair = { type: "lognormal", mu: 2.5, sigma: 0.6 };
  const components = { pump: { count: 6, life: weibull(1.8, 9000), repair } };
  const model = { components, system: { parallel: ["pump"] }, crews: 1 };
  const options = { times: [8760], trials: 2e5, rare: true };
  let result;
  const timeOn = (backend) => {
    simulate(model, { ...options, trials: 1e4, backend });
    return timeOnce(() => {
      result = simulate(model, { ...options, backend });
    });
  };
  return {
    job: "`simulate` with `rare`, six Weibull units with lognormal repairs and one crew, 200,000 trials",
    ms: { wasm: timeOn("wasm"), js: timeOn("js") },
    note: `Q = ${figure(result.unreliability, result.standardError)}; unavailability ${figure(result.unavailability, result.availabilityStandardError)}`,
  };
}

export function* run() {
  yield withoutRepair();
  yield withRepair();
}
