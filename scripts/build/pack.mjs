// Writes a WASM module as ASCII text, which gzip makes a third smaller than Base64. src/kernels/wasm/unpack.ts reads it.
// Base64 spells a run of bytes in three ways, by where it starts, and so hides its repeats. Here each byte has one
// spelling. And the same instructions often recur with other locals, so the numbers of the locals are set apart, after
// a space.

const ZERO = 38;
const BASE = 88;

/** One character for a byte below BASE. For any other, one of the two characters before ZERO comes first. */
function spell(byte) {
  const carry = Math.floor(byte / BASE);
  return (carry > 0 ? String.fromCharCode(ZERO - 3 + carry) : "") + String.fromCharCode(ZERO + (byte % BASE));
}

/** local.get, local.set and local.tee. Where such a byte is no instruction, its successor moves too, and no harm is done. */
const namesLocal = (byte) => byte >= 0x20 && byte <= 0x22;

export function pack(bytes) {
  let [rest, locals] = ["", ""];
  for (let i = 0; i < bytes.length; i++) {
    rest += spell(bytes[i]);
    if (namesLocal(bytes[i]) && ++i < bytes.length) locals += spell(bytes[i]);
  }
  return `${rest} ${locals}`;
}
