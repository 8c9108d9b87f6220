// The triangular factors of a GTH elimination, made and stored four rows at a time, as the panel kernels read them.
import {
  BATCH,
  columnAt,
  HEIGHT,
  type PanelArrays,
  type PanelLoops,
  SLICE_LENGTH,
} from "../kernels/matrix/panels.js";
import type { MatrixKernels } from "../kernels/matrix.js";
import type { Chain } from "./chain.js";
import { REDUCE_WORK, STATE_WORK, WRITE_WORK } from "./elimination-work.js";

/** The base of the extended exponents in `stationary`. */
const RADIX = 2 ** 256;

export const panelsFor = (states: number) => Math.ceil(states / HEIGHT);

export class PanelFactors {
  panels = 0;
  slices = 0;
  private readonly loops: PanelLoops;
  private arrays: PanelArrays;
  /** The column for all that leaves a class. */
  private readonly exit: number;
  private readonly columns: number;
  private readonly leaving = new Float64Array(HEIGHT);

  constructor(
    private readonly chain: Chain,
    kernels: MatrixKernels,
  ) {
    const { classStart } = chain;
    let [most, all] = [0, 0];
    for (let i = 1; i < classStart.length; i++) {
      const panels = panelsFor(classStart[i]! - classStart[i - 1]!);
      [most, all] = [Math.max(most, panels), all + panels];
    }
    this.exit = HEIGHT * most;
    this.columns = this.exit + HEIGHT;
    this.loops = kernels.panels(this.columns, all);
    this.arrays = this.loops.reserve(0);
  }

  clear(): void {
    this.panels = this.slices = 0;
  }

  /** Factors the panels of a class from `start` up to `end`, and returns the work that it took. */
  addBatch(rate: Float64Array, from: number, to: number, shift: number, start: number, end: number): number {
    const first = this.panels - start;
    // Nothing may fail between loading rows and writing them, or they would be left for the next elimination.
    this.arrays = this.loops.reserve(this.slices + (end - start) * (HEIGHT * panelsFor(to - from) + 1));
    let lowest = start;
    for (let next = start; next < end; next++)
      lowest = Math.min(lowest, this.loadRows(rate, from, to, next, shift));
    let work = BATCH * (start - lowest) - WRITE_WORK * this.slices;
    for (let panel = start; panel < end; lowest = panel++) {
      work += REDUCE_WORK * this.loops.reduce(first, lowest, panel) + STATE_WORK * HEIGHT;
      this.writePanel(panel, Math.min(HEIGHT, to - from - HEIGHT * panel));
    }
    return work + WRITE_WORK * this.slices;
  }

  /** Where the rows of a panel start among those of its batch. */
  private offsetOf(panel: number): number {
    return (panel % BATCH) * this.columns;
  }

  /** Spreads out the rows of a panel, and returns the lowest panel that they lead to. */
  private loadRows(rate: Float64Array, from: number, to: number, panel: number, shift: number): number {
    const { rowStart, target } = this.chain;
    const { exit } = this;
    const { rows, listed, marks } = this.arrays;
    const offset = this.offsetOf(panel);
    let lowest = HEIGHT * panel;
    let count = 1;
    listed[offset + 1] = exit;
    marks[offset + exit] = 1;
    for (let row = 0, i = from + lowest; row < HEIGHT && i < to; row++, i++) {
      rows[HEIGHT * (offset + exit) + row] = shift;
      for (let edge = rowStart[i]!; edge < rowStart[i + 1]!; edge++) {
        if (rate[edge] === 0) continue;
        const column = target[edge]! < to ? target[edge]! - from : exit;
        rows[HEIGHT * (offset + column) + row]! += rate[edge]!;
        if (column < lowest) lowest = column;
        if (marks[offset + column] === 0) listed[offset + ++count] = column;
        marks[offset + column] = 1;
      }
    }
    listed[offset] = count;
    return Math.floor(lowest / HEIGHT);
  }

  /** Moves a column of a panel's rows into a new slice. A column of zeros needs none, unless it is the panel's own. */
  // biome-ignore format: one line for the four rows
  private writeSlice(offset: number, column: number, own: boolean): void {
    const { rows, marks, slices, words } = this.arrays;
    const at = HEIGHT * (offset + column);
    const a = rows[at]!, b = rows[at + 1]!, c = rows[at + 2]!, d = rows[at + 3]!;
    marks[offset + column] = 0;
    if (a + b + c + d === 0 && !own) return;
    const p = SLICE_LENGTH * this.slices;
    slices[p] = a; slices[p + 1] = b; slices[p + 2] = c; slices[p + 3] = d;
    rows[at] = rows[at + 1] = rows[at + 2] = rows[at + 3] = 0;
    words[columnAt(this.slices++)] = column;
  }

