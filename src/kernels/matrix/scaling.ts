/** 2 to this power and its inverse are both normal numbers. */
const MAX_EXPONENT = 1022;

export function allFinite(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

export function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    const magnitude = Math.abs(values[i]!);
    if (magnitude > largest) largest = magnitude;
  }
  return largest;
}

/** Divides the values by the power of two that brings the largest near 1, and returns that power. */
export function scaleToUnit(values: Float64Array): number {
  const exponent = Math.floor(Math.log2(largestMagnitude(values)));
  const unit = 2 ** Math.min(Math.max(exponent, -MAX_EXPONENT), MAX_EXPONENT);
  const inverse = 1 / unit;
  if (unit !== 1) for (let i = 0; i < values.length; i++) values[i]! *= inverse;
  return unit;
}

/** Writes one row, or the two of a complex vector, as columns of V from `first` on, at length 1. */
export function setUnitColumns(
  v: Float64Array,
  first: number,
  rows: Float64Array,
  order: readonly number[],
): void {
  const n = order.length;
  const inverse = 1 / largestMagnitude(rows);
  let squares = 0;
  for (let p = 0; p < rows.length; p++) {
    const entry = rows[p]! * inverse;
    squares += entry * entry;
  }
  const factor = inverse / Math.sqrt(squares);
  for (let p = 0, j = first; p < rows.length; p += n, j++) {
    for (let i = 0; i < n; i++) v[order[i]! * n + j] = rows[p + i]! * factor;
  }
}
