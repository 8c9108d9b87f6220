// Picks the route for an input: a chain, or a system with renewal, with repair or with neither. A route is computed
// if it can be, and simulated where that ends in a LimitError.
import { supports } from "../behaviour/support.js";
import { attempt, InputError, LimitError } from "../errors.js";
import type { ChainModel } from "../model/chain-types.js";
import { kindOf } from "../model/kind.js";
import { resolveSystem } from "../model/resolve.js";
import type { System } from "../model/system.js";
import type { Model } from "../model/types.js";
import { validateOptions } from "../model/validate.js";
import { LIFETIME_SIMULATION } from "../simulation/lifetime/survey.js";
import type { AvailabilityAnalysis, AvailabilityMeasures } from "./availability/result.js";
import { analyzeChain } from "./chain.js";
import { analyzeLifetime } from "./lifetime.js";
import { type AnalyzeOptions, type AnalyzeSettings, analyzeOptionsSchema } from "./options.js";
import { analyzeRenewal, checkRenewable } from "./renewal.js";
import { analyzeRepairable } from "./repairable.js";
import type { Analysis } from "./result.js";
import { simulateLifetime, simulateRenewal } from "./simulated/lifetime.js";
import { fillGaps, simulateRepairable } from "./simulated/repairable.js";

/** The measures of availability are there if the model has repair. */
export type SystemAnalysis = Analysis & Partial<AvailabilityMeasures>;

interface Route {
  compute(): SystemAnalysis | AvailabilityAnalysis;
  simulate(): SystemAnalysis;
}

function routeOf(system: System, settings: AnalyzeSettings): Route {
  const { renewEvery, exact } = settings;
  if (renewEvery !== undefined) {
    checkRenewable(system);
    return {
      compute: () => analyzeRenewal(system, renewEvery, settings),
      simulate: () => simulateRenewal(system, renewEvery, settings),
    };
  }
  if (system.repairable) {
    return {
      compute() {
        const computed = analyzeRepairable(system, settings);
        return exact ? computed : fillGaps(computed, system, settings);
      },
      simulate: () => simulateRepairable(system, settings),
    };
  }
  if (settings.states)
    throw new InputError("applies only to models with repair, and to Markov chains", { option: "states" });
  return {
    compute: () => analyzeLifetime(system, settings),
    simulate: () =>
      (supports(LIFETIME_SIMULATION, system) ? simulateLifetime : simulateRepairable)(system, settings),
  };
}

/** Reliability and, with repair, availability: exactly or numerically where a method applies, else by simulation. */
export function analyze(model: Model, options?: AnalyzeOptions & { exact?: false }): SystemAnalysis;
export function analyze(chain: ChainModel, options?: AnalyzeOptions): AvailabilityAnalysis;
export function analyze(
  input: Model | ChainModel,
  options?: AnalyzeOptions,
): SystemAnalysis | AvailabilityAnalysis;
export function analyze(input: Model | ChainModel, options?: AnalyzeOptions) {
  const settings = validateOptions(analyzeOptionsSchema, options, input);
  if (kindOf(input) === "markov") {
    if (settings.renewEvery === undefined) return analyzeChain(input as ChainModel, settings);
    throw new InputError("applies only to models without repair, not to Markov chains", {
      option: "renewEvery",
    });
  }
  const system = resolveSystem(input);
  const { missionTime } = system.model;
  if (missionTime !== undefined) settings.times ??= [missionTime];

  const route = routeOf(system, settings);
  const computed = attempt(route.compute);
  if (!(computed instanceof LimitError)) return computed;
  if (settings.exact) throw computed;
  const simulated = route.simulate();
  return { ...simulated, method: `Simulated, because ${computed.reason}. ${simulated.method}` };
}
