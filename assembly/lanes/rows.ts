// Where a block of lanes lies in memory. src/kernels/lanes/constants.ts describes the rows.
import { EVENT_ROWS, RATE_ROW } from "../../src/kernels/lanes/constants";

let start: usize = 0;
export let rowBytes: usize = 0;
/** Scratch space past the last event. */
export let work: usize = 0;
export let withRates = false;
/** Without rates, all that is wanted of this event is the chance that it is false. */
export let rootEvent: usize = 0;

export function layOut(rows: usize, events: usize, root: usize, lanes: usize, rates: bool): void {
  start = rows;
  rowBytes = 8 * lanes;
  work = rows + EVENT_ROWS * events * rowBytes;
  withRates = rates;
  rootEvent = root;
}

export function word(code: usize, index: usize): usize {
  return <usize>load<i32>(code + 4 * index);
}

/** The row with the chance that the literal is true. */
export function chanceRow(literal: usize): usize {
  return start + (EVENT_ROWS * (literal >> 1) + (literal & 1)) * rowBytes;
}

/** The row with the rate of the literal's event. */
export function rateRow(literal: usize): usize {
  return start + (EVENT_ROWS * (literal >> 1) + RATE_ROW) * rowBytes;
}

/** The bits that turn the rate of the literal's event into that of the literal, by exclusive or. */
export function signOf(literal: usize): v128 {
  return i64x2.splat((<i64>literal) << 63);
}

export function addTo(address: usize, value: v128): void {
  v128.store(address, f64x2.add(v128.load(address), value));
}

/** For short stretches, this is far quicker than `memory.fill`, which leaves WASM. */
export function clear(address: usize, bytes: usize): void {
  for (const end = address + bytes; address < end; address += 32) {
    v128.store(address, f64x2.splat(0));
    v128.store(address, f64x2.splat(0), 16);
  }
}
