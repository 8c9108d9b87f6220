// Sparse Gaussian elimination of a generator after Grassmann, Taksar and Heyman (GTH). Each pivot is the sum of
// the rates that leave its state, so nothing is subtracted and every entry keeps its relative accuracy however
// stiff the chain is. Classes are eliminated one by one, so fill stays inside them, and four rows at a time.
import { getOrMake } from "../collections/maps.js";
import { LimitError } from "../errors.js";
import {
  BATCH,
  columnAt,
  HEIGHT,
  type PanelArrays,
  type PanelLoops,
  SLICE_LENGTH,
  SMALLEST_FLOW,
} from "../kernels/matrix/panels.js";
import type { MatrixKernels } from "../kernels/matrix.js";
import type { Budget } from "../numerics/budget.js";
import type { Chain } from "./chain.js";
import {
  type EliminationWork,
  eliminationWork,
  MAX_SLICES,
  REDUCE_WORK,
  SOLVE_WORK,
  STATE_WORK,
  WRITE_WORK,
} from "./elimination-work.js";

/** It takes this share of the budget to show how much of the envelope fills. */
const TELLING_SHARE = 0.15;
/** The base of the extended exponents in `stationary`. */
const RADIX = 2 ** 256;

const panelsFor = (states: number) => Math.ceil(states / HEIGHT);

