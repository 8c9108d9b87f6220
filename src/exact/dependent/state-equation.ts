// One state's equation p′ = inflow − a p, over one panel, in logarithms. With A = ∫ a, the solution is
// p = e^(−A) (p₀ + ∫ e^φ), where φ = ln inflow + A. Where φ rises little, that integral is taken directly. Where it
// rises steeply, as at early times or under a stiff factor, it is w e^φ for a smooth w with w′ + φ′ w = 1, which
// collocation finds (Levin's method). So the length of a panel is set by neither the size nor the speed of p.

import type { Arrival } from "./shared-states.js";
import { basisAt, coefficientsOf, DEGREE, POINTS } from "./tabulated/chebyshev.js";

/** A polynomial of this degree still integrates e^φ to 1e-13 where φ rises by so much. */
const GENTLE_RISE = 4;
/** e^−36 is the precision of a double. */
const NEGLIGIBLE = 36;

/** The matrix, by rows, of a linear map of polynomials, from the image of T_k at the i-th point. */
function matrixOf(image: (k: number, i: number) => number): Float64Array {
  const matrix = new Float64Array(POINTS * POINTS);
  for (let j = 0; j < POINTS; j++) {
    const c = coefficientsOf(new Float64Array(POINTS).fill(1, j, j + 1));
    for (let i = 0; i < POINTS; i++)
      matrix[i * POINTS + j] = c.reduce((sum, ck, k) => sum + ck * image(k, i), 0);
  }
  return matrix;
}

/** T_k′ = 2k (T_(k−1) + T_(k−3) + …), with T₀ halved. */
function derivativeOfBasis(k: number, i: number): number {
  let sum = 0;
  for (let j = k - 1; j >= 0; j -= 2) sum += j === 0 ? 0.5 : basisAt(j, i);
  return 2 * k * sum;
}

function integralOfBasis(k: number, i: number): number {
  const rise = (j: number) => (j === 0 ? 0 : (basisAt(j, i) - basisAt(j, 0)) / (2 * j));
  return k === 0 ? 2 * rise(1) : rise(k + 1) - rise(k - 1);
}

function multiply(matrix: Float64Array, x: Float64Array, product: Float64Array): void {
  for (let i = 0, at = 0; i < POINTS; i++) {
    let sum = 0;
    for (let j = 0; j < POINTS; j++) sum += matrix[at++]! * x[j]!;
    product[i] = sum;
  }
}

/** Solves m x = b by elimination with row pivoting. Both are overwritten, and b becomes x. */
function solveInPlace(m: Float64Array, b: Float64Array): void {
  const n = POINTS;
  for (let k = 0; k < n; k++) {
    let pivot = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(m[i * n + k]!) > Math.abs(m[pivot * n + k]!)) pivot = i;
    if (pivot !== k) {
      for (let j = k; j < n; j++) swap(m, k * n + j, pivot * n + j);
      swap(b, k, pivot);
    }
    for (let i = k + 1; i < n; i++) {
      const ratio = m[i * n + k]! / m[k * n + k]!;
      for (let j = k + 1; j < n; j++) m[i * n + j]! -= ratio * m[k * n + j]!;
      b[i]! -= ratio * b[k]!;
    }
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let j = i + 1; j < n; j++) b[i]! -= m[i * n + j]! * b[j]!;
    b[i]! /= m[i * n + i]!;
  }
}

function swap(values: Float64Array, i: number, j: number): void {
  const held = values[i]!;
  values[i] = values[j]!;
  values[j] = held;
}

export class StateEquation {
  readonly logInflow = new Float64Array(POINTS);
  private readonly derivative = matrixOf(derivativeOfBasis);
  private readonly integral = matrixOf(integralOfBasis);
  private readonly system = new Float64Array(POINTS * POINTS);
  /** a and A, over the panel's own variable on [−1, 1]. */
  private readonly rate = new Float64Array(POINTS);
  private readonly decay = new Float64Array(POINTS);
  private readonly work = new Float64Array(POINTS);

