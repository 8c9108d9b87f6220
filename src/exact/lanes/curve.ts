// The survival curve of a structure. Batches of times run as the lanes of a flat program. Single times, hazards of
// which the program has lost digits, and all lanes on the JS back end go through the solvers one by one.
import { once } from "../../collections/remembering.js";
import {
  type SurvivalCurve,
  type SurvivalPoint,
  type SurvivalTable,
  tableOfPoints,
} from "../../distributions/survival.js";
import type { Backend } from "../../kernels/backend.js";
import { RATE_SCALE } from "../../kernels/lanes/constants.js";
import { laneKernel } from "../../kernels/lanes.js";
import { sortedDistinct } from "../../numerics/search.js";
import type { Lumped } from "../lump.js";
import { SMALLEST_RELIABILITY, StructureCurve } from "../structure-curve.js";
import { compileLanes } from "./compile.js";
import type { LaneLife } from "./lives.js";
import { type LaneResults, LaneRunner } from "./runner.js";

/** The program's logarithm takes 0 and the numbers from this on. */
const LEAST_TIME = 2 ** -1022;
/** Before this time, a hazard may be a number although the cumulative hazards that it is made of have underflowed. */
const EARLY = 1e-6;
const LEAST_EARLY_RATE = 1e-290 * RATE_SCALE;

export class LaneCurve implements SurvivalCurve {
  readonly breakpoints: readonly number[];
  private readonly single: StructureCurve;
  private readonly runner: () => LaneRunner | undefined;

  constructor(structure: Lumped<LaneLife>, backend: Backend | undefined) {
    this.breakpoints = sortedDistinct(structure.kinds.flatMap((life) => life.breakpoints));
    this.single = new StructureCurve(structure);
    this.runner = once(() => {
      const { open } = laneKernel(backend);
      return open && new LaneRunner(compileLanes(structure), open);
    });
  }

  at(t: number): SurvivalPoint {
    return this.single.at(t, 0);
  }

  reliabilities(times: readonly number[]): ArrayLike<number> {
    return this.run(times, false)?.reliability ?? times.map((t, lane) => this.single.reliabilityAt(t, lane));
  }

  table(times: readonly number[]): SurvivalTable {
    const results = this.run(times, true);
    if (!results) return tableOfPoints(times.map((t, lane) => this.single.at(t, lane)));
    const { reliability, unreliability, rates } = results;
    const hazard = (lane: number): number => {
      const t = times[lane]!;
      const rate = rates[lane]!;
      if (reliability[lane]! >= SMALLEST_RELIABILITY) {
        // The rate of a negated event may be −0.
        const value = rate / (RATE_SCALE * reliability[lane]!) / t + 0;
        if (Number.isFinite(value) && (t >= EARLY || Math.abs(rate) >= LEAST_EARLY_RATE)) return value;
      } else if (!this.single.hazardOutlastsReliability) return Number.NaN;
      return this.single.at(t, lane).hazard;
    };
    return { reliability, unreliability, hazard };
  }

  private run(times: readonly number[], withRates: boolean): LaneResults | undefined {
    const results = this.runner()?.run(times, withRates);
    if (!results) return undefined;
    const { reliability, unreliability, rates } = results;
    for (let lane = 0; lane < times.length; lane++) {
      const t = times[lane]!;
      if (t >= LEAST_TIME || t === 0) continue;
      const point = this.single.at(t, lane);
      reliability[lane] = point.reliability;
      unreliability[lane] = point.unreliability;
      if (withRates) rates[lane] = RATE_SCALE * point.reliability * (t * point.hazard);
    }
    return results;
  }
}
