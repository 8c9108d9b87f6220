// The lives of a structure's parts, with other values in each lane.
import { remembering } from "../collections/remembering.js";
import { createLifetime } from "../distributions/create.js";
import { Exponential } from "../distributions/exponential.js";
import type { Lifetime } from "../distributions/lifetime.js";
import type { SurvivalCurve } from "../distributions/survival.js";
import type { Distribution } from "../distributions/types.js";
import { Weibull } from "../distributions/weibull.js";
import { ChanceSets, type LaneLife, WeibullSets } from "../exact/lanes/lives.js";
import { finite } from "../model/fields.js";
import { asTime } from "../model/figures.js";
import { plainLognormal } from "../model/lognormal-schema.js";
import type { SystemModel } from "../model/types.js";
import { validate } from "../model/validate.js";
import { normalCumulativeHazard } from "../numerics/normal.js";
import { BLOCK, newRow, type RowFunctions } from "./rows.js";

/** The drawn values of a component's keys, and of those of its life. */
export type Rows = Partial<Record<string, Float64Array>>;

export interface Varying {
  readonly components: Map<string, Rows>;
  /** The beta factor of each common cause. */
  readonly causes: Map<string, Float64Array>;
}

/** Fills a row with the cumulative hazards at a time. */
type Hazards = (t: number, out: Float64Array) => void;

/** The tables of functions reach this far. */
const TOP = 2 ** 12;
const chanceOfHazard = (hazard: number) => -Math.expm1(-hazard);

function divide(t: number, scales: Float64Array, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = t / scales[i]!;
}

/** Late in life, it is the chance to work whose digits count. */
function completeChances(hazards: Float64Array, failed: Float64Array, working: Float64Array): void {
  for (let i = 0; i < failed.length; i++) {
    const chance = failed[i]!;
    if (chance > 0.999) {
      working[i] = Math.exp(-hazards[i]!);
      failed[i] = 1 - working[i]!;
    } else working[i] = 1 - chance;
  }
}

export class LaneLives {
  /** What keeps the rows up to date: for each block of samples, and then for each time. */
  readonly perBlock: (() => void)[] = [];
  readonly perTime: ((t: number) => void)[] = [];
  private readonly hazards = newRow();
  private readonly causeOf = new Map<string, string>();

  /** `written` is the model before its figures were made plain. */
  constructor(
    private readonly model: SystemModel,
    private readonly written: SystemModel,
    private readonly varying: Varying,
    private readonly functions: RowFunctions,
  ) {
    for (const [cause, { of }] of Object.entries(model.commonCause ?? {}))
      for (const name of [cause, ...of]) this.causeOf.set(name, cause);
  }

  /** Of a component, or of the shock of a common cause. */
  varies(name: string): boolean {
    const { components, causes } = this.varying;
    return components.has(this.componentOf(name)) || causes.has(this.causeOf.get(name)!);
  }

  readonly certain = remembering((life: SurvivalCurve): LaneLife => {
    if ((life instanceof Exponential && life.constantRate) || (life instanceof Weibull && !life.location))
      return life;
    const chances = new ChanceSets(newRow(), newRow());
    const pointAt = remembering((t: number) => life.at(t));
    this.perTime.push((t) => {
      chances.unreliability.fill(pointAt(t).unreliability);
      chances.reliability.fill(pointAt(t).reliability);
    });
    return chances;
  });

  readonly uncertain = remembering((name: string): LaneLife => {
    const component = this.componentOf(name);
    const { life, age, hazardFactor = 1, reliability, unreliability } = this.model.components[component]!;
    const {
      age: drawnAges,
      hazardFactor: drawnFactors,
      ...rows
    } = this.varying.components.get(component) ?? {};
    const factors = drawnFactors ?? (hazardFactor === 1 ? undefined : newRow(hazardFactor));
    const shares = this.sharesOf(name);
    if (!life) {
      const given = rows.reliability ?? rows.unreliability ?? newRow(reliability ?? unreliability);
      const other = this.complement(given);
      const failed = reliability === undefined ? given : other;
      if (!factors && !shares) return new ChanceSets(failed, failed === given ? other : given);
      const raised = (i: number) => factors![i]! && chanceOfHazard(-factors![i]! * Math.log1p(-failed[i]!));
      const own = this.derived((i) => (factors ? raised(i) : failed[i]!) * (shares?.[i] ?? 1));
      return new ChanceSets(own, this.complement(own));
    }
    const product = factors && shares ? this.derived((i) => factors[i]! * shares[i]!) : (factors ?? shares);
    const ages = drawnAges ?? (age ? newRow(age) : undefined);
    if (life.type === "weibull" && !(life.location || rows.location || ages || product))
      return new WeibullSets(rows.shape ?? newRow(life.shape), rows.scale ?? newRow(life.scale));
    return this.chancesOf(this.hazardsOf(component, rows, ages), product);
  });

