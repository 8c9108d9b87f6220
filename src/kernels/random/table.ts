// A monotone function as a table of polynomials, which the kernels of both back ends read to the same bits.
// The sign, the exponent and four mantissa bits of x pick one of 16 pieces an octave, over 64 octaves. Each piece
// interpolates at eight Chebyshev points, and is built when first asked for. One that fails its check (a kink,
// a jump, a steep stretch) is split, and in the end left to the function itself. So a value depends on x alone,
// never on what was asked before.
import { keyOf, placeInPiece, polynomial } from "../js/random/table.js";
import { FIRST_KEY_AT, HALF_PIECE, SLOTS, TERMS } from "./constants.js";

/** The pieces, then a cache line that holds the key of the first. */
export const TABLE_BYTES = FIRST_KEY_AT + 8 * TERMS;

const TOLERANCE = 2e-13;
const SPLIT = 8;
const MAX_SPLITS = 3;
/** Chebyshev extrema. They take in both ends, so that no kink can hide outside them. */
const NODES = /* @__PURE__ */ Array.from({ length: TERMS }, (_, i) => -Math.cos((Math.PI * i) / (TERMS - 1)));
/** Midway between nodes, where the error of interpolation peaks. */
const CHECKS = [0, 0.43];

export interface TableOptions {
  /** The table covers the 64 octaves of |x| below this. The default suits tail probabilities. */
  readonly top?: number;
  /** Errors count as relative to at least this, for a function that passes through 0. */
  readonly floor?: number;
}

/** A piece that was split: its parts, as they are built. Null where splitting has not helped. */
type Subpieces = (Float64Array | Subpieces | null | undefined)[];

/** Turns values at NODES into coefficients of powers, by Newton's divided differences. */
function interpolate(c: Float64Array): void {
  for (let order = 1; order < TERMS; order++) {
    for (let i = TERMS - 1; i >= order; i--) c[i] = (c[i]! - c[i - 1]!) / (NODES[i]! - NODES[i - order]!);
  }
  for (let order = TERMS - 2; order >= 0; order--) {
    for (let i = order; i < TERMS - 1; i++) c[i] = c[i]! - NODES[order]! * c[i + 1]!;
  }
  for (let i = 1, scale = 1 / HALF_PIECE; i < TERMS; i++, scale /= HALF_PIECE) c[i] = c[i]! * scale;
}

export class Table {
  private readonly firstKey: number;
  private readonly floor: number;
  private readonly split = new Map<number, Subpieces>();
  private readonly coefficients = new Float64Array(TERMS);

  /** Takes TABLE_BYTES at `address`, on a cache line, of the memory that `numbers()` views from its start. */
  constructor(
    private readonly numbers: () => Float64Array,
    readonly address: number,
    private readonly exact: (x: number) => number,
    { top = 1, floor = 0 }: TableOptions = {},
  ) {
    this.firstKey = Math.max((keyOf(Math.min(top, 1e300)) | 31) + 1 - SLOTS, 32);
    this.floor = floor;
    const memory = numbers();
    for (let slot = 0; slot < SLOTS; slot++) memory[address / 8 + slot * TERMS] = Number.NaN;
    new Int32Array(memory.buffer, address + FIRST_KEY_AT, 1)[0] = this.firstKey;
  }

  /** The value at x. Call it where a kernel found NaN: it builds the piece, if that can be done. */
  resolve(x: number): number {
    const key = keyOf(x);
    const slot = key - this.firstKey;
    if (slot < 0 || slot >= SLOTS) return this.exact(x);
    const at = this.address / 8 + slot * TERMS;
    const place = placeInPiece(x);
    const memory = this.numbers();
    if (!Number.isNaN(memory[at])) return polynomial(memory, at, place);

    const octave = x / (1 + HALF_PIECE + ((key >> 1) & 15) / 16 + place);
    const middle = x - place * octave;
    if (!this.split.has(slot)) {
      if (this.fit(middle, HALF_PIECE * octave)) {
        memory.set(this.coefficients, at);
        return polynomial(memory, at, place);
      }
      this.split.set(slot, []);
    }
    return this.resolveInSubpieces(this.split.get(slot)!, x, middle, HALF_PIECE * octave, 1);
  }

  private resolveInSubpieces(
    parts: Subpieces,
    x: number,
    whole: number,
    reach: number,
    splits: number,
  ): number {
    const index = Math.floor((((x - whole) / reach + 1) * SPLIT) / 2);
    const radius = reach / SPLIT;
    const middle = whole - reach + (2 * index + 1) * radius;
    if (parts[index] === undefined) {
      parts[index] = this.fit(middle, radius) ? this.coefficients.slice() : splits < MAX_SPLITS ? [] : null;
    }
    const part = parts[index];
    if (part === null) return this.exact(x);
    if (Array.isArray(part)) return this.resolveInSubpieces(part, x, middle, radius, splits + 1);
    return polynomial(part, 0, ((x - middle) / radius) * HALF_PIECE);
  }

  /** Leaves a polynomial for middle ± radius in `coefficients`, and tells whether it is accurate. */
  private fit(middle: number, radius: number): boolean {
    const { coefficients: c, exact } = this;
    const first = exact(middle - radius);
    const last = exact(middle + radius);
    if (first === last) {
      c.fill(0)[0] = first;
      return true;
    }
    c[0] = 0;
    for (let i = 1; i < TERMS - 1; i++) c[i] = exact(middle + radius * NODES[i]!) - first;
    c[TERMS - 1] = last - first;
    interpolate(c);
    c[0] += first;
    const allowed = TOLERANCE * Math.max(Math.min(Math.abs(first), Math.abs(last)), this.floor);
    return CHECKS.every(
      (x) => Math.abs(polynomial(c, 0, x * HALF_PIECE) - exact(middle + radius * x)) <= allowed,
    );
  }
}
