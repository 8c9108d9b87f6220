// The mean life ∫ R dt of any falling curve, at any time scale. The integral runs over u = ln(t / median),
// in panels that widen away from the median, more slowly on the side where R falls away. Because R falls, what lies
// past the last is bounded.
import { type Integral, integrateInBatches } from "../numerics/quadrature.js";
import { sortedDistinct } from "../numerics/search.js";
import { crossingsOf, cumulativeHazardOf, FOREVER, type SurvivalCurve, tableOf } from "./survival.js";

/** Past this many breakpoints, finding the ones that matter by bisection costs less than a panel for each. */
const MAX_BREAKPOINTS = 2000;
/**
 * A steep life can round off a kink so closely that a wide panel has no node there. Up to so many breakpoints get a
 * narrow panel on each side.
 */
const MAX_FLANKED = 16;
const FLANK = 3e-3;
/** The slope of −ln R in ln t up to which a panel of width 1 serves. */
const STEEP = 2;
const NARROWEST = 1e-4;
/** So many edges are tried at once, on a curve that takes batches. */
const EDGES_AT_ONCE = 8;

/** ∫ R dt past FOREVER, where any curve that is still above 0 is taken to follow a power law. */
function farTail(curve: SurvivalCurve): number {
  const { reliability, hazard } = curve.at(FOREVER);
  if (reliability === 0) return 0;
  // The hazard has more digits, but a chain that has settled may keep one of 1e-300, although its R falls no more.
  const [told, seen] = [hazard * FOREVER, Math.log2(curve.at(FOREVER / 2).reliability / reliability)];
  const power = Math.abs(told - seen) < 0.01 ? told : seen;
  return power > 1 + 1e-9 ? (reliability * FOREVER) / (power - 1) : Infinity;
}

/** The edges `next(0)`, `next(next(0))` and so on without end, each with R there. */
function* edgesOutwards(
  next: (u: number) => number,
  heightsAt: (us: readonly number[]) => ArrayLike<number>,
  batch: number,
): Generator<[u: number, height: number]> {
  for (let u = 0; ; ) {
    const us: number[] = [];
    while (us.length < batch) {
      u = next(u);
      us.push(u);
    }
    const heights = heightsAt(us);
    for (const [i, edge] of us.entries()) yield [edge, heights[i]!];
  }
}

interface MeanLifeOptions {
  /** Relative. The error estimate is cautious, so the default gives about 1e-13 on smooth curves. */
  readonly tolerance?: number;
  /** A time near the median, if one is known. */
  readonly guess?: number;
  /** Integrate only up to this time. */
  readonly until?: number;
}

export function meanLife(
  curve: SurvivalCurve,
  { tolerance = 1e-10, guess, until = Infinity }: MeanLifeOptions = {},
): Integral {
  const start = curve.at(0);
  if (start.reliability === 0 || until === 0) return { value: 0, error: 0 };
  const tail = until === Infinity ? farTail(curve) : 0;
  if (tail === Infinity) return { value: Infinity, error: 0 };

  const median = crossingsOf(curve, [cumulativeHazardOf(start) + Math.LN2], guess)[0]!;
  const pivot = Math.min(Math.max(median.time, 1 / FOREVER), until, FOREVER);
  const timeAt = (u: number) => (u < 600 ? pivot * Math.exp(u) : Math.exp(Math.log(pivot) + u));
  const heightsAt = (us: readonly number[]): ArrayLike<number> =>
    curve.reliabilities?.(us.map(timeAt)) ?? us.map((u) => curve.at(timeAt(u)).reliability);
  const batch = curve.reliabilities ? EDGES_AT_ONCE : 1;
  const negligible = 0.01 * tolerance * pivot * start.reliability;

  // Many units in a vote fail within a narrow span, and the first panels should be no wider than that.
  const steepness = pivot * (pivot === median.time ? median.hazard : tableOf(curve, [pivot]).hazard(0));
  const width = steepness > STEEP ? Math.max(STEEP / steepness, NARROWEST) : 1;
  const edges = [0];
  let head = 0;
  for (const [u, height] of edgesOutwards((u) => 3 * u - width, heightsAt, batch)) {
    edges.push(u);
    head = (timeAt(u) * (start.reliability + height)) / 2;
    if (!(timeAt(u) * (start.reliability - height) > negligible)) break;
  }
  const first = edges.at(-1)!;

  const last = Math.log(Math.min(until, FOREVER)) - Math.log(pivot);
  let reach = 0;
  let before = { time: pivot, height: start.reliability };
  for (const [u, height] of edgesOutwards((u) => Math.min(1.5 * u + 0.7 * width, last), heightsAt, batch)) {
    edges.push(u);
    if (before.height * (timeAt(u) - before.time) > negligible) reach = u;
    before = { time: timeAt(u), height };
    if (!(u < last && height > 0)) break;
  }
  if (curve.breakpoints.length <= MAX_BREAKPOINTS) {
    const offsets = curve.breakpoints.length <= MAX_FLANKED ? [-FLANK, 0, FLANK] : [0];
    for (const t of curve.breakpoints) edges.push(...offsets.map((offset) => Math.log(t / pivot) + offset));
  }

  const panels = sortedDistinct(edges.filter((u) => u >= first && u <= reach));
  const integrand = (us: readonly number[]) => {
    const heights = heightsAt(us);
    return us.map((u, i) => heights[i]! * timeAt(u));
  };
  const resolution = 4 * Number.EPSILON;
  const body = integrateInBatches(integrand, panels, { tolerance, absolute: tolerance * head, resolution });
  return { value: head + body.value + tail, error: body.error };
}
