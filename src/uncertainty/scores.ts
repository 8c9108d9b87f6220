// Every draw starts as a standard normal score. A distribution is a table of its quantiles at evenly spaced scores.
import { once } from "../collections/remembering.js";
import { normalCumulativeHazard } from "../numerics/normal.js";

/** One score in 10¹⁰ lies further out, and is taken at this. */
const REACH = 6.5;
const PER_SCORE = 0.5 / REACH;
const PER_UNIT = 32;
const CELLS = 2 * REACH * PER_UNIT;

/** −ln P(Z > z) at the scores of a table. */
export const scoreHazards = /* @__PURE__ */ once(() =>
  Float64Array.from({ length: CELLS + 1 }, (_, i) => normalCumulativeHazard(i / PER_UNIT - REACH)),
);

/** Where a score lies among so many even cells. */
export function placeOf(score: number, cells: number): number {
  const place = (score * PER_SCORE + 0.5) * cells;
  return place < 0 ? 0 : place < cells ? place : cells - 1e-9;
}

export function quantilesAt(table: Float64Array, scores: Float64Array, out: Float64Array): void {
  for (let i = 0, cells = table.length - 1; i < scores.length; i++) {
    const place = placeOf(scores[i]!, cells);
    const cell = place | 0;
    out[i] = table[cell]! + (place - cell) * (table[cell + 1]! - table[cell]!);
  }
}

/** A density is followed until its logarithm has fallen by this. */
const DROP = 20;
/** How far that logarithm may bend away from a straight line within a step, near the peak. */
const BEND = 0.015;
/** A step is a parabola, which is then taken as so many straight pieces. */
const PIECES = 8;
const MAX_STEPS = 2000;

export interface Search {
  /** Near the peak. */
  readonly start: number;
  /** About the width of the peak. */
  readonly stride: number;
  /** The longest step near the peak. */
  readonly longest?: number;
  readonly limits?: readonly [number, number];
}

export interface Density {
  readonly logMass: number;
  readonly peak: number;
  quantiles(): Float64Array;
}

type Point = readonly [x: number, log: number];

/** The points from the start to one side, or undefined if the density does not die away there. */
function follow(logDensity: (x: number) => number, from: Point, side: number, search: Search) {
  const { stride, longest = Infinity, limits: [least, most] = [-1e30, 1e30] } = search;
  const points: Point[] = [];
  let [x, log] = from;
  for (let steps = 0, top = log, step = (side * stride) / 4; log > top - DROP; steps++) {
    const slack = 1 + (top - log) / 2;
    step = side * Math.min(Math.abs(step), longest * slack);
    if (steps > MAX_STEPS || x + step < least || x + step > most) return undefined;
    const far = logDensity(x + step);
    const bend = logDensity(x + step / 2) - (log + far) / 2;
    if (!(Math.abs(bend) <= BEND * slack)) {
      step /= 2;
      continue;
    }
    for (let piece = 1, share = 1 / PIECES; piece <= PIECES; share = ++piece / PIECES)
      points.push([x + share * step, log + share * (far - log + 4 * bend * (1 - share))]);
    [x, log, top] = [x + step, far, Math.max(top, far)];
    step *= Math.min(0.8 * Math.sqrt((BEND * slack) / Math.abs(bend)), 2);
  }
  return points;
}

/** A density with one peak, from its logarithm up to a constant. Undefined if it has no finite integral. */
export function densityOf(logDensity: (x: number) => number, search: Search): Density | undefined {
  const start: Point = [search.start, logDensity(search.start)];
  const left = Number.isFinite(start[1]) && follow(logDensity, start, -1, search);
  const right = left && follow(logDensity, start, 1, search);
  if (!right) return undefined;
  const points = [...left.reverse(), start, ...right];
  const [peak, top] = points.reduce((best, point) => (point[1] > best[1] ? point : best));
  const pieces = points.slice(1).map(([end, last], i) => {
    const [x, log] = points[i]!;
    const [width, rise] = [end - x, last - log || 1e-100];
    return { x, width, rise, mass: (width * Math.exp(log - top) * Math.expm1(rise)) / rise };
  });
  const total = pieces.reduce((sum, { mass }) => sum + mass, 0);
  const quantiles = () => {
    let [i, before] = [0, 0];
    return scoreHazards().map((hazard) => {
      const wanted = -total * Math.expm1(-hazard);
      while (i < pieces.length - 1 && before + pieces[i]!.mass < wanted) before += pieces[i++]!.mass;
      const { x, width, rise, mass } = pieces[i]!;
      return x + (width * Math.log1p(Math.min((wanted - before) / mass, 1) * Math.expm1(rise))) / rise;
    });
  };
  return { logMass: top + Math.log(total), peak, quantiles };
}
