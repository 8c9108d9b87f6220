// The safety integrity of a function: its PFD and PFH over the mission, and their bands in IEC 61508-1.

import * as v from "valibot";
import { once } from "../collections/remembering.js";
import { attempt, InputError, LimitError } from "../errors.js";
import type { BackendOption } from "../kernels/backend.js";
import { flag, isMapping, wholeNumber } from "../model/fields.js";
import type { Quoted } from "../model/quoted.js";
import { listSome, quote } from "../model/suggest.js";
import { phasesOf, type System } from "../model/system.js";
import { hoursIn, UNIT_NAMES } from "../model/time-units.js";
import type { SetOption, SystemModel } from "../model/types.js";
import { optionFields, setOption, timeOption, validateOptions } from "../model/validate.js";
import type { Sample } from "../numerics/maximum.js";
import { Z_95 } from "../numerics/normal.js";
import { roundToDigits } from "../numerics/rounding.js";
import { resolveModel } from "../parameters/resolve.js";
import { DEFAULT_SEED } from "../simulation/options.js";
import { boundOf, type Demand, levelOf } from "./bands.js";
import { longestIntervalFactor } from "./longest-interval.js";
import {
  computedPfd,
  type Figure,
  type Figures,
  figuresOf,
  type Mission,
  pfdOf,
  sourceOf,
} from "./mission.js";
import type { SilResult } from "./result.js";
import { highest, peakOf, sampleSawtooth, timesToWatch } from "./sawtooth.js";
import { commonCauseShares, subsystemPfds, subsystemsOf } from "./shares.js";

export interface SilOptions extends BackendOption, SetOption {
  /** The mission time, in place of the model's. */
  time?: number | string;
  /** A low-demand SIL, from 1 to 4, for which to find the longest test intervals. */
  target?: number;
  /** Takes a detected failure to trip the plant safely, so that `highDemandSil` is the band of `pfhUndetected`. */
  detectedTrips?: boolean;
  /** The number of trials and the seed, should the model have to be simulated. */
  trials?: number;
  seed?: number;
}

const optionsSchema = optionFields({
  set: setOption,
  time: v.optional(timeOption),
  target: v.optional(wholeNumber(1, 4)),
  detectedTrips: v.optional(flag, false),
  trials: v.optional(wholeNumber(2)),
  seed: v.optional(wholeNumber(0), DEFAULT_SEED),
});

const IN_HOURS = "The model has no `timeUnit`, so its times are taken to be in hours.";
const ONLY_A_NUMBER =
  "A band is that of the figure alone. For a SIL, IEC 61508 also asks for hardware fault tolerance and systematic capability.";
/** Relative errors of the longest interval: where it is computed, and the range for where it is simulated. */
const TOLERANCE = { computed: 1e-8, least: 2e-3, most: 0.05 };
const LEAST_STEP = { computed: 0.02, simulated: 0.4 };

function missionTimeOf({ model }: System, asked: number | undefined): number {
  const time = asked ?? model.missionTime;
  if (time) return time;
  const place = asked === undefined ? { path: ["missionTime"] } : { option: "time" };
  throw new InputError(
    time === undefined
      ? "is missing. The PFD is a mean over the mission time, so give that in the model, as in `missionTime: 20 y`, or with --at (in the library, `time`)"
      : "must be above 0, as the PFD is a mean over the mission time",
    place,
  );
}

function bandOf(demand: Demand, { value, standardError = 0 }: Figure, notes: Set<string>): number {
  const [worst, best] = [1, -1].map((side) => levelOf(demand, value + side * Z_95 * standardError));
  if (worst !== best) {
    notes.add(
      `The ${demand}-demand band is open: the 95% interval of its estimate reaches from SIL ${worst} to SIL ${best}. Run more trials.`,
    );
  }
  // An estimate of 0 is no evidence for the highest band.
  return value === 0 ? worst! : levelOf(demand, value);
}

function factorFor(
  system: System,
  mission: Mission,
  { pfd, source }: Figures,
  target: number,
  notes: Set<string>,
) {
  const noise = (pfd.standardError ?? 0) / pfd.value / 2 || 0;
  const bound = boundOf("low", target);
  const factor = longestIntervalFactor(system, {
    time: mission.time,
    bound,
    pfdOf(changed) {
      if (source) return computedPfd(sourceOf(changed, mission), mission);
      const { value, standardError = 0 } = pfdOf(changed, mission, bound);
      if (value > 0 || Z_95 * standardError < bound) return value;
      throw new LimitError("the trials are too few to show a PFD in that band");
    },
    tolerance: source ? TOLERANCE.computed : Math.min(Math.max(noise, TOLERANCE.least), TOLERANCE.most),
    leastStep: source ? LEAST_STEP.computed : LEAST_STEP.simulated,
  });
  if (factor === Infinity) notes.add(`The PFD meets SIL ${target} however long the test intervals are.`);
  if (!source) {
    notes.add(
      "The longest interval is where the simulated PFD meets the target, so it is an estimate too. Check the intervals that you choose by a run of their own.",
    );
  }
  return factor;
}

function describeMethod({ source, obstacle, estimates }: Figures): string {
  const reason = obstacle()?.reason;
  if (!source) return `Simulated, because ${reason}. ${estimates().method}`;
  const accuracy = Math.max(source.accuracy(), 1e-7).toExponential(0);
  const computed = `${source.method()}; integrated from date to date. The relative error is within ${accuracy}.`;
  return reason
    ? `Simulated wherever a standard error is given, because ${reason}. The rest is computed: ${computed}`
    : `Computed, not simulated: ${computed}`;
}

