import { normalCumulativeHazard, normalHazard, normalScoreAt } from "../numerics/normal.js";
import { Lifetime } from "./lifetime.js";

/** The normal distribution on the whole line, part of which has failed before time 0. */
export class UnboundedNormal extends Lifetime {
  constructor(
    private readonly centre: number,
    private readonly sd: number,
  ) {
    super();
  }

  cumulativeHazard(t: number): number {
    return normalCumulativeHazard((t - this.centre) / this.sd);
  }

  hazard(t: number): number {
    return normalHazard((t - this.centre) / this.sd) / this.sd;
  }

  timeAt(cumulativeHazard: number): number {
    return this.centre + this.sd * normalScoreAt(cumulativeHazard);
  }
}
