// Turns tail probabilities into lives. The exponential, Weibull and lognormal families are each one standard
// variate, moved and scaled, so any number of unlike units share three tables. Gamma lives share one for each
// shape, and any other life has its own.
import { STATIC_BLOCKS, supports } from "../../behaviour/support.js";
import { remembering } from "../../collections/remembering.js";
import { Gamma } from "../../distributions/gamma.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import { Lognormal } from "../../distributions/lognormal.js";
import { RemainingLife } from "../../distributions/remaining-life.js";
import { FOREVER, type SurvivalPoint } from "../../distributions/survival.js";
import { Weibull } from "../../distributions/weibull.js";
import type { Row } from "../../kernels/rows.js";
import type { System } from "../../model/system.js";
import { normalQuantile } from "../../numerics/normal.js";
import { hazardAtTail, quantileOf } from "../tails.js";
import type { Source, Tabulated, Workspace } from "../workspace.js";

/** The table of a cumulative hazard reaches this many times past the median, and that of its inverse to this. */
const REACH = 2 ** 16;
/** A standard variate passes through 0, where it is the absolute error that matters. */
const ABSOLUTE = { floor: 1 };

/** Added to a scaled life, so that one that underflows is not over at time 0. */
const LEAST_LIFE = 3e-308;

const gumbelAtTail = (tail: number) => Math.log(hazardAtTail(tail));
const normalAtTail = (tail: number) => Math.sign(tail) * normalQuantile(Math.abs(tail));

/** Turns tail probabilities into standard normal scores. */
export const normalScores = (space: Workspace) => space.tabulateForAllJobs(normalAtTail, ABSOLUTE);

/** The form ln T = offset + slope · variate, for a life that has it. */
function logLinear(life: Lifetime) {
  if (life.constantRate) return { variate: gumbelAtTail, offset: -Math.log(life.constantRate), slope: 1 };
  if (life instanceof Lognormal) return { variate: normalAtTail, offset: life.mu, slope: life.sigma };
  const [whole, factor] =
    life instanceof RemainingLife && life.age === 0 ? [life.whole, life.factor] : [life, 1];
  if (!(whole instanceof Weibull) || whole.location > 0) return undefined;
  const offset = Math.log(whole.scale) - Math.log(factor) / whole.shape;
  return { variate: gumbelAtTail, offset, slope: 1 / whole.shape };
}

export const neverAges = (life: Lifetime) => life.timeless || life.constantRate === 0;

/** Static blocks only compare lives, so one exponential for the system does for one for each unit. */
const LOGARITHMIC_LIVES = { name: "the simulation of logarithms", supports: STATIC_BLOCKS } as const;

/** Whether the trials can run on the logarithms of the lives, and gain by it. */
export function prefersLogarithms(system: System): boolean {
  const { units } = system;
  return (
    supports(LOGARITHMIC_LIVES, system) &&
    units.every(({ component: { life } }) => neverAges(life) || logLinear(life)) &&
    units.some(({ component: { life } }) => !life.timeless && life.constantRate === undefined)
  );
}

function functionsOf(life: Lifetime) {
  // A life that underflows must not count as over at time 0.
  const least = life.cumulativeHazard(0) > 0 ? 0 : Number.MIN_VALUE;
  const timeAt = (hazard: number) => Math.max(life.timeAt(hazard), least);
  return {
    timeAt,
    quantile: (tail: number) => timeAt(hazardAtTail(tail)),
    cumulativeHazard: (t: number) => life.cumulativeHazard(t),
    median: undefined as number | undefined,
  };
}

/** Each method gives a new row, and releases any that it takes. */
export class Lives {
  /** Where the random inputs come from. A unit's stream is its id. After those come the switch-overs. */
  source!: Source;
  /** The life of what is failed from the start. */
  readonly none: number;
  private readonly functionsOf = remembering(functionsOf);
  private readonly drawOf = remembering((life: Lifetime) => this.chooseDraw(life));
  private readonly gammaQuantile = remembering((shape: number) => quantileOf(new Gamma(shape, 1)));

  constructor(
    readonly space: Workspace,
    readonly logarithmic: boolean,
  ) {
    this.none = logarithmic ? -Infinity : 0;
  }

  draw(life: Lifetime, stream: number): Row {
    return this.drawOf(life)(stream);
  }

  /** No life or an endless one, with these probabilities. */
  decide({ reliability, unreliability }: Omit<SurvivalPoint, "hazard">, stream: number): Row {
    const { operations } = this.space;
    const tails = this.source(stream);
    if (unreliability <= 0.5) operations.classify(tails, tails, 0, unreliability, this.none, Infinity);
    else operations.classify(tails, tails, -reliability, 0, Infinity, this.none);
    return tails;
  }

  /** Exponential variates with this mean: the cumulative hazards at which lives end. */
  hazards(stream: number, mean = 1): Row {
    return this.through(this.space.tabulateForAllJobs(hazardAtTail), stream, 0, mean);
  }

  timesAt(life: Lifetime, hazards: Row): Row {
    return this.space.apply(this.space.tabulate(this.functionsOf(life).timeAt, { top: REACH }), hazards);
  }

  hazardsAt(life: Lifetime, ages: Row): Row {
    const functions = this.functionsOf(life);
    functions.median ??= life.timeAt(Math.LN2);
    const top =
      functions.median < FOREVER ? REACH * functions.median : REACH * (life.breakpoints.at(-1) ?? 1);
    return this.space.apply(this.space.tabulate(functions.cumulativeHazard, { top }), ages);
  }

  private chooseDraw(life: Lifetime): (stream: number) => Row {
    const { space, logarithmic } = this;
    if (neverAges(life)) {
      const odds = life.at(0);
      return (stream) => this.decide(odds, stream);
    }
    const { constantRate } = life;
    if (constantRate && !logarithmic) return (stream) => this.hazards(stream, 1 / constantRate);
    if (life instanceof Gamma) {
      const { shape, scale } = life;
      const quantile = this.gammaQuantile(shape);
      return (stream) => this.through(space.tabulate(quantile), stream, LEAST_LIFE, scale);
    }
    const form = logLinear(life);
    if (!form) {
      const { quantile } = this.functionsOf(life);
      return (stream) => this.through(space.tabulate(quantile), stream);
    }
    const table = space.tabulateForAllJobs(form.variate, ABSOLUTE);
    return (stream) => {
      const row = this.through(table, stream, form.offset, form.slope);
      if (!logarithmic) space.operations.exponential(row, row);
      return row;
    };
  }

  private through(f: Tabulated, stream: number, offset?: number, slope?: number): Row {
    return this.space.apply(f, this.source(stream), offset, slope);
  }
}
