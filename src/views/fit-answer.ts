// The sentence that opens a fit.
import type { FitResult, PartFit } from "../fitting/fit.js";
import { REPAIR_TIME } from "../model/life-data.js";
import { roundToDigits } from "../numerics/rounding.js";
import { formatCell } from "./cell.js";
import { amount, capitalised, listed } from "./phrases.js";

export const TRENDS = {
  worsening: "failures come faster with age",
  improving: "failures come more slowly with age",
  none: "the data do not show that failures come faster or more slowly",
};

export const isOfRepairs = ({ columns }: FitResult) =>
  !!columns?.some(({ readAs }) => readAs === REPAIR_TIME);

const about = (estimate: number, unit?: string) => amount(roundToDigits(estimate, 3), unit);

export function answerOf(result: FitResult): string {
  const { distribution, ranking, trend, forecast, intervals, confidence, timeUnit } = result;
  const within = ([low, high]: readonly number[]) =>
    `(${formatCell(100 * confidence)}% interval ${about(low!)} to ${about(high!)})`;
  if (forecast) {
    const period = `${formatCell(forecast.period)} ${timeUnit ?? "units of time"}`;
    return `Expect ${amount(forecast.failures)} failures in the next ${period} ${within(forecast.interval)}.`;
  }
  if (trend) return `${capitalised(TRENDS[trend.direction])} (p-value ${amount(trend.pValue)}).`;
  const by = `By the ${distribution.type.replace("weibull", "Weibull")} fit${ranking ? ", which ranks first" : ""}`;
  if (isOfRepairs(result)) return `${by}, a repair takes ${about(result.meanLife, timeUnit)} on average.`;
  return `${by}, one unit in ten fails by age ${about(result.b10, timeUnit)}${intervals.b10 ? ` ${within(intervals.b10)}` : ""}.`;
}

/** Names the group or the mode that needs attention first. */
export function worstOf(parts: readonly [string, PartFit][], whole: FitResult): string {
  const fits = parts.filter((part): part is [string, FitResult] => !!part[1].distribution);
  if (fits.length === 0 || whole.forecast) return answerOf(whole);
  const all = `Of the ${fits.length === 1 ? "one fit" : `${fits.length} fits`}`;
  if (whole.trend) {
    const names = fits.filter(([, { trend }]) => trend!.direction === "worsening").map(([name]) => name);
    return `${all}, the data show that ${TRENDS.worsening} in ${listed(names) || "none"}.`;
  }
  const ofRepairs = isOfRepairs(whole);
  const rankOf = ({ meanLife, b10 }: FitResult) => (ofRepairs ? -meanLife : b10);
  const [name, worst] = fits.reduce((a, b) => (rankOf(b[1]) < rankOf(a[1]) ? b : a));
  const measure = ofRepairs ? "longest mean repair" : "shortest B10 life";
  return `${all}, that for ${name} has the ${measure}, about ${about(Math.abs(rankOf(worst)), whole.timeUnit)}.`;
}
