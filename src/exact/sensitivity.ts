// How the probability of system failure depends on each part. The modules are evaluated from the leaves up, and
// their slopes multiplied from the root down, so all derivatives together cost about as much as two evaluations.
import type { SurvivalPoint } from "../distributions/survival.js";
import type { Decomposition } from "./decompose.js";
import type { IndependentPart } from "./logic/formula.js";
import { eventOf, isNegated } from "./logic/literal.js";
import type { Chances } from "./solvers/solver.js";

export type Probability = Omit<SurvivalPoint, "hazard">;

export interface Sensitivity extends Probability {
  /** ∂Q/∂qᵢ, for the parts in their order and then the modules. Negative where a failure helps. */
  readonly birnbaum: Float64Array;
}

export function chancesOf(
  { parts, modules }: Decomposition,
  probabilityOf: (part: IndependentPart, index: number) => Probability,
): Chances {
  const chances = new Float64Array(2 * (parts.length + modules.length));
  for (let i = 0; i < parts.length; i++) {
    const { reliability, unreliability } = probabilityOf(parts[i]!, i);
    chances[2 * i] = unreliability;
    chances[2 * i + 1] = reliability;
  }
  for (const module of modules) module.solver.evaluate(module, chances);
  return chances;
}

/**
 * Follows the evaluation of the modules, and sets `birnbaum`. Where an event stands for like copies, it gets the sum of
 * theirs. `slopes` is scratch space for the inputs of any one module.
 */
export function passSlopes(
  { modules, root }: Pick<Decomposition, "modules" | "root">,
  chances: Chances,
  birnbaum: Float64Array,
  slopes: Float64Array,
): void {
  birnbaum.fill(0)[eventOf(root)] = isNegated(root) ? -1 : 1;
  for (let next = modules.length - 1; next >= 0; next--) {
    const module = modules[next]!;
    const { solver, inputs, counts, output } = module;
    const weight = birnbaum[eventOf(output)]!;
    solver.differentiate(module, chances, slopes);
    for (let i = 0; i < inputs.length; i++) {
      const slope = counts ? counts[i]! * slopes[i]! : slopes[i]!;
      birnbaum[eventOf(inputs[i]!)]! += weight * (isNegated(inputs[i]!) ? -slope : slope);
    }
  }
}

export function sensitivityOf(structure: Decomposition, chances: Chances): Sensitivity {
  const { root } = structure;
  const birnbaum = new Float64Array(chances.length / 2);
  passSlopes(structure, chances, birnbaum, new Float64Array(birnbaum.length));
  return {
    reliability: chances[root ^ 1]!,
    unreliability: chances[root]!,
    birnbaum,
  };
}
