// One analysis for each combination of values of some parameters, and the best of them.
import * as v from "valibot";
import { analyze, type SystemAnalysis } from "../analysis/analyze.js";
import type { AvailabilityAnalysis } from "../analysis/availability/result.js";
import { type AnalyzeOptions, analyzeOptionsSchema } from "../analysis/options.js";
import { ConvergenceError, InputError, LimitError } from "../errors.js";
import type { ChainModel } from "../model/chain-types.js";
import { finite, listOf, mustBe, named } from "../model/fields.js";
import { asTimeOrRate, dimensionOf } from "../model/figures.js";
import { schemaOf } from "../model/input-schemas.js";
import { hasUnit } from "../model/numerals.js";
import type { Figure, Quoted } from "../model/quoted.js";
import { quote } from "../model/suggest.js";
import type { SystemModel } from "../model/types.js";
import { optionFields, orRange, validateOptions } from "../model/validate.js";
import { noSuchParameter } from "../parameters/definitions.js";
import type { FittedLife } from "../parameters/fitted-life.js";
import { templateOf, withSettings } from "../parameters/template.js";
import { type BestRun, bestRun, measuresOf, type RunMeasure } from "./best-run.js";

export interface ParameterSweepOptions extends AnalyzeOptions {
  /** The values of each parameter: numbers, figures such as "6 mo", or ranges such as "1:5:1". The last changes fastest. */
  vary: Readonly<Record<string, readonly Figure[]>>;
  /** Called after each run. */
  onProgress?: (runs: number, totalRuns: number) => void;
}

export interface SweepRun {
  /** The values of those that vary, as plain numbers in `timeUnit`. */
  parameters: Record<string, number>;
  /** Null if the run was refused. */
  result: SystemAnalysis | AvailabilityAnalysis | null;
  /** Why, if it was. */
  refusal?: string;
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
    named(
      v.pipe(
        listOf(orRange(asTimeOrRate(finite))),
        v.transform((items) => items.flat()),
      ),
    ),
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

/** Analyses a model or a chain for each combination of the values in `vary`. A run that is refused has no result. */
export function sweep(
  given: Quoted<SystemModel> | Quoted<ChainModel>,
  options: Quoted<ParameterSweepOptions>,
): ParameterSweep {
  const { vary, set, onProgress, ...settings } = validateOptions(optionsSchema, options, given);
  const input = withSettings(given, set);
  const fits = new Map<string, FittedLife>();
  const templateAt = (values: Record<string, Figure>) =>
    templateOf(schemaOf(input), withSettings(input, values, "vary"), fits);

  const { definitions } = templateAt({});
  const written = new Map(options.vary instanceof Map ? options.vary : Object.entries(options.vary));
  const dimensions = Object.keys(vary).map((name) => {
    const refuse = (reason: string) => new InputError(reason, { option: "vary" });
    if (!definitions.names.includes(name)) throw refuse(noSuchParameter(name, definitions.names));
    if (set && Object.hasOwn(set, name)) throw refuse(`${quote(name)} is also set; give it in one way`);
    if (!definitions.used.has(name)) throw refuse(`the model does not use the parameter ${quote(name)}`);
    // The values lose their units as they are read, so one of each kind is tried in the model first.
    const parts = (written.get(name) as Figure[])
      .flatMap((value) => String(value).split(":"))
      .filter(hasUnit);
    for (const part of new Map(parts.map((part) => [dimensionOf(part), part])).values())
      templateAt({ [name]: part });
    const { dimension, slots } = definitions.get(name);
    return [name, dimension ?? slots[0]?.dimension ?? null] as const;
  });

  const refusals: unknown[] = [];
  const run = (parameters: Record<string, number>): SweepRun => {
    let explain = (error: unknown) => error;
    try {
      const template = templateAt(parameters);
      explain = template.explain;
      return { parameters, result: analyze(template.fill(), settings) };
    } catch (error) {
      if (!(error instanceof InputError || error instanceof ConvergenceError)) throw error;
      const refusal = explain(error) as Error;
      refusals.push(refusal);
      return { parameters, result: null, refusal: refusal.message };
    }
  };
  const runs = combinations(vary).map((parameters, i, all) => {
    const done = run(parameters);
    onProgress?.(i + 1, all.length);
    return done;
  });
  if (refusals.length === runs.length) throw refusals[0];

  const results = runs.flatMap(({ result }) => result ?? []);
  const measures = measuresOf(results, "missionTime" in input || "phases" in input || !!settings.times);
  const methods = new Set(results.map(({ method }) => method));
  const seed = results.find((result) => result.seed !== undefined)?.seed;
  const inAll = results[0]!.notes.filter((note) => results.every(({ notes }) => notes.includes(note)));
  const inSome = new Set(results.flatMap(({ notes }) => notes).filter((note) => !inAll.includes(note)));
  return {
    runs,
    dimensions: Object.fromEntries(dimensions),
    measures,
    best: bestRun(
      runs.map(({ result }) => result),
      measures,
    ),
    method:
      `One analysis for each run${seed === undefined ? "" : `, and the seed ${seed} for all that are simulated`}. ` +
      `${methods.size > 1 ? `The first (${ONE_EACH}): ` : ""}${results[0]!.method}`,
    notes: [
      ...inAll,
      ...[...inSome].slice(0, MAX_NOTES).map((note) => `In some runs: ${note}`),
      ...(inSome.size > MAX_NOTES ? [`Some runs have more notes; ${ONE_EACH}.`] : []),
    ],
  };
}
