// Fits life distributions to failure records by maximum likelihood, and ranks them.
import * as v from "valibot";
import { ConvergenceError, InputError } from "../errors.js";
import type { BackendOption } from "../kernels/backend.js";
import { between, oneOf } from "../model/fields.js";
import { type LifeData, resolveLifeData } from "../model/life-data.js";
import { optionFields, validateOptions } from "../model/validate.js";
import { FAMILY_NAMES, type FamilyName, familyOf } from "./families.js";
import { type FittedDistribution, Fitter } from "./fit-family.js";
import { type ProbabilityPlot, probabilityPlot } from "./plot.js";
import { sortSample, type UnitCounts } from "./sample.js";

export interface FitOptions extends BackendOption {
  /** The one family to fit. Without it, all are fitted and ranked. */
  distribution?: FamilyName;
  /** Holds the shape of a Weibull (the default then) or a gamma life at this value. */
  shape?: number;
  /** Of the two-sided intervals; 0.95 by default. */
  confidence?: number;
}

/** With a ranking, the keys of `FittedDistribution` and the plot are those of its winner. */
export interface FitResult extends FittedDistribution {
  confidence: number;
  /** Least AICc first. */
  ranking?: FittedDistribution[];
  /** The families that the ranking lacks. */
  unfitted?: { type: FamilyName; reason: string }[];
  counts: UnitCounts;
  /** How the columns of a file were read. */
  columns?: { name: string; readAs: string }[];
  plot: ProbabilityPlot;
  method: string;
  notes: string[];
}

const optionsSchema = optionFields({
  distribution: v.optional(oneOf(FAMILY_NAMES)),
  shape: v.optional(between(0.001, 1e6)),
  confidence: v.optional(between(0.01, 0.999999), 0.95),
});

/** Below this many failures, a free shape is poorly known and the intervals cover less often than they claim. */
const SMALL_SAMPLE = 10;
/** A lead in AICc that is usually taken to show nothing. */
const MIN_AICC_LEAD = 2;

function rank(fitter: Fitter): Required<Pick<FitResult, "ranking" | "unfitted">> {
  const ranking: FittedDistribution[] = [];
  const unfitted: FitResult["unfitted"] = [];
  for (const type of FAMILY_NAMES) {
    try {
      ranking.push(fitter.fit(type));
    } catch (error) {
      if (!(error instanceof InputError || error instanceof ConvergenceError)) throw error;
      unfitted.push({ type, reason: error.message });
    }
  }
  if (ranking.length === 0) throw new InputError(unfitted.at(-1)!.reason);
  // Fits without an AICc come last, in order of likelihood.
  ranking.sort((a, b) => (a.aicc ?? Infinity) - (b.aicc ?? Infinity) || b.logLikelihood - a.logLikelihood);
  return { ranking, unfitted };
}

function notesOn(fits: FittedDistribution[], { failures }: UnitCounts): string[] {
  const [best, second] = fits as [FittedDistribution, FittedDistribution?];
  const notes: string[] = [];
  if (failures < SMALL_SAMPLE) {
    const advice =
      "shape" in best.intervals ? " If the shape is known from similar parts, fix it (--shape)." : "";
    notes.push(`With so few failures the intervals are only approximate.${advice}`);
  }
  if (Object.values(best.intervals).some((ends) => ends.some((end) => end === 0 || !Number.isFinite(end)))) {
    notes.push("An interval that runs to 0 or Infinity is open: the data set no bound on that side.");
  }
  if (fits.some(({ aicc }) => aicc === null)) notes.push("AICc needs two more units than free parameters.");
  if (second?.aicc != null && second.aicc - best.aicc! < MIN_AICC_LEAD) {
    const names = `${best.distribution.type} from ${second.distribution.type}`;
    notes.push(`The data hardly tell ${names}: their AICc differ by less than ${MIN_AICC_LEAD}.`);
  }
  return notes;
}

/** Fits a life distribution. Throws an InputError if the data allow no finite estimate. */
export function fit(data: LifeData, options?: FitOptions): FitResult {
  const { distribution, shape, confidence } = validateOptions(optionsSchema, options);
  const family = distribution ?? (shape === undefined ? undefined : "weibull");
  if (shape !== undefined && !familyOf(family!).spreadOfShape) {
    throw new InputError("applies only to weibull and gamma", { option: "shape" });
  }
  const observations = resolveLifeData(data);
  const sample = sortSample(observations);
  const fitter = new Fitter(sample, { shape, confidence });
  const ranked = family ? undefined : rank(fitter);
  const fits = ranked?.ranking ?? [fitter.fit(family!)];
  const best = fits[0]!;
  const held = shape === undefined ? "" : " with the shape held fixed";
  return {
    ...best,
    confidence,
    ...ranked,
    counts: sample.counts,
    ...(data.columns && { columns: [...data.columns] }),
    plot: probabilityPlot(observations, sample.counts, best.distribution),
    method: `Maximum likelihood${held}, located to about 1e-7, with likelihood-ratio intervals${ranked ? "; ranked by AICc" : ""}.`,
    notes: [...(data.notes ?? []), ...notesOn(fits, sample.counts)],
  };
}
