import type { WasmInstance } from "./instance.js";

const CACHE_LINE_LENGTH = 8;

/** Arrays of doubles in an instance's scratch space, each on a cache line and with some slack after it. */
export function layOut<const Lengths extends readonly number[]>(
  instance: WasmInstance<unknown>,
  lengths: Lengths,
): { [I in keyof Lengths]: Float64Array } {
  const bytesFor = (length: number) => 8 * CACHE_LINE_LENGTH * (Math.ceil(length / CACHE_LINE_LENGTH) + 1);
  const buffer = instance.reserve(lengths.reduce((bytes, length) => bytes + bytesFor(length), 0));
  let end = instance.scratch;
  return lengths.map((length) => {
    const array = new Float64Array(buffer, end, length);
    end += bytesFor(length);
    return array;
  }) as { [I in keyof Lengths]: Float64Array };
}

/** The same memory as 32-bit integers. */
export const wordsOf = ({ buffer, byteOffset, length }: Float64Array) =>
  new Int32Array(buffer, byteOffset, 2 * length);
