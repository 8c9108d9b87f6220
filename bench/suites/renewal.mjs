import { analyze, simulate } from "../../dist/lib/index.js";
import { measure } from "../measure.mjs";
import { range, timesUpTo, weibull } from "../models.mjs";

export function wearingPlant(units, missionTime) {
  const unit = (i) => ({
    life: weibull(1.2 + i / 50, 5000 + 100 * i),
    repair: { type: "lognormal", mu: 2 + i / 100, sigma: 0.6 },
  });
  const components = Object.fromEntries(range(units, (i) => [`u${i}`, unit(i)]));
  return { missionTime, components, system: { series: Object.keys(components) } };
}

/** `trials` are those that `analyze` takes when it simulates such a model. */
const JOBS = [
  ["100 unlike Weibull units with lognormal repairs, 1 year", wearingPlant(100, 8760), 80_000],
  ["100 unlike Weibull units with lognormal repairs, 10 years", wearingPlant(100, 87_600), 8000],
];

export function* run() {
  for (const [job, model, trials] of JOBS) {
    const times = timesUpTo(model.missionTime, 100);
    const exact = () => analyze(model, { times, exact: true });
    const simulation = () => simulate(model, { times, trials });
    const { unavailability, availabilityStandardError } = simulation();
    const error = availabilityStandardError.at(-1) / unavailability.at(-1);
    yield {
      job: `${job}: 100 times`,
      ms: measure({ bathtub: exact, simulation }),
      note: `computed to 1e-6; ${trials} trials give ${error.toExponential(0)}`,
    };
  }
}
