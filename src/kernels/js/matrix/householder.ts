// Reduction to Hessenberg or tridiagonal form by reflections I − v·vᵀ, with |v|² = 2.
// Reflection k acts from index k on, and clears column k − 1 under the subdiagonal.
import { rowsOf, type Square, TINY } from "./square.js";
import { addScaled, dot } from "./vectors.js";

/** Writes reflection k to v, and its effect to column k − 1. False if that column is clear already. */
function clearColumn(a: Square, k: number, v: Float64Array): boolean {
  const n = a.length;
  for (let i = k + 1; i < n; i++) {
    v[i] = a[i]![k - 1]!;
    a[i]![k - 1] = 0;
  }
  const rest = dot(v, v, k + 1, n);
  if (rest < TINY * TINY) return false;
  const head = a[k]![k - 1]!;
  const size = (head < 0 ? -1 : 1) * Math.sqrt(head * head + rest);
  a[k]![k - 1] = -size;
  v[k] = head + size;
  const factor = 1 / Math.sqrt(size * (head + size));
  for (let i = k; i < n; i++) v[i]! *= factor;
  return true;
}

function reflectRow(row: Float64Array, v: Float64Array, k: number): void {
  addScaled(row, -dot(row, v, k, row.length), v, k, row.length);
}

/** A ← P·A·P, from column k on. `w` comes in as zeros. */
function reflectGeneral(a: Square, v: Float64Array, k: number, w: Float64Array): void {
  const n = a.length;
  for (let i = k; i < n; i++) addScaled(w, v[i]!, a[i]!, k, n);
  for (let i = k; i < n; i++) addScaled(a[i]!, -v[i]!, w, k, n);
  for (const row of a) reflectRow(row, v, k);
}

/** The same for the lower triangle of a symmetric matrix. */
function reflectSymmetric(a: Square, v: Float64Array, k: number, w: Float64Array): void {
  const n = a.length;
  for (let i = k; i < n; i++) {
    w[i] = dot(a[i]!, v, k, i + 1);
    addScaled(w, v[i]!, a[i]!, k, i);
  }
  addScaled(w, -dot(w, v, k, n) / 2, v, k, n);
  for (let i = k; i < n; i++) {
    const [row, vi, wi] = [a[i]!, v[i]!, w[i]!];
    for (let j = k; j <= i; j++) row[j]! -= vi * w[j]! + wi * v[j]!;
  }
}

/** A ← Z·A·Zᵀ, which is upper Hessenberg. Of a symmetric matrix only the lower triangle is kept right. */
export function reduce(a: Square, z: Square | undefined, symmetric: boolean): void {
  const n = a.length;
  const reflections = rowsOf(new Float64Array(n * n), n);
  const w = new Float64Array(n);
  const used: number[] = [];
  for (let k = 1; k < n - 1; k++) {
    if (!clearColumn(a, k, reflections[k]!)) continue;
    (symmetric ? reflectSymmetric : reflectGeneral)(a, reflections[k]!, k, w.fill(0));
    used.push(k);
  }
  if (!z) return;
  for (const [i, row] of z.entries()) row.fill(0)[i] = 1;
  for (const k of used.reverse()) for (let i = k; i < n; i++) reflectRow(z[i]!, reflections[k]!, k);
}