  /** Sets the inflow from the logarithms of the earlier states and of each kind's rate. Returns its largest logarithm. */
  gather(
    arrivals: readonly Arrival[],
    states: Float64Array[],
    logRates: Float64Array[],
    factor: number,
  ): number {
    const { logInflow, work } = this;
    logInflow.fill(-Infinity);
    work.fill(0);
    for (const { from, kind, count } of arrivals) {
      const state = states[from]!;
      const logRate = logRates[kind]!;
      if (state[0] === -Infinity) continue;
      // The sum so far is work · e^logInflow.
      for (let i = 0; i < POINTS; i++) {
        const term = state[i]! + logRate[i]!;
        const excess = term - logInflow[i]!;
        if (excess > 0) {
          work[i] = excess > NEGLIGIBLE ? count : work[i]! * Math.exp(-excess) + count;
          logInflow[i] = term;
        } else if (excess > -NEGLIGIBLE) work[i]! += count * Math.exp(excess);
      }
    }
    let top = -Infinity;
    for (let i = 0; i < POINTS; i++) {
      logInflow[i]! += Math.log(factor * work[i]!);
      top = Math.max(top, logInflow[i]!);
    }
    return top;
  }

  /** Writes ln p to `row`, from ln p₀ = `start`, on a panel of the given radius. */
  solve(
    start: number,
    survivors: readonly number[],
    rates: readonly Float64Array[],
    factor: number,
    radius: number,
    row: Float64Array,
  ): void {
    const { logInflow, rate, decay } = this;
    rate.fill(0);
    survivors.forEach((count, kind) => {
      if (count > 0) for (let i = 0; i < POINTS; i++) rate[i]! += radius * factor * count * rates[kind]![i]!;
    });
    multiply(this.integral, rate, decay);

    let top = -Infinity;
    for (let i = 0; i < POINTS; i++) top = Math.max(top, logInflow[i]! + decay[i]!);
    if (top + Math.log(radius) < start - NEGLIGIBLE)
      for (let i = 0; i < POINTS; i++) row[i] = start - decay[i]!;
    else if (logInflow[DEGREE]! + decay[DEGREE]! > logInflow[0]! + GENTLE_RISE)
      this.collocate(start, radius, row);
    else this.integrate(start > -Infinity ? start : top, top, radius, row);
  }

  private integrate(start: number, top: number, radius: number, row: Float64Array): void {
    const { logInflow, decay, work } = this;
    const scale = Math.max(start, top);
    const held = Math.exp(start - scale);
    for (let i = 0; i < POINTS; i++) work[i] = radius * Math.exp(logInflow[i]! + decay[i]! - scale);
    multiply(this.integral, work, row);
    for (let i = 0; i < POINTS; i++) row[i] = scale - decay[i]! + Math.log(held + row[i]!);
  }

  /** A state that was empty has been filling along w since long before, at a level too low to hold. */
  private collocate(start: number, radius: number, row: Float64Array): void {
    const { logInflow, rate, decay, system, work: w } = this;
    multiply(this.derivative, logInflow, row);
    system.set(this.derivative);
    for (let i = 0; i < POINTS; i++) system[i * (POINTS + 1)]! += row[i]! + rate[i]!;
    solveInPlace(system, w.fill(radius));

    const first = Math.max(start, logInflow[0]!);
    const surplus = start > -Infinity ? Math.exp(start - first) - w[0]! * Math.exp(logInflow[0]! - first) : 0;
    for (let i = 0; i < POINTS; i++) {
      const lead = first - decay[i]! - logInflow[i]!;
      row[i] =
        lead > 0
          ? first - decay[i]! + Math.log(surplus + w[i]! * Math.exp(-lead))
          : logInflow[i]! + Math.log(w[i]! + surplus * Math.exp(lead));
    }
  }
}
