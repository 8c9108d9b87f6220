// One goal under one criterion, and the equation that each set of reduced units makes with it.
import { remembering } from "../../collections/remembering.js";
import { cumulativeHazardOf, FOREVER, timeToCumulativeHazard } from "../../distributions/survival.js";
import { InputError } from "../../errors.js";
import { unitsRest } from "../../model/plant.js";
import { isDynamicTree, type System, type Unit } from "../../model/system.js";
import { type Criterion, difference, type Estimate, minus, type Score } from "./criterion.js";
import { type DecomposedSystem, ORIGINAL, type PartCurve, type Variant } from "./decomposed-system.js";
import type { Equation } from "./factor.js";
import { MeanCriterion } from "./mean.js";
import type { Question, Settings } from "./options.js";
import type { ReducedSet } from "./reduction.js";
import { Snapshot } from "./snapshot.js";

/** Probabilities below this have lost their digits. */
const UNDERFLOW = 1e-307;

/** At each time, the better of two curves. */
function betterOf(a: PartCurve, b: PartCurve): PartCurve {
  const at = (t: number) => {
    const [first, second] = [a.at(t), b.at(t)];
    return cumulativeHazardOf(first) <= cumulativeHazardOf(second) ? first : second;
  };
  return { at, breakpoints: [], method: a.method, accuracy: () => Math.max(a.accuracy(), b.accuracy()) };
}

/** The variant with the improvements of both. What they have in common cancels from the way to it. */
function combine(a: Variant, b: Variant): Variant {
  const both = new Map(a);
  for (const [index, curve] of b) both.set(index, a.has(index) ? betterOf(a.get(index)!, curve) : curve);
  return both;
}

/** Such a unit is down in the long run at any factor above 0, however late that makes it fail. */
function isDownInLongRun({ component: { life, repair } }: Unit): boolean {
  return !repair && life.at(FOREVER).reliability === 0;
}

/** Whether a better part never makes it worse. A failure may save it by its order, by the rest of others, or from a service. */
const isMonotone = (system: System) =>
  system.coherent &&
  !isDynamicTree(system) &&
  !system.units.some(({ component }) => component.idleWhileDown || component.service?.duration);

function timeAtLevel(decomposed: DecomposedSystem, spared: Variant, level: number): number {
  const curve = decomposed.curveOf(spared);
  const time = timeToCumulativeHazard(curve, -Math.log(level));
  if (time > 0 && time < Infinity) return time;
  const reason =
    time === 0
      ? `the system with spares starts at a reliability of ${curve.at(0).reliability}; give a lower level`
      : "the system with spares never falls so low; give a higher level";
  throw new InputError(`is never reached, as ${reason}`, { option: "level" });
}

/** The score that the options give outright. */
function targetOf({ target, targetUnreliability, level, mttf }: Settings): Score {
  if (mttf) return { value: target!, accuracy: 0 };
  const value = level ?? target ?? 1 - targetUnreliability!;
  return { value, complement: targetUnreliability ?? 1 - value, accuracy: 0 };
}

export class Comparison {
  readonly criterion: Criterion;
  /** Undefined where mean lives are compared. */
  readonly time: number | undefined;
  readonly baseline: Score;
  readonly goal: Score;
  /** How far the goal lies above the baseline. */
  private readonly needed: Estimate;
  private readonly monotone: boolean;

  /** The goal is the variant `spared`, or else the target in the settings. */
  constructor(
    private readonly system: System,
    readonly decomposed: DecomposedSystem,
    private readonly spared: Variant | undefined,
    { time }: Question,
    settings: Settings,
  ) {
    const { level, target } = settings;
    this.monotone = isMonotone(system);
    this.time = level === undefined ? time : spared ? timeAtLevel(decomposed, spared, level) : target;
    this.criterion =
      this.time === undefined
        ? new MeanCriterion(decomposed, spared ?? ORIGINAL)
        : new Snapshot(decomposed, this.time);
    this.baseline = this.criterion.score(ORIGINAL);
    this.goal = spared ? this.criterion.score(spared) : targetOf(settings);
    if (this.baseline.value === Infinity || this.goal.value === Infinity) {
      const which = this.baseline.value === Infinity ? "the system" : "the system with spares";
      throw new InputError(`cannot be compared, as ${which} has an infinite MTTF; give a time`, {
        option: "mttf",
      });
    }
    const hasVanished = Math.max(this.goal.value, this.baseline.value) < UNDERFLOW;
    if (spared && time! > 0 && time! < Infinity && level === undefined && hasVanished) {
      const reason = "is so late that the reliability is below 1e-307 even with spares; give an earlier time";
      throw new InputError(reason, { option: "time" });
    }
    this.needed = spared ? this.criterion.rise(ORIGINAL, spared, true) : difference(this.baseline, this.goal);
  }

  private reduced(set: ReducedSet, factor: number): Variant {
    if (factor === 1) return ORIGINAL;
    const longRun =
      this.time === Infinity && factor > 0 && !isDynamicTree(this.system) && !unitsRest(this.system);
    const units = longRun ? new Set([...set.units].filter((unit) => !isDownInLongRun(unit))) : set.units;
    return this.decomposed.variant(units, set.by(factor));
  }

  equationFor(set: ReducedSet): Equation & { scoreAt(factor: number): Score } {
    const reduced = remembering((factor: number) => this.reduced(set, factor));
    return {
      scoreAt: (factor) => this.criterion.score(reduced(factor)),
      residual: (careful) => (factor) => {
        const { value, error } = this.residual(reduced(factor), careful);
        return { value, error: error + UNDERFLOW };
      },
      closedForm: this.system.repairable ? undefined : this.closedForm(set),
      monotone: this.monotone,
      accuracy: () => this.decomposed.accuracy(),
    };
  }

  private residual(reduced: Variant, careful: boolean): Estimate {
    const { criterion, spared, needed, goal, decomposed } = this;
    if (reduced === ORIGINAL) return { value: -needed.value, error: needed.error };
    if (decomposed.indivisible || (careful && !spared)) return difference(goal, criterion.score(reduced));
    if (!careful || !spared) return minus(criterion.rise(ORIGINAL, reduced, false), needed);
    const best = combine(spared, reduced);
    return minus(criterion.rise(spared, best, true), criterion.rise(reduced, best, true));
  }

  /** For one independent unit, ρ = ln p′ / ln p, where p′ is the reliability at which it meets the goal. */
  private closedForm({ units }: ReducedSet): Equation["closedForm"] {
    const { criterion, decomposed, needed, time } = this;
    const [unit] = units;
    const index = units.size === 1 ? decomposed.indexOf(unit!) : undefined;
    if (index === undefined || !(criterion instanceof Snapshot)) return undefined;
    return (surplus) =>
      criterion.hazardToMeet(index, needed.value, surplus) / unit!.component.life.cumulativeHazard(time!);
  }
}