  /** A shock has the life of its members. */
  private componentOf(name: string): string {
    return this.causeOf.get(name) === name ? this.model.commonCause![name]!.of[0]! : name;
  }

  /** What a common cause leaves to a member, or takes for its shock. */
  private sharesOf(name: string): Float64Array | undefined {
    const cause = this.causeOf.get(name);
    if (cause === undefined) return undefined;
    const betas = this.varying.causes.get(cause) ?? newRow(this.model.commonCause![cause]!.beta);
    return cause === name ? betas : this.complement(betas);
  }

  private derived(valueIn: (lane: number) => number): Float64Array {
    const row = newRow();
    this.perBlock.push(() => {
      for (let i = 0; i < row.length; i++) row[i] = valueIn(i);
    });
    return row;
  }

  private readonly complement = remembering((given: Float64Array) => {
    const row = newRow();
    this.perBlock.push(() => {
      for (let i = 0; i < row.length; i++) row[i] = 1 - given[i]!;
    });
    return row;
  });

  private readonly standardOf = remembering((spec: string) => {
    const life = createLifetime(JSON.parse(spec));
    return (t: number) => life.cumulativeHazard(t);
  });

  private hazardsOf(component: string, rows: Rows, ages?: Float64Array): Hazards {
    const { functions } = this;
    const life = this.model.components[component]!.life!;
    const { rate, mean, mu, sigma, median, scale = median } = rows;
    const drawn = Object.keys(rows).length;
    const lives = new Array<Lifetime>(BLOCK).fill(createLifetime(life));
    if (drawn === 0 && !ages) return (t, out) => out.fill(lives[0]!.cumulativeHazard(t));
    if (life.type === "exponential" && mean) return (t, out) => divide(t, mean, out);
    if (rate) {
      return (t, out) => {
        for (let i = 0; i < out.length; i++) out[i] = t * rate[i]!;
      };
    }
    if (scale && drawn === 1 && !ages && !("location" in life)) {
      const standard = this.standardOf(JSON.stringify({ ...life, ...(median ? { mu: 0 } : { scale: 1 }) }));
      return (t, out) => {
        divide(t, scale, out);
        functions.apply(standard, out, out, { top: TOP });
      };
    }
    const specIn = this.specsOf(component, rows);
    if (life.type === "lognormal" && !ages) {
      const keyIn = (key: "mu" | "sigma") => (lane: number) => (specIn(lane) as typeof life)[key];
      const mus = mu ?? this.derived(keyIn("mu"));
      const sigmas = sigma ?? (drawn === 1 && mu ? newRow(life.sigma) : this.derived(keyIn("sigma")));
      return (t, out) => {
        for (let i = 0, logTime = Math.log(t); i < out.length; i++) out[i] = (logTime - mus[i]!) / sigmas[i]!;
        functions.apply(normalCumulativeHazard, out, out, { top: TOP });
      };
    }
    this.perBlock.push(() => {
      for (let i = 0; i < BLOCK && drawn > 0; i++) lives[i] = createLifetime(specIn(i));
    });
    return (t, out) =>
      out.set(lives.map((own, i) => (ages ? own.hazardOver(ages[i]!, t) : own.cumulativeHazard(t))));
  }

  /** The other key of a lognormal's pair stays as it was written, and `mu` and `sigma` follow from the two. */
  private specsOf(component: string, rows: Rows): (lane: number) => Distribution {
    const { model, written } = this;
    const life = model.components[component]!.life!;
    const drawn = Object.entries(rows);
    const isLognormal = life.type === "lognormal" && drawn.length > 0;
    const spec: Record<string, unknown> = { ...(isLognormal ? written.components[component]!.life : life) };
    for (const [key, value] of Object.entries(spec))
      if (typeof value === "string")
        spec[key] = key === "type" ? life.type : validate(asTime(finite), value, [], model);
    return (lane) => {
      for (const [key, values] of drawn) spec[key] = values![lane]!;
      return (isLognormal ? plainLognormal(spec as never) : spec) as Distribution;
    };
  }

  private chancesOf(fill: Hazards, factors?: Float64Array): ChanceSets {
    const { hazards, functions } = this;
    const [failed, working] = [newRow(), newRow()];
    this.perTime.push((t) => {
      fill(t, hazards);
      for (let i = 0; factors && i < hazards.length; i++)
        hazards[i] = factors[i]! && factors[i]! * hazards[i]!;
      functions.apply(chanceOfHazard, hazards, failed, { top: TOP });
      completeChances(hazards, failed, working);
    });
    return new ChanceSets(failed, working);
  }
}
