// Turns a density that is costly to ask into pieces that are cheap, to one relative accuracy from its peak down to
// the least double. Kinks fade with each convolution, so one polynomial is first tried across many breakpoints.
import { remembering } from "../../../collections/remembering.js";
import { LimitError } from "../../../errors.js";
import type { Budget } from "../../../numerics/budget.js";
import { sortedDistinct } from "../../../numerics/search.js";
import { Axis } from "./axis.js";
import { POINTS, pointIn, roughnessOf } from "./chebyshev.js";
import { edgesOf, instantOf, LEAST_OFFSET } from "./instant.js";
import type { Measure } from "./measure.js";
import { allowanceOf, FLOOR, noiseOf, type Panel, Panels, TOLERANCE } from "./panels.js";
import { GradedPiece, type Peak, type Piece, PlainPiece } from "./piece.js";

const MAX_BREAKPOINTS = 20_000;
/** How often a plain piece is halved before the stretch is graded instead. */
const PLAIN_DEPTH = 4;
/** A panel this narrow is kept however rough it is, and its roughness shows in the error. */
const LEAST_WIDTH = 1e-9;
/** A sample of a density costs about as much as this many evaluations of an integrand, besides its own integrals. */
const SAMPLE_COST = 10;

type Sampler = (x: number) => number;

function panelOf(f: Sampler, from: number, to: number): Panel {
  return { from, to, values: new Float64Array(POINTS).map((_, i) => f(pointIn(from, to, i))) };
}

/** Evaluates f once at each x, and charges for every call. */
function metered(f: Sampler, budget: Budget): Sampler {
  const known = remembering(f);
  return (x) => {
    budget.spend(SAMPLE_COST);
    return known(x);
  };
}

function plainPanels(f: Sampler, from: number, to: number, depth: number): Panel[] | undefined {
  const panel = panelOf(f, from, to);
  if (roughnessOf(panel.values) <= TOLERANCE) return [panel];
  if (depth === 0) return undefined;
  const left = plainPanels(f, from, (from + to) / 2, depth - 1);
  const right = left && plainPanels(f, (from + to) / 2, to, depth - 1);
  return right && [...left, ...right];
}

/** One plain piece from the first of the edges to the last, if one follows the density between all of them. */
function plainPiece(measure: Measure, edges: readonly number[], budget: Budget): Piece | undefined {
  const [from, to] = [edges[0]!, edges.at(-1)!];
  const width = to - from;
  if (width === Infinity) return undefined;
  const f = metered((share) => {
    const distance = Math.max(width * Math.min(share, 1 - share), LEAST_OFFSET);
    return measure.logDensity(
      share < 0.5 ? { anchor: from, offset: distance } : { anchor: to, offset: -distance },
    );
  }, budget);
  if (!(Math.abs(f(0) - f(1e-6)) + Math.abs(f(1) - f(1 - 1e-6)) < 0.01)) return undefined;

  const list = plainPanels(f, 0, 1, edges.length === 2 ? PLAIN_DEPTH : 0);
  if (!list) return undefined;
  const piece = new PlainPiece(from, to, new Panels(list));
  const agrees = (t: number) =>
    t <= from ||
    t >= to ||
    Math.abs(piece.logDensity(t - from) - measure.logDensity(instantOf(t))) <= TOLERANCE;
  const follows =
    edges.slice(1).every((edge, i) => agrees(0.6 * edge + 0.4 * edges[i]!)) &&
    measure.peaks.every(({ time }) => agrees(time));
  return follows ? piece : undefined;
}

/** Values of u to start from: the peaks, and steps that grow away from them to both ends of the axis. */
function initialGrid(axis: Axis, peaks: readonly Peak[]): number[] {
  const points: number[] = [];
  let previous: Peak | undefined;
  for (const peak of peaks
    .filter(({ time }) => time > axis.from && time < axis.to)
    .sort((a, b) => a.time - b.time)) {
    if (previous && peak.time - previous.time < 3 * Math.min(peak.spread, previous.spread)) continue;
    points.push(axis.coordinate(Math.log(peak.time - axis.from), Math.log(axis.to - peak.time)));
    previous = peak;
  }
  if (axis.to < Infinity) points.push(0);
  else if (points.length === 0) points.push(Math.log(axis.from || 1));
  const [low, high] = [Math.min(...points), Math.max(...points)];
  for (let step = 2; step < 1000; step *= 3) points.push(low - step, high + step);
  return sortedDistinct([axis.first, axis.last, ...points.filter((u) => u > axis.first && u < axis.last)]);
}

