// Roots: of any function within a bracket, and of an increasing one anywhere on the positive axis.
import { ConvergenceError } from "../errors.js";

/**
 * A zero of f between a and b, where its signs differ, by Chandrupatla's method: inverse quadratic
 * interpolation where the last three points make that safe, and bisection elsewhere. `tolerance` is relative.
 */
export function findRoot(f: (x: number) => number, a: number, b: number, tolerance = 1e-14): number {
  let fa = f(a);
  let fb = f(b);
  if (fa === 0) return a;
  if (fb === 0) return b;
  if (Math.sign(fa) !== -Math.sign(fb)) throw new ConvergenceError(`no root is bracketed by ${a} and ${b}`);

  for (let share = 0.5; ; ) {
    const x = a + share * (b - a);
    const fx = f(x);
    if (Number.isNaN(fx))
      throw new ConvergenceError(`the function whose root is sought has no value at ${x}`);
    const sameSide = Math.sign(fx) === Math.sign(fa);
    const [c, fc] = sameSide ? [a, fa] : [b, fb];
    if (!sameSide) [b, fb] = [a, fa];
    [a, fa] = [x, fx];

    const best = Math.abs(fa) < Math.abs(fb) ? a : b;
    const leastShare = ((tolerance + Number.EPSILON) * Math.abs(best) + Number.MIN_VALUE) / Math.abs(b - a);
    if (fx === 0 || leastShare >= 0.5) return best;

    const xi = (a - b) / (c - b);
    const phi = (fa - fb) / (fc - fb);
    share =
      phi ** 2 < xi && (1 - phi) ** 2 < 1 - xi
        ? (fa / (fb - fa)) * (fc / (fb - fc)) + ((c - a) / (b - a)) * (fa / (fc - fa)) * (fb / (fc - fb))
        : 0.5;
    share = Math.min(1 - leastShare, Math.max(leastShare, share));
  }
}

export interface ValueAndSlope {
  readonly value: number;
  readonly slope: number;
}

const SMALLEST = 1e-320;
const LARGEST = 1e308;
const NEWTON_STEPS = 40;

/**
 * Seeks the least x > 0 at which a non-negative, non-decreasing f reaches `target`, or Infinity if it never does.
 * Newton's method on log-log axes, where power laws are straight, inside a bracket that lets f have
 * jumps and flat stretches. `guess` may be any number of decades off.
 */
export class Inversion {
  /** Where f is wanted next, and in the end the answer. */
  x: number;
  private low = 0;
  private high = Infinity;
  private stride = 2;
  private steps = 0;

  constructor(
    private readonly target: number,
    guess: number,
  ) {
    this.x = guess > 0 && guess < LARGEST ? guess : 1;
  }

  /** Takes f and its slope at `x`, and tells whether the search has ended. */
  take(value: number, slope: number): boolean {
    const { x, target } = this;
    if (value >= target) this.high = x;
    else this.low = x;
    const { low, high } = this;
    if (low >= LARGEST) return this.end(Infinity);
    if (high <= SMALLEST) return this.end(0);

    const residual = Math.log(target / value);
    const step = residual * (value / (x * slope));
    const newton = x * Math.exp(step);
    if (Math.abs(residual) < 1e-9 && Math.abs(step) < 1e-9) return this.end(newton);

    const open = low === 0 || high === Infinity;
    const trusted = this.steps++ < NEWTON_STEPS && (!open || Math.abs(step) < 8 * Math.log(this.stride));
    if (trusted && newton > low && newton < high) {
      this.x = newton;
    } else if (open) {
      this.stride *= this.stride;
      this.x = low === 0 ? Math.max(x / this.stride, SMALLEST) : Math.min(x * this.stride, LARGEST);
    } else {
      this.x = high > 2 * low ? Math.sqrt(low) * Math.sqrt(high) : low + (high - low) / 2;
      if (this.x <= low || this.x >= high) return this.end(high);
    }
    return false;
  }

  private end(answer: number): true {
    this.x = answer;
    return true;
  }
}

/** An `Inversion`, run to its end. */
export function invertIncreasing(f: (x: number) => ValueAndSlope, target: number, guess: number): number {
  const search = new Inversion(target, guess);
  for (;;) {
    const { value, slope } = f(search.x);
    if (search.take(value, slope)) return search.x;
  }
}
