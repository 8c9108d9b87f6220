// The series of e^A in whole numbers of any length, which shares nothing with the product's methods.
import { build } from "./examples.js";

const FRACTION_BITS = 1200n;

function toFixed(x) {
  if (x === 0) return 0n;
  const shift = 60 - Math.floor(Math.log2(Math.abs(x)));
  return BigInt(x * 2 ** shift) << (FRACTION_BITS - BigInt(shift));
}

function toNumber(fixed) {
  const shift = BigInt(Math.max(0, fixed.toString(2).length - 64));
  return Number(fixed >> shift) * 2 ** Number(shift - FRACTION_BITS);
}

/** For entries from 1e-250 to 1e250, and eigenvalues up to some tens. */
export function preciseExpm(rows) {
  const n = rows.length;
  const a = build(n, (i, j) => toFixed(rows[i][j]));
  let term = build(n, (i, j) => toFixed(Number(i === j)));
  let sum = term;
  for (let k = 1n; term.flat().some((entry) => Math.abs(toNumber(entry)) > 1e-30) || k <= n; k++) {
    const last = term;
    const product = (i, j) => a[i].reduce((total, entry, m) => total + entry * last[m][j], 0n);
    term = build(n, (i, j) => (product(i, j) >> FRACTION_BITS) / k);
    sum = build(n, (i, j) => sum[i][j] + term[i][j]);
  }
  return build(n, (i, j) => toNumber(sum[i][j]));
}
