// The coordinate u on a stretch between two breakpoints: ln((t − from) / (to − t)), or ln(t − from) where the stretch
// has no end. A power law at either end, whatever its power, is a straight line when its logarithm is plotted over u.
import { FOREVER } from "../../../distributions/survival.js";
import { type Instant, LEAST_OFFSET } from "./instant.js";

export class Axis {
  readonly width: number;
  /** The range of u that is sampled. */
  readonly first: number;
  readonly last: number;
  private readonly logWidth: number;

  constructor(
    readonly from: number,
    readonly to: number,
  ) {
    this.width = to - from;
    this.logWidth = Math.log(this.width);
    this.first =
      to < Infinity ? Math.max(Math.log(LEAST_OFFSET) - this.logWidth, -700) : Math.log(LEAST_OFFSET);
    this.last = to < Infinity ? -this.first : Math.log(FOREVER);
  }

  instantAt(u: number): Instant {
    if (this.to === Infinity) return { anchor: this.from, offset: Math.exp(u) };
    const distance = this.width / (1 + Math.exp(Math.abs(u)));
    return u < 0 ? { anchor: this.from, offset: distance } : { anchor: this.to, offset: -distance };
  }

  /** u, from the logarithms of the distances to both ends. */
  coordinate(logAfter: number, logBefore: number): number {
    return this.to === Infinity ? logAfter : logAfter - logBefore;
  }

  /** ln(dt / du), from the logarithms of the distances to both ends. */
  logPace(logAfter: number, logBefore: number): number {
    return this.to === Infinity ? logAfter : logAfter + logBefore - this.logWidth;
  }

  logPaceAt(u: number): number {
    return this.to === Infinity ? u : this.logWidth - Math.abs(u) - 2 * Math.log1p(Math.exp(-Math.abs(u)));
  }
}
