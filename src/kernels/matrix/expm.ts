// The matrix exponential by scaling and squaring: e^A = (e^(A/2^s))^(2^s).
//
// Plain squaring loses the slow parts of a stiff matrix, since 1 + 2⁻ˢ·a rounds a away. So the matrix is held
// as S + E, where S is diagonal with a 1 wherever the entry has not yet fallen under one half, and 0
// elsewhere. What is known exactly is put back at each step: the diagonal outside the core, and a generator's
// row sums. Where a square is far smaller than its factors, as happens far from normality, rounding errors can
// grow without bound; the result must then agree with two others that were rounded otherwise,
// or else is found again in twice the precision.
import { LimitError } from "../../errors.js";
import { applyBalance, type Balance, isolate, undoBalance, withScales } from "./balance.js";
import { extendedExpm } from "./extended.js";
import type { DenseLoops } from "./loops.js";
import { addNoise } from "./noise.js";
import { allFinite } from "./scaling.js";
import { halvingsToGain, MAX_TAYLOR_NORM, taylorIncrement } from "./taylor.js";

/** A diagonal entry of E over this size is neither still to start nor decayed, so each squaring doubles its error. */
const ACTIVE = 2 ** -12;
/** After this many doublings, rounding errors may have reached a hundredth of the result. */
const MAX_DOUBLINGS = 46;
/** A normal matrix has ‖X‖² ≤ n·‖X²‖. Past this many times that, squaring has cancelled. */
const CANCELLED = 8;
/** Results that differ by no more than this share need no more care, and those past the second are refused. */
const NEGLIGIBLE_ERROR = 1e-13;
const MAX_ERROR = 1e-8;
/** Twice the precision takes some seconds at this size. */
const MAX_EXTENDED_SIZE = 100;

/** Whether A is the generator of a Markov chain, up to the rounding of its diagonal. */
function isGenerator(a: Float64Array, n: number): boolean {
  for (let i = 0; i < n; i++) {
    let outflow = 0;
    let terms = 0;
    for (let j = 0; j < n; j++) {
      const rate = j === i ? 0 : a[i * n + j]!;
      if (rate < 0) return false;
      if (rate > 0) terms++;
      outflow += rate;
    }
    if (!(Math.abs(outflow + a[i * n + i]!) <= -a[i * n + i]! * Number.EPSILON * Math.sqrt(terms)))
      return false;
  }
  return true;
}

/** S + E, the exponential of a growing fraction of a balanced matrix. */
class Power {
  hasCancelled = false;
  /** Of E. */
  private norm: number;
  private readonly n: number;
  private readonly ones: number[];
  private readonly doublings: number[];

  constructor(
    private readonly loops: DenseLoops,
    private readonly balance: Balance,
    private excess: Float64Array,
    private spare: Float64Array,
  ) {
    this.n = balance.order.length;
    this.norm = loops.norm(excess, this.n);
    this.ones = balance.order.map(() => 1);
    this.doublings = balance.order.map(() => 0);
  }

  /** (S + E)² = S + (S·E + E·S + E²) */
  square(): void {
    const { n, ones, excess, spare } = this;
    this.loops.combine(spare, [2], [excess]);
    for (let i = ones.indexOf(0); i >= 0; i = ones.indexOf(0, i + 1)) {
      for (let j = 0; j < n; j++) {
        spare[i * n + j]! -= excess[i * n + j]!;
        spare[j * n + i]! -= excess[j * n + i]!;
      }
    }
    this.loops.addProduct(spare, excess, excess, n, n, n);
    this.excess = spare;
    this.spare = excess;
    const before = this.norm;
    this.norm = this.loops.norm(spare, n);
    this.hasCancelled ||= before ** 2 > CANCELLED * n * (1 + this.norm);
  }

  /**
   * Drops the ones of entries that have fallen, and sets those outside the core from the diagonal of
   * fraction·A.
   */
  settleDiagonal(a: Float64Array, fraction: number): void {
    const { n, ones, excess } = this;
    const { order, start, end } = this.balance;
    for (let i = 0; i < n; i++) {
      if (ones[i] === 1 && excess[i * n + i]! < -0.5) {
        ones[i] = 0;
        excess[i * n + i]!++;
      }
      if (i >= start && i < end) continue;
      const exponent = fraction * a[order[i]! * (n + 1)]!;
      excess[i * n + i] = ones[i] === 1 ? Math.expm1(exponent) : Math.exp(exponent);
    }
  }

