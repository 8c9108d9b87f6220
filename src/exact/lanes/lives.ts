// The lives that a structure's parts may have. An analysis of uncertainty gives each lane its own parameters.
import { Chance } from "../../distributions/chance.js";
import type { SurvivalCurve, SurvivalPoint } from "../../distributions/survival.js";
import { Weibull } from "../../distributions/weibull.js";

export interface LaneLife extends SurvivalCurve {
  /** Where the life differs from lane to lane. The curve itself is then that of lane 0. */
  inLane?(lane: number): SurvivalCurve;
}

/** A Weibull life, exponential where the shape is 1, with a shape and a scale for each lane. */
export class WeibullSets implements LaneLife {
  readonly breakpoints = [];

  constructor(
    readonly shapes: Float64Array,
    readonly scales: Float64Array,
  ) {}

  inLane(lane: number): Weibull {
    return new Weibull(this.shapes[lane]!, this.scales[lane]!);
  }

  at(t: number): SurvivalPoint {
    return this.inLane(0).at(t);
  }
}

/** Any life, as its two probabilities at the time of each lane. It has no hazard. */
export class ChanceSets implements LaneLife {
  readonly breakpoints = [];

  constructor(
    readonly unreliability: Float64Array,
    readonly reliability: Float64Array,
  ) {}

  inLane(lane: number): Chance {
    return new Chance(this.reliability[lane]!, this.unreliability[lane]!);
  }

  at(): SurvivalPoint {
    return this.inLane(0).at();
  }
}
