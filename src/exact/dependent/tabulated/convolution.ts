// The density ∫ g(s) f(t − carry · s) ds of a handover, taken for each pair of pieces over the range that both cover.
// That range changes its form only at breakpoints of t, so its distances to the pieces' ends follow exactly from an
// instant's offset, and a density that is infinite at an end costs no accuracy.
import type { Budget } from "../../../numerics/budget.js";
import { logSum } from "../../../numerics/logarithms.js";
import { type Instant, since } from "./instant.js";
import type { LifeTable } from "./life-table.js";
import { logIntegral, logIntegralOverLine } from "./log-integral.js";
import type { Piece } from "./piece.js";

export interface Handover {
  /** Of either sign, with carry + wear > 0. */
  readonly carry: number;
  readonly wear: number;
}

/** A range of s within a piece of each life. The gaps run from its low and high end to those of each piece, in s. */
interface Overlap {
  readonly length: number;
  readonly firstLow: number;
  readonly firstHigh: number;
  readonly secondLow: number;
  readonly secondHigh: number;
}

function overlapOf(first: Piece, second: Piece, { carry, wear }: Handover, at: Instant): Overlap | undefined {
  const xLow = carry > 0 ? second.to : second.from;
  const xHigh = carry > 0 ? second.from : second.to;
  // How far past s lies the point at which the second life has length x.
  const past = (s: number, x: number) => since(at, carry * s + x) / carry;
  const reach = Math.min(-past(first.to, xLow), past(first.from, xHigh));
  if (!(reach > 0)) return undefined;

  const pace = carry + wear;
  // The second life is used up in waiting where s passes t / pace: the cut.
  const cutPast = (s: number) => (wear > 0 ? since(at, pace * s) / pace : Infinity);
  const cutPastLength = (x: number) =>
    wear > 0 ? (-wear * since(at, (pace * x) / wear)) / pace / carry : Infinity;

  const widths = Math.min(first.to - first.from, (second.to - second.from) / Math.abs(carry));
  const length = Math.min(reach, widths, cutPast(first.from), cutPastLength(xLow));
  if (!(length > 0 && length < Infinity)) return undefined;
  const [low, high] = [past(first.from, xLow), past(first.to, xHigh)];
  return {
    length,
    firstLow: Math.max(0, low),
    secondLow: Math.max(0, -low),
    firstHigh: first.to < Infinity ? Math.max(0, -high, -cutPast(first.to)) : Infinity,
    secondHigh: xHigh < Infinity ? Math.max(0, high, -cutPastLength(xHigh)) : Infinity,
  };
}

/** Where neither density comes near an end at which it is singular, s itself is the variable. */
function plainIntegral(first: Piece, second: Piece, carry: number, overlap: Overlap, budget: Budget): number {
  const { length, firstLow, firstHigh, secondLow, secondHigh } = overlap;
  const f = (share: number) => {
    budget.spend(1);
    const [low, high] = [length * share, length * (1 - share)];
    const [x, y] = [carry * (secondHigh + high), carry * (secondLow + low)];
    const own = carry > 0 ? second.logDensity(x, y) : second.logDensity(-y, -x);
    return first.logDensity(firstLow + low, firstHigh + high) + own;
  };
  const edges = [
    0,
    ...peaksWithin(first, second, carry, overlap, 0.05 * length).map(({ low }) => low / length),
    1,
  ];
  return Math.log(length) + logIntegral(f, edges, Math.max(...edges.map(f)));
}

/** The variable is v = ln(low / high), of the distances to the ends of the range: power laws there decay as e^−|v|. */
function gradedIntegral(
  first: Piece,
  second: Piece,
  carry: number,
  overlap: Overlap,
  budget: Budget,
): number {
  const logLength = Math.log(overlap.length);
  const logCarry = Math.log(Math.abs(carry));
  const firstLow = Math.log(overlap.firstLow);
  const firstHigh = Math.log(overlap.firstHigh);
  const secondLow = Math.log(overlap.secondLow);
  const secondHigh = Math.log(overlap.secondHigh);
  const f = (v: number) => {
    budget.spend(1);
    const low = logLength - logSum(0, -v);
    const high = low - v;
    const x = logCarry + logSum(secondHigh, high);
    const y = logCarry + logSum(secondLow, low);
    const own = carry > 0 ? second.logDensityFromLogs(x, y) : second.logDensityFromLogs(y, x);
    return first.logDensityFromLogs(logSum(firstLow, low), logSum(firstHigh, high)) + own + low + high;
  };
  const peaks = peaksWithin(first, second, carry, overlap, Infinity).map(({ low, high }) =>
    Math.log(low / high),
  );
  return logIntegralOverLine(f, [0, ...peaks]) - logLength;
}

/** Where the peaks narrower than `widest` make the integrand high, by the distances from the ends of the range. */
function peaksWithin(first: Piece, second: Piece, carry: number, overlap: Overlap, widest: number) {
  const { length } = overlap;
  const found: { low: number; high: number }[] = [];
  const add = ({ from, peaks }: Piece, scale: number, gap: number, fromLow: boolean) => {
    for (const peak of peaks) {
      const spread = peak.spread / scale;
      const near = (peak.time - from) / scale - gap;
      const outside = Math.max(-near, near - length);
      if (spread >= Math.min(widest, 0.2 * length) || (outside >= 0 && peaks.length === 1)) continue;
      // The flank of a second peak outside the range rises behind a valley, to its highest just inside the end.
      const inset = outside < 0 ? 0 : spread / (1 + outside / spread);
      const [a, b] =
        outside < 0 ? [near, length - near] : near > 0 ? [length - inset, inset] : [inset, length - inset];
      if (a > 0 && b > 0) found.push(fromLow ? { low: a, high: b } : { low: b, high: a });
    }
  };
  add(first, 1, overlap.firstLow, true);
  add(second, Math.abs(carry), carry > 0 ? overlap.secondHigh : overlap.secondLow, carry < 0);
  return found.sort((a, b) => a.low - b.low);
}

export function logConvolution(
  first: LifeTable,
  second: LifeTable,
  handover: Handover,
  at: Instant,
  budget: Budget,
): number {
  let sum = -Infinity;
  budget.spend((first.pieces.length * second.pieces.length) / 4);
  for (const a of first.pieces) {
    for (const b of second.pieces) {
      const overlap = overlapOf(a, b, handover, at);
      if (!overlap) continue;
      const smooth = (piece: Piece, low: number, high: number) =>
        piece.plain || Math.min(low, high) > overlap.length / 8;
      const plain =
        smooth(a, overlap.firstLow, overlap.firstHigh) && smooth(b, overlap.secondLow, overlap.secondHigh);
      sum = logSum(sum, (plain ? plainIntegral : gradedIntegral)(a, b, handover.carry, overlap, budget));
    }
  }
  return sum;
}
