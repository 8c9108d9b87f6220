// What portable kernels need that JS has no operator for. The twin is src/kernels/js/intrinsics.ts.

/** The sign, the exponent and the first 20 bits of the mantissa. */
export function highWord(x: f64): i32 {
  return i32(reinterpret<u64>(x) >> 32);
}

export function lowestBit(word: i32): i32 {
  return ctz(word);
}

/** Without a branch. */
// @inline
export function lesser(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function unknownCode(_code: i32): i32 {
  return unreachable();
}