interface Assessment {
  /** With its `timeUnit`. */
  readonly system: System;
  readonly result: SilResult;
  /** The unavailability over the mission, in order of time, with both sides of each jump unless it is simulated. */
  sawtooth(): readonly Sample[];
}

export function assess(given: Quoted<SystemModel>, options?: SilOptions): Assessment {
  const lacksUnit = isMapping(given) && given.timeUnit === undefined;
  const model = lacksUnit ? { ...given, timeUnit: "h" } : given;
  const { time: asked, target, detectedTrips, set, ...run } = validateOptions(optionsSchema, options, model);
  const system = resolveModel(model, set);
  if (phasesOf(system))
    throw new LimitError(
      "`sil` cannot take `phases`, as it rates one system; give the `system` of one phase in their place",
      { path: ["phases"] },
    );
  const { timeUnit } = system.model;
  const hours = hoursIn(timeUnit);
  if (!hours) {
    const reason = `must be a unit of time (${UNIT_NAMES}), not ${quote(timeUnit)}, as the PFH is for each hour`;
    throw new InputError(reason, { path: ["timeUnit"] });
  }
  const time = missionTimeOf(system, asked);
  const mission = { ...run, time };
  const notes = new Set([...system.notes, ...(lacksUnit ? [IN_HOURS] : [])]);
  const orNull = <Value>(name: string, work: () => Value): Value | null => {
    const value = attempt(work);
    if (!(value instanceof LimitError)) return value;
    notes.add(`No ${name} is given, because ${value.reason}.`);
    return null;
  };

  const watched = once(() => timesToWatch(system, time));
  const subsystems = subsystemsOf(system);
  const figures = figuresOf(system, mission, subsystems.distinct, () => watched() ?? []);
  const { pfd, source, estimates } = figures;
  const perHour = ({ value, standardError }: Figure): Figure => ({
    value: value / time / hours,
    standardError: standardError && standardError / time / hours,
  });
  const pfh = orNull("PFH", () => perHour(figures.failures()));
  const undetected = orNull("PFH of hidden failures", () => perHour(figures.hiddenFailures()));
  const decisive = detectedTrips ? undetected : pfh;

  const stretches = once(() => {
    if (source) return sampleSawtooth(source, time);
    if (!watched()) throw new LimitError("there are too many dates to simulate the PFD at each");
    return [estimates().times.map((x, i) => ({ x, value: estimates().unavailability[i]! }))];
  });
  const peak = orNull("peak PFD", (): Sample & Figure => {
    if (source) return peakOf(source, stretches());
    const { x, value } = highest(stretches()[0]!);
    notes.add(
      "The peak PFD is the highest of the estimates at the test dates and on a grid, so chance tends to raise it.",
    );
    return { x, value, standardError: estimates().availabilityStandardError[estimates().times.indexOf(x)] };
  });

  const downAtStart = source ? source.levelAt(0).down : estimates().unavailability[0]!;
  if (downAtStart > 0) {
    notes.add(
      `The function is down from the start with a probability of ${roundToDigits(downAtStart, 3)}. That is in the PFD, but neither in the PFH nor in the high-demand band.`,
    );
  }
  const untested = new Set(
    system.units.flatMap(({ component: { name, tests, life } }) => (tests || life.timeless ? [] : name)),
  );
  if (untested.size > 0) {
    notes.add(
      `Without \`tests\` no failure is hidden, so these add nothing to \`pfhUndetected\`: ${listSome([...untested], 5)}.`,
    );
  }
  const errorOf = (key: string, figure: Figure | null) =>
    figure?.standardError !== undefined && { [`${key}StandardError`]: figure.standardError };
  const found = {
    time,
    pfd: pfd.value,
    ...errorOf("pfd", pfd),
    riskReductionFactor: 1 / pfd.value,
    peakPfd: peak?.value ?? null,
    ...errorOf("peakPfd", peak),
    peakTime: peak?.x ?? null,
    pfh: pfh?.value ?? null,
    ...errorOf("pfh", pfh),
    pfhUndetected: undetected?.value ?? null,
    ...errorOf("pfhUndetected", undetected),
    lowDemandSil: bandOf("low", pfd, notes),
    highDemandSil: decisive && bandOf("high", decisive, notes),
    subsystems: subsystemPfds(system, subsystems, mission, figures, notes),
    commonCauses: commonCauseShares(system, mission, figures, notes),
    ...(target && {
      target,
      longestIntervalFactor: orNull(`test interval for SIL ${target}`, () =>
        factorFor(system, mission, figures, target, notes),
      ),
    }),
    ...(figures.obstacle() && { trials: estimates().trials, seed: mission.seed }),
  };
  if (!source && pfd.value === 0)
    notes.add(
      "The function failed in no trial, so the bands are those of the upper 95% bounds. Run more trials.",
    );
  if (detectedTrips)
    notes.add(
      "A detected failure is taken to trip the plant, so the high-demand band is that of `pfhUndetected`.",
    );
  return {
    system,
    result: { ...found, method: describeMethod(figures), notes: [...notes, ONLY_A_NUMBER] },
    sawtooth: () => stretches().flat(),
  };
}

/** The PFD, the PFH and the SIL bands of a safety function over its mission time. */
export function sil(model: Quoted<SystemModel>, options?: SilOptions): SilResult {
  return assess(model, options).result;
}
