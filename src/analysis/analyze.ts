// Picks the route for an input: a chain, or a system with renewal, in service or neither. A result is computed
// if it can be, and simulated where that ends in a LimitError.
import { attempt, InputError, LimitError } from "../errors.js";
import type { ChainModel } from "../model/chain-types.js";
import { kindOf } from "../model/kind.js";
import { isInService } from "../model/plant.js";
import type { Quoted } from "../model/quoted.js";
import { phasesOf, type System } from "../model/system.js";
import type { SystemModel } from "../model/types.js";
import { validateOptions } from "../model/validate.js";
import { resolveModel } from "../parameters/resolve.js";
import type { AvailabilityAnalysis, AvailabilityMeasures } from "./availability/result.js";
import { analyzeChain } from "./chain.js";
import { analyzeInService } from "./in-service.js";
import { analyzeLifetime } from "./lifetime.js";
import { analyzeMission, simulateMission } from "./mission/analyze.js";
import { type AnalyzeOptions, type AnalyzeSettings, analyzeOptionsSchema } from "./options.js";
import { analyzeRenewal, checkRenewable } from "./renewal.js";
import type { Analysis } from "./result.js";
import { simulateLifetime, simulateRenewal } from "./simulated/lifetime.js";

/** The measures of availability are there if the model is in service: it has repair, service, tests, demand or costs. */
export type SystemAnalysis = Analysis & Partial<AvailabilityMeasures>;

/** The computed result or, where that ends in a LimitError, the simulated one. */
function computeOrSimulate(
  { exact }: AnalyzeSettings,
  compute: () => Analysis,
  simulate: () => SystemAnalysis,
): SystemAnalysis {
  const computed = attempt(compute);
  if (!(computed instanceof LimitError)) return computed;
  if (exact) throw computed;
  const simulated = simulate();
  return { ...simulated, method: `Simulated, because ${computed.reason}. ${simulated.method}` };
}

function analyzeSystem(system: System, settings: AnalyzeSettings): SystemAnalysis | AvailabilityAnalysis {
  const { renewEvery } = settings;
  if (phasesOf(system)) {
    return computeOrSimulate(
      settings,
      () => analyzeMission(system, settings),
      () => simulateMission(system, settings),
    );
  }
  if (renewEvery !== undefined) {
    checkRenewable(system);
    return computeOrSimulate(
      settings,
      () => analyzeRenewal(system, renewEvery, settings),
      () => simulateRenewal(system, renewEvery, settings),
    );
  }
  if (isInService(system)) return analyzeInService(system, settings);
  if (settings.states)
    throw new InputError("applies only to models with repair, and to Markov chains", { option: "states" });
  return computeOrSimulate(
    settings,
    () => analyzeLifetime(system, settings),
    () => simulateLifetime(system, settings),
  );
}

/** Reliability and, with repair, availability: exactly or numerically where a method applies, else by simulation. */
export function analyze(
  model: Quoted<SystemModel>,
  options?: Quoted<AnalyzeOptions> & { exact?: false },
): SystemAnalysis;
export function analyze(chain: Quoted<ChainModel>, options?: Quoted<AnalyzeOptions>): AvailabilityAnalysis;
export function analyze(
  input: Quoted<SystemModel> | Quoted<ChainModel>,
  options?: Quoted<AnalyzeOptions>,
): SystemAnalysis | AvailabilityAnalysis;
export function analyze(input: Quoted<SystemModel> | Quoted<ChainModel>, options?: Quoted<AnalyzeOptions>) {
  return analyzeWith(input, validateOptions(analyzeOptionsSchema, options, input));
}

export function analyzeWith(input: unknown, { ...settings }: AnalyzeSettings) {
  if (kindOf(input) === "markov") {
    if (settings.renewEvery === undefined) return analyzeChain(input as ChainModel, settings);
    throw new InputError("applies only to models without repair, not to Markov chains", {
      option: "renewEvery",
    });
  }
  const system = resolveModel(input, settings.set);
  const { missionTime } = system.model;
  if (missionTime !== undefined) settings.times ??= [missionTime];
  return analyzeSystem(system, settings);
}
