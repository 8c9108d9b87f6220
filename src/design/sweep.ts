// One analysis for each combination of values of some parameters, and the best of them.
import * as v from "valibot";
import { analyzeWith, type SystemAnalysis } from "../analysis/analyze.js";
import type { AvailabilityAnalysis } from "../analysis/availability/result.js";
import { type AnalyzeOptions, type AnalyzeSettings, analyzeOptionsSchema } from "../analysis/options.js";
import { InputError, LimitError, orReason } from "../errors.js";
import type { ChainModel } from "../model/chain-types.js";
import { mustBe, named } from "../model/fields.js";
import { dimensionOf } from "../model/figures.js";
import { schemaOf } from "../model/input-schemas.js";
import { hasUnit } from "../model/numerals.js";
import type { Figure, Quoted } from "../model/quoted.js";
import { quote } from "../model/suggest.js";
import type { Settings, SystemModel } from "../model/types.js";
import { optionFields, sweptValues, validateOptions } from "../model/validate.js";
import { noSuchParameter } from "../parameters/definitions.js";
import { Fits } from "../parameters/fitted-life.js";
import type { Slot } from "../parameters/places.js";
import { type Template, templateOf, withSettings } from "../parameters/template.js";
import { type BestRun, bestRun, isEnoughToCompare, measuresOf, type RunMeasure } from "./best-run.js";

export interface ParameterSweepOptions extends AnalyzeOptions {
  /** The values of each parameter: numbers, figures such as "6 mo", or ranges such as "1:5:1". The last changes fastest. */
  vary: Readonly<Record<string, readonly Figure[]>>;
  /** Called after each run. */
  onProgress?: (progress: { runs: number; totalRuns: number }) => void;
}

export interface SweepRun {
  /** The values of those that vary, as plain numbers in `timeUnit`. */
  parameters: Record<string, number>;
  /** Null if the run was refused. */
  result: SystemAnalysis | AvailabilityAnalysis | null;
  /** Why, if it was. */
  reason?: string;
}

export interface ParameterSweep {
  runs: SweepRun[];
  /** For each parameter that varies, whether the model takes it as a time or as a rate. */
  dimensions: Record<string, "time" | "rate" | null>;
  /** Those by which the runs can be compared, in order of preference: of the long run, and at the latest time. */
  measures: RunMeasure[];
  /** Null where no measure tells the runs apart. */
  best: BestRun | null;
  method: string;
  notes: string[];
}

const MAX_RUNS = 10_000;
const MAX_NOTES = 3;
const ONE_EACH = "each has its own in JSON";

const optionsSchema = optionFields({
  ...analyzeOptionsSchema.entries,
  onProgress: v.optional(v.function(mustBe("a function"))),
  vary: v.pipe(
    named(sweptValues()),
    v.check((vary) => Object.keys(vary).length > 0, "needs a parameter and its values"),
  ),
});

function combinations(vary: Record<string, number[]>): Record<string, number>[] {
  const count = Object.values(vary).reduce((product, { length }) => product * length, 1);
  if (count > MAX_RUNS) {
    throw new LimitError(`makes ${count} runs, past the limit of ${MAX_RUNS}`, { option: "vary" });
  }
  return Object.entries(vary).reduce<Record<string, number>[]>(
    (runs, [name, values]) => runs.flatMap((run) => values.map((value) => ({ ...run, [name]: value }))),
    [{}],
  );
}

/** For each parameter that varies, whether it is a time or a rate. Refuses one that cannot vary as `written`. */
function dimensionsOf(
  templateAt: (values: Settings) => Template<unknown>,
  written: Quoted<ParameterSweepOptions>["vary"],
  set: Settings = {},
): ParameterSweep["dimensions"] {
  const { definitions } = templateAt({});
  const refuse = (reason: string) => new InputError(reason, { option: "vary" });
  const entries: [string, readonly Figure[]][] =
    written instanceof Map ? [...written] : Object.entries(written);
  const dimensions = entries.map(([name, values]) => {
    if (!definitions.names.includes(name)) throw refuse(noSuchParameter(name, definitions.names));
    if (Object.hasOwn(set, name)) throw refuse(`${quote(name)} is also set; give it in one way`);
    if (!definitions.used.has(name)) throw refuse(`the model does not use the parameter ${quote(name)}`);
    // The values lose their units as they are read, so one of each kind is tried in the model first.
    const parts = values.flatMap((value) => String(value).split(":")).filter(hasUnit);
    for (const part of new Map(parts.map((part) => [dimensionOf(part), part])).values())
      templateAt({ [name]: part });
    const { dimension, slots } = definitions.get(name);
    return [name, dimension ?? slots[0]?.dimension ?? null];
  });
  return Object.fromEntries(dimensions);
}

