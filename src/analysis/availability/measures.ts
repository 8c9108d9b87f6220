// Gathers the measures of a system with repair, or of a chain. Each is tried by itself, so that one past a limit
// costs none of the others.

import { FOREVER, pointOf } from "../../distributions/survival.js";
import { ifPossible } from "../../errors.js";
import { NO_FREQUENCY } from "../../exact/frequency.js";
import { matrixKernels } from "../../kernels/matrix.js";
import type { FirstFailure } from "../../markov/first-failure.js";
import { roundTimes } from "../../model/time-grid.js";
import { bLivesOf, horizonOf, tabulate } from "../curve-measures.js";
import type { AnalyzeSettings } from "../options.js";
import { chainDetails } from "./details.js";
import { Gaps, listed, notComputed, outOfReach } from "./gaps.js";
import type { AvailabilityAnalysis, PlantMeasures, SteadyState } from "./result.js";
import type { AvailabilitySource, Level } from "./source.js";

/** Each is made when first needed, and throws a LimitError if it cannot be. */
export interface Solvers {
  availability(): AvailabilitySource;
  firstFailure(): FirstFailure;
  /** The further measures of a system, from those of its availability. */
  accounts?(levels: Levels, gaps: Gaps): PlantMeasures & Pick<AvailabilityAnalysis, "steadyState">;
}

export type Levels = Pick<AvailabilityAnalysis, "times" | "meanUnavailability" | "steadyState">;

/** In multiply-adds: what B-lives may cost beyond the times that were asked for. */
const B_LIFE_WORK = 1.5e9;

const unlessNaN = (value: number | undefined) => (value === undefined || Number.isNaN(value) ? null : value);

function steadyStateOf(limit: Level | null): SteadyState {
  return {
    availability: limit?.up ?? null,
    unavailability: limit?.down ?? null,
    failureFrequency: unlessNaN(limit?.flow),
    meanUpTime: limit && unlessNaN(limit.up / limit.flow),
    meanDownTime: limit && unlessNaN(limit.down / limit.flow),
  };
}

/** A finite mean life says that the curve ends at 0, which saves following it for ever. */
export function firstFailureHorizon(solved: FirstFailure): number {
  const { curve } = solved;
  const mean = ifPossible(() => solved.meanTime().value) ?? Infinity;
  if (mean === Infinity) return horizonOf(curve);
  const at = (t: number) => (t === FOREVER ? pointOf(Infinity, Number.NaN) : curve.at(t));
  return horizonOf({ at, breakpoints: curve.breakpoints }, mean || 1);
}

/** A grid that shows availability settle or, where that cannot be told, reliability fall. */
function defaultTimes({ firstFailure }: Solvers, settlingTime: number | null): number[] {
  if (settlingTime !== null && settlingTime < Infinity) return roundTimes(settlingTime);
  return roundTimes(ifPossible(() => firstFailureHorizon(firstFailure())) ?? 0);
}

/** An infinite hazard in a redundant unit makes the frequency at time 0 an open 0 · ∞. It is then the limit from the right. */
function startingFrequency(source: AvailabilitySource, timeScale: number): number | null {
  const at = (t: number) => ({ reliability: 1, unreliability: 0, hazard: source.levelAt(t).flow });
  return ifPossible(() => tabulate({ at, breakpoints: [] }, [0], timeScale).hazard[0]) ?? null;
}

const timeScaleOf = (times: readonly number[]) => times.find((t) => t > 0) ?? 1;

function availabilityOver(times: number[], { availability }: Solvers, gaps: Gaps) {
  const levels = gaps.overTimes("availability", times, (t) => availability().levelAt(t));
  const means = gaps.overTimes("mean availability", times, (t) => {
    if (t === 0) return availability().levelAt(0);
    const { upTime, downTime } = availability().timesUntil(t);
    return { up: upTime / (upTime + downTime), down: downTime / (upTime + downTime) };
  });
  return {
    availability: levels.map((level) => level?.up ?? null),
    unavailability: levels.map((level) => level?.down ?? null),
    meanAvailability: means.map((mean) => mean?.up ?? null),
    meanUnavailability: means.map((mean) => mean?.down ?? null),
    failureFrequency: levels.map((level, i) =>
      level && times[i] === 0
        ? startingFrequency(availability(), timeScaleOf(times))
        : unlessNaN(level?.flow),
    ),
  };
}