/** A point just past the floor, between one above it and one below. */
function floorCrossing(f: Sampler, above: number, below: number): number {
  while (Math.abs(above - below) > LEAST_WIDTH) {
    if (f(below) > FLOOR - 12) return below;
    const middle = (above + below) / 2;
    if (f(middle) > FLOOR) above = middle;
    else below = middle;
  }
  return above;
}

/** What stands for a panel that lies below the floor, between two that do not. */
export function emptyPanel(from: number, to: number): Panel {
  return { from, to, values: new Float64Array(POINTS).fill(FLOOR - 50) };
}

function gradedPanels(f: Sampler, axis: Axis, from: number, to: number): Panel[] {
  const panel = panelOf(f, from, to);
  const top = Math.max(...panel.values);
  if (top < FLOOR) return [emptyPanel(from, to)];
  const roughness = roughnessOf(panel.values);
  const noise = roughness < Infinity ? noiseOf(panel) : 0;
  if (roughness <= allowanceOf(axis, from, to, top) + noise || to - from < LEAST_WIDTH) {
    return [roughness < Infinity ? panel : emptyPanel(from, to)];
  }
  const middle = pointIn(from, to, (POINTS - 1) / 2);
  return [...gradedPanels(f, axis, from, middle), ...gradedPanels(f, axis, middle, to)];
}

/** The piece of the panels that rise above the floor and those between them, if there are any. */
export function gradedPieceOf(axis: Axis, list: readonly Panel[]): Piece[] {
  const counts = ({ values }: Panel) => values.some((value) => value >= FLOOR);
  const kept = list.slice(list.findIndex(counts), list.findLastIndex(counts) + 1);
  return kept.length > 0 ? [new GradedPiece(axis, new Panels(kept))] : [];
}

function gradedPiece(measure: Measure, axis: Axis, budget: Budget): Piece[] {
  const f = metered((u) => measure.logDensity(axis.instantAt(u)) + axis.logPaceAt(u), budget);
  const grid = initialGrid(axis, measure.peaks);
  const first = grid.findIndex((u) => f(u) > FLOOR);
  if (first < 0) return [];
  const last = grid.findLastIndex((u) => f(u) > FLOOR);
  const edges = grid.slice(first, last + 1);
  if (first > 0) edges.unshift(floorCrossing(f, grid[first]!, grid[first - 1]!));
  if (last + 1 < grid.length) edges.push(floorCrossing(f, grid[last]!, grid[last + 1]!));
  return gradedPieceOf(
    axis,
    edges.slice(1).flatMap((to, i) => (to > edges[i]! ? gradedPanels(f, axis, edges[i]!, to) : [])),
  );
}

function piecesOver(measure: Measure, edges: readonly number[], budget: Budget): Piece[] {
  const plain = plainPiece(measure, edges, budget);
  if (plain) return [plain];
  if (edges.length === 2) return gradedPiece(measure, new Axis(edges[0]!, edges[1]!), budget);
  const middle = edges.length >> 1;
  return [edges.slice(0, middle + 1), edges.slice(middle)].flatMap((half) =>
    piecesOver(measure, half, budget),
  );
}

/** The density of the measure, in ascending order. Where it is 0 there is no piece. */
export function tabulate(measure: Measure, budget: Budget): Piece[] {
  const edges = edgesOf(measure.breakpoints);
  if (edges.length > MAX_BREAKPOINTS)
    throw new LimitError(`its curve has more than ${MAX_BREAKPOINTS} kinks`);
  return piecesOver(measure, [...edges, Infinity], budget);
}
