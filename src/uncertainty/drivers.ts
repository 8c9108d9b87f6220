// First-order indices from the samples themselves. The samples are sorted into narrow classes by the score of a
// driver, and the variance between the classes' means is estimated without the bias that their own noise would add.
import type { Band } from "./band.js";
import { placeOf } from "./scores.js";

/** Classes are even in the score, so they hold ever less of the probability in the tails, where the variance lies. */
const CLASSES = 156;
/** For the second score of a life with two parameters. */
const ROWS = 52;
/** Neighbours are joined until they hold so many samples. */
const FEWEST = 5;
/** Further samples would slow a long run more than they would sharpen the shares. */
const ENOUGH = 2 ** 18;
/** The count, the sum and the sum of squares. */
const SUMS = 3;

function countIn(sums: Float64Array, from: number, to: number): number {
  let count = 0;
  for (let at = from; at < to; at += SUMS) count += sums[at]!;
  return count;
}

/** Cuts the sums into runs of this length, and adds up neighbouring runs until each holds enough samples. */
function join(sums: Float64Array, length: number, enough: number, take: (group: Float64Array) => void): void {
  const group = new Float64Array(length);
  for (let at = 0, held = 0, left = countIn(sums, 0, sums.length); left > 0; at += length) {
    const count = countIn(sums, at, at + length);
    for (let i = 0; i < length; i++) group[i]! += sums[at + i]!;
    held += count;
    left -= count;
    if (left > 0 && (held < enough || left < enough)) continue;
    take(group);
    group.fill(0);
    held = 0;
  }
}

function addTo(
  sums: Float64Array,
  deviations: Float64Array,
  first: number,
  [scores, second]: readonly Float64Array[],
): void {
  for (let i = 0; i < deviations.length; i++) {
    const row = second === undefined ? 0 : placeOf(second[first + i]!, ROWS) | 0;
    const at = SUMS * (row * CLASSES + (placeOf(scores![first + i]!, CLASSES) | 0));
    const deviation = deviations[i]!;
    sums[at]!++;
    sums[at + 1]! += deviation;
    sums[at + 2]! += deviation * deviation;
  }
}

export class Drivers {
  private readonly sums: Float64Array[];
  private count = 0;
  private variance = 0;
  private largest = 0;

  /** Each driver has one row of scores or two, which hold those of the current block. */
  constructor(
    private readonly scores: readonly (readonly Float64Array[])[],
    private readonly band: Band,
  ) {
    this.sums = scores.map((rows) => new Float64Array(SUMS * CLASSES * (rows.length > 1 ? ROWS : 1)));
  }

  /** The values of the block's samples from `first` on, which the band has had. */
  add(values: Float64Array, first: number): void {
    if (this.count >= ENOUGH) return;
    const { centre, unit, standardDeviation } = this.band;
    this.variance = (standardDeviation / unit) ** 2;
    const deviations = values.slice();
    for (let i = 0; i < values.length; i++) {
      deviations[i] = (values[i]! - centre) / unit;
      this.largest = Math.max(this.largest, Math.abs(deviations[i]!));
    }
    this.count += values.length;
    for (let i = 0; i < this.sums.length; i++) addTo(this.sums[i]!, deviations, first, this.scores[i]!);
  }

  /** The share of the variance that is due to the one sample that lies furthest out. */
  get largestShare(): number {
    return this.largest ** 2 / this.count / this.variance || 0;
  }

  /** Of the variance less `noise`, which is the share of it that no driver causes. */
  shares(noise: number): number[] {
    const { count, variance } = this;
    return this.sums.map((sums) => {
      if (!(variance > 0 && noise < 1)) return 0;
      if (this.sums.length === 1) return 1;
      let within = 0;
      const addClass = (of: Float64Array) => {
        within += (of[0]! * of[2]! - of[1]! ** 2) / (of[0]! - 1);
      };
      join(sums, SUMS * CLASSES, 2 * Math.sqrt(count), (row) => join(row, SUMS, FEWEST, addClass));
      return Math.min(Math.max(1 - within / count / variance, 0) / (1 - noise), 1);
    });
  }
}
