// The reverse of scripts/build/pack.mjs, which describes the format.

const ZERO = 38;
const BASE = 88;

/** The byte that is written as these two characters. */
const wide = (text: string, at: number): number =>
  (text.charCodeAt(at) - ZERO + 3) * BASE + text.charCodeAt(at + 1) - ZERO;

/** It runs once, before the JIT has warmed to it, so it makes one pass and calls little. */
export function unpack(packed: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(packed.length);
  const end = packed.indexOf(" ");
  let count = 0;
  for (let i = 0, j = end + 1; i < end; i++) {
    let byte = packed.charCodeAt(i) - ZERO;
    if (byte < 0) byte = wide(packed, i++);
    bytes[count++] = byte;
    if (byte < 0x20 || byte > 0x22 || j === packed.length) continue;
    const local = packed.charCodeAt(j) - ZERO;
    bytes[count++] = local < 0 ? wide(packed, j++) : local;
    j++;
  }
  return bytes.subarray(0, count);
}
