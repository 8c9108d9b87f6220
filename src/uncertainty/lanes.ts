// Samples as the lanes of a structure that is solved once. That takes a system without repair, whose uncertain numbers
// all belong to the lives of units that stand in static blocks.
import { groupCurve } from "../analysis/group-curve.js";
import { STATIC_BLOCKS, supports } from "../behaviour/support.js";
import { getOrMake } from "../collections/maps.js";
import { remembering } from "../collections/remembering.js";
import { createLifetime } from "../distributions/create.js";
import { Exponential } from "../distributions/exponential.js";
import type { Lifetime } from "../distributions/lifetime.js";
import type { SurvivalCurve } from "../distributions/survival.js";
import type { Distribution } from "../distributions/types.js";
import { Weibull } from "../distributions/weibull.js";
import type { FieldPath } from "../errors.js";
import { LaneCurve } from "../exact/lanes/curve.js";
import { ChanceSets, type LaneLife, WeibullSets } from "../exact/lanes/lives.js";
import { lump } from "../exact/lump.js";
import { compileStructure } from "../exact/structure.js";
import type { Backend } from "../kernels/backend.js";
import { finite } from "../model/fields.js";
import { asTime } from "../model/figures.js";
import { plainLognormal } from "../model/lognormal-schema.js";
import { isInService } from "../model/plant.js";
import { isDependentGroup, nodesUnder, type System, type UnitType } from "../model/system.js";
import type { SystemModel } from "../model/types.js";
import { validate } from "../model/validate.js";
import { BLOCK, type Draws, newRow } from "./draws.js";

const LANES = { name: "samples as lanes", supports: [...STATIC_BLOCKS, "standby", "loadSharing"] } as const;

/** Any values in range make a life of these. */
const FAMILIES = ["exponential", "weibull", "lognormal", "gamma", "normal"];
const OWN_KEYS = ["mtbf", "mttf", "failureRate", "reliability", "unreliability", "hazardFactor", "age"];
const PLAIN_KEYS: Record<string, string> = {
  mtbf: "mean",
  mttf: "mean",
  failureRate: "rate",
  lambda: "rate",
  beta: "shape",
  eta: "scale",
};

/** The drawn values of a component's keys, and of those of its life. */
type Rows = Record<string, Float64Array>;

interface Varying {
  readonly components: Map<string, Rows>;
  /** The beta factor of each common cause. */
  readonly causes: Map<string, Float64Array>;
}

/** Undefined if something else is uncertain too. */
function varyingIn({ components: all }: SystemModel, { parameters, lives }: Draws): Varying | undefined {
  const varying: Varying = { components: new Map(), causes: new Map() };
  const take = ([section, owner, key, inner]: FieldPath, values: Float64Array) => {
    const name = String(owner);
    if (section === "commonCause" && key === "beta") return varying.causes.set(name, values);
    if (section !== "components" || !(key === "life" || OWN_KEYS.includes(key as string))) return false;
    const { life } = all[name]!;
    if (life && !FAMILIES.includes(life.type)) return false;
    const written = String(inner ?? key);
    getOrMake(varying.components, name, (): Rows => ({}))[PLAIN_KEYS[written] ?? written] = values;
    return true;
  };
  const areTaken =
    parameters.every(({ parameter, values }) => parameter.slots.every(({ path }) => take(path, values))) &&
    lives.every(({ life, keys, values }) =>
      life.paths.every((path) => keys.every((key, i) => take([...path, key], values[i]!))),
    );
  return areTaken ? varying : undefined;
}

const newChances = () => new ChanceSets(newRow(), newRow(1));

/** Makes the lives of the lanes, and keeps their rows up to date. */
class LaneLives {
  /** What is to be done for each block of samples, and then for each time. */
  readonly perBlock: (() => void)[] = [];
  readonly perTime: ((t: number) => void)[] = [];
  private readonly causeOf = new Map<string, string>();

