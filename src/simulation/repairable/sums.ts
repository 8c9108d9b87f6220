// Reads the tally of the event kernel.
import { AT_TIME, SUMS_PER_COMPONENT, SUMS_PER_TIME, startOfTimes } from "../../kernels/events/tally.js";
import type { EventProgram } from "../../kernels/events/types.js";
import { countAtMost } from "../../numerics/search.js";
import type { Tally } from "../job.js";
import { meanError } from "../statistics.js";
import type { Program } from "./program.js";
import type { ComponentShare } from "./result.js";

/** A relative difference of sums that may be no more than rounding. */
export const ROUNDING = 1e-9;
/** Fewer failures than this, in all trials together, do not show how long outages are. */
export const FEW_FAILURES = 10;

/** Sums over trials, of what each had gathered by one time. Downtimes are scaled. */
export type SumsAtTime = Record<keyof typeof AT_TIME, number>;

export function sumsByTime(program: EventProgram, sums: ArrayLike<number>): SumsAtTime[] {
  const byTime = startOfTimes(program.components);
  let last = { firstFailures: 0, down: 0, downtime: 0, downtimeSquared: 0, failures: 0, failuresSquared: 0 };
  return program.times.map((_, i) => {
    const at = byTime + SUMS_PER_TIME * i;
    last = {
      firstFailures: last.firstFailures + sums[at + AT_TIME.firstFailures]!,
      down: sums[at + AT_TIME.down]!,
      downtime: last.downtime + sums[at + AT_TIME.downtime]!,
      downtimeSquared: last.downtimeSquared + sums[at + AT_TIME.downtimeSquared]!,
      failures: last.failures + sums[at + AT_TIME.failures]!,
      failuresSquared: last.failuresSquared + sums[at + AT_TIME.failuresSquared]!,
    };
    return last;
  });
}

/** The sums at the last of the program's times that is not after a given one. */
export function sumsAt(program: EventProgram, { sums }: Tally): (t: number) => SumsAtTime {
  const rows = sumsByTime(program, sums);
  return (t) => rows[countAtMost(program.times, t) - 1]!;
}

/** Each component's share of a whole, the largest first. `first` is the place of the first component's triple. */
export function sharesOf(
  { componentNames }: Program,
  { sums, trials }: Tally,
  first: number,
  whole: readonly [sum: number, squares: number],
): ComponentShare[] {
  const shares = componentNames.flatMap((component, i) => {
    const at = first + SUMS_PER_COMPONENT * i;
    const own = [sums[at]!, sums[at + 1]!, sums[at + 2]!] as const;
    if (!(own[0] > 0)) return [];
    return {
      component,
      share: Math.min(own[0] / whole[0], 1),
      standardError: errorOfRatio(own, whole, trials),
    };
  });
  return shares.sort((a, b) => b.share - a.share);
}

/** The standard error of a mean. Where every trial gave 0, it is that of one exception of the size `unseen`. */
export function errorOfMean(sum: number, squares: number, trials: number, unseen: number): number {
  if (trials < 2) return Infinity;
  return sum === 0 ? unseen / (trials + 1) : meanError(sum, squares, trials);
}

/** The standard error of a mean count. Where all trials counted the same, it is that of one that counted one more. */
export function errorOfCount(sum: number, squares: number, trials: number): number {
  return errorOfMean(sum, squares, trials, 1) || 1 / (trials + 1);
}

/** The standard error of a ratio of two sums over trials, by the delta method. */
export function errorOfRatio(
  [part, partSquares, products]: readonly [number, number, number],
  [whole, wholeSquares]: readonly [number, number],
  trials: number,
): number {
  const ratio = part / whole;
  const residuals = Math.max(partSquares - 2 * ratio * products + ratio * ratio * wholeSquares, 0);
  return trials < 2 ? Infinity : Math.sqrt((residuals * trials) / (trials - 1)) / whole;
}

/**
 * The standard error of the mean downtime in a span. Where no trial was ever up, it is that of one that always was. Where
 * none was down, it is that of one `outage`, and where few outages were failures it includes that of one as `long` as that.
 */
export function errorOfDowntime(
  row: SumsAtTime,
  trials: number,
  span: number,
  long: number,
  outage = span,
): number {
  if (trials > 1 && uptimeOf(row, trials, span) === 0) return span / (trials + 1);
  const error = errorOfMean(row.downtime, row.downtimeSquared, trials, outage);
  return row.failures >= FEW_FAILURES || row.downtime === 0
    ? error
    : Math.hypot(error, Math.min(long, span) / (trials + 1));
}

export function uptimeOf({ downtime }: SumsAtTime, trials: number, span: number): number {
  return downtime < (1 - ROUNDING) * trials * span ? trials * span - downtime : 0;
}
