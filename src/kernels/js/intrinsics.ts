// The twin of assembly/intrinsics.ts.

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

export function highWord(x: number): number {
  bits.setFloat64(0, x);
  return bits.getInt32(0);
}

export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

export function lesser(a: number, b: number): number {
  return Math.min(a, b);
}

/** Ends a choice over codes. The type checker refuses the call while a code is left out. */
export function unknownCode(code: never): never {
  throw new Error(`unknown code ${code}`);
}