  /** `written` is the model before its figures were made plain. */
  constructor(
    private readonly model: SystemModel,
    private readonly written: SystemModel,
    private readonly varying: Varying,
  ) {
    for (const [cause, { of }] of Object.entries(model.commonCause ?? {}))
      for (const name of [cause, ...of]) this.causeOf.set(name, cause);
  }

  varies({ name }: UnitType): boolean {
    const { components, causes } = this.varying;
    return components.has(this.componentOf(name)) || causes.has(this.causeOf.get(name)!);
  }

  readonly certain = remembering((life: SurvivalCurve): LaneLife => {
    if ((life instanceof Exponential && life.constantRate) || (life instanceof Weibull && !life.location))
      return life;
    const chances = newChances();
    const pointAt = remembering((t: number) => life.at(t));
    let filled: number | undefined;
    this.perTime.push((t) => {
      if (t === filled) return;
      chances.unreliability.fill(pointAt(t).unreliability);
      chances.reliability.fill(pointAt(t).reliability);
      filled = t;
    });
    return chances;
  });

  readonly uncertain = remembering((name: string): LaneLife => {
    const component = this.componentOf(name);
    const { life, age = 0, hazardFactor = 1, ...chance } = this.model.components[component]!;
    const rows = this.varying.components.get(component) ?? {};
    const factors = rows.hazardFactor ?? (hazardFactor === 1 ? undefined : newRow(hazardFactor));
    const shares = this.sharesOf(name);
    if (!life) {
      const key = chance.reliability === undefined ? "unreliability" : "reliability";
      return this.fixedChance(key, rows[key] ?? newRow(chance[key]), factors, shares);
    }
    const product = factors && shares ? this.derived((i) => factors[i]! * shares[i]!) : (factors ?? shares);
    const ages = rows.age ?? (age > 0 ? newRow(age) : undefined);
    return this.weibull(life, rows, ages, product) ?? this.anyLife(component, rows, ages, product);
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
    return cause === name ? betas : this.derived((i) => 1 - betas[i]!);
  }

  private derived(valueIn: (lane: number) => number): Float64Array {
    const row = newRow(1);
    this.perBlock.push(() => {
      for (let i = 0; i < BLOCK; i++) row[i] = valueIn(i);
    });
    return row;
  }

  private fixedChance(
    key: keyof ChanceSets,
    given: Float64Array,
    factors?: Float64Array,
    shares?: Float64Array,
  ) {
    const other = newRow();
    this.perBlock.push(() => {
      for (let i = 0; i < BLOCK; i++) other[i] = 1 - given[i]!;
    });
    const whole = key === "reliability" ? new ChanceSets(other, given) : new ChanceSets(given, other);
    if (!factors && !shares) return whole;
    const failed = this.derived((i) => {
      const chance = whole.unreliability[i]!;
      const raised = factors ? factors[i]! && -Math.expm1(factors[i]! * Math.log1p(-chance)) : chance;
      return raised * (shares?.[i] ?? 1);
    });
    return new ChanceSets(
      failed,
      this.derived((i) => 1 - failed[i]!),
    );
  }

  /** Those that the lane program computes by itself. */
  private weibull(life: Distribution, rows: Rows, ages?: Float64Array, factors?: Float64Array) {
    if (life.type === "exponential") {
      const [rates, means, scales] = [rows.rate ?? newRow(life.rate ?? 1 / life.mean), rows.mean, newRow()];
      this.perBlock.push(() => {
        for (let i = 0; i < BLOCK; i++)
          scales[i] = Math.min(
            (means ? means[i]! : 1 / rates[i]!) / (factors ? factors[i]! : 1),
            Number.MAX_VALUE,
          );
      });
      return new WeibullSets(newRow(1), scales);
    }
    if (life.type !== "weibull" || life.location || rows.location || ages || factors) return undefined;
    return new WeibullSets(rows.shape ?? newRow(life.shape), rows.scale ?? newRow(life.scale));
  }

  private anyLife(component: string, rows: Rows, ages?: Float64Array, factors?: Float64Array) {
    const { model, written } = this;
    const life = model.components[component]!.life!;
    const drawn = Object.entries(rows).filter(([key]) => !OWN_KEYS.includes(key));
    // The other key of a lognormal's pair stays as it was written, and `mu` and `sigma` follow from the two.
    const isLognormal = life.type === "lognormal" && drawn.length > 0;
    const spec: Record<string, unknown> = { ...(isLognormal ? written.components[component]!.life : life) };
    for (const [key, value] of Object.entries(spec))
      if (typeof value === "string")
        spec[key] = key === "type" ? life.type : validate(asTime(finite), value, [], model);
    const lives = new Array<Lifetime>(BLOCK).fill(createLifetime(life));
    this.perBlock.push(() => {
      for (let i = 0; i < BLOCK && drawn.length > 0; i++) {
        for (const [key, values] of drawn) spec[key] = values[i]!;
        lives[i] = createLifetime((isLognormal ? plainLognormal(spec as never) : spec) as Distribution);
      }
    });
    const chances = newChances();
    this.perTime.push((t) => {
      const isSame = drawn.length === 0 && !ages;
      for (let i = 0, whole = 0; i < BLOCK; i++) {
        if (i === 0 || !isSame)
          whole = ages ? lives[i]!.hazardOver(ages[i]!, t) : lives[i]!.cumulativeHazard(t);
        const hazard = factors ? factors[i]! && factors[i]! * whole : whole;
        const isEarly = hazard < Math.LN2;
        const smaller = isEarly ? -Math.expm1(-hazard) : Math.exp(-hazard);
        chances.unreliability[i] = isEarly ? smaller : 1 - smaller;
        chances.reliability[i] = isEarly ? 1 - smaller : smaller;
      }
    });
    return chances;
  }
}

/** The unreliability at a time, for each sample of the block that the draws hold. */
export interface Lanes {
  readonly method: string;
  /** About the nanoseconds for one sample at one time. */
  readonly work: number;
  /** To be called when the draws have changed. */
  update(): void;
  unreliabilities(t: number): Float64Array;
}

/** Undefined where the samples need more than one structure. Throws a LimitError where that cannot be solved. */
export function lanesOf(
  system: System,
  written: SystemModel,
  draws: Draws,
  backend?: Backend,
): Lanes | undefined {
  const varying = !isInService(system) && !system.entangled && varyingIn(system.model, draws);
  if (!varying || !supports(LANES, system)) return undefined;
  const lives = new LaneLives(system.model, written, varying);
  const varies = (group: System["root"]) =>
    [...nodesUnder(group)].some((node) => node.kind === "unit" && lives.varies(node.component));
  if (system.nodes.some((node) => isDependentGroup(node) && varies(node))) return undefined;

  const structure = compileStructure(system.root, backend);
  const lumped = lump(structure, (part) => {
    if (part.kind !== "unit") return lives.certain(groupCurve(part, backend));
    return lives.varies(part.component)
      ? lives.uncertain(part.component.name)
      : lives.certain(part.component.life);
  });
  // The reliability of the negated structure is the unreliability, with all its digits.
  const curve = new LaneCurve({ ...lumped, root: lumped.root ^ 1 }, backend);
  const [times, row] = [Array.from(newRow(0.5)), newRow()];
  const nodes = lumped.modules.map(
    ({ solver, inputs }) => ("diagram" in solver ? solver.diagram.low : inputs).length,
  );
  return {
    method: structure.method,
    work: nodes.reduce((sum, count) => sum + count, 30 * (lumped.kinds.length + 2)),
    update() {
      for (const step of lives.perBlock) step();
    },
    unreliabilities(t) {
      for (const step of lives.perTime) step(t);
      row.set(curve.reliabilities(times.fill(t)));
      return row;
    },
  };
}
