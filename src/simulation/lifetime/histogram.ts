// Counts the lives that have ended by each time. A guide table (Chen and Asau) over evenly spaced values tells each
// binary search where to start, and for most grids of times leaves it a single step.
import { guideEntry } from "../../kernels/js/rows/statistics.js";
import { GUIDE_ENTRIES } from "../../kernels/rows/types.js";
import type { Row } from "../../kernels/rows.js";
import type { Workspace } from "../workspace.js";

/** It lives in the workspace's memory, and so only as long as the owner stays. */
export class Histogram {
  private readonly edges: number;
  private readonly guide: number;
  private readonly counts: number;
  private readonly span: number;
  private readonly low: number;
  private readonly slope: number;

  /** The times are encoded, and ascend. */
  constructor(
    private readonly space: Workspace,
    times: readonly number[],
  ) {
    this.low = times.find(Number.isFinite) ?? 0;
    const slope = GUIDE_ENTRIES / (times.at(-1)! - this.low);
    this.slope = slope > 0 && slope < Infinity ? slope : 1;
    this.guide = space.buffer(GUIDE_ENTRIES / 2);
    const guide = space.words.subarray(this.guide >>> 2, (this.guide >>> 2) + GUIDE_ENTRIES);
    let filled = 0;
    let mostInEntry = 0;
    for (const [i, time] of times.entries()) {
      const entry = guideEntry(time, this.low, this.slope);
      guide.fill(i, filled, entry + 1);
      filled = entry + 1;
      mostInEntry = Math.max(mostInEntry, i + 1 - guide[entry]!);
    }
    guide.fill(times.length, filled);
    this.span = 2 ** (32 - Math.clz32(mostInEntry));

    this.edges = space.buffer(times.length + this.span);
    this.counts = space.buffer(times.length);
    space
      .view(this.edges, times.length + this.span)
      .fill(Infinity)
      .set(times);
    space.view(this.counts, times.length).fill(0);
  }

  add(lives: Row, length: number): void {
    const { counts, edges, guide, span, low, slope } = this;
    this.space.operations.histogram(counts, lives, length, edges, guide, span, low, slope);
  }

  /** Writes the number that have ended by each time, and starts afresh. */
  emptyInto(ended: Float64Array): void {
    const inBin = this.space.words.subarray(this.counts >>> 2, (this.counts >>> 2) + ended.length + 1);
    for (let i = 0, sum = 0; i < ended.length; i++) {
      sum += inBin[i]!;
      ended[i] = sum;
    }
    inBin.fill(0);
  }
}
