// The distributions of an event program. Those that differ only in scale share a curve, and so a table.
import { getOrMake } from "../../collections/maps.js";
import { Fixed } from "../../distributions/fixed.js";
import { Gamma } from "../../distributions/gamma.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import { Lognormal } from "../../distributions/lognormal.js";
import { Weibull } from "../../distributions/weibull.js";
import type { CurveProgram } from "../../kernels/events/table-cache.js";
import type { SourceProgram } from "../../kernels/events/types.js";
import { hazardAtTail, quantileOf } from "../tails.js";

/** Ages are tabulated up to so many median lives, and cumulative hazards up to the second number. */
const TOP_AGE = 2 ** 20;
const TOP_HAZARD = 1024;

/** A list that gives each key one place. */
export class Catalogue<Item> {
  readonly items: Item[] = [];
  private readonly places = new Map<unknown, number>();

  placeOf(key: unknown, create: () => Item): number {
    return getOrMake(this.places, key, () => this.items.push(create()) - 1);
  }
}

export class Sources {
  readonly curves = new Catalogue<CurveProgram>();
  readonly sources = new Catalogue<SourceProgram>();
  private readonly hazardCurves = new Map<Lifetime, { hazardAt: number; ageAt: number }>();

  constructor() {
    this.sources.placeOf("chance", () => this.scaled("chance", (tail) => tail + 0.5, 1));
    this.sources.placeOf("hazard", () => this.scaled("hazard", hazardAtTail, 1));
  }

  of(life: Lifetime): number {
    return this.sources.placeOf(life, () => {
      if (life.constantRate !== undefined) return this.scaled("hazard", hazardAtTail, 1 / life.constantRate);
      if (life instanceof Fixed) return this.scaled("one", () => 1, life.value);
      if (life instanceof Weibull && life.location === 0) {
        return this.scaled(`weibull ${life.shape}`, quantileOf(new Weibull(life.shape, 1)), life.scale);
      }
      if (life instanceof Gamma) {
        return this.scaled(`gamma ${life.shape}`, quantileOf(new Gamma(life.shape, 1)), life.scale);
      }
      if (life instanceof Lognormal) {
        return this.scaled(
          `lognormal ${life.sigma}`,
          quantileOf(new Lognormal(0, life.sigma)),
          Math.exp(life.mu),
        );
      }
      return this.scaled(life, quantileOf(life), 1);
    });
  }

  /** The curves of a life's cumulative hazard and of its inverse. */
  hazardCurvesOf(life: Lifetime): { hazardAt: number; ageAt: number } {
    const add = (curve: Omit<CurveProgram, "key">) =>
      this.curves.placeOf(curve, () => ({ ...curve, key: curve }));
    return getOrMake(this.hazardCurves, life, () => ({
      hazardAt: add({ exact: (age) => life.cumulativeHazard(age), top: TOP_AGE * life.timeAt(Math.LN2) }),
      ageAt: add({ exact: (hazard) => life.timeAt(hazard), top: TOP_HAZARD }),
    }));
  }

  private scaled(key: unknown, exact: (tail: number) => number, scale: number): SourceProgram {
    return { quantile: this.curves.placeOf(key, () => ({ key, exact })), scale };
  }
}
