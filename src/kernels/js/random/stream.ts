// The twin of assembly/random/stream.ts, with each 64-bit word held as two halves, the low one first.
// Addresses are in bytes, as they are there.

const PHILOX_ROUNDS = 10;
const PHILOX_M0 = 0xd2511f53;
const PHILOX_M1 = 0xcd9e8d57;
const PHILOX_W0 = 0x9e3779b9;
const PHILOX_W1 = 0xbb67ae85;

/** The upper half of the product of two unsigned 32-bit numbers. */
function multiplyHigh(a: number, b: number): number {
  const low = Math.floor(((a & 0xffff) * (b >>> 0)) / 2 ** 16);
  return Math.floor(((a >>> 16) * (b >>> 0) + low) / 2 ** 16);
}

export function startStream(
  words: Int32Array,
  state: number,
  seed: number,
  block: number,
  stream: number,
): void {
  for (let word = 0, at = state >>> 2; word < 4; word++, at += 4) {
    let k0 = seed | 0;
    let k1 = (seed / 2 ** 32) | 0;
    let c0 = block | 0;
    let c1 = (block / 2 ** 32) | 0;
    let c2 = stream | 0;
    let c3 = word;
    for (let round = 0; round < PHILOX_ROUNDS; round++) {
      const high0 = multiplyHigh(PHILOX_M0, c0);
      const low0 = Math.imul(PHILOX_M0, c0);
      c0 = multiplyHigh(PHILOX_M1, c2) ^ c1 ^ k0;
      c1 = Math.imul(PHILOX_M1, c2);
      c2 = high0 ^ c3 ^ k1;
      c3 = low0;
      k0 = (k0 + PHILOX_W0) | 0;
      k1 = (k1 + PHILOX_W1) | 0;
    }
    words[at] = c0;
    words[at + 1] = c1;
    words[at + 2] = c2;
    words[at + 3] = c3;
  }
}

/** Writes the stream's next `count` outputs of 64 bits: as tail probabilities, or as four cells each. */
export function fillTails(
  words: Int32Array,
  numbers: Float64Array,
  state: number,
  out: number,
  count: number,
  asCells = false,
): void {
  for (let lane = 0; lane < 2; lane++) {
    const at = (state >>> 2) + 2 * lane;
    let low0 = words[at]!;
    let high0 = words[at + 1]!;
    let low1 = words[at + 4]!;
    let high1 = words[at + 5]!;
    let low2 = words[at + 8]!;
    let high2 = words[at + 9]!;
    let low3 = words[at + 12]!;
    let high3 = words[at + 13]!;
    for (let i = (out >>> 3) + lane, end = i + count; i < end; i += 2) {
      const low = (low0 + low3) | 0;
      const carry = ((low0 & low3) | ((low0 | low3) & ~low)) >>> 31;
      const high = (high0 + high3 + carry) | 0;
      if (asCells) {
        words[2 * i] = (low >>> 6) & 0x3ff03ff;
        words[2 * i + 1] = (high >>> 6) & 0x3ff03ff;
      } else numbers[i] = (high ^ (1 << 31)) * 2 ** -32 + ((low >>> 12) | 1) * 2 ** -52;
      const shiftedLow = low1 << 17;
      const shiftedHigh = (high1 << 17) | (low1 >>> 15);
      low2 ^= low0;
      high2 ^= high0;
      low3 ^= low1;
      high3 ^= high1;
      low1 ^= low2;
      high1 ^= high2;
      low0 ^= low3;
      high0 ^= high3;
      low2 ^= shiftedLow;
      high2 ^= shiftedHigh;
      const rotatedLow = (high3 << 13) | (low3 >>> 19);
      high3 = (low3 << 13) | (high3 >>> 19);
      low3 = rotatedLow;
    }
    words[at] = low0;
    words[at + 1] = high0;
    words[at + 4] = low1;
    words[at + 5] = high1;
    words[at + 8] = low2;
    words[at + 9] = high2;
    words[at + 12] = low3;
    words[at + 13] = high3;
  }
}
