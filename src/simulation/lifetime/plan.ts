// Sizes the run of a system without repair, and picks its times where none are asked for.
import type { System } from "../../model/system.js";
import { roundTimes } from "../../model/time-grid.js";
import { roundToDigits } from "../../numerics/rounding.js";
import type { Job } from "../job.js";
import type { SimulateSettings } from "../options.js";
import { pilotLives } from "./blocks.js";
import { screeningMayPay } from "./screening/choice.js";
import { roundOf } from "./screening/trials.js";
import type { Trials } from "./trials.js";

/** In row operations of a few nanoseconds each. */
const SHARE_WORK = 2 ** 20;
const DEFAULT_WORK = 2e9;
const DEFAULT_TRIALS = 1e6;
/** `precision` may run so many times the default. */
const CAP = { trials: 1e9, work: 2e10 };
const LEAST_DEFAULT_TRIALS = 100;
const PILOT_TRIALS = 1000;
/** The default times run until this share of the systems that fail has failed. */
const SHOWN = 0.99;

/** The round number of trials that this much work pays for. */
function affordable(budget: number, work: number, most: number): number {
  return Math.max(Math.min(roundToDigits(budget / work, 1), most), LEAST_DEFAULT_TRIALS);
}

function unitHorizon({ units }: System): number {
  const medians = units
    .map(({ component }) => component.life.timeAt(Math.LN2))
    .filter((t) => t > 0 && t < Infinity);
  return 5 * (Float64Array.from(medians).sort()[medians.length >> 1] ?? 0);
}

/** The default times. `pilot` gives so many lives in ascending order, each for this much work. */
export function timesToShow(system: System, work: number, pilot: (count: number) => Float64Array): number[] {
  if (system.model.missionTime !== undefined) return [system.model.missionTime];
  const count = affordable(DEFAULT_WORK / 100, work, PILOT_TRIALS);
  const lives = system.coherent ? pilot(count) : new Float64Array();
  const finite = lives.filter((life) => life > 0 && life < Infinity);
  return roundTimes(finite[Math.floor(SHOWN * finite.length)] ?? unitHorizon(system));
}

export function planTrials(trials: Trials, settings: SimulateSettings): Job {
  const { system, survey, width } = trials;
  const { seed, precision, backend } = settings;
  const times = settings.times ?? timesToShow(system, survey.work, (count) => pilotLives(trials, count));
  const work = survey.work * (system.coherent ? 1 : times.length) + Math.log2(2 * times.length) / 2;
  const byDefault = precision
    ? affordable(CAP.work, work, CAP.trials)
    : affordable(DEFAULT_WORK, work, DEFAULT_TRIALS);
  const count = settings.trials ?? byDefault;
  const round = !settings.rare && screeningMayPay(trials, count) ? roundOf(system) : width;
  // A tally has a sum for each time, so a share must be long enough to be worth one.
  const shareTrials = round * Math.ceil(Math.max(SHARE_WORK, 64 * times.length) / work / round);
  return { model: system.model, times, seed, trials: count, shareTrials, precision, backend };
}