export class Elimination {
  private readonly loops: PanelLoops;
  private arrays: PanelArrays;
  /** The column for all that leaves a class. */
  private readonly exit: number;
  private readonly columns: number;
  /** At the first state of each class: its first panel or, if it has one state and needs none, its pivot. */
  private readonly places: Float64Array;
  private readonly leaving = new Float64Array(HEIGHT);
  private readonly estimates = new Map<number, EliminationWork>();
  private rate: Float64Array;
  private panels = 0;
  private slices = 0;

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
    this.places = new Float64Array(chain.size);
    this.rate = chain.rate;
  }

  /** What it costs to solve with all the factors, in multiply-adds. */
  get solveWork(): number {
    return SOLVE_WORK * this.slices;
  }

  /** What it costs to factor a class. */
  workFor(from: number, to: number): EliminationWork {
    return getOrMake(this.estimates, from, () => eliminationWork(this.chain, from, to));
  }

  /** Factors I − Q, where Q has these rates in place of the chain's, for `resolve`. */
  factorStep(rate: Float64Array, budget: Budget): void {
    const { classStart } = this.chain;
    this.restart(rate);
    for (let i = 1; i < classStart.length; i++) this.append(classStart[i - 1]!, classStart[i]!, 1, budget);
  }

  /** Replaces x by x (I − Q)⁻¹: the distribution after an exponential time of mean 1. */
  resolve(x: Float64Array, budget: Budget): void {
    const { classStart } = this.chain;
    budget.spend(this.solveWork + STATE_WORK * x.length);
    for (let i = 1; i < classStart.length; i++) {
      this.solve(x, classStart[i - 1]!, classStart[i]!);
      passOn(this.chain, this.rate, x, classStart[i - 1]!, classStart[i]!);
    }
  }

  /** Factors one class alone, each of whose states is also left at the rate `shift`. */
  factor(from: number, to: number, shift: number, budget: Budget): void {
    this.restart(this.chain.rate);
    this.append(from, to, shift, budget);
  }

  private restart(rate: Float64Array): void {
    [this.rate, this.panels, this.slices] = [rate, 0, 0];
  }

  private append(from: number, to: number, shift: number, budget: Budget): void {
    const { rowStart } = this.chain;
    if (to - from === 1) {
      budget.spend(STATE_WORK);
      for (let edge = rowStart[from]!; edge < rowStart[to]!; edge++) shift += this.rate[edge]!;
      this.places[from] = shift;
      return;
    }
    const first = this.panels;
    const panels = panelsFor(to - from);
    const estimate = panels > BATCH ? this.workFor(from, to) : undefined;
    budget.require(estimate?.least ?? 0);
    this.places[from] = first;
    for (let panel = 0, spent = 0; panel < panels; ) {
      if (this.slices > MAX_SLICES) throw new LimitError("eliminating its states takes too much memory");
      const end = Math.min(panel + BATCH, panels);
      // Nothing may fail between loading rows and writing them, or they would be left for the next elimination.
      this.arrays = this.loops.reserve(this.slices + (end - panel) * (HEIGHT * panels + 1));
      let lowest = panel;
      for (let next = panel; next < end; next++)
        lowest = Math.min(lowest, this.loadRows(from, to, next, shift));
      let work = BATCH * (panel - lowest) - WRITE_WORK * this.slices;
      for (; panel < end; lowest = panel++) {
        work += REDUCE_WORK * this.loops.reduce(first, lowest, panel) + STATE_WORK * HEIGHT;
        this.writePanel(panel, Math.min(HEIGHT, to - from - HEIGHT * panel));
      }
      work += WRITE_WORK * this.slices;
      budget.spend(work);
      spent += work;
      if (!estimate || spent <= TELLING_SHARE * budget.left) continue;
      // Gives up early where the rest is too much, if its envelope fills as it has so far.
      const done = estimate.likelyBy[panel - 1]! / estimate.likely;
      budget.require(Math.min(spent / done, estimate.likely) * (1 - done));
    }
  }

  /** Where the rows of a panel start among those of its batch. */
  private partOf(panel: number): number {
    return (panel % BATCH) * this.columns;
  }

  /** Spreads out the rows of a panel, and returns the lowest panel that they lead to. */
  private loadRows(from: number, to: number, panel: number, shift: number): number {
    const { rowStart, target } = this.chain;
    const { rate, exit } = this;
    const { rows, listed, marks } = this.arrays;
    const part = this.partOf(panel);
    let lowest = HEIGHT * panel;
    let count = 1;
    listed[part + 1] = exit;
    marks[part + exit] = 1;
    for (let row = 0, i = from + lowest; row < HEIGHT && i < to; row++, i++) {
      rows[HEIGHT * (part + exit) + row] = shift;
      for (let edge = rowStart[i]!; edge < rowStart[i + 1]!; edge++) {
        if (rate[edge] === 0) continue;
        const column = target[edge]! < to ? target[edge]! - from : exit;
        rows[HEIGHT * (part + column) + row]! += rate[edge]!;
        if (column < lowest) lowest = column;
        if (marks[part + column] === 0) listed[part + ++count] = column;
        marks[part + column] = 1;
      }
    }
    listed[part] = count;
    return Math.floor(lowest / HEIGHT);
  }

  /** Moves a column of a panel's rows into a new slice. A column of zeros needs none, unless it is the panel's own. */
  // biome-ignore format: one line for the four rows
  private writeSlice(part: number, column: number, own: boolean): void {
    const { rows, marks, slices, words } = this.arrays;
    const at = HEIGHT * (part + column);
    const a = rows[at]!, b = rows[at + 1]!, c = rows[at + 2]!, d = rows[at + 3]!;
    marks[part + column] = 0;
    if (a + b + c + d === 0 && !own) return;
    const p = SLICE_LENGTH * this.slices;
    slices[p] = a; slices[p + 1] = b; slices[p + 2] = c; slices[p + 3] = d;
    rows[at] = rows[at + 1] = rows[at + 2] = rows[at + 3] = 0;
    words[columnAt(this.slices++)] = column;
  }

  /** Moves the reduced rows of a panel, of which `height` belong to states, into its slices. */
  private writePanel(panel: number, height: number): void {
    const { listed, marks, starts } = this.arrays;
    const part = this.partOf(panel);
    const start = HEIGHT * panel;
    const last = part + listed[part]!;
    for (let n = part + 1; n <= last; n++) {
      const column = listed[n]!;
      if (column >= start || marks[part + column] === 0) continue;
      // A flow into one state of an earlier panel may have reached the others.
      for (let k = column - (column % HEIGHT), end = k + HEIGHT; k < end; k++)
        this.writeSlice(part, k, false);
    }
    const own = this.slices;
    for (let k = start; k < start + HEIGHT; k++) this.writeSlice(part, k, true);
    for (let n = part + 1; n <= last; n++) if (listed[n]! >= start) this.writeSlice(part, listed[n]!, false);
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

  /** Replaces what enters each state of a factored class by the time that is spent there. */
  solve(x: Float64Array, from: number, to: number): void {
    const states = to - from;
    if (states === 1) {
      x[from] = Math.abs(x[from]!) < SMALLEST_FLOW ? 0 : x[from]! / this.places[from]!;
      return;
    }
    const padded = this.arrays.x;
    const panels = panelsFor(states);
    let entered = false;
    for (let i = 0; i < HEIGHT * panels; i++) {
      padded[i] = i < states ? x[from + i]! : 0;
      if (padded[i] !== 0) entered = true;
    }
    if (!entered) return;
    this.loops.solve(this.places[from]!, panels);
    for (let i = 0; i < states; i++) x[from + i] = padded[i]!;
  }

  /**
   * Overwrites x with a multiple of the stationary distribution of the closed class that `factor` took. Each entry has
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

/** Adds to later classes what flows out of one, given the time x that is spent in each of its states. */
export function passOn(chain: Chain, rate: Float64Array, x: Float64Array, from: number, to: number): void {
  const { rowStart, target } = chain;
  if (to === chain.size) return;
  for (let i = from; i < to; i++) {
    for (let edge = rowStart[i]!; edge < rowStart[i + 1]!; edge++) {
      if (target[edge]! >= to) x[target[edge]!]! += x[i]! * rate[edge]!;
    }
  }
}
