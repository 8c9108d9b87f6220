// The exact probability of a structure of independent parts: series, parallel, votes, negations and networks, with
// parts shared between branches. It is compiled once, and can then be evaluated for any lives or probabilities.
import { once } from "../collections/remembering.js";
import type { SurvivalCurve } from "../distributions/survival.js";
import { LimitError } from "../errors.js";
import type { Backend } from "../kernels/backend.js";
import { quote } from "../model/suggest.js";
import { type Node, nameOf, nodesUnder } from "../model/system.js";
import { type Decomposition, decompose, diagramNodesIn } from "./decompose.js";
import { LaneCurve } from "./lanes/curve.js";
import type { LaneLife } from "./lanes/lives.js";
import type { IndependentPart } from "./logic/formula.js";
import { lump } from "./lump.js";
import { chancesOf, type Probability, type Sensitivity, sensitivityOf } from "./sensitivity.js";

export type { IndependentPart };

export interface Structure extends Decomposition {
  /** A phrase for the `method` of a result. */
  readonly method: string;
  /**
   * Parts that are given the same object are evaluated once. Where lives differ by lane, the i-th time of a table
   * has the i-th set of parameters. Throws a LimitError if the parts are not independent.
   */
  curve(lifeOf: (part: IndependentPart) => LaneLife): SurvivalCurve;
  /** R, Q and the derivatives of Q by every part's unreliability, all with full relative accuracy. */
  sensitivity(probabilityOf: (part: IndependentPart) => Probability): Sensitivity;
}

function describe({ modules }: Decomposition): string {
  const nodes = diagramNodesIn(modules);
  return nodes === 0
    ? "exact formulas for independent parts"
    : `independent modules and binary decision diagrams of ${nodes} nodes`;
}

/** A dynamic block of any kind is independent of the other parts if it has no unit in common with them. */
function requireIndependence(parts: readonly IndependentPart[]): void {
  const blocks = parts.filter((part) => part.kind !== "unit");
  const taken = new Set<Node>(blocks.length > 0 ? parts : []);
  for (const block of blocks) {
    for (const node of nodesUnder(block)) {
      if (node !== block && taken.has(node)) {
        throw new LimitError(`${quote(nameOf(node))} is used both inside ${nameOf(block)} and outside it`);
      }
      taken.add(node);
    }
  }
}

/** Throws a LimitError where a decision diagram grows too large. */
export function compileStructure(root: Node, backend?: Backend): Structure {
  const whole = decompose(root, backend);
  const checkParts = once(() => requireIndependence(whole.parts));
  return {
    ...whole,
    method: describe(whole),
    curve(lifeOf) {
      checkParts();
      const lumped = lump(whole, lifeOf);
      const first = lumped.kinds[0]!;
      return lumped.root === 0 && !first.inLane ? first : new LaneCurve(lumped, backend);
    },
    sensitivity: (probabilityOf) => sensitivityOf(whole, chancesOf(whole, probabilityOf)),
  };
}
