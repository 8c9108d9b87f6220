// The twin of assembly/elimination.
import {
  BATCH,
  columnAt,
  HEIGHT,
  type PanelArrays,
  type PanelLoops,
  SLICE_LENGTH,
  SMALLEST_FLOW,
} from "../../matrix/panels.js";

/** V8 folds a module's own constant into a loop, but not an import. */
const STRIDE = SLICE_LENGTH;

/** Adds the 4 × 4 flows at `at` in the rows, times the chances in these slices, to the rows. */
// biome-ignore format: the products are laid out as the block is
function addFlows({ rows, listed, marks, slices, words }: PanelArrays, part: number, at: number, from: number, to: number): void {
  const a0 = rows[at]!, b0 = rows[at + 1]!, c0 = rows[at + 2]!, d0 = rows[at + 3]!;
  const a1 = rows[at + 4]!, b1 = rows[at + 5]!, c1 = rows[at + 6]!, d1 = rows[at + 7]!;
  const a2 = rows[at + 8]!, b2 = rows[at + 9]!, c2 = rows[at + 10]!, d2 = rows[at + 11]!;
  const a3 = rows[at + 12]!, b3 = rows[at + 13]!, c3 = rows[at + 14]!, d3 = rows[at + 15]!;
  for (let p = STRIDE * from, end = STRIDE * to; p < end; p += STRIDE) {
    const p0 = slices[p]!, p1 = slices[p + 1]!, p2 = slices[p + 2]!, p3 = slices[p + 3]!;
    const column = words[2 * p + 8]!, j = 4 * (part + column);
    rows[j]! += p0 * a0 + p1 * a1 + p2 * a2 + p3 * a3;
    rows[j + 1]! += p0 * b0 + p1 * b1 + p2 * b2 + p3 * b3;
    rows[j + 2]! += p0 * c0 + p1 * c1 + p2 * c2 + p3 * c3;
    rows[j + 3]! += p0 * d0 + p1 * d1 + p2 * d2 + p3 * d3;
    if (marks[part + column] === 0) {
      marks[part + column] = 1;
      listed[part + ++listed[part]!] = column;
    }
  }
}

function reduce(arrays: PanelArrays, columns: number, first: number, from: number, to: number): number {
  const { rows, marks, starts, slices } = arrays;
  let work = 0;
  for (let panel = from; panel < to; panel++) {
    for (let part = 0; part < BATCH * columns; part += columns) {
      const k = part + HEIGHT * panel;
      if ((marks[k]! | marks[k + 1]! | marks[k + 2]! | marks[k + 3]!) === 0) continue;
      const own = starts[2 * (first + panel) + 1]!;
      const end = starts[2 * (first + panel) + 2]!;
      // What flows into each state of the earlier panel, directly or by way of those before it.
      for (let j = 1; j < HEIGHT; j++) {
        for (let i = 0; i < j; i++) {
          const chance = slices[SLICE_LENGTH * (own + j) + i]!;
          for (let row = 0; row < HEIGHT; row++)
            rows[HEIGHT * (k + j) + row]! += chance * rows[HEIGHT * (k + i) + row]!;
        }
      }
      addFlows(arrays, part, HEIGHT * k, own + HEIGHT, end);
      work += end - own;
    }
  }
  return work;
}

/** Adds to x the four rows of these slices, weighted by its entries from `at` on. */
// biome-ignore format: one line for the four rows
function addRows({ x, slices, words }: PanelArrays, at: number, from: number, to: number): void {
  const x0 = x[at]!, x1 = x[at + 1]!, x2 = x[at + 2]!, x3 = x[at + 3]!;
  if (x0 === 0 && x1 === 0 && x2 === 0 && x3 === 0) return;
  for (let slice = from, p = SLICE_LENGTH * from; slice < to; slice++, p += SLICE_LENGTH)
    x[words[columnAt(slice)]!]! += x0 * slices[p]! + x1 * slices[p + 1]! + x2 * slices[p + 2]! + x3 * slices[p + 3]!;
}

const flushed = (value: number) => (Math.abs(value) < SMALLEST_FLOW ? 0 : value);

function solve(arrays: PanelArrays, first: number, panels: number): void {
  const { x, starts, slices } = arrays;
  for (let panel = 0, k = 0; panel < panels; panel++, k += HEIGHT) {
    const own = starts[2 * (first + panel) + 1]!;
    for (let j = 0, p = SLICE_LENGTH * own; j < HEIGHT; j++, p += SLICE_LENGTH) {
      let sum = x[k + j]!;
      for (let i = 0; i < j; i++) sum += x[k + i]! * slices[p + i]!;
      x[k + j] = flushed(sum);
    }
    addRows(arrays, k, own + HEIGHT, starts[2 * (first + panel) + 2]!);
  }
  for (let panel = panels - 1, k = HEIGHT * panel; panel >= 0; panel--, k -= HEIGHT) {
    const own = starts[2 * (first + panel) + 1]!;
    for (let j = HEIGHT - 1, p = SLICE_LENGTH * (own + j); j >= 0; j--, p -= SLICE_LENGTH) {
      let sum = x[k + j]!;
      for (let i = HEIGHT - 1; i > j; i--) sum += x[k + i]! * slices[p + i]!;
      x[k + j] = flushed(sum) / slices[p + j]!;
    }
    addRows(arrays, k, starts[2 * (first + panel)]!, own);
  }
}

export function panelsInJs(columns: number, panels: number): PanelLoops {
  let arrays: PanelArrays = {
    rows: new Float64Array(HEIGHT * BATCH * columns),
    listed: new Int32Array(BATCH * columns),
    marks: new Uint8Array(BATCH * columns),
    starts: new Int32Array(2 * panels + 1),
    x: new Float64Array(columns),
    slices: new Float64Array(0),
    words: new Int32Array(0),
  };
  return {
    reserve(count) {
      if (SLICE_LENGTH * count <= arrays.slices.length) return arrays;
      const slices = new Float64Array(Math.ceil(1.5 * SLICE_LENGTH * count));
      slices.set(arrays.slices);
      arrays = { ...arrays, slices, words: new Int32Array(slices.buffer) };
      return arrays;
    },
    reduce: (first, from, to) => reduce(arrays, columns, first, from, to),
    solve: (first, count) => solve(arrays, first, count),
  };
}
