// The errors that a panel may have. Each method gives the estimated error over that allowed.
import { roughnessOf } from "./polynomial.js";

/** Of the cautious estimate of a fit's error. The error itself is about a tenth of it. */
export const TOLERANCE = 4e-8;
/** Of the balance of a stage. */
const BALANCE = 2e-9;

export class Allowance {
  /** The share of the width to which a time in the panel is known. */
  private readonly rounding: number;

  constructor(
    readonly from: number,
    readonly to: number,
  ) {
    this.rounding = (Number.EPSILON * to) / (to - from);
  }

  /** An error is small beside the `size` of its own flow, or else its mass is small beside a `chance`. */
  ofFit(values: readonly number[], size: number, chance: number): number {
    const asMass = (TOLERANCE * chance) / (this.to - this.from);
    return roughnessOf(values) / ((TOLERANCE + 16 * this.rounding) * size + asMass + Number.MIN_VALUE);
  }

  ofBalance(missed: number, flowed: number, chance: number): number {
    return Math.abs(missed) / ((BALANCE + this.rounding) * flowed + BALANCE * chance);
  }
}
