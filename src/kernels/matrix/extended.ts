// The matrix exponential in twice the working precision, for the few matrices that need it: a Taylor series of
// A/2^s, squared s times. Each number is the unevaluated sum of two doubles (Dekker, 1971).
import { addNoise } from "./noise.js";

/** Its factorial is the last that a double holds exactly. */
const DEGREE = 18;
/** At this norm, the terms past that degree are under 1e-34. */
const REACH = 1 / 8;
const SPLITTER = 2 ** 27 + 1;

type Extended = readonly [high: Float64Array, low: Float64Array];

/** a·b less its rounded value. */
function productError(a: number, b: number): number {
  const x = SPLITTER * a - (SPLITTER * a - a);
  const y = SPLITTER * b - (SPLITTER * b - b);
  return x * y - a * b + x * (b - y) + (a - x) * y + (a - x) * (b - y);
}

/** a + b less its rounded value. */
function sumError(a: number, b: number): number {
  const taken = a + b - a;
  return a - (a + b - taken) + (b - taken);
}

/** A·B + shift·I */
function multiply([a, aLow]: Extended, [b, bLow]: Extended, n: number, shift = 0): Extended {
  const [high, low] = [new Float64Array(n * n), new Float64Array(n * n)];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      let sum = i === j ? shift : 0;
      let error = 0;
      for (let p = i * n, q = j; q < n * n; p++, q += n) {
        const term = a[p]! * b[q]!;
        error += sumError(sum, term) + productError(a[p]!, b[q]!) + a[p]! * bLow[q]! + aLow[p]! * b[q]!;
        sum += term;
      }
      high[i * n + j] = sum + error;
      low[i * n + j] = sumError(sum, error);
    }
  }
  return [high, low];
}

/** e^A, with `surplus` more squarings than are needed. */
export function extendedExpm(a: Float64Array, n: number, surplus: number): Float64Array {
  const bound = n * a.reduce((most, entry) => Math.max(most, Math.abs(entry)), REACH);
  const squarings = Math.ceil(Math.log2(Math.min(bound / REACH, Number.MAX_VALUE))) + surplus;
  const diagonal = (value: number) => a.map((_, i) => (i % (n + 1) === 0 ? value : 0));
  const scaled: Extended = [a.map((entry) => entry * 2 ** -squarings), diagonal(0)];
  // The series times DEGREE!, whose coefficients are whole numbers.
  let power: Extended = [diagonal(1), diagonal(0)];
  let factorial = 1;
  for (let k = DEGREE; k > 0; k--) {
    factorial *= k;
    power = multiply(scaled, power, n, factorial);
  }
  const inverse = 1 / factorial;
  const rest = (1 - inverse * factorial - productError(inverse, factorial)) / factorial;
  power = multiply(power, [diagonal(inverse), diagonal(rest)], n);
  if (surplus > 0) addNoise(power[1], power[0], Number.EPSILON ** 2 / 4, surplus);
  for (let step = 0; step < squarings; step++) power = multiply(power, power, n);
  return power[0];
}