  /** Moves the reduced rows of a panel, of which `height` belong to states, into its slices. */
  private writePanel(panel: number, height: number): void {
    const { listed, marks, starts } = this.arrays;
    const offset = this.offsetOf(panel);
    const start = HEIGHT * panel;
    const last = offset + listed[offset]!;
    for (let n = offset + 1; n <= last; n++) {
      const column = listed[n]!;
      if (column >= start || marks[offset + column] === 0) continue;
      // A flow into one state of an earlier panel may have reached the others.
      for (let k = column - (column % HEIGHT), end = k + HEIGHT; k < end; k++)
        this.writeSlice(offset, k, false);
    }
    const own = this.slices;
    for (let k = start; k < start + HEIGHT; k++) this.writeSlice(offset, k, true);
    for (let n = offset + 1; n <= last; n++)
      if (listed[n]! >= start) this.writeSlice(offset, listed[n]!, false);
    starts[2 * this.panels + 1] = own;
    starts[2 * ++this.panels] = this.slices;
    this.eliminateWithin(own, height);
  }

  /** Eliminates the states of the last panel from each other's rows, and turns rates to later states into chances. */
  // biome-ignore format: one line for each row
  private eliminateWithin(own: number, height: number): void {
    const { slices } = this.arrays;
    const { leaving } = this;
    const block = SLICE_LENGTH * own, later = block + SLICE_LENGTH * HEIGHT, end = SLICE_LENGTH * this.slices;
    for (let row = 0; row < HEIGHT; row++) {
      let sum = 0;
      for (let p = later + row; p < end; p += SLICE_LENGTH) sum += slices[p]!;
      leaving[row] = sum;
    }
    for (let i = 0, into = block; i < HEIGHT; i++, into += SLICE_LENGTH) {
      let pivot = i < height ? leaving[i]! : 1;
      for (let p = into + SLICE_LENGTH; p < later; p += SLICE_LENGTH) pivot += slices[p + i]!;
      slices[into + i] = pivot;
      for (let row = i + 1; row < height; row++) leaving[row]! += slices[into + row]! * (leaving[i]! / pivot);
      for (let p = into + SLICE_LENGTH; p < block + SLICE_LENGTH * height; p += SLICE_LENGTH) {
        const chance = slices[p + i]! / pivot;
        slices[p + i] = chance;
        for (let row = i + 1; row < height; row++) slices[p + row]! += slices[into + row]! * chance;
      }
    }
    const to0 = block, to1 = to0 + SLICE_LENGTH, to2 = to1 + SLICE_LENGTH, to3 = to2 + SLICE_LENGTH;
    for (let p = later; p < end; p += SLICE_LENGTH) {
      const c0 = slices[p]! / slices[to0]!;
      const c1 = (slices[p + 1]! + slices[to0 + 1]! * c0) / slices[to1 + 1]!;
      const c2 = (slices[p + 2]! + slices[to0 + 2]! * c0 + slices[to1 + 2]! * c1) / slices[to2 + 2]!;
      const c3 = (slices[p + 3]! + slices[to0 + 3]! * c0 + slices[to1 + 3]! * c1 + slices[to2 + 3]! * c2) / slices[to3 + 3]!;
      slices[p] = c0; slices[p + 1] = c1; slices[p + 2] = c2; slices[p + 3] = c3;
    }
  }

  /** Solves in place with the factors of a class, which start at the panel `first`. */
  solve(x: Float64Array, from: number, to: number, first: number): void {
    const states = to - from;
    const padded = this.arrays.x;
    const panels = panelsFor(states);
    let entered = false;
    for (let i = 0; i < HEIGHT * panels; i++) {
      padded[i] = i < states ? x[from + i]! : 0;
      if (padded[i] !== 0) entered = true;
    }
    if (!entered) return;
    this.loops.solve(first, panels);
    for (let i = 0; i < states; i++) x[from + i] = padded[i]!;
  }

  /**
   * Overwrites x with a multiple of the stationary distribution of the one closed class that was factored. Each entry has
   * an exponent of its own, because in a large fleet the way from one likely state to another may lead through 1e-1000.
   */
  stationary(x: Float64Array): void {
    const { slices, words, starts } = this.arrays;
    const power = new Int32Array(x.length);
    x.fill(0);
    let highest = 0;
    for (let i = x.length - 1; i >= 0; i--) {
      const row = i % HEIGHT;
      const panel = (i - row) / HEIGHT;
      const own = starts[2 * panel + 1]! + row;
      x[i] = i === x.length - 1 ? 1 : x[i]! / slices[SLICE_LENGTH * own + row]!;
      for (; x[i]! > RADIX && x[i]! < Infinity; power[i]!++) x[i]! /= RADIX;
      for (; x[i]! < 1 && x[i]! > 0; power[i]!--) x[i]! *= RADIX;
      if (x[i]! > 0) highest = Math.max(highest, power[i]!);
      else continue;
      for (let slice = starts[2 * panel]!; slice < own; slice++) {
        const rate = slices[SLICE_LENGTH * slice + row]!;
        if (rate === 0) continue;
        const k = words[columnAt(slice)]!;
        const common = x[k] === 0 ? power[i]! : Math.max(power[k]!, power[i]!);
        x[k] = lowered(x[k]!, common - power[k]!) + lowered(x[i]! * rate, common - power[i]!);
        power[k] = common;
      }
    }
    for (let i = 0; i < x.length; i++) x[i] = lowered(x[i]!, highest - power[i]!);
  }
}

function lowered(mantissa: number, powers: number): number {
  let result = mantissa;
  for (let left = powers; left > 0 && result > 0 && result < Infinity; left--) result /= RADIX;
  return result;
}
