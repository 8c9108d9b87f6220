// A sum of exponential stages with any rates: equal, nearly equal or far apart. Its Laplace transform is the product
// φ(s) = Π r / (r + s), and the density, Q and R are contour integrals of eˢᵗ φ, eˢᵗ φ / s and −eˢᵗ φ / s. On a contour
// through the saddle point the integrand is a single hump, so the trapezoidal rule gives a tail of any size to full
// relative accuracy, in time proportional to the number of stages.
import type { SurvivalPoint } from "../../distributions/survival.js";
import { findRoot } from "../../numerics/roots.js";

/** The contour is a hyperbola that leans left by π/8. Within π/4, no factor eˢᐟᶻ / (1 + s / z) exceeds 1. */
const LEAN = Math.tan(Math.PI / 8);
/** For a strip of half-width π/8 the trapezoidal rule errs by e^(−2π · (π/8) / STEP), which is 1e-18. */
const STEP = 0.06;
const MAX_STEPS = 200;
/** With many more, the product along the contour could underflow. */
export const MAX_STAGES = 10_000;

export function sumOfStages(rates: readonly number[]): (t: number) => SurvivalPoint {
  const slowest = rates.reduce((least, rate) => Math.min(least, rate));
  const mean = rates.reduce((sum, rate) => sum + 1 / rate, 0);
  return (t) => {
    if (t * slowest < 1e-305)
      return { reliability: 1, unreliability: 0, hazard: rates.length > 1 ? 0 : slowest };
    // R is at most that of as many stages at the slowest rate, which is far below the least double by here.
    if (t * slowest > 2000 + 10 * rates.length) return { reliability: 0, unreliability: 1, hazard: slowest };
    const early = t < mean;
    const scaled = rates.map((rate) => Math.min(rate * t, 1e300));
    // Right of the pole at 0, the integral is Q. Between that pole and the slowest stage's, it is −R.
    const [low, high] = early
      ? [0.5, rates.length + 2]
      : [0.1 - slowest * t, (-slowest * t) / (2 * rates.length + 2)];
    const saddle = findRoot((s) => slopeAt(scaled, s), low, high, 1e-6);
    const { logTail, densityOverTail } = tailOf(scaled, saddle);
    const tail = Math.exp(logTail);
    return early
      ? { reliability: 1 - tail, unreliability: tail, hazard: (densityOverTail * tail) / t / (1 - tail) }
      : { reliability: tail, unreliability: 1 - tail, hazard: densityOverTail / t };
  };
}

/** The slope of ln(eˢ φ / s). From here on, time is scaled so that t = 1. */
function slopeAt(rates: readonly number[], s: number): number {
  let slope = 1 - 1 / s;
  for (const rate of rates) slope -= 1 / (rate + s);
  return slope;
}

function tailOf(rates: readonly number[], saddle: number): { logTail: number; densityOverTail: number } {
  const inverses = rates.map((rate) => 1 / (rate + saddle));
  const width = 1 / Math.sqrt(inverses.reduce((sum, inverse) => sum + inverse ** 2, saddle ** -2));
  const logHeight = rates.reduce((sum, rate) => sum - Math.log1p(saddle / rate), saddle);

  let tail = 0;
  let density = 0;
  for (let step = 0, size = 1; step < MAX_STEPS && size > 1e-18; step++) {
    const [sinh, cosh] = [Math.sinh(step * STEP), Math.cosh(step * STEP)];
    const [x, y] = [width * LEAN * (1 - cosh), width * sinh];
    // a + ib = φ(saddle) / φ(s), and c + id = e^(s − saddle) (ds / i) / (a + ib).
    let a = 1;
    let b = 0;
    for (const inverse of inverses) {
      const real = 1 + x * inverse;
      const imaginary = y * inverse;
      const next = a * real - b * imaginary;
      b = a * imaginary + b * real;
      a = next;
    }
    size = (Math.exp(x) * Math.hypot(cosh, LEAN * sinh)) / Math.hypot(a, b);
    const angle = y + Math.atan2(LEAN * sinh, cosh) - Math.atan2(b, a);
    const weight = step === 0 ? size / 2 : size;
    const [c, d] = [weight * Math.cos(angle), weight * Math.sin(angle)];
    density += c;
    tail += (c * (saddle + x) + d * y) / ((saddle + x) ** 2 + y ** 2);
  }
  return {
    logTail: logHeight + Math.log((Math.abs(tail) * width * STEP) / Math.PI),
    densityOverTail: density / Math.abs(tail),
  };
}
