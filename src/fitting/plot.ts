// What the plots of a fit need: the data's own estimates, and the fitted life with its band. Those of the probability
// plot are placed on the paper on which the family is a straight line.
import { range } from "../collections/range.js";
import { createLifetime } from "../distributions/create.js";
import type { Distribution } from "../distributions/types.js";
import type { Observations, Records } from "../model/life-data.js";
import { normalQuantile } from "../numerics/normal.js";
import { sortedDistinct } from "../numerics/search.js";
import type { Fitted } from "./fitted.js";
import { kaplanMeier, meanCumulative, medianRanks, riskSetsOf, type Steps } from "./ranks.js";
import type { Sample } from "./sample.js";
import { turnbullShares } from "./turnbull.js";

export interface PlotPoint {
  time: number;
  unreliability: number;
  /** The height of that unreliability on the paper. */
  y: number;
}

/** A fitted value at one age, with its interval. */
export interface BandPoint {
  time: number;
  value: number;
  low: number;
  high: number;
}

export interface ProbabilityPlot {
  /** The gamma family has no paper of its own, and is drawn on Weibull's. */
  paper: "weibull" | "lognormal" | "normal";
  timeScale: "log" | "linear";
  estimator: "median ranks" | "Turnbull" | "Nelson";
  /** At most 200, spread evenly over the paper. */
  points: PlotPoint[];
  line: PlotPoint[];
  /** Round unreliabilities within the height of the line. */
  ticks: Omit<PlotPoint, "time">[];
  /** The ages of the survivors; of at most 200, if there are more. */
  survivors: number[];
}

/** The share failed by each age or, where failures recur, their mean number for one unit. */
export interface Cumulative {
  estimator: "Kaplan-Meier" | "Turnbull" | "Nelson";
  /** The data's own estimate, from each of at most 200 ages on. */
  steps: Pick<BandPoint, "time" | "value">[];
  /** The fit with its interval at each age, if the option `band` asks for it. */
  band?: BandPoint[];
  /** The latest age in the data. */
  until: number;
}

const MAX_POINTS = 200;
const LINE_POINTS = 41;
/** Of the band: so many at even steps, and as many at even ratios. */
const BAND_POINTS = 20;
export const TICKS = [
  1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 0.9, 0.99, 0.999,
];

const logOdds = (share: number) => Math.log(share / (1 - share));
const shareAt = (hazard: number) => -Math.expm1(-hazard);

export function heightOn(paper: ProbabilityPlot["paper"], share: number): number {
  return paper === "weibull" ? Math.log(-Math.log1p(-share)) : normalQuantile(share);
}

/** The indices of the steps to show: the first, the last, and those that lie `past` the one before. */
function thin({ values }: Steps, past: (value: number) => number): number[] {
  const last = values.length - 1;
  if (last < MAX_POINTS) return range(0, values.length);
  const kept: number[] = [];
  for (let i = 0, next = 0; i < last; i++) {
    if (values[i]! < next) continue;
    kept.push(i);
    next = past(values[i]!);
  }
  return [...kept, last];
}

/** The data's own estimates: of the share failed, for probability paper, and of what `Cumulative` holds. */
export function empiricalOf(records: Records, { counts }: Sample) {
  if (counts.exact < counts.failures) {
    const shares = turnbullShares(records, counts.units);
    return { shares, steps: shares, names: ["Turnbull", "Turnbull"] as const };
  }
  const sets = riskSetsOf(records, counts.units);
  if (!records.unit) {
    const names = ["median ranks", "Kaplan-Meier"] as const;
    return { shares: medianRanks(sets, counts.units), steps: kaplanMeier(sets), names };
  }
  const steps = meanCumulative(sets);
  const shares = { ...steps, values: Float64Array.from(steps.values, shareAt) };
  return { shares, steps, names: ["Nelson", "Nelson"] as const };
}

/** Of many survivors, the oldest in each band of ages. The bands are narrower early on, as on a logarithmic axis. */
function survivorsOf({ lower, upper }: Observations, { counts, latest }: Sample): number[] {
  const ages: number[] = new Array(MAX_POINTS).fill(-1);
  for (let row = 0, seen = 0; row < upper.length; row++) {
    if (upper[row] !== Infinity) continue;
    const age = lower[row]!;
    const band =
      counts.survivors > MAX_POINTS
        ? Math.floor((MAX_POINTS - 1) * Math.sqrt(Math.min(age / latest, 1)))
        : seen++;
    ages[band] = Math.max(ages[band]!, age);
  }
  return sortedDistinct(ages.filter((age) => age >= 0));
}

