// Random streams. Each is two interleaved xoshiro256+ generators (Blackman and Vigna), one in each SIMD lane.
// Its state is the Philox4x32-10 cipher (Salmon, Moraes, Dror and Shaw) of its address under the seed, so
// different addresses never start alike. The twin is src/kernels/js/random/stream.ts.
import { both } from "./lanes";

const PHILOX_ROUNDS = 10;
const PHILOX_M0: u64 = 0xd2511f53;
const PHILOX_M1: u64 = 0xcd9e8d57;
const PHILOX_W0: u32 = 0x9e3779b9;
const PHILOX_W1: u32 = 0xbb67ae85;

/** The exponent of 1, and a last bit that keeps a number off the ends and the middle of [1, 2]. */
const ODD_ONE: f64 = 1 + f64.EPSILON;

/** Starts the 64 bytes at `state` as the stream (seed, block, stream). Seed and block are whole, below 2^53. */
export function startStream(state: usize, seed: f64, block: f64, stream: u32): void {
  for (let word: u32 = 0; word < 4; word++) {
    let k0 = <u32>(<u64>seed);
    let k1 = <u32>(<u64>seed >> 32);
    let c0 = <u32>(<u64>block);
    let c1 = <u32>(<u64>block >> 32);
    let c2 = stream;
    let c3 = word;
    for (let round = 0; round < PHILOX_ROUNDS; round++) {
      const p0 = PHILOX_M0 * <u64>c0;
      const p1 = PHILOX_M1 * <u64>c2;
      c0 = <u32>(p1 >> 32) ^ c1 ^ k0;
      c1 = <u32>p1;
      c2 = <u32>(p0 >> 32) ^ c3 ^ k1;
      c3 = <u32>p0;
      k0 += PHILOX_W0;
      k1 += PHILOX_W1;
    }
    v128.store(state + 16 * word, i32x4(c0, c1, c2, c3));
  }
}

/** Writes the stream's next `count` outputs of 64 bits: as tail probabilities, or as four cells each. */
export function fill(state: usize, out: usize, count: i32, asCells: bool): void {
  let s0 = v128.load(state);
  let s1 = v128.load(state, 16);
  let s2 = v128.load(state, 32);
  let s3 = v128.load(state, 48);
  const one = both(ODD_ONE);
  const middle = both(1.5);
  for (const end = out + 8 * count; out < end; out += 16) {
    const bits = i64x2.add(s0, s3);
    v128.store(out, asCells ? i16x8.shr_u(bits, 6) : f64x2.sub(v128.or(i64x2.shr_u(bits, 12), one), middle));
    const t = i64x2.shl(s1, 17);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, t);
    s3 = v128.or(i64x2.shl(s3, 45), i64x2.shr_u(s3, 19));
  }
  v128.store(state, s0);
  v128.store(state, s1, 16);
  v128.store(state, s2, 32);
  v128.store(state, s3, 48);
}

/**
 * Writes the stream's next `count` tail probabilities, an even number of them. They are uniform on (−½, ½):
 * p > 0 stands for the quantile at p, and p < 0 for that at 1 + p, so that both tails keep their digits.
 */
export function fillTails(state: usize, out: usize, count: i32): void {
  inline.always(fill(state, out, count, false));
}
