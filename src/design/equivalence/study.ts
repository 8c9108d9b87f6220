// A system with its goal, ready to give the factor of any set of its units.
import type { Node, System, Unit } from "../../model/system.js";
import { Comparison } from "./comparison.js";
import { type DecomposedSystem, ORIGINAL, type Variant } from "./decomposed-system.js";
import { partsFor } from "./engines.js";
import { solveFactor } from "./factor.js";
import { Names } from "./names.js";
import { type Measure, questionOf, type Settings } from "./options.js";
import { reducedSet } from "./reduction.js";
import type { Finding } from "./result.js";
import { Spares } from "./spares.js";
import { reasonOf } from "./wording.js";

export class Study {
  readonly names: Names;
  readonly measure: Measure;
  readonly comparison: Comparison;
  /** The nodes that get spares in the goal. */
  readonly spared: readonly Node[];
  private readonly spares: Spares;
  private readonly decomposed: DecomposedSystem;

  constructor(
    private readonly system: System,
    settings: Settings,
  ) {
    this.names = new Names(system);
    for (const name of settings.reduce ?? []) this.names.find(name, "reduce");
    this.spared = (settings.spare ?? []).flatMap((name) => this.names.find(name, "spare"));
    this.spares = new Spares(system, settings);
    for (const node of this.spared) this.spares.check(node);
    const question = questionOf(system, settings);
    this.measure = question.measure;
    this.decomposed = partsFor(system, question, this.spares.part, settings.backend);
    const goal = settings.spare && this.withSpares(this.spared);
    this.comparison = new Comparison(system, this.decomposed, goal, question, settings);
  }

  /** What spares for these nodes add to the measure: for one unit at one time, (p′ − p) times its importance. */
  shenXie(nodes: readonly Node[]): number {
    for (const node of nodes) this.spares.check(node);
    return this.comparison.criterion.rise(ORIGINAL, this.withSpares(nodes), true).value;
  }

  reduce(units: readonly Unit[]): Finding {
    const { comparison, measure } = this;
    const set = reducedSet(this.system.model, this.names, units);
    const equation = comparison.equationFor(set);
    const solution = solveFactor(equation);
    const best = equation.scoreAt(0);
    const found =
      solution.factor === null
        ? { factor: null, factorError: null, reason: reasonOf(solution.obstacle, measure, comparison, best) }
        : { factor: solution.factor, factorError: solution.error };
    return {
      reduction: { ...found, reachable: best.value },
      best,
      closedForm: equation.closedForm !== undefined,
    };
  }

  private withSpares(nodes: readonly Node[]): Variant {
    return this.decomposed.variant(new Set(nodes), (node) => this.spares.add(node));
  }
}
