// How far a model's results are in doubt, given the doubt about its parameters and its fitted lives: by Monte Carlo.
import * as v from "valibot";
import type { BackendOption } from "../kernels/backend.js";
import type { ChainModel } from "../model/chain-types.js";
import { wholeNumber } from "../model/fields.js";
import type { Quoted } from "../model/quoted.js";
import type { SetOption, SystemModel } from "../model/types.js";
import { optionFields, setOption, timesOption, validateOptions } from "../model/validate.js";
import type { Slot } from "../parameters/places.js";
import { withSettings } from "../parameters/template.js";
import { DEFAULT_SEED } from "../simulation/options.js";
import { Band } from "./band.js";
import { notesOnRanges } from "./draws.js";
import { Drivers } from "./drivers.js";
import { ownTimes } from "./one-by-one.js";
import { defaultTimes, planSampling } from "./plan.js";
import { LABELS, type Measure, type UncertaintyBand, type UncertaintyResult } from "./result.js";
import { type SampledShare, Sampler, type SamplingJob } from "./sampler.js";

export interface UncertaintyOptions extends BackendOption, SetOption {
  /** In any order. By default, those of `analyze`. */
  times?: ArrayLike<number>;
  /** By default up to 100,000: as many as take a few seconds, judged by the size of the model. */
  samples?: number;
  /** A whole number, 1 by default. A run with more samples starts with those of a shorter one. */
  seed?: number;
  /** The number of trials in each sample, should the model have to be simulated. */
  trials?: number;
}

const MAX_SAMPLES = 1e9;

const optionsSchema = () =>
  optionFields({
    set: setOption,
    times: v.optional(timesOption),
    samples: v.optional(wholeNumber(2, MAX_SAMPLES)),
    seed: v.optional(wholeNumber(0), DEFAULT_SEED),
    trials: v.optional(wholeNumber(2)),
  });

/** With fewer samples, the 5th and 95th percentiles may be off by more than one and a half percentiles. */
const FEW_SAMPLES = 1000;
/** Of the variance, in one sample. */
const HEAVY_TAIL = 0.2;

const OWN_TIMES =
  "The mission's times are uncertain. Each sample is taken at its own, and those shown are at the means.";

const percent = (share: number) => `${Math.ceil(100 * share)}%`;

/** An analysis that is under way. It takes the shares of its job in any order, and counts them in the order of their numbers. */
export class Study {
  readonly job: SamplingJob;
  readonly shares: number;
  /** Whether it is not worth threads. */
  readonly isBrief: boolean;
  readonly notes: string[];
  nextShare = 0;
  private readonly sampler: Sampler;
  private readonly times: number[];
  private readonly method: string;
  private readonly early = new Map<number, SampledShare>();
  /** For each measure at each time of the job. */
  private readonly bands: Band[];
  private noise: Float64Array | undefined;
  private readonly driven: number;
  private readonly drivers: Drivers;
  private readonly outside: number[];

  constructor(
    input: unknown,
    options: unknown,
    private readonly onProgress?: (samples: number, of: number) => void,
  ) {
    const { set, ...settings } = validateOptions(optionsSchema(), options, input);
    const model = withSettings(input, set);
    this.sampler = new Sampler({ model, ...settings });
    const { draws, system, central } = this.sampler;
    this.times = settings.times ?? defaultTimes(this.sampler, settings.backend);
    const plan = planSampling(this.sampler, model, this.times, settings);
    [this.job, this.method, this.isBrief] = [plan.job, plan.method, plan.isBrief];
    const { measures, times, samples, shareSamples } = this.job;
    this.shares = Math.ceil(samples / shareSamples);
    this.notes = [...(system?.notes ?? central.notes ?? [])];
    const setsTimes = ({ path }: Slot) =>
      path[0] === "missionTime" || (path[0] === "phases" && path[2] === "duration");
    if (!settings.times && draws.parameters.some(({ parameter }) => parameter.slots.some(setsTimes)))
      this.notes.push(OWN_TIMES);
    this.bands = measures.flatMap(() => times.map(() => new Band()));
    // At the end of a grid that shows a whole life, nearly every sample has failed.
    const isWholeLife = !settings.times && measures.length === 1 && system && !ownTimes(system);
    this.driven = Math.min(this.bands.length - 1, isWholeLife ? 1 : Infinity);
    const scores = [
      ...draws.parameters.map(({ scores }) => [scores]),
      ...draws.lives.map(({ scores }) => scores),
    ];
    this.drivers = new Drivers(scores, this.bands[this.driven]!);
    this.outside = draws.parameters.map(() => 0);
  }

  get done(): boolean {
    return this.nextShare === this.shares;
  }

  run(share: number): SampledShare {
    return this.sampler.run(this.job, share);
  }

  add(first: number, shares: readonly SampledShare[]): void {
    const { early } = this;
    for (const [i, share] of shares.entries()) early.set(first + i, share);
    for (let due = early.get(this.nextShare); due; due = early.get(this.nextShare)) {
      this.count(due, this.nextShare * this.job.shareSamples);
      early.delete(this.nextShare++);
    }
    const { samples, shareSamples } = this.job;
    this.onProgress?.(Math.min(this.nextShare * shareSamples, samples), samples);
  }

