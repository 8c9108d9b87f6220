// The twin of assembly/events/draws.ts.
import { BATCH, CHANCES, CONSTANT, HAZARDS } from "../../events/batch.js";
import type { CurveProgram } from "../../events/table-cache.js";
import { TABLE_BYTES, Table } from "../../random/table.js";
import { fillTails, startStream } from "../random/stream.js";
import { tableValue, tableValues } from "../random/table.js";

interface Curve {
  at(x: number): number;
}

export class TabulatedCurve implements Curve {
  readonly numbers = new Float64Array(TABLE_BYTES / 8);
  readonly words = new Int32Array(this.numbers.buffer);
  private readonly table: Table;

  constructor({ exact, top }: CurveProgram) {
    this.table = new Table(() => this.numbers, 0, exact, { top });
  }

  at(x: number): number {
    const value = tableValue(this.words, this.numbers, 0, x);
    return Number.isNaN(value) ? this.table.resolve(x) : value;
  }
}

export interface Source {
  readonly quantile: Curve | undefined;
  /** A constant stays at its first draw. */
  readonly stride: number;
  readonly scale: number;
  readonly batch: Float64Array;
  next: number;
}

/** Memory holds the stream's state, and then a batch of tail probabilities. */
const STREAM = 0;
const TAILS = 64;
const memory = /* @__PURE__ */ new ArrayBuffer(TAILS + 8 * BATCH);
const numbers = /* @__PURE__ */ new Float64Array(memory);
const words = /* @__PURE__ */ new Int32Array(memory);
const tailWords = /* @__PURE__ */ new Int32Array(memory, TAILS);
let curves: readonly Curve[] = [];
let exactCurves: readonly CurveProgram[] = [];
let sources: Source[] = [];

export function openDraws(programCurves: readonly Curve[], exact: readonly CurveProgram[]): void {
  exactCurves = exact;
  curves = programCurves;
  sources = [];
}

export function addSource(quantile: number, scale: number): void {
  sources.push({
    quantile: curves[quantile],
    stride: quantile === CONSTANT ? 0 : 1,
    scale,
    batch: new Float64Array(BATCH),
    next: BATCH,
  });
}

export function sourceAt(index: number): Source {
  return sources[index]!;
}

export function lookUp(curve: number, x: number): number {
  return curves[curve]!.at(x);
}

export function exactRest(curve: number, age: number, hazard: number): number {
  return exactCurves[curve]!.rest!(age, hazard);
}

export function restartDraws(seed: number, share: number): void {
  startStream(words, STREAM, seed, share, 0);
  for (const source of sources) source.next = BATCH;
}

function refill(source: Source): void {
  const { quantile, scale, batch } = source;
  source.next = 0;
  batch[0] = scale;
  if (!quantile) return;
  fillTails(words, numbers, STREAM, TAILS, BATCH);
  if (quantile instanceof TabulatedCurve)
    tableValues(batch, tailWords, quantile.words, quantile.numbers, scale);
  else batch.fill(Number.NaN);
  for (let i = 0; i < BATCH; i++) {
    if (Number.isNaN(batch[i])) batch[i] = scale * quantile.at(numbers[TAILS / 8 + i]!);
  }
}

export function draw(source: Source): number {
  if (source.next === BATCH) refill(source);
  const next = source.next;
  source.next = next + source.stride;
  return source.batch[next]!;
}

export const drawChance = (): number => draw(sources[CHANCES]!);
export const drawHazard = (): number => draw(sources[HAZARDS]!);
