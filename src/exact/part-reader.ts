// Reads the curves of many parts at one time. With thousands of unlike units this is most of the work, so a life is
// asked for its cumulative hazard alone where that will do, and a plain Weibull one costs a logarithm and an
// exponential in place of two powers, which take several times as long.
import { Lifetime } from "../distributions/lifetime.js";
import { Weibull } from "../distributions/weibull.js";
import { ChanceSets, type LaneLife, WeibullSets } from "./lanes/lives.js";
import type { Chances } from "./solvers/solver.js";

/** Of the logarithm of a cumulative hazard: beyond it, the hazard cannot be had by dividing. */
const SAFE_EXPONENT = 650;

function setChances(chances: Chances, part: number, cumulativeHazard: number): void {
  const early = cumulativeHazard < Math.LN2;
  const smaller = early ? -Math.expm1(-cumulativeHazard) : Math.exp(-cumulativeHazard);
  chances[2 * part] = early ? smaller : 1 - smaller;
  chances[2 * part + 1] = early ? 1 - smaller : smaller;
}

export class PartReader {
  /** Two numbers a part: the shape and scale of a Weibull life without a location, and else 0. */
  private readonly weibulls: Float64Array;
  private readonly sets: (WeibullSets | undefined)[];

  constructor(private readonly curves: readonly LaneLife[]) {
    this.sets = curves.map((curve) => (curve instanceof WeibullSets ? curve : undefined));
    this.weibulls = new Float64Array(2 * curves.length);
    for (const [i, curve] of curves.entries()) {
      if (!(curve instanceof Weibull) || curve.location > 0) continue;
      this.weibulls[2 * i] = curve.shape;
      this.weibulls[2 * i + 1] = curve.scale;
    }
  }

  read(t: number, lane: number, chances: Chances, hazards?: Float64Array): void {
    const { curves, weibulls } = this;
    for (let i = 0; i < curves.length; i++) {
      const sets = this.sets[i];
      const shape = sets ? sets.shapes[lane]! : weibulls[2 * i]!;
      const scale = sets ? sets.scales[lane]! : weibulls[2 * i + 1]!;
      if (shape === 1 && !hazards) {
        setChances(chances, i, t / scale);
        continue;
      }
      const exponent = shape > 0 ? shape * Math.log(t / scale) : Infinity;
      if (Math.abs(exponent) < SAFE_EXPONENT) {
        const cumulative = Math.exp(exponent);
        setChances(chances, i, cumulative);
        if (hazards) hazards[i] = (shape * cumulative) / t;
        continue;
      }
      const life = curves[i]!;
      if (!hazards && life instanceof ChanceSets) {
        chances[2 * i] = life.unreliability[lane]!;
        chances[2 * i + 1] = life.reliability[lane]!;
        continue;
      }
      const curve = life.inLane?.(lane) ?? life;
      if (!hazards && curve instanceof Lifetime && !curve.timeless) {
        setChances(chances, i, curve.cumulativeHazard(t));
        continue;
      }
      const { reliability, unreliability, hazard } = curve.at(t);
      chances[2 * i] = unreliability;
      chances[2 * i + 1] = reliability;
      if (hazards) hazards[i] = hazard;
    }
  }
}
