// Puts estimates from the event kernel where a computed analysis has gaps. A computed value has a standard error of 0.
import type { System } from "../../model/system.js";
import { runJob } from "../../simulation/job.js";
import { DEFAULT_SEED } from "../../simulation/options.js";
import { repairableEngine } from "../../simulation/repairable/engine.js";
import { planRepairable } from "../../simulation/repairable/plan.js";
import type { RepairableEstimates } from "../../simulation/repairable/result.js";
import { simulateSteadyState } from "../../simulation/repairable/steady-state.js";
import type { AvailabilityAnalysis, PlantMeasures, Series, SteadyState } from "../availability/result.js";
import type { AnalyzeSettings } from "../options.js";

/** Unless `trials` are asked for, no more are followed to their first failure. The MTTF then has an error of about 0.5%. */
const ENOUGH_LIVES = 40_000;

export function simulateEvents(
  system: System,
  settings: AnalyzeSettings,
  wantsMttf = true,
): RepairableEstimates {
  const { times, trials, seed = DEFAULT_SEED, backend } = settings;
  const { following, ...plan } = planRepairable(system, { times, trials, seed, backend });
  const least = trials === undefined ? Math.floor(plan.trials / ENOUGH_LIVES) : 1;
  const job = {
    ...plan,
    ...(following && wantsMttf && { following: { ...following, every: Math.max(following.every, least) } }),
  };
  return runJob(job, repairableEngine(job, system));
}

const filled = (series: Series, estimates: Series) => series.map((value, i) => value ?? estimates[i]!);
const errorsOf = <Error>(series: Series, errors: readonly Error[]) =>
  series.map((value, i) => (value === null ? errors[i]! : 0));

type Twinned<Key extends string> = Partial<Record<Key | `${Key}StandardError`, Series>>;

/** Each of these series that an estimate adds to, with its standard error. */
function withTwins<Key extends string>(
  keys: readonly Key[],
  computed: Twinned<Key>,
  estimates: Twinned<Key>,
) {
  const entries = keys.flatMap((key) => {
    const twin = `${key}StandardError` as const;
    const [series, values] = [computed[key] as Series | undefined, estimates[key] as Series | undefined];
    if (!values || !series?.some((value, i) => value === null && values[i] !== null)) return [];
    return [
      [key, filled(series, values)],
      [twin, errorsOf(series, estimates[twin]!)],
    ];
  });
  return Object.fromEntries(entries) as Twinned<Key>;
}

const SERIES = [
  "meanAvailability",
  "cost",
  "productionAvailability",
  "downtimePerYear",
  "failuresPerYear",
] as const;

function plantEstimates(computed: AvailabilityAnalysis, estimates: RepairableEstimates): PlantMeasures {
  const { downtimeShares, lostProductionShares, costShares } = estimates;
  const pools = Object.entries(computed.spares ?? {}).map(([name, pool]) => [
    name,
    { ...pool, ...withTwins(["used", "fillRate"], pool, estimates.spares?.[name] ?? {}) },
  ]);
  return {
    ...withTwins(SERIES, computed, estimates),
    ...(computed.spares && { spares: Object.fromEntries(pools) }),
    ...(computed.sharesBy === null && {
      downtimeShares,
      ...(lostProductionShares && { lostProductionShares }),
      ...(costShares && { costShares }),
      sharesBy: "cause",
    }),
  };
}

export function withEstimates(
  computed: AvailabilityAnalysis,
  estimates: RepairableEstimates,
): AvailabilityAnalysis {
  const { times, reliability, unreliability, availability, unavailability, mttf } = computed;
  const meanDown = times.map((t, i) => (t > 0 ? estimates.downtime[i]! / t : estimates.unavailability[i]!));
  return {
    ...computed,
    reliability: filled(reliability, estimates.reliability),
    unreliability: filled(unreliability, estimates.unreliability),
    standardError: errorsOf(reliability, estimates.standardError),
    mttf: mttf ?? estimates.mttf,
    mttfStandardError: mttf === null ? estimates.mttfStandardError : 0,
    availability: filled(availability, estimates.availability),
    unavailability: filled(unavailability, estimates.unavailability),
    availabilityStandardError: errorsOf(availability, estimates.availabilityStandardError),
    meanUnavailability: filled(computed.meanUnavailability, meanDown),
    ...plantEstimates(computed, estimates),
    trials: estimates.trials,
    notes: [...computed.notes, ...estimates.notes.filter((note) => mttf === null || !note.includes("MTTF"))],
  };
}

/** A steady state with each of its values replaced. */
export function mapSteadyState(
  steady: SteadyState,
  change: (value: number | null, key: keyof SteadyState) => number | null,
): SteadyState {
  const entries = Object.entries(steady).map(([key, value]) => [
    key,
    change(value, key as keyof SteadyState),
  ]);
  return Object.fromEntries(entries);
}

export function withSteadyEstimates(
  computed: AvailabilityAnalysis,
  system: System,
  { seed = DEFAULT_SEED, backend }: AnalyzeSettings,
): AvailabilityAnalysis {
  const { steadyState, standardError, notes } = simulateSteadyState(system, { seed, backend });
  const known = computed.steadyState;
  return {
    ...computed,
    ...(steadyState && {
      steadyState: mapSteadyState(known, (value, key) => value ?? steadyState[key] ?? null),
      steadyStateStandardError: mapSteadyState(known, (value, key) =>
        value === null ? (standardError![key] ?? null) : 0,
      ),
    }),
    notes: [...computed.notes, ...notes],
  };
}
