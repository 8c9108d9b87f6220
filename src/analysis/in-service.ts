// The analysis of a system in service. Each measure is computed if it can be. With `exact` one that cannot is null, and
// otherwise that measure alone is simulated.
import { attempt, LimitError } from "../errors.js";
import type { System } from "../model/system.js";
import { DEFAULT_SEED } from "../simulation/options.js";
import { isStateAtTime } from "../simulation/repairable/plan.js";
import { Gaps, listed } from "./availability/gaps.js";
import { hasIndependentParts } from "./availability/independent.js";
import { asComputed } from "./availability/measures.js";
import { isPlant } from "./availability/plant.js";
import type { AvailabilityAnalysis, AvailabilityMeasures, Series } from "./availability/result.js";
import { NOT_COHERENT } from "./lifetime.js";
import type { AnalyzeSettings } from "./options.js";
import { computeInService, hasMemorylessRepair } from "./repairable.js";
import type { Analysis } from "./result.js";
import {
  mapSteadyState,
  simulateEvents,
  withEstimates,
  withSteadyEstimates,
} from "./simulated/repairable.js";

/** What goes missing where a measure is simulated. */
const LOST_WITH: Record<string, string[]> = {
  availability: ["failure frequency over time", "settling time"],
  reliability: ["hazard", "B-lives"],
};

/** As `Gaps` names them: what trials from time 0 estimate, and what runs after a warm-up do. */
const BY_TRIALS = [
  "availability",
  "mean availability",
  "reliability",
  "MTTF",
  "cost",
  "production",
  "use of spare parts",
];
const BY_LONG_RUNS = ["steady state", "cost rate", "long-run production"];
/** These come with any trials, but are worth trials of their own only in a plant. */
const BY_PRODUCTS = ["failures a year", "shares of the components"];

/** What holds at time 0 does not count, unless that is the only time. */
function hasValues({ times, availability, reliability, steadyState, mttf }: AvailabilityAnalysis): boolean {
  const isLater = times.some((t) => t > 0);
  const isKnown = (t: number, i: number) =>
    (t > 0 || !isLater) && (availability[i] ?? reliability[i]) !== null;
  return (steadyState.availability ?? mttf) !== null || times.some(isKnown);
}

/** Beyond Markov's assumptions a result always has standard errors, so that its keys do not hang on what was computed. */
function zeroErrors(system: System, { times, mttf, steadyState }: AvailabilityAnalysis) {
  return {
    standardError: times.map(() => 0),
    mttfStandardError: mttf === null ? null : 0,
    availabilityStandardError: times.map(() => 0),
    ...(!hasIndependentParts(system) &&
      steadyState.availability !== null && {
        steadyStateStandardError: mapSteadyState(steadyState, (value) => (value === null ? null : 0)),
      }),
    trials: 0,
  };
}

function withSimulation(
  system: System,
  settings: AnalyzeSettings,
  computed: AvailabilityAnalysis,
  gaps: Gaps,
) {
  const lacking = (measures: readonly string[]) => measures.filter((measure) => gaps.causes.has(measure));
  const simulated: string[] = [];
  const methods: string[] = [];
  let result = hasMemorylessRepair(system) ? computed : { ...computed, ...zeroErrors(system, computed) };

  if (lacking(isPlant(system) ? [...BY_TRIALS, ...BY_PRODUCTS] : BY_TRIALS).length > 0) {
    const estimates = attempt(() =>
      simulateEvents(system, { ...settings, times: computed.times }, computed.mttf === null),
    );
    if (estimates instanceof LimitError) {
      if (!hasValues(computed)) throw estimates;
      result = {
        ...result,
        notes: [...result.notes, `There are no simulated trials, because ${estimates.reason}.`],
      };
    } else {
      result = withEstimates(result, estimates);
      simulated.push(
        ...lacking([...BY_TRIALS, ...BY_PRODUCTS]).filter((name) => name !== "MTTF" || result.mttf !== null),
      );
      methods.push(`Discrete-event simulation of ${estimates.trials} trials.`);
    }
  }
  if (!settings.withoutLongRuns && lacking(BY_LONG_RUNS).length > 0) {
    const before = result.steadyStateStandardError;
    result = withSteadyEstimates(result, system, settings);
    if (result.steadyStateStandardError !== before) simulated.push(...lacking(BY_LONG_RUNS));
  }

  const hasErrors = result.trials !== undefined || result.steadyStateStandardError;
  result = {
    ...result,
    ...(hasErrors && { seed: settings.seed ?? DEFAULT_SEED }),
    notes: [...new Set(result.notes)],
  };
  if (simulated.length === 0) return asComputed(result);
  const causes = gaps
    .reasonsFor((measure) => simulated.includes(measure))
    .map(({ reason, measures }) => `Simulated, because ${reason}: the ${listed(measures)}.`);
  const rest = hasValues(computed) ? [`The rest is computed. ${computed.method}`] : [];
  return {
    ...result,
    method: [...causes, "Each estimate has a standard error.", ...methods, ...rest].join(" "),
    notes: notesBeside(simulated, result.notes, gaps),
  };
}

/** The method says why those measures were simulated, so the notes speak only of what is still missing. */
function notesBeside(simulated: readonly string[], notes: readonly string[], gaps: Gaps): string[] {
  const lost = simulated.flatMap((measure) => LOST_WITH[measure] ?? []);
  const outdated = gaps.notes();
  return [
    ...notes.filter((note) => !outdated.includes(note)),
    ...gaps.notes([...simulated, ...lost]),
    ...(lost.length > 0 ? [`Simulation does not give the ${listed(lost, "or")}.`] : []),
  ];
}

/** A demand or a cost does not change what reliability means for a system with `not` and no repair. */
function asStateAtTime(result: AvailabilityAnalysis): AvailabilityAnalysis {
  const { times, availability: reliability, unavailability: unreliability } = result;
  const notes = [...result.notes, NOT_COHERENT];
  return {
    ...result,
    reliability,
    unreliability,
    hazard: times.map(() => null),
    mttf: null,
    bLives: null,
    notes,
  };
}

/** Throws a LimitError where nothing at all can be had. */
export function analyzeInService(
  system: System,
  settings: AnalyzeSettings,
): AvailabilityAnalysis | (Analysis & AvailabilityMeasures) {
  const gaps = new Gaps();
  const measures = computeInService(system, settings, gaps);
  const computed = isStateAtTime(system) ? asStateAtTime(measures) : measures;
  if (settings.exact || settings.isEnough?.(computed)) {
    if (hasValues(computed)) return asComputed(computed);
    throw gaps.causes.get("availability");
  }
  const result = withSimulation(system, settings, computed, gaps);
  const whole = (series: Series) => (series.includes(null) ? [] : series);
  return { ...result, reliability: whole(result.reliability), unreliability: whole(result.unreliability) };
}