  private count({ values, noise }: SampledShare, first: number): void {
    const { bands, driven, outside } = this;
    const { draws } = this.sampler;
    const count = values.length / bands.length;
    const rowOf = (row: number) => values.subarray(row * count, (row + 1) * count);
    const lacking = first < this.job.simulatedSamples ? 0 : this.job.times.length;
    for (let row = lacking; row < bands.length; row++) bands[row]!.add(rowOf(row));
    if (noise) this.noise = noise.map((sum, row) => sum + (this.noise?.[row] ?? 0));
    const lane = draws.load(first);
    this.drivers.add(rowOf(driven), lane);
    draws.parameters.forEach((drawn, i) => {
      for (const at of drawn.outside) if (at >= lane && at < lane + count) outside[i]!++;
    });
  }

  finish(): UncertaintyResult {
    const { job, bands, driven, drivers, noise } = this;
    const { measures, times, samples, seed } = job;
    const { parameters, lives } = this.sampler.draws;
    const placeOf = (row: number) => ({
      measure: measures[Math.floor(row / times.length)]!,
      time: times[row % times.length]!,
    });
    const wordsFor = (row: number) =>
      `the ${LABELS[placeOf(row).measure].toLowerCase()} at time ${placeOf(row).time}`;
    // At time 0 a value that is the same in all samples is no accident of the trials.
    const noiseShares = bands.map(({ standardDeviation, count }, row) =>
      noise?.[row] && (standardDeviation > 0 || placeOf(row).time > 0)
        ? Math.min(noise[row] / count / standardDeviation ** 2, 1)
        : 0,
    );
    const summaries = bands.map((band, row) => ({
      ...band.summary(),
      ...(noise && { noiseShare: noiseShares[row] }),
    }));
    const indexOf = new Map(times.map((t, i) => [t, i]));
    const bandOf = (m: number) => {
      const rows = this.times.map((t) => summaries[m * times.length + indexOf.get(t)!]!);
      const keys = Object.keys(rows[0]!) as (keyof UncertaintyBand)[];
      return Object.fromEntries(keys.map((key) => [key, rows.map((row) => row[key])]));
    };

    const names = [
      ...parameters.map(({ parameter }) => parameter.name),
      ...lives.map(({ life }) => life.name.replace(/\.life$/, "")),
    ];
    const shares = drivers.shares(noiseShares[driven]!);
    const worst = noiseShares.reduce((worst, share, row) => (share > noiseShares[worst]! ? row : worst), 0);
    const notes = [
      ...notesOnRanges(parameters, this.outside),
      noise && noteOnNoise(noiseShares[worst]!, wordsFor(worst), job.trials),
      samples < FEW_SAMPLES &&
        `With ${samples} samples the percentiles and the drivers' shares are rough; ask for more (--samples).`,
      bands[driven]!.standardDeviation === 0 &&
        `No driver has a share, as ${wordsFor(driven)} is the same in all samples.`,
      samples >= FEW_SAMPLES &&
        drivers.largestShare > HEAVY_TAIL &&
        `One sample makes ${percent(drivers.largestShare)} of the variance of ${wordsFor(driven)}, so the mean, its standard error and the drivers' shares are rough. The percentiles are not affected.`,
    ];
    return {
      times: this.times,
      ...(Object.fromEntries(measures.map((measure, m) => [measure, bandOf(m)])) as unknown as Pick<
        UncertaintyResult,
        Measure
      >),
      drivers: names.map((name, i) => ({ name, share: shares[i]! })).sort((a, b) => b.share - a.share),
      driversOf: placeOf(driven),
      samples,
      ...(noise && { trials: job.trials }),
      seed,
      method: `${this.method} The drivers are first-order shares of the variance of ${wordsFor(driven)}.`,
      notes: [...this.notes, ...notes.filter((note) => typeof note === "string")],
    };
  }
}

function noteOnNoise(share: number, where: string, trials: number): string {
  const start = `The ${trials} trials of each sample add noise of their own`;
  if (share > 0.75)
    return `${start}, which is most of the variance of ${where}. Its band there shows that noise, and only its mean holds; run more trials (--trials).`;
  const widening = percent(1 / Math.sqrt(1 - share) - 1);
  return `${start}. It is at most ${percent(share)} of the variance, for ${where}, and widens that band by about ${widening}. More trials (--trials) lessen it.`;
}

/** The mean and the percentiles of a model's measures over its uncertain parameters, and which of those matter most. */
export function uncertainty(
  model: Quoted<SystemModel> | Quoted<ChainModel>,
  options?: Quoted<UncertaintyOptions>,
): UncertaintyResult {
  const study = new Study(model, options);
  for (let share = 0; !study.done; share++) study.add(share, [study.run(share)]);
  return study.finish();
}