/** All that a thread needs to do any run. */
export interface SweepJob {
  readonly input: object;
  readonly combinations: readonly Record<string, number>[];
  readonly settings: AnalyzeSettings;
  /** Simulates nothing that the runs can be compared without. */
  readonly brief: boolean;
}

export class Runner {
  private readonly fits = new Fits();

  constructor(readonly job: SweepJob) {}

  templateAt(values: Settings): Template<object> {
    const { input } = this.job;
    return templateOf(schemaOf(input), withSettings(input, values, "vary"), this.fits);
  }

  analyze(index: number) {
    const { combinations, settings, brief } = this.job;
    const template = this.templateAt(combinations[index]!);
    try {
      return analyzeWith(template.fill(), { ...settings, isEnough: brief ? isEnoughToCompare : undefined });
    } catch (error) {
      throw template.explain(error);
    }
  }

  run(index: number): SweepRun {
    const parameters = this.job.combinations[index]!;
    const result = orReason(() => this.analyze(index));
    return typeof result === "string" ? { parameters, result: null, reason: result } : { parameters, result };
  }
}

/** A sweep that is under way. Each run is a share of its job, and they may come in any order. */
export class Sweeper extends Runner {
  readonly shares: number;
  readonly notes: string[] = [];
  nextShare = 0;
  private readonly runs: SweepRun[] = [];
  private readonly dimensions: ParameterSweep["dimensions"];
  private readonly onProgress: ParameterSweepOptions["onProgress"];

  constructor(given: object, options: Quoted<ParameterSweepOptions>, brief = false) {
    const { vary, set, onProgress, ...settings } = validateOptions(optionsSchema, options, given);
    super({ input: withSettings(given, set), combinations: combinations(vary), settings, brief });
    this.dimensions = dimensionsOf((values) => this.templateAt(values), options.vary, set);
    this.shares = this.job.combinations.length;
    this.onProgress = onProgress;
  }

  get done(): boolean {
    return this.nextShare === this.shares;
  }

  add(first: number, runs: readonly SweepRun[]): void {
    for (const [i, run] of runs.entries()) this.runs[first + i] = run;
    while (this.runs[this.nextShare]) this.nextShare++;
    this.onProgress?.({ runs: this.nextShare, totalRuns: this.shares });
  }

  /** Does the runs that are left. */
  finish(): ParameterSweep {
    while (!this.done) this.add(this.nextShare, [this.run(this.nextShare)]);
    const { runs, dimensions } = this;
    const { input, settings } = this.job;
    const results = runs.flatMap(({ result }) => result ?? []);
    // If all were refused, the first is tried again to throw its refusal with its type and place.
    const first = results[0] ?? this.analyze(0);
    const measures = measuresOf(results, "missionTime" in input || "phases" in input || !!settings.times);
    const methods = new Set(results.map(({ method }) => method));
    const seed = results.find((result) => result.seed !== undefined)?.seed;
    const inAll = first.notes.filter((note) => results.every(({ notes }) => notes.includes(note)));
    const others = results.flatMap(({ notes }) => notes).filter((note) => !inAll.includes(note));
    // One stands for all those that differ only in their figures.
    const inSome = new Map(others.map((note) => [note.replace(/\b\d[\d.e+-]*/g, ""), note]));
    const best = bestRun(
      runs.map(({ result }) => result),
      measures,
    );
    return {
      runs,
      dimensions,
      measures,
      best,
      method:
        `One analysis for each run${seed === undefined ? "" : `, and the seed ${seed} for all that are simulated`}. ` +
        `${methods.size > 1 ? `The first (${ONE_EACH}): ` : ""}${first.method}`,
      notes: [
        ...(best?.by === "costRate" || best?.by === "cost" ? this.notesOnFreeGoods() : []),
        ...inAll,
        ...[...inSome.values()].slice(0, MAX_NOTES).map((note) => `In some runs: ${note}`),
        ...(new Set(others).size > Math.min(inSome.size, MAX_NOTES)
          ? [`Some runs have more notes; ${ONE_EACH}.`]
          : []),
        ...this.notes,
      ],
    };
  }

  /** A model has no price for a stock or a crew, so by cost the most of them is always best. */
  private notesOnFreeGoods(): string[] {
    const { definitions } = this.templateAt({});
    const isFree = ({ path }: Slot) => path[0] === "crews" || (path[0] === "spares" && path[2] === "stock");
    return Object.keys(this.dimensions)
      .filter((name) => definitions.get(name).slots.some(isFree))
      .map(
        (name) =>
          `The cost leaves out that of keeping spare parts and crews. Raise ${name} only while one more saves more than it costs to keep.`,
      );
  }
}

/** Analyses a model or a chain for each combination of the values in `vary`. A run that is refused has no result. */
export function sweep(
  model: Quoted<SystemModel> | Quoted<ChainModel>,
  options: Quoted<ParameterSweepOptions>,
): ParameterSweep {
  return new Sweeper(model, options).finish();
}
