// A system with repair, by simulation: wholly where it is not Markov, and in part where its chain is too large.
import { ifPossible } from "../../errors.js";
import type { System } from "../../model/system.js";
import { runJob } from "../../simulation/job.js";
import { DEFAULT_SEED } from "../../simulation/options.js";
import { repairableEngine } from "../../simulation/repairable/engine.js";
import { planRepairable } from "../../simulation/repairable/plan.js";
import type { RepairableEstimates } from "../../simulation/repairable/result.js";
import { simulateSteadyState } from "../../simulation/repairable/steady-state.js";
import { steadyStateOf } from "../availability/measures.js";
import type { AvailabilityAnalysis, AvailabilityMeasures } from "../availability/result.js";
import type { AnalyzeSettings } from "../options.js";
import { steadyStateFromMeans } from "../repairable.js";
import type { Analysis } from "../result.js";
import { fromEstimates } from "./lifetime.js";

const NOT_SIMULATED = "Simulation gives no hazard, B-lives, settling time, or failure frequency over time.";

function estimate(system: System, settings: AnalyzeSettings): RepairableEstimates {
  const { times, trials, seed = DEFAULT_SEED, backend } = settings;
  const job = planRepairable(system, { times, trials, seed, backend });
  return runJob(job, repairableEngine(job, system));
}

function longRun(system: System, { seed = DEFAULT_SEED, backend }: AnalyzeSettings) {
  const exact = steadyStateFromMeans(system, backend);
  if (exact)
    return { steadyState: exact, notes: ["The steady state is exact: it depends on mean times alone."] };
  const { steadyState, standardError, notes } = simulateSteadyState(system, { seed, backend });
  return steadyState && standardError
    ? { steadyState, steadyStateStandardError: standardError, notes }
    : { steadyState: steadyStateOf(null), notes };
}

export function simulateRepairable(
  system: System,
  settings: AnalyzeSettings,
): Analysis & AvailabilityMeasures {
  const estimates = estimate(system, settings);
  const { times, availability, unavailability, availabilityStandardError, meanAvailability } = estimates;
  const { notes, ...steady } = longRun(system, settings);
  return {
    ...fromEstimates(estimates),
    availability,
    unavailability,
    availabilityStandardError,
    meanAvailability,
    meanUnavailability: times.map((t, i) => (t > 0 ? estimates.downtime[i]! / t : unavailability[i]!)),
    failureFrequency: times.map(() => null),
    ...steady,
    settlingTime: null,
    ...(settings.states && { states: null }),
    notes: [...estimates.notes, ...notes, NOT_SIMULATED],
  };
}

/** Puts estimates where a computed analysis lacks reliability or availability. A computed value has no standard error. */
export function fillGaps(
  computed: AvailabilityAnalysis,
  system: System,
  settings: AnalyzeSettings,
): Analysis & AvailabilityMeasures {
  const { times, reliability, unreliability, availability, unavailability } = computed;
  const lacking = (["reliability", "availability"] as const).filter((key) => computed[key].includes(null));
  const estimates = lacking.length > 0 && ifPossible(() => estimate(system, { ...settings, times }));
  if (!estimates) {
    const whole = (series: (number | null)[]) => (series.includes(null) ? [] : (series as number[]));
    return { ...computed, reliability: whole(reliability), unreliability: whole(unreliability) };
  }
  const filled = (series: (number | null)[], values: number[]) =>
    series.map((value, i) => value ?? values[i]!);
  const errorsOf = (series: (number | null)[], errors: number[]) =>
    series.map((value, i) => (value === null ? errors[i]! : 0));
  const { trials, seed, mttf, mttfStandardError } = estimates;
  return {
    ...computed,
    reliability: filled(reliability, estimates.reliability),
    unreliability: filled(unreliability, estimates.unreliability),
    standardError: errorsOf(reliability, estimates.standardError),
    availability: filled(availability, estimates.availability),
    unavailability: filled(unavailability, estimates.unavailability),
    availabilityStandardError: errorsOf(availability, estimates.availabilityStandardError),
    ...(computed.mttf === null && { mttf, mttfStandardError }),
    trials,
    seed,
    method: `Simulated wherever a standard error is given for the ${lacking.join(" and ")}. ${estimates.method} The rest is computed. ${computed.method}`,
    notes: [...new Set([...computed.notes, ...estimates.notes])],
  };
}