function reliabilityOver(times: number[], { firstFailure }: Solvers, gaps: Gaps) {
  const scale = timeScaleOf(times);
  const rows = gaps.overTimes("reliability", times, (t) => tabulate(firstFailure().curve, [t], scale));
  const mean = gaps.orNull("MTTF", () => firstFailure().meanTime());
  const solved = ifPossible(firstFailure);
  const how = rows.some(Boolean) && `The first failure comes from ${solved!.curve.method}`;
  const accuracy = solved?.curve.accuracy() ?? 0;
  solved?.limitWork(B_LIFE_WORK);
  return {
    table: {
      reliability: rows.map((row) => row?.reliability[0] ?? null),
      unreliability: rows.map((row) => row?.unreliability[0] ?? null),
      hazard: rows.map((row) => row?.hazard[0] ?? null),
      mttf: mean?.value ?? null,
      bLives: gaps.orNull("B-lives", () => bLivesOf(firstFailure().curve, mean?.value)),
    },
    methods: [how, mean && `The MTTF comes from ${mean.method}`],
    accuracy,
    notes: [...new Set(rows.flatMap((row) => row?.notes ?? []))],
  };
}

function frequencyNotes(limit: Level | null, levels: ReturnType<typeof availabilityOver>): string[] {
  if (limit && Number.isNaN(limit.flow))
    return [notComputed(["failure frequency", "mean up time", "mean down time"], NO_FREQUENCY)];
  return [
    levels.failureFrequency.some((frequency, i) => frequency === null && levels.availability[i] !== null) &&
      "No failure frequency is given where it has no defined value.",
    limit?.flow === 0 &&
      "The long-run failure frequency is 0, or under 1e-300, so mean up and down times are infinite or undefined.",
  ].filter((note) => note !== false);
}

/** One digit, never less than the error. */
export function boundOf(error: number): string {
  const step = 10 ** Math.floor(Math.log10(error || 1));
  return (Math.ceil(error / step - 1e-9) * step).toExponential(0);
}

function absoluteErrorNote(source: AvailabilitySource, times: number[], downs: (number | null)[]) {
  const errors = downs.map(
    (down, i) => (down !== null && ifPossible(() => source.absoluteErrorAt?.(times[i]!, down))) || 0,
  );
  const faint = times.filter((_, i) => errors[i]! > 0);
  if (faint.length === 0) return undefined;
  const when = faint.length > 3 ? `${faint.length} of the times` : listed(faint.map((t) => `time ${t}`));
  const worst = errors.reduce((most, error) => Math.max(most, error), 0);
  return `At ${when} a unit is far less likely to be down than it was earlier, so the unavailability there is known only to within ${boundOf(worst)}, not to the stated relative error.`;
}

export function asComputed(result: AvailabilityAnalysis): AvailabilityAnalysis {
  return { ...result, method: `Computed, not simulated. ${result.method}` };
}

/** Whatever cannot be computed is null, and `gaps` keeps the cause. */
export function measure(
  solvers: Solvers,
  settings: AnalyzeSettings,
  notes: readonly string[],
  gaps = new Gaps(),
): AvailabilityAnalysis {
  const source = ifPossible(solvers.availability);
  const limit = gaps.orNull("steady state", () => solvers.availability().limit());
  const decay = gaps.orNull("settling time", () => solvers.availability().decay());
  const settlingTime = decay && (-Math.log(settings.epsilon) / decay.rate || 0);
  const times = settings.times ?? defaultTimes(solvers, settlingTime);
  const levels = availabilityOver(times, solvers, gaps);
  const steadyState = steadyStateOf(limit);
  const accounts = solvers.accounts?.({ times, ...levels, steadyState }, gaps);
  const how =
    levels.availability.some((level) => level !== null) && `The availability comes from ${source!.method()}`;
  const accuracy = source?.accuracy() ?? 0;
  const first = reliabilityOver(times, solvers, gaps);

  const noStates = () => outOfReach("the system has no Markov chain, or one with too many states");
  const details = source?.markov
    ? chainDetails(source.markov, settings.states ? times : undefined, matrixKernels(settings.backend), gaps)
    : settings.states && { states: gaps.orNull("state probabilities", noStates) };
  const methods = [how, limit && `The steady state comes from ${limit.method}`, ...first.methods].filter(
    Boolean,
  );
  return {
    times,
    ...levels,
    steadyState,
    settlingTime,
    ...first.table,
    ...accounts,
    ...details,
    method: `${methods.join(". ")}. The relative error is within ${boundOf(Math.max(accuracy, first.accuracy))}, also for small probabilities.`,
    notes: [
      ...notes,
      ...gaps.notes(),
      ...frequencyNotes(limit, levels),
      source && absoluteErrorNote(source, times, levels.unavailability),
      decay?.mayBeSlower &&
        "The settling time may be too short: the chain has too many weakly damped oscillations to search them all.",
      decay &&
        decay.error > 1e-8 &&
        `The settling time has a relative error of about ${decay.error.toExponential(0)}.`,
      ...first.notes,
    ].filter((note) => typeof note === "string"),
  };
}
