/** Ratios that agree to this are taken to differ by rounding alone. */
const ROUNDING = 1e-13;

/** The numerator of a ratio in its lowest terms, by its continued fraction. */
function numeratorOf(ratio: number): number {
  let [numerator, denominator, lastNumerator, lastDenominator] = [1, 0, 0, 1];
  for (let rest = ratio; numerator < Infinity; rest = 1 / (rest % 1)) {
    [numerator, lastNumerator] = [Math.floor(rest) * numerator + lastNumerator, numerator];
    [denominator, lastDenominator] = [Math.floor(rest) * denominator + lastDenominator, denominator];
    if (Math.abs(numerator / denominator - ratio) <= ROUNDING * ratio) break;
  }
  return numerator;
}

/** The least time that holds each of these a whole number of times. It is very long where they have no common measure. */
export function commonPeriod(periods: readonly number[]): number {
  return periods.reduce((common, period) =>
    common < Infinity ? period * numeratorOf(common / period) : common,
  );
}
