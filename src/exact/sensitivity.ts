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

export function sensitivityOf({ parts, modules, root }: Decomposition, chances: Chances): Sensitivity {
  const birnbaum = new Float64Array(parts.length + modules.length);
  const slopes = new Float64Array(birnbaum.length);
  birnbaum[eventOf(root)] = isNegated(root) ? -1 : 1;
  for (const module of modules.toReversed()) {
    const { solver, inputs, output } = module;
    solver.differentiate(module, chances, slopes);
    for (let i = 0; i < inputs.length; i++) {
      birnbaum[eventOf(inputs[i]!)] =
        birnbaum[eventOf(output)]! * (isNegated(inputs[i]!) ? -slopes[i]! : slopes[i]!);
    }
  }
  return {
    reliability: chances[root ^ 1]!,
    unreliability: chances[root]!,
    birnbaum,
  };
}
