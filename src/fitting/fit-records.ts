// The fit of one set of records: the best family, with what is to be said about it, its plots and its forecast.
import { once } from "../collections/remembering.js";
import { InputError, orReason } from "../errors.js";
import type { Records } from "../model/life-data.js";
import { FAMILY_NAMES, type FamilyName } from "./families.js";
import { type FitSettings, Fitter } from "./fit-family.js";
import { dropAt, type Fitted, type FittedDistribution, fitFamily, inSeries } from "./fitted.js";
import { type Forecast, forecastOf } from "./forecast.js";
import { fitMixture } from "./mixture.js";
import { bandOf, type Cumulative, empiricalOf, type ProbabilityPlot, plotsOf } from "./plot.js";
import { type Trend, trendOf } from "./recurrent.js";
import { countsOf, sortSample, type UnitCounts } from "./sample.js";
import { fitThreeParameters } from "./three-parameter.js";

/** These are fitted on request only, and never ranked. */
export const RICHER_NAMES = ["weibull3", "mixture"] as const;

export interface Request extends FitSettings {
  readonly distribution?: FamilyName | (typeof RICHER_NAMES)[number];
  readonly forecast?: number;
  readonly band?: boolean;
}

/** With a ranking, the keys of `FittedDistribution`, the plots and the forecast are those of its winner. */
export interface RecordsFit extends FittedDistribution {
  confidence: number;
  /** Least AICc first. */
  ranking?: FittedDistribution[];
  /** The families that the ranking lacks. */
  unfitted?: { type: FamilyName; reason: string }[];
  counts: UnitCounts;
  /** Where failures recur. */
  trend?: Trend;
  forecast?: Forecast;
  plot: ProbabilityPlot;
  cumulative?: Cumulative;
  method: string;
  /** What to check before the estimate is trusted. `notes` holds these too. */
  doubts?: string[];
  notes: string[];
}

/** Below this many failures, a free shape is poorly known and the intervals cover less often than they claim. */
const SMALL_SAMPLE = 10;
/** A lead in AICc that is usually taken to show nothing. */
const MIN_AICC_LEAD = 2;

function rank(fitter: Fitter, drop: number): { fits: Fitted[]; unfitted: RecordsFit["unfitted"] } {
  const fits: Fitted[] = [];
  const unfitted: RecordsFit["unfitted"] = [];
  for (const type of FAMILY_NAMES) {
    const fitted = orReason(() => fitFamily(fitter, type, drop));
    if (typeof fitted === "string") unfitted.push({ type, reason: fitted });
    else fits.push(fitted);
  }
  if (fits.length === 0) throw new InputError(unfitted.at(-1)!.reason);
  // Fits without an AICc come last, in order of likelihood.
  fits.sort(
    ({ summary: a }, { summary: b }) =>
      (a.aicc ?? Infinity) - (b.aicc ?? Infinity) || b.logLikelihood - a.logLikelihood,
  );
  return { fits, unfitted };
}

function notesOn(fits: FittedDistribution[], { failures }: UnitCounts): string[] {
  const [best, second] = fits as [FittedDistribution, FittedDistribution?];
  const notes: string[] = [];
  if (failures < SMALL_SAMPLE) {
    const advice =
      "shape" in best.intervals ? " If the shape is known from similar parts, fix it (--shape)." : "";
    notes.push(`With so few failures the intervals are only approximate.${advice}`);
  }
  const isOpen = ([key, ends]: [string, number[]]) =>
    key !== "location" && ends.some((end) => end === 0 || !Number.isFinite(end));
  if (Object.entries(best.intervals).some(isOpen)) {
    notes.push("An interval that runs to 0 or Infinity is open: the data set no bound on that side.");
  }
  if (fits.some(({ aicc }) => aicc === null)) notes.push("AICc needs two more units than free parameters.");
  if (second?.aicc != null && second.aicc - best.aicc! < MIN_AICC_LEAD) {
    const names = `${best.distribution.type} from ${second.distribution.type}`;
    notes.push(`The data hardly tell ${names}: their AICc differ by less than ${MIN_AICC_LEAD}.`);
  }
  return notes;
}

/** Records with a `unit` must be its spells. The forecast is made from `modes`, if their fits are given. */
export function fitRecords(records: Records, request: Request, modes?: Fitted[]): [RecordsFit, Fitted] {
  const { distribution: name, confidence, forecast: period } = request;
  const drop = dropAt(confidence);
  const sample = sortSample(records);
  const fitter = new Fitter(sample, request);
  const empirical = once(() => empiricalOf(records, sample));
  const ranked = name ? undefined : rank(fitter, drop);
  const fits = ranked?.fits ?? [
    name === "weibull3"
      ? fitThreeParameters(records, fitter, request)
      : name === "mixture"
        ? fitMixture(fitter, empirical().shares, drop)
        : fitFamily(fitter, name!, drop),
  ];
  const [best, summaries] = [fits[0]!, fits.map(({ summary }) => summary)];
  const forecast = period && forecastOf(records, modes ? inSeries(modes) : best, period, confidence);
  const notes = [...(best.doubts ?? []), ...(best.notes ?? []), ...notesOn(summaries, sample.counts)];
  if (forecast && period! > sample.latest) {
    notes.push(
      "The forecast runs far past the ages in the data. Its interval holds only if the family still does.",
    );
  }
  if (forecast && (name === "weibull3" || name === "mixture")) {
    notes.push(
      `For ${name}, the forecast's interval may be too narrow: in simulations, a 90% one held in 80 to 90% of samples.`,
    );
  }
  const { plot, cumulative } = plotsOf(records, sample, empirical(), best);
  const emptied =
    records.entry && !records.unit && cumulative.steps.slice(0, -1).find(({ value }) => value === 1);
  if (emptied) {
    notes.push(
      `Every unit that had entered by age ${emptied.time} had failed or left by then, so the plotted points and steps overstate the share failed from there on. The fit does not.`,
    );
  }
  if (request.band) cumulative.band = bandOf(best, plot, sample.latest, !!records.unit, drop);
  const method = [
    `Maximum likelihood${records.unit ? " of the power-law process (Crow-AMSAA)" : ""}${best.method}`,
    records.entry && !records.unit && "each unit counts from its age of entry",
    ranked && "ranked by AICc",
    records.unit && "the test of trend is that of MIL-HDBK-189",
    forecast && modes && "the forecast is that of the modes in series",
    forecast &&
      `the forecast's interval carries chance and the uncertainty of the fit, and a unit that fails is ${records.unit ? "repaired" : "not replaced"}`,
  ];
  const result = {
    ...best.summary,
    confidence,
    ...(ranked && { ranking: summaries, unfitted: ranked.unfitted }),
    counts: unitCountsOf(records, sample.counts),
    ...(records.unit && { trend: trendOf(records, confidence) }),
    ...(forecast ? { forecast } : {}),
    plot,
    cumulative,
    method: `${method.filter(Boolean).join("; ")}.`,
    doubts: [...(best.doubts ?? [])],
    notes,
  };
  return [result, best];
}

/** A repairable unit is one unit, however often it fails. */
export function unitCountsOf(records: Records, counts = countsOf(records)): UnitCounts {
  return records.unit ? { ...counts, units: new Set(records.unit).size } : counts;
}
