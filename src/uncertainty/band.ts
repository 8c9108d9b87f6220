// The mean and the exact quantiles of a stream of independent samples. In a stream of random order a quantile stays
// close to that of the samples so far, so only about √n of them need be kept (Munro and Paterson).
import { withRoom } from "../collections/growing.js";

/** In standard deviations of a rank. A quantile that strays further, once in a million runs, stops at the edge. */
const REACH = 5.5;

const reachOf = (share: number, count: number) => REACH * Math.sqrt(count * share * (1 - share)) + REACH;

class Quantile {
  /** The values between `low` and `high` are kept, and those up to `low` are counted. */
  private kept = new Float64Array(0);
  private size = 0;
  private low = -Infinity;
  private high = Infinity;
  private below = 0;

  constructor(private readonly share: number) {}

  /** `count` is that of all samples so far, these included. */
  add(values: Float64Array, count: number): void {
    const { low, high } = this;
    const kept = withRoom(this.kept, this.size + values.length);
    let { size, below } = this;
    // Without branches, which random values would mispredict.
    for (let i = 0; i < values.length; i++) {
      const value = values[i]!;
      kept[size] = value;
      size += +(value > low) & +(value < high);
      below += +(value <= low);
    }
    [this.kept, this.size, this.below] = [kept, size, below];
    if (size > 3 * reachOf(this.share, count)) this.narrow(count);
  }

  /** Between the two nearest ranks, as R and NumPy take it. */
  value(count: number): number {
    const kept = this.kept.subarray(0, this.size).sort();
    const rank = this.share * (count - 1) - this.below;
    const at = (index: number) => (index < 0 ? this.low : (kept[index] ?? this.high));
    const before = at(Math.floor(rank));
    return before + (rank - Math.floor(rank)) * (at(Math.ceil(rank)) - before);
  }

  private narrow(count: number): void {
    const kept = this.kept.subarray(0, this.size).sort();
    const indexAt = (side: number) => {
      const rank = Math.round(this.share * count + side * reachOf(this.share, count));
      return Math.min(Math.max(rank - this.below, 0), kept.length);
    };
    const [first, end] = [indexAt(-1), indexAt(1)];
    this.low = kept[first - 1] ?? this.low;
    this.high = kept[end] ?? this.high;
    this.below += first;
    this.size = end - first;
    kept.copyWithin(0, first, end);
  }
}

/** One measure at one time. */
export class Band {
  /** Sums are of (value − centre) / unit, so that they neither cancel nor underflow. */
  centre = 0;
  unit = 1;
  count = 0;
  private sum = 0;
  private squares = 0;
  private readonly quantiles = [0.05, 0.5, 0.95].map((share) => new Quantile(share));

  add(values: Float64Array): void {
    if (this.count === 0) {
      this.centre = values[0]!;
      this.unit = Math.sqrt(Math.max(this.centre, 1e-200));
    }
    const [centre, scale] = [this.centre, 1 / this.unit];
    let [sum, squares] = [0, 0];
    for (let i = 0; i < values.length; i++) {
      const deviation = (values[i]! - centre) * scale;
      sum += deviation;
      squares += deviation * deviation;
    }
    this.sum += sum;
    this.squares += squares;
    this.count += values.length;
    for (const quantile of this.quantiles) quantile.add(values, this.count);
  }

  get standardDeviation(): number {
    const { sum, squares, count } = this;
    return this.unit * Math.sqrt(Math.max(squares - sum * (sum / count), 0) / (count - 1));
  }

  summary() {
    const { count } = this;
    const [p05, median, p95] = this.quantiles.map((quantile) => quantile.value(count));
    const mean = this.centre + this.unit * (this.sum / count);
    return { mean, meanStandardError: this.standardDeviation / Math.sqrt(count), p05, median, p95 };
  }
}