/** `after` gives the share of all units from that of those which reached the earliest entry. */
function probabilityPlot(shares: Steps, after: (share: number) => number, fitted: Distribution) {
  const paper = fitted.type === "lognormal" || fitted.type === "normal" ? fitted.type : "weibull";
  const place = (time: number, unreliability: number) => ({
    time,
    unreliability,
    y: heightOn(paper, unreliability),
  });
  const fitsOnPaper = ({ time, y }: PlotPoint) => time + y < Infinity && (time > 0 || paper === "normal");

  const { times, values } = shares;
  const gap =
    (logOdds(Math.min(values[values.length - 1]!, 1 - 1e-15)) - logOdds(values[0]!)) / (MAX_POINTS - 2);
  const points = thin(shares, (share) => 1 / (1 + Math.exp(-logOdds(share) - gap)) + Number.EPSILON * share)
    .map((i) => place(times[i]!, after(values[i]!)))
    .filter(({ unreliability }) => unreliability < 1 - 1e-15);

  const life = createLifetime(fitted);
  const low = logOdds(points[0]?.unreliability ?? 0.1) - 0.5;
  const high = logOdds(points.at(-1)?.unreliability ?? 0.9) + 0.5;
  const line = Array.from({ length: LINE_POINTS }, (_, i) => {
    const odds = Math.exp(low + ((high - low) * i) / (LINE_POINTS - 1));
    return place(life.timeAt(Math.log1p(odds)), odds / (1 + odds));
  });
  const ticks = TICKS.filter((share) => logOdds(share) >= low && logOdds(share) <= high);
  return {
    paper,
    timeScale: paper === "normal" ? "linear" : "log",
    points: points.filter(fitsOnPaper),
    line: line.filter(fitsOnPaper),
    ticks: ticks.map((unreliability) => ({ unreliability, y: heightOn(paper, unreliability) })),
  } as const;
}

export function plotsOf(
  records: Records,
  sample: Sample,
  { shares, steps, names }: ReturnType<typeof empiricalOf>,
  fitted: Fitted,
): { plot: ProbabilityPlot; cumulative: Cumulative } {
  const { distribution } = fitted.summary;
  // The data say nothing of the ages before the earliest entry, so their estimates start from the fit at that age.
  const unseen = fitted.life(records.entry?.reduce((a, b) => Math.min(a, b)) ?? 0);
  const after = (share: number) => share + (1 - share) * shareAt(unseen);
  const plot = {
    ...probabilityPlot(shares, after, distribution),
    estimator: names[0],
    survivors: survivorsOf(records, sample),
  };

  const rise = steps.values[steps.values.length - 1]! / (MAX_POINTS - 2);
  const kept = thin(steps, (value) => value + rise).map((i) => ({
    time: steps.times[i]!,
    value: records.unit ? unseen + steps.values[i]! : after(steps.values[i]!),
  }));
  return { plot, cumulative: { estimator: names[1], steps: kept, until: sample.latest } };
}

/** It covers the data and the line of the probability plot, and goes on until 63.2% have failed. */
export function bandOf(
  fitted: Fitted,
  plot: ProbabilityPlot,
  latest: number,
  recurs: boolean,
  drop: number,
): BandPoint[] {
  const ends = [plot.line.at(-1)?.time ?? 0, createLifetime(fitted.summary.distribution).timeAt(1.2)];
  const last = recurs ? latest : Math.max(latest, ...ends.filter((time) => time < 1e9 * latest));
  const first = Math.min(plot.line[0]?.time || latest, plot.points[0]?.time || latest, latest / 2);
  const times = range(0, BAND_POINTS).flatMap((i) => [
    latest * ((i + 1) / BAND_POINTS),
    first ** (1 - i / (BAND_POINTS - 1)) * last ** (i / (BAND_POINTS - 1)),
  ]);
  const region = fitted.region(drop);
  const shown = recurs ? (hazard: number) => hazard : shareAt;
  return sortedDistinct(times).map((time) => {
    const values = [fitted.life, ...region((life) => life(time))].map((life) => shown(life(time)));
    return { time, value: values[0]!, low: Math.min(...values), high: Math.max(...values) };
  });
}
