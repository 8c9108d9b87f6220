/** `value` to so many significant decimal digits. */
export function roundToDigits(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** `value` to so many digits if that moves it by no more than the share `noise` of it, so that 0.1 + 0.2 is 0.3. */
export function roundIfNear(value: number, digits: number, noise: number): number {
  const round = roundToDigits(value, digits);
  return Math.abs(round - value) <= noise * Math.abs(value) ? round : value;
}

/** The least of 1, 2, 2.5 and 5 times a power of ten of which `count` steps cover `span`, or that `share` of it. */
export function roundStep(span: number, count: number, share = 1): number {
  const decade = 10 ** Math.floor(Math.log10(span / count));
  return decade * [1, 2, 2.5, 5, 10, 20].find((multiple) => multiple * decade * count >= span * share)!;
}
