// Variants of a system, compared at one time. The work for each grows with the parts that differ, not with the system.
import { remembering } from "../../collections/remembering.js";
import { cumulativeHazardOf } from "../../distributions/survival.js";
import type { Probability } from "../../exact/sensitivity.js";
import { Baseline, type Change, scaled } from "./baseline.js";
import { type Criterion, difference, type Estimate, type Score } from "./criterion.js";
import { type DecomposedSystem, ORIGINAL, type PartCurve, type Variant } from "./decomposed-system.js";

/** A plain difference of two reliabilities will do if its error is no larger a share of it. */
const MAX_CANCELLATION_ERROR = 1e-11;

function scoreOf({ reliability, unreliability }: Probability, accuracy: number): Score {
  return { value: reliability, complement: unreliability, accuracy };
}

export class Snapshot implements Criterion {
  private readonly baseline: Baseline;
  /** The relative error of the system as it is. */
  private readonly accuracy: number;

  constructor(
    private readonly decomposed: DecomposedSystem,
    private readonly time: number,
  ) {
    this.baseline = new Baseline(decomposed.tree, decomposed.curves.map(this.reader()));
    this.accuracy = decomposed.accuracyOf(ORIGINAL);
  }

  score(variant: Variant): Score {
    const read = this.reader();
    const points = new Map<number, Probability>();
    let { accuracy } = this;
    for (const [index, curve] of variant) {
      points.set(index, read(curve));
      accuracy = Math.max(accuracy, curve.accuracy());
    }
    return scoreOf(this.baseline.systemWith(points), this.decomposed.recordAccuracy(accuracy));
  }

  rise(from: Variant, to: Variant, careful: boolean): Estimate {
    if (from.size === 0 && to.size === 1) return this.riseByOne(to);
    if (from.size > 0 || !this.decomposed.isLocal(to)) {
      const plain = difference(this.score(from), this.score(to));
      if (!careful || plain.error <= MAX_CANCELLATION_ERROR * Math.abs(plain.value)) return plain;
    }
    const read = this.reader();
    const changes = new Map<number, Change>();
    for (const index of new Set([...from.keys(), ...to.keys()])) {
      changes.set(index, this.changeOf(index, from.get(index), to.get(index), read));
    }
    return this.baseline.riseBy(changes);
  }

  /**
   * The cumulative hazard that a part must have for the system to meet a goal. The goal lies `needed` above the
   * system as it is, and `surplus` below the system in which the part is perfect.
   */
  hazardToMeet(index: number, needed: number, surplus: number): number {
    const importance = this.baseline.importanceOf(index);
    return cumulativeHazardOf({
      reliability: this.baseline.pointOf(index).reliability + needed / importance,
      unreliability: surplus / importance,
    });
  }

  /** The commonest case, which a ranking by the mean life meets thousands of times for each component. */
  private riseByOne(variant: Variant): Estimate {
    const index = variant.keys().next().value!;
    const importance = this.baseline.importanceOf(index);
    if (importance === 0) return { value: 0, error: 0 };
    const change = this.changeOf(index, undefined, variant.get(index), (curve) => curve.at(this.time));
    return scaled(change, importance);
  }

  /** Evaluates a curve that several parts share only once. */
  private reader(): (curve: PartCurve) => Probability {
    return remembering((curve: PartCurve) => curve.at(this.time));
  }

  /** Where a curve is undefined, the part is as it is. */
  private changeOf(
    index: number,
    before: PartCurve | undefined,
    after: PartCurve | undefined,
    read: (curve: PartCurve) => Probability,
  ): Change {
    const { decomposed, baseline } = this;
    const from = before ? read(before) : baseline.pointOf(index);
    const to = after ? read(after) : baseline.pointOf(index);
    if (before === after) return { from, to, value: 0, error: 0 };
    const accuracyOf = (curve = decomposed.curves[index]!) => decomposed.recordAccuracy(curve.accuracy());
    const { value, error } = difference(scoreOf(from, accuracyOf(before)), scoreOf(to, accuracyOf(after)));
    return { from, to, value, error };
  }
}
