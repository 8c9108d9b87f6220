// The distributions of an event program. Those that differ only in scale share a curve, and so a table.
import { getOrMake } from "../../collections/maps.js";
import { Fixed } from "../../distributions/fixed.js";
import { Gamma } from "../../distributions/gamma.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import { Lognormal } from "../../distributions/lognormal.js";
import { Weibull } from "../../distributions/weibull.js";
import { CONSTANT } from "../../kernels/events/batch.js";
import type { CurveProgram } from "../../kernels/events/table-cache.js";
import type { SourceProgram } from "../../kernels/events/types.js";
import { hazardAtTail, quantileOf } from "../tails.js";

/** Ages are tabulated up to so many median lives, and cumulative hazards up to the second number. */
const TOP_AGE = 2 ** 20;
const TOP_HAZARD = 2 ** 20;

/** A list that gives each key one place. */
export class Catalogue<Item> {
  readonly items: Item[] = [];
  private readonly places = new Map<unknown, number>();

  placeOf(key: unknown, create: () => Item): number {
    return getOrMake(this.places, key, () => this.items.push(create()) - 1);
  }
}

/** The curves of a life's cumulative hazard and of its inverse, for ages in units of `scale`. */
export interface HazardCurves {
  readonly hazardAt: number;
  readonly ageAt: number;
  readonly scale: number;
}

/** A life as a multiple of another, which all that have the same key share. */
function standardOf(life: Lifetime): { key: unknown; standard: Lifetime; scale: number } {
  if (life instanceof Weibull && life.location === 0) {
    return { key: `weibull ${life.shape}`, standard: new Weibull(life.shape, 1), scale: life.scale };
  }
  if (life instanceof Gamma) {
    return { key: `gamma ${life.shape}`, standard: new Gamma(life.shape, 1), scale: life.scale };
  }
  if (life instanceof Lognormal) {
    return {
      key: `lognormal ${life.sigma}`,
      standard: new Lognormal(0, life.sigma),
      scale: Math.exp(life.mu),
    };
  }
  return { key: life, standard: life, scale: 1 };
}

export class Sources {
  readonly curves = new Catalogue<CurveProgram>();
  readonly sources = new Catalogue<SourceProgram>();
  private readonly hazardCurves = new Map<Lifetime, HazardCurves>();

  constructor() {
    this.sources.placeOf("chance", () => this.scaled("chance", (tail) => tail + 0.5, 1));
    this.sources.placeOf("hazard", () => this.scaled("hazard", hazardAtTail, 1));
    this.sources.placeOf("endless", () => ({ quantile: CONSTANT, scale: Infinity }));
  }

  of(life: Lifetime): number {
    return this.sources.placeOf(life, () => {
      if (life.constantRate !== undefined) return this.scaled("hazard", hazardAtTail, 1 / life.constantRate);
      if (life instanceof Fixed) return { quantile: CONSTANT, scale: life.value };
      const { key, standard, scale } = standardOf(life);
      return this.scaled(key, quantileOf(standard), scale);
    });
  }

  hazardCurvesOf(life: Lifetime): HazardCurves {
    return getOrMake(this.hazardCurves, life, () => {
      const { key: shared, standard, scale } = standardOf(life);
      const add = (name: string, curve: Omit<CurveProgram, "key">) => {
        const key = typeof shared === "string" ? `${name} of ${shared}` : curve;
        return this.curves.placeOf(key, () => ({ ...curve, key }));
      };
      return {
        hazardAt: add("hazard", {
          exact: (age) => standard.cumulativeHazard(age),
          top: TOP_AGE * standard.timeAt(Math.LN2),
        }),
        ageAt: add("age", {
          exact: (hazard) => standard.timeAt(hazard),
          rest: (age, hazard) => standard.durationFor(age, hazard),
          top: TOP_HAZARD,
        }),
        scale,
      };
    });
  }

  private scaled(key: unknown, exact: (tail: number) => number, scale: number): SourceProgram {
    return { quantile: this.curves.placeOf(key, () => ({ key, exact })), scale };
  }
}
