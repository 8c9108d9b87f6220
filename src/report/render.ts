// A report on any input as text, wherever it runs: the page is built in a document of its own.
import { parseHTML } from "linkedom";
import * as v from "valibot";
import { type AnalyzeOptions, analyzeOptionsSchema } from "../analysis/options.js";
import type { ParameterSweepOptions } from "../design/sweep.js";
import { InputError } from "../errors.js";
import type { FitOptions } from "../fitting/fit.js";
import type { AllocationProblem } from "../model/allocation.js";
import type { ChainModel } from "../model/chain-types.js";
import { isMapping, oneOf, text } from "../model/fields.js";
import { expectKind, kindOf } from "../model/kind.js";
import type { LifeData } from "../model/life-data.js";
import type { Quoted } from "../model/quoted.js";
import type { ReplacementProblem } from "../model/replacement.js";
import type { Header, SystemModel } from "../model/types.js";
import { optionFields, validateOptions } from "../model/validate.js";
import { withSettings } from "../parameters/template.js";
import { sectionsOf } from "./contents.js";
import { type DiagramView, VIEWS } from "./diagram/spot.js";
import { formatReport, type Report } from "./page.js";
import { fitSection } from "./sections/fit.js";

/** Those of `analyze` and `sweep` are for a model or a problem, and those of `fit` for life data. */
export interface ReportOptions
  extends Pick<AnalyzeOptions, "times" | "set" | "trials" | "seed" | "backend">,
    Partial<Pick<ParameterSweepOptions, "vary">>,
    Omit<FitOptions, "band"> {
  /** The heading of the page; by default, the `name` of the input. */
  title?: string;
  /** Of a system: its reliability block diagram, by default, or its fault tree. */
  view?: DiagramView;
}

/** Checked by the function that it is handed on to. */
const handedOn = v.optional(v.any());
const { times, set, trials, seed } = analyzeOptionsSchema.entries;
const FOR_MODELS = { times, set, trials, seed, vary: handedOn, view: v.optional(oneOf(VIEWS)) };
const FOR_DATA = { distribution: handedOn, shape: handedOn, confidence: handedOn, forecast: handedOn };
const optionsSchema = optionFields({ title: v.optional(text), ...FOR_MODELS, ...FOR_DATA });

const isLifeData = (input: unknown): input is LifeData =>
  isMapping(input) && ["failures", "survivors", "lower", "upper"].some((key) => key in input);

/** Refuses the first of the options that is given. */
export function refuseAny(options: object, reason: string): void {
  const option = Object.entries(options).find(([, value]) => value !== undefined)?.[0];
  if (option) throw new InputError(reason, { option });
}

export const htmlOfReport = (report: Report) => formatReport(report, parseHTML("<html></html>").document);

/** One printable HTML page, with no script and nothing to fetch. */
export function renderReport(
  input: Quoted<SystemModel | ChainModel | ReplacementProblem | AllocationProblem> | LifeData,
  options?: Quoted<ReportOptions>,
): string {
  expectKind(input, kindOf(input));
  const { title, backend, times, set, trials, seed, vary, view, ...forData } = validateOptions(
    optionsSchema,
    options,
    input,
  );
  if (isLifeData(input)) {
    refuseAny({ times, set, trials, seed, vary, view }, "does not apply to life data");
    const sections = [fitSection(input, { ...forData, backend })];
    return htmlOfReport({ title: title ?? "Life data", files: [], sections });
  }
  refuseAny(forData, "applies only to life data");
  const model = withSettings(input, set as ReportOptions["set"]);
  const sections = [...sectionsOf(model, { times, trials, seed, vary, view, backend })];
  return htmlOfReport({ title: title ?? (input as Header).name ?? "Model", files: [], sections });
}
