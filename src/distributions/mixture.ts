import { logSum } from "../numerics/logarithms.js";
import { invertIncreasing } from "../numerics/roots.js";
import { Lifetime } from "./lifetime.js";

/** A unit is of the first kind with the chance `share`, and else of the second. */
export class Mixture extends Lifetime {
  constructor(
    private readonly share: number,
    private readonly first: Lifetime,
    private readonly second: Lifetime,
  ) {
    super();
  }

  cumulativeHazard(t: number): number {
    const { share } = this;
    const [a, b] = [this.first.cumulativeHazard(t), this.second.cumulativeHazard(t)];
    const failed = -share * Math.expm1(-a) - (1 - share) * Math.expm1(-b);
    return failed < 0.5 ? -Math.log1p(-failed) : -logSum(Math.log(share) - a, Math.log1p(-share) - b);
  }

  /** The mean of the two hazards over the units that are left. */
  hazard(t: number): number {
    const { share, first, second } = this;
    const odds = (share / (1 - share)) * Math.exp(second.cumulativeHazard(t) - first.cumulativeHazard(t));
    if (Number.isNaN(odds)) return Math.min(first.hazard(t), second.hazard(t));
    const part = (life: Lifetime, against: number) =>
      against < Infinity ? life.hazard(t) / (1 + against) : 0;
    return part(first, 1 / odds) + part(second, odds);
  }

  timeAt(cumulativeHazard: number): number {
    const guess = Math.min(this.first.timeAt(cumulativeHazard), this.second.timeAt(cumulativeHazard));
    if (cumulativeHazard === 0 || guess === Infinity) return guess;
    const at = (t: number) => ({ value: this.cumulativeHazard(t), slope: this.hazard(t) });
    return invertIncreasing(at, cumulativeHazard, guess || 1);
  }

  override mean(): number {
    return this.share * this.first.mean() + (1 - this.share) * this.second.mean();
  }
}
