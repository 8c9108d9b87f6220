// Random times, and the curves that they are drawn through. The twin is src/kernels/js/events/draws.ts.
import { BATCH, CHANCES, CONSTANT, HAZARDS } from "../../src/kernels/events/batch";
import { fillTails, startStream } from "../random/stream";
import { tableValue, tableValues } from "../random/table";

/** The value of a curve where its table has none, or where it has no table. */
declare function resolve(curve: i32, x: f64): f64;
/** The `rest` of a curve. */
export declare function exactRest(curve: i32, age: f64, hazard: f64): f64;

const BATCH_BYTES: usize = 8 * BATCH;
const stream = memory.data(64, 16);
const tails = memory.data(8 * BATCH, 16);
/** The address of each curve's table, or 0. */
let tables: usize[] = [];
let sources: Source[] = [];

export class Source {
  /** The address of its next draw, and of the end of its batch. */
  next: usize = 0;
  readonly end: usize = heap.alloc(BATCH_BYTES) + BATCH_BYTES;
  /** A constant stays at its first draw. */
  readonly stride: usize;

  constructor(
    readonly quantile: i32,
    readonly scale: f64,
  ) {
    this.stride = quantile === CONSTANT ? 0 : 8;
  }
}

export function openDraws(): void {
  tables = [];
  sources = [];
}

export function addCurve(table: usize): void {
  tables.push(table);
}

export function addSource(quantile: i32, scale: f64): void {
  sources.push(new Source(quantile, scale));
}

export function sourceAt(index: i32): Source {
  return sources[index];
}

export function lookUp(curve: i32, x: f64): f64 {
  const table = tables[curve];
  const value = table ? tableValue(table, x) : NaN;
  return Number.isNaN(value) ? resolve(curve, x) : value;
}

export function restartDraws(seed: f64, share: f64): void {
  startStream(stream, seed, share, 0);
  for (let i = 0; i < sources.length; i++) sources[i].next = sources[i].end;
}

function refill(source: Source): usize {
  const first = source.end - BATCH_BYTES;
  store<f64>(first, source.scale);
  if (source.quantile === CONSTANT) return first;
  const table = tables[source.quantile];
  fillTails(stream, tails, BATCH);
  if (table && !tableValues(first, tails, BATCH_BYTES, table, 0, source.scale)) return first;
  for (let at: usize = 0; at < BATCH_BYTES; at += 8) {
    store<f64>(first + at, source.scale * lookUp(source.quantile, load<f64>(tails + at)));
  }
  return first;
}

// @inline
export function draw(source: Source): f64 {
  let next = source.next;
  if (next === source.end) next = refill(source);
  source.next = next + source.stride;
  return load<f64>(next);
}

/** Uniform between 0 and 1. */
export function drawChance(): f64 {
  return draw(sources[CHANCES]);
}

/** Standard exponential. */
// @inline
export function drawHazard(): f64 {
  return draw(sources[HAZARDS]);
}
