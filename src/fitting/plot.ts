// What a probability plot needs: the data's own estimate of the share failed, the fitted curve, and the marks of
// an axis, all placed on the paper on which the family is a straight line.
import { createLifetime } from "../distributions/create.js";
import type { Distribution } from "../distributions/types.js";
import type { Observations } from "../model/life-data.js";
import { normalQuantile } from "../numerics/normal.js";
import type { FamilyName } from "./families.js";
import { medianRanks, type Shares } from "./ranks.js";
import type { UnitCounts } from "./sample.js";
import { turnbullShares } from "./turnbull.js";

export interface PlotPoint {
  time: number;
  unreliability: number;
  /** The height of that unreliability on the paper. */
  y: number;
}

export interface ProbabilityPlot {
  /** The gamma family has no paper of its own, and is drawn on Weibull's. */
  paper: "weibull" | "lognormal" | "normal";
  timeScale: "log" | "linear";
  estimator: "median ranks" | "Turnbull";
  /** At most 200, spread evenly over the paper. */
  points: PlotPoint[];
  line: PlotPoint[];
  /** Round unreliabilities within the height of the line. */
  ticks: Omit<PlotPoint, "time">[];
}

const PAPERS: Record<FamilyName, ProbabilityPlot["paper"]> = {
  weibull: "weibull",
  exponential: "weibull",
  gamma: "weibull",
  lognormal: "lognormal",
  normal: "normal",
};

const MAX_POINTS = 200;
const LINE_POINTS = 41;
const TICKS = [1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 0.9, 0.99, 0.999];

const logOdds = (share: number) => Math.log(share / (1 - share));

/** The indices of the points to show: the first, the last, and those between that are far enough apart. */
function thin({ shares }: Shares): number[] {
  const last = shares.length - 1;
  if (last < MAX_POINTS) return Array.from(shares, (_, i) => i);
  const gap = (logOdds(shares[last]!) - logOdds(shares[0]!)) / (MAX_POINTS - 2);
  const kept: number[] = [];
  for (let i = 0, next = 0; i < last; i++) {
    if (shares[i]! < next) continue;
    kept.push(i);
    next = 1 / (1 + Math.exp(-logOdds(shares[i]!) - gap));
  }
  return [...kept, last];
}

export function probabilityPlot(
  observations: Observations,
  counts: UnitCounts,
  fitted: Distribution,
): ProbabilityPlot {
  const paper = PAPERS[fitted.type as FamilyName];
  const heightOf = paper === "weibull" ? (share: number) => Math.log(-Math.log1p(-share)) : normalQuantile;
  const place = (time: number, unreliability: number) => ({
    time,
    unreliability,
    y: heightOf(unreliability),
  });
  const fitsOnPaper = ({ time }: PlotPoint) => time < Infinity && (time > 0 || paper === "normal");

  const isExact = counts.exact === counts.failures;
  const estimate = (isExact ? medianRanks : turnbullShares)(observations, counts.units);
  const points = thin(estimate).map((i) => place(estimate.times[i]!, estimate.shares[i]!));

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
    estimator: isExact ? "median ranks" : "Turnbull",
    points: points.filter(fitsOnPaper),
    line: line.filter(fitsOnPaper),
    ticks: ticks.map((unreliability) => ({ unreliability, y: heightOf(unreliability) })),
  };
}
