// Variants of a system, compared by their mean lives. The rise in the mean is the integral of the rise in
// reliability. All such integrals share their panels, so the importances at each node are worked out only once,
// however many components and factors are tried.
import { getOrMake } from "../../collections/maps.js";
import { meanLife } from "../../distributions/mean-life.js";
import { FOREVER } from "../../distributions/survival.js";
import { integrate } from "../../numerics/quadrature.js";
import { sortedDistinct } from "../../numerics/search.js";
import { type Criterion, difference, type Estimate, type Score } from "./criterion.js";
import { type DecomposedSystem, ORIGINAL, type Variant } from "./decomposed-system.js";
import { Snapshot } from "./snapshot.js";

const TOLERANCE = 1e-12;
/** A plain difference of two means will do if its error is no larger a share of it. */
const MAX_CANCELLATION_ERROR = 1e-10;
const MAX_SPLITS = 200;
/** A panel spans so many of the times at which the mean lives needed the curves. */
const SAMPLES_PER_PANEL = 42;
/** Panels go on outwards by these distances in ln t, for what a reduction moves far. */
const OUTER_EDGES = [1, 3, 7, 15, 31, 63, 127, 255, 511, 1400];
/** About how wide, in ln t, the bulk of an integral is. */
const BULK = 4;
/** Snapshots are kept while their parts and modules number less than this: about 400 MB. */
const MAX_KEPT_EVENTS = 1.6e7;

export class MeanCriterion implements Criterion {
  private readonly scores = new WeakMap<Variant, Score>();
  private readonly snapshots = new Map<number, Snapshot>();
  /** In ln t. */
  private readonly edges: readonly number[];

  /** `goal` is the variant that others will be compared with, besides the system as it is. */
  constructor(
    private readonly decomposed: DecomposedSystem,
    goal: Variant,
  ) {
    const times: number[] = [];
    for (const variant of new Set([ORIGINAL, goal])) this.scores.set(variant, this.solve(variant, times));
    const sampled = sortedDistinct(times.filter((t) => t > 0 && t < FOREVER)).map(Math.log);
    const inner = sampled.filter((_, i) => i % SAMPLES_PER_PANEL === 0);
    const earlier = OUTER_EDGES.slice(0, 5).map((distance) => inner[0]! - distance);
    const later = OUTER_EDGES.map((distance) => Math.min(inner.at(-1)! + distance, Math.log(FOREVER)));
    const breaks = decomposed.curveOf(goal).breakpoints.map(Math.log);
    this.edges = inner.length === 0 ? [] : sortedDistinct([...earlier, ...inner, ...later, ...breaks]);
  }

  score(variant: Variant): Score {
    return getOrMake(this.scores, variant, () => this.fromBaseline(variant) ?? this.solve(variant));
  }

  rise(from: Variant, to: Variant, careful: boolean): Estimate {
    if (from.size === 0 && this.decomposed.isLocal(to) && this.isIntegrable(to))
      return this.integral(from, to);
    const plain = difference(this.score(from), this.score(to));
    const needsCare = careful && plain.error > MAX_CANCELLATION_ERROR * Math.abs(plain.value);
    return needsCare && this.isIntegrable(from) && this.isIntegrable(to) ? this.integral(from, to) : plain;
  }

  /** A change in a few parts needs no new pass over the structure. */
  private fromBaseline(variant: Variant): Score | undefined {
    if (!this.decomposed.isLocal(variant) || !this.isIntegrable(variant)) return undefined;
    const baseline = this.score(ORIGINAL);
    const { value, error } = this.integral(ORIGINAL, variant);
    return { value: baseline.value + value, accuracy: baseline.accuracy + error / (baseline.value + value) };
  }

  /** Whether the variant's whole curve lies within the panels. */
  private isIntegrable(variant: Variant): boolean {
    if (this.decomposed.indivisible || this.edges.length === 0) return false;
    return this.snapshotAt(FOREVER).score(variant).value === 0;
  }

  private integral(from: Variant, to: Variant): Estimate {
    let noise = 0;
    const integrand = (u: number) => {
      const t = Math.min(Math.exp(u), FOREVER);
      const { value, error } = this.snapshotAt(t).rise(from, to, true);
      noise = Math.max(noise, error * t);
      return value * t;
    };
    const tolerance = Math.max(TOLERANCE, this.decomposed.accuracy());
    const { value, error } = integrate(integrand, this.edges, { tolerance, maxSplits: MAX_SPLITS });
    return { value, error: error + BULK * noise };
  }

  /** The mean life. The times at which the curve was needed are added to `times`. */
  private solve(variant: Variant, times?: number[]): Score {
    const { decomposed } = this;
    const direct = decomposed.indivisible ? (variant.get(0) ?? decomposed.curves[0]!).mean?.() : undefined;
    if (direct !== undefined) return { value: direct, accuracy: decomposed.accuracyOf(variant) };
    const curve = decomposed.curveOf(variant);
    const at = (t: number) => {
      times?.push(t);
      return curve.at(t);
    };
    const tolerance = Math.max(TOLERANCE, decomposed.accuracyOf(variant));
    const { value, error } = meanLife({ at, breakpoints: curve.breakpoints }, { tolerance });
    return { value, accuracy: decomposed.accuracyOf(variant) + (error > 0 ? error / value : 0) };
  }

  private snapshotAt(t: number): Snapshot {
    const known = this.snapshots.get(t);
    if (known) return known;
    const snapshot = new Snapshot(this.decomposed, t);
    if (this.snapshots.size * this.decomposed.tree.parents.length < MAX_KEPT_EVENTS)
      this.snapshots.set(t, snapshot);
    return snapshot;
  }
}
