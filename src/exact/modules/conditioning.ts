// A module in which static gates read a small cluster through several outputs. The joint probabilities of the outputs
// come from chains of the cluster alone. By the chain rule, each output is then a choice, made by the outputs before it,
// among independent events with the conditional probabilities, and those are parts of a decision diagram like any other.
import { range } from "../../collections/range.js";
import { remembering } from "../../collections/remembering.js";
import type { SolvedCurve } from "../../distributions/solved-curve.js";
import type { SurvivalCurve } from "../../distributions/survival.js";
import { numbered } from "../../model/rewrite.js";
import { type Node, sharesSpare, type Unit, type UnitType } from "../../model/system.js";
import { canJump } from "../dependent/lives.js";
import type { DynamicBlock } from "../logic/formula.js";
import { compileStructure } from "../structure.js";
import { type Cluster, clustersOf } from "./clusters.js";
import { blockOf, negation, nodesOf, parallel, replaced, series, type Tree, unitsOf } from "./tree.js";

/** Each doubles the number of chains. */
const MAX_OUTPUTS = 4;
/** One chain of the whole module is quicker, unless it has more units than this, and some outside the cluster. */
const FEW_UNITS = 10;

/** A chain that has settled may keep this much for ever in states that it leaves, which would make the MTTF infinite. */
const RESIDUE = 1e-295;

/** The probability of a pattern of outputs, and how fast it rises. */
type Share = (t: number) => readonly [chance: number, rise: number];

const sumOf = (a: Share, b: Share): Share =>
  remembering((t: number) => [a(t)[0] + b(t)[0], a(t)[1] + b(t)[1]] as const);

/** At time 0 the condition may be impossible and yet about to hold, which leaves the hazard open. */
function conditional(works: Share, fails: Share, breakpoints: readonly number[]): SurvivalCurve {
  return {
    breakpoints,
    at(t) {
      const [[up, upRise], [down, downRise]] = [works(t), fails(t)];
      const all = up + down;
      if (all === 0) return { reliability: 1, unreliability: 0, hazard: t > 0 ? 0 : Number.NaN };
      const hazard = up > 0 ? downRise / all - (upRise / up) * (down / all) : 0;
      return { reliability: up / all, unreliability: down / all, hazard };
    },
  };
}

/** `chainOf` gives the probability that a block with `not` works. Undefined where conditioning saves nothing. */
export function conditionedCurve(
  tree: Tree,
  solve: (block: DynamicBlock) => SolvedCurve,
  chainOf: (block: Node) => SolvedCurve,
): SolvedCurve | undefined {
  const units = unitsOf(tree);
  // Regrouping may change which group stands first, and that decides a tie for a shared spare.
  const mayTie = units.some(canJump) && nodesOf(tree).some(sharesSpare);
  if (units.length <= FEW_UNITS || mayTie) return undefined;
  const { top, clusters } = clustersOf(tree, MAX_OUTPUTS);
  if (clusters.some(({ outputs, rules }) => unitsOf({ top: series(outputs), rules }).length === units.length))
    return undefined;

  const solved: SolvedCurve[] = [];
  const events = new Map<UnitType, SurvivalCurve>();
  const replacements = new Map<Node, Node>();

  /** Given the state of the first outputs: its probability, and the node that stands for each later output. */
  function branch(cluster: Cluster, given: readonly Node[]): { share: Share; later: Node[] } {
    const { outputs, rules } = cluster;
    const output = outputs[given.length];
    if (!output) {
      const curve = chainOf(numbered(blockOf({ top: negation(series(given)), rules })).at(-1)!);
      solved.push(curve);
      const share: Share = (t) => {
        const { reliability, unreliability, hazard } = curve.at(t);
        if (unreliability < RESIDUE && t > 0) return [0, 0];
        return [unreliability, reliability > 0 || t === 0 ? reliability * hazard : 0];
      };
      return { share: remembering(share), later: [] };
    }
    const [up, down] = [branch(cluster, [...given, output]), branch(cluster, [...given, negation(output)])];
    const event: Unit = { ...units[0]!, component: { ...units[0]!.component } };
    events.set(event.component, conditional(up.share, down.share, solved.at(-1)!.breakpoints));
    const choice = (i: number) =>
      parallel([series([event, up.later[i]!]), series([negation(event), down.later[i]!])]);
    return { share: sumOf(up.share, down.share), later: [event, ...range(0, up.later.length).map(choice)] };
  }

  for (const cluster of clusters) {
    const { outputs, rules } = cluster;
    const nodes = outputs.length > 1 ? branch(cluster, []).later : [blockOf({ top: outputs[0]!, rules })];
    for (const [i, output] of outputs.entries()) replacements.set(output, nodes[i]!);
  }
  const structure = compileStructure(numbered(replaced(top, replacements)).at(-1)!);
  const blocks = remembering((block: DynamicBlock) => solved[solved.push(solve(block)) - 1]!);
  const curve = structure.curve((part) =>
    part.kind === "unit" ? (events.get(part.component) ?? part.component.life) : blocks(part),
  );
  return {
    at: (t) => curve.at(t),
    breakpoints: curve.breakpoints,
    method: `${structure.method}, conditioned on the Markov chains of what they share with dynamic blocks`,
    accuracy: () => solved.reduce((sum, each) => sum + each.accuracy(), 0),
  };
}
