/** A square matrix as views of its rows. */
export type Square = Float64Array[];

/** The eigenvalue loops take matrices whose largest entry is near 1, and treat what lies under this as zero. */
export const TINY = 1e-140;
/** A vector found by back substitution is scaled down past this size, so that it cannot overflow. */
export const LARGE = 1e20;

export function rowsOf(entries: Float64Array, rows: number): Square {
  const width = entries.length / rows;
  return Array.from({ length: rows }, (_, i) => entries.subarray(i * width, (i + 1) * width));
}
