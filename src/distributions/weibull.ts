import { logGamma } from "../numerics/gamma.js";
import { ClosedFormLifetime } from "./lifetime.js";

/** Also where the ratio itself would overflow or lose digits. */
function powerOfRatio(t: number, scale: number, power: number): number {
  const ratio = t / scale;
  if (t === 0 || power === 0 || (ratio > 1e-300 && ratio < Infinity)) return ratio ** power;
  return Math.exp(power * (Math.log(t) - Math.log(scale)));
}

/** H(t) = ((t − location) / scale)^shape, and 0 before `location`. */
export class Weibull extends ClosedFormLifetime {
  override readonly breakpoints: readonly number[];

  constructor(
    readonly shape: number,
    readonly scale: number,
    readonly location = 0,
  ) {
    super();
    this.breakpoints = location > 0 ? [location] : [];
  }

  hazard(t: number): number {
    const { shape, scale, location } = this;
    if (t < location) return 0;
    const power = powerOfRatio(t - location, scale, shape - 1);
    if (t === location || (power > 1e-300 && power < Infinity)) return (shape / scale) * power;
    return Math.exp(Math.log(shape / scale) + (shape - 1) * (Math.log(t - location) - Math.log(scale)));
  }

  hazardOver(age: number, duration: number): number {
    const worn = age - this.location;
    const after = this.hazardAfter(worn + duration);
    return worn > 0 ? -after * Math.expm1(-this.shape * Math.log1p(duration / worn)) : after;
  }

  durationFor(age: number, hazard: number): number {
    const worn = age - this.location;
    const before = this.hazardAfter(worn);
    if (hazard < 1e3 * before) return worn * Math.expm1(Math.log1p(hazard / before) / this.shape);
    return this.scale * (before + hazard) ** (1 / this.shape) - worn;
  }

  override mean(): number {
    return this.location + this.scale * Math.exp(logGamma(1 + 1 / this.shape));
  }

  /** The cumulative hazard at a time counted from `location`. */
  private hazardAfter(wear: number): number {
    return wear > 0 ? powerOfRatio(wear, this.scale, this.shape) : 0;
  }
}