  /** Makes each row add up to 1. */
  conserveProbability(): void {
    const { n, ones, excess } = this;
    for (let i = 0; i < n; i++) {
      if (ones[i] === 1) excess[i * n + i] = 0;
      let sum = 0;
      for (let j = 0; j < n; j++) sum += excess[i * n + j]!;
      if (ones[i] === 1) excess[i * n + i] = -sum;
      else for (let j = 0; j < n; j++) excess[i * n + j]! /= sum;
    }
  }

  checkSensitivity(): void {
    const { n, doublings, excess } = this;
    for (let i = this.balance.start; i < this.balance.end; i++) {
      if (Math.abs(excess[i * n + i]!) > ACTIVE && ++doublings[i]! > MAX_DOUBLINGS) {
        throw new LimitError("the matrix is so large that rounding errors would swamp its exponential");
      }
    }
  }

  /** The sum, unbalanced. It ends the use of this object. */
  finish(): Float64Array {
    const { n, ones, excess, spare } = this;
    for (let i = 0; i < n; i++) excess[i * n + i]! += ones[i]!;
    undoBalance(spare, excess, this.balance);
    return spare;
  }
}

/** Writes the balanced matrix to B. Scales are used only if they lower the norm. */
function chooseBalance(
  loops: DenseLoops,
  b: Float64Array,
  a: Float64Array,
  n: number,
  mayScale: boolean,
): Balance {
  const plain = isolate(a, n);
  const scaled = mayScale && withScales(a, plain);
  if (scaled) {
    b.set(a);
    const norm = loops.norm(b, n);
    applyBalance(b, a, scaled);
    if (loops.norm(b, n) < norm) return scaled;
  }
  applyBalance(b, a, plain);
  return plain;
}

/** Halves B until its powers cannot overflow, and returns the number of halvings. */
function shrink(loops: DenseLoops, b: Float64Array, n: number): number {
  let halvings = 0;
  for (; loops.norm(b, n) > MAX_TAYLOR_NORM; halvings += Math.log2(MAX_TAYLOR_NORM)) {
    loops.combine(b, [1 / MAX_TAYLOR_NORM], [b]);
  }
  return halvings;
}

function scaleAndSquare(loops: DenseLoops, a: Float64Array, n: number, surplus: number) {
  const size = n * n;
  const [b, ...space] = loops.arrays([size, size, size, size, size, size, size]);
  const generator = isGenerator(a, n);
  const balance = chooseBalance(loops, b, a, n, !generator);
  // Undoing the balance may multiply the truncation error by the ratio of any two scales.
  const spread = Math.max(...balance.scales) / Math.min(...balance.scales);
  const squarings =
    shrink(loops, b, n) + taylorIncrement(loops, b, n, space, halvingsToGain(spread) + surplus);
  if (surplus > 0) addNoise(b, b, Number.EPSILON, surplus);

  const power = new Power(loops, balance, b, space[0]);
  for (let left = squarings; left >= 0; left--) {
    if (left < squarings) power.square();
    power.settleDiagonal(a, 2 ** -left);
    if (generator) power.conserveProbability();
    else power.checkSensitivity();
  }
  const sum = power.finish();
  const overflows = !(loops.norm(sum, n) < Infinity || allFinite(sum));
  return { result: sum.slice(), overflows, hasCancelled: power.hasCancelled };
}

/** The most by which two others differ from a result, as a share of its largest entry. NaN past an overflow. */
function disagreement(result: Float64Array, again: (surplus: number) => Float64Array): number {
  const largest = result.reduce((most, entry) => Math.max(most, Math.abs(entry)), Number.MIN_VALUE);
  const distance = (other: Float64Array) =>
    other.reduce((most, entry, i) => Math.max(most, Math.abs(entry - result[i]!)), 0);
  return Math.max(distance(again(1)), distance(again(2))) / largest;
}

export function expm(loops: DenseLoops, a: Float64Array, n: number): Float64Array {
  const { result, overflows, hasCancelled } = scaleAndSquare(loops, a, n, 0);
  if (!hasCancelled) {
    if (!overflows) return result;
    throw new LimitError("the exponential overflows: it has entries past 1.8e308");
  }
  const error = disagreement(result, (surplus) => scaleAndSquare(loops, a, n, surplus).result);
  if (!(error <= NEGLIGIBLE_ERROR) && n <= MAX_EXTENDED_SIZE) {
    const precise = extendedExpm(a, n, 0);
    if (disagreement(precise, (surplus) => extendedExpm(a, n, surplus)) <= MAX_ERROR) return precise;
  }
  if (error <= MAX_ERROR) return result;
  throw new LimitError(
    "the exponential overflows, or the matrix is so far from normal that rounding would spoil it",
  );
}
