// The inner loops of sparse GTH elimination, on panels of four rows. src/kernels/matrix/constants.ts has the layout.
import { BATCH, HEIGHT, SLICE_LENGTH } from "../../src/kernels/matrix/constants";
import { addTimes, splat, times, total } from "../linear/pair";
import { Indices, Vector } from "../linear/storage";

/** What the four rows of a panel hold in one column. */
@unmanaged
class Slice {
  row0: f64;
  row1: f64;
  row2: f64;
  row3: f64;
  column: i32;

  @inline
  after(count: i32): Slice {
    return changetype<Slice>(changetype<usize>(this) + 8 * SLICE_LENGTH * count);
  }
}

/** Rows 0 and 1 of four values, and rows 2 and 3. Offsets that are part of the instruction cost nothing. */
function top(address: usize): v128 {
  return v128.load(address);
}

function bottom(address: usize): v128 {
  return v128.load(address, 16);
}

function setRows(address: usize, top: v128, bottom: v128): void {
  v128.store(address, top);
  v128.store(address, bottom, 16);
}

/** Eliminates the states of an earlier panel, whose own slices start at `block`, from four rows. */
// biome-ignore format: the products are laid out as the block is
function reduceRows(rows: usize, listed: Indices, marks: usize, panel: i32, block: Slice, end: Slice): void {
  // What flows into each state of the earlier panel, directly or by way of those before it.
  const flows = rows + 8 * HEIGHT * HEIGHT * panel;
  const top0 = top(flows), bottom0 = bottom(flows);
  let chance = splat(block.after(1).row0);
  const top1 = addTimes(top(flows + 32), chance, top0), bottom1 = addTimes(bottom(flows + 32), chance, bottom0);
  chance = splat(block.after(2).row0);
  let top2 = addTimes(top(flows + 64), chance, top0), bottom2 = addTimes(bottom(flows + 64), chance, bottom0);
  chance = splat(block.after(2).row1);
  top2 = addTimes(top2, chance, top1); bottom2 = addTimes(bottom2, chance, bottom1);
  chance = splat(block.after(3).row0);
  let top3 = addTimes(top(flows + 96), chance, top0), bottom3 = addTimes(bottom(flows + 96), chance, bottom0);
  chance = splat(block.after(3).row1);
  top3 = addTimes(top3, chance, top1); bottom3 = addTimes(bottom3, chance, bottom1);
  chance = splat(block.after(3).row2);
  top3 = addTimes(top3, chance, top2); bottom3 = addTimes(bottom3, chance, bottom2);
  setRows(flows + 32, top1, bottom1);
  setRows(flows + 64, top2, bottom2);
  setRows(flows + 96, top3, bottom3);

  let count = listed[0];
  for (let slice = block.after(HEIGHT); slice !== end; slice = slice.after(1)) {
    const column = slice.column;
    const sums = rows + 8 * HEIGHT * column;
    const chances = changetype<usize>(slice);
    const chance0 = v128.load64_splat(chances, 0);
    let upper = addTimes(top(sums), chance0, top0), lower = addTimes(bottom(sums), chance0, bottom0);
    const chance1 = v128.load64_splat(chances, 8);
    upper = addTimes(upper, chance1, top1); lower = addTimes(lower, chance1, bottom1);
    const chance2 = v128.load64_splat(chances, 16);
    upper = addTimes(upper, chance2, top2); lower = addTimes(lower, chance2, bottom2);
    const chance3 = v128.load64_splat(chances, 24);
    upper = addTimes(upper, chance3, top3); lower = addTimes(lower, chance3, bottom3);
    setRows(sums, upper, lower);
    if (load<u8>(marks + column) !== 0) continue;
    store<u8>(marks + column, 1);
    listed[++count] = column;
  }
  listed[0] = count;
}

/** See `PanelLoops.reduce`. */
// biome-ignore format: the rows, then the factors
export function reduce(
  rows: usize, listed: usize, marks: usize, columns: i32,
  slices: Slice, starts: Indices, from: i32, to: i32,
): f64 {
  let work: f64 = 0;
  for (let panel = from; panel < to; panel++) {
    for (let first = 0; first < BATCH * columns; first += columns) {
      if (load<u32>(marks + first + HEIGHT * panel) === 0) continue;
      const own = starts[2 * panel + 1];
      const end = starts[2 * panel + 2];
      const list = changetype<Indices>(listed + 4 * first);
      reduceRows(rows + 8 * HEIGHT * first, list, marks + first, panel, slices.after(own), slices.after(end));
      work += end - own;
    }
  }
  return work;
}

function flushed(value: f64, floor: f64): f64 {
  return abs(value) < floor ? 0 : value;
}

/** Adds to x the four rows of these slices, with a weight for each. */
function addRows(x: Vector, slice: Slice, end: Slice, upper: v128, lower: v128): void {
  if (!v128.any_true(v128.or(upper, lower))) return;
  for (; slice !== end; slice = slice.after(1)) {
    const values = changetype<usize>(slice);
    x[slice.column] += total(addTimes(times(top(values), upper), bottom(values), lower));
  }
}

/** See `PanelLoops.solve`. */
export function solve(x: Vector, slices: Slice, starts: Indices, panels: i32, floor: f64): void {
  for (let panel = 0; panel < panels; panel++) {
    const block = slices.after(starts[2 * panel + 1]);
    const own = x.from(HEIGHT * panel);
    const to1 = block.after(1);
    const to2 = block.after(2);
    const to3 = block.after(3);
    const x0 = flushed(own[0], floor);
    const x1 = flushed(own[1] + x0 * to1.row0, floor);
    const x2 = flushed(own[2] + x0 * to2.row0 + x1 * to2.row1, floor);
    const x3 = flushed(own[3] + x0 * to3.row0 + x1 * to3.row1 + x2 * to3.row2, floor);
    const upper = f64x2(x0, x1);
    const lower = f64x2(x2, x3);
    setRows(changetype<usize>(own), upper, lower);
    inline.always(addRows(x, block.after(HEIGHT), slices.after(starts[2 * panel + 2]), upper, lower));
  }
  for (let panel = panels - 1; panel >= 0; panel--) {
    const to0 = slices.after(starts[2 * panel + 1]);
    const own = x.from(HEIGHT * panel);
    const to1 = to0.after(1);
    const to2 = to0.after(2);
    const x3 = flushed(own[3], floor) / to0.after(3).row3;
    const x2 = flushed(own[2] + x3 * to2.row3, floor) / to2.row2;
    const x1 = flushed(own[1] + x3 * to1.row3 + x2 * to1.row2, floor) / to1.row1;
    const x0 = flushed(own[0] + x3 * to0.row3 + x2 * to0.row2 + x1 * to0.row1, floor) / to0.row0;
    const upper = f64x2(x0, x1);
    const lower = f64x2(x2, x3);
    setRows(changetype<usize>(own), upper, lower);
    inline.always(addRows(x, slices.after(starts[2 * panel]), to0, upper, lower));
  }
}
