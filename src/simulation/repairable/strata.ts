// Stratifies a system by what is decided once, such as a fixed reliability. The draws are taken in turn, and outcomes
// that leave the same residual structure are merged, as in a decision diagram. So many redundant units make few strata.
import { supports } from "../../behaviour/support.js";
import { getOrMake } from "../../collections/maps.js";
import {
  childrenOf,
  isDependentGroup,
  type Node,
  nodesUnder,
  type System,
  type Unit,
} from "../../model/system.js";
import { triggersOf } from "./order.js";
import {
  type Conditions,
  FAILS,
  type FixedReliability,
  RESIDUAL_ANALYSIS,
  recovers,
  stateGiven,
  WORKS,
} from "./residual.js";

interface StrataLimits {
  /** Only so many of the likeliest are kept at each step, beside those whose state is certain. */
  readonly strata: number;
  /** The nodes and links that may be looked at in all. One takes about a tenth of a microsecond. */
  readonly work: number;
  /** Whether more than the state of the system is asked for, so that no two outcomes are the same. */
  readonly apart?: boolean;
}

export interface Stratum {
  readonly chance: number;
  readonly conditions: Conditions;
  /** See `stateGiven`. */
  readonly state: number;
}

/**
 * What is drawn once: the states of the units that `fixedOf` gives a chance for, and the switches that are tried once
 * at most.
 */
export function conditionsOf(
  system: System,
  fixedOf: (unit: Unit) => FixedReliability | undefined,
): Map<Node, FixedReliability> {
  const conditions = new Map<Node, FixedReliability>();
  const triggered = new Set(triggersOf(system).flatMap(({ units }) => units));
  for (const node of system.nodes) {
    const fixed = node.kind === "unit" && !triggered.has(node) && fixedOf(node);
    if (fixed) conditions.set(node, fixed);
    if (
      node.kind === "standby" &&
      node.children.length === 2 &&
      node.active === 1 &&
      !node.sharesSpare &&
      !recovers(node.children[0]!)
    )
      conditions.set(node, { reliability: node.switch, unreliability: 1 - node.switch });
  }
  return conditions;
}

/** The chance of the less likely outcome. */
export function lesserChance({ reliability, unreliability }: FixedReliability): number {
  return Math.min(reliability, unreliability);
}

/** What a group does shows outside its own state if its units take crews, or are used elsewhere. */
function withSideEffects({ nodes, entangled }: System): Set<Node> {
  const groups = nodes.filter((node) => isDependentGroup(node) && (entangled || recovers(node)));
  return new Set(groups.flatMap((group) => [...nodesUnder(group)]));
}

/**
 * The strata, the likeliest first; none where the system is too large, or not supported. The rest is the chance of the
 * outcomes that were left out, or without strata that of any but the likeliest.
 */
export function stratify(system: System, conditions: Conditions, limits: StrataLimits) {
  const open = [...conditions].filter(([, fixed]) => lesserChance(fixed) > 0);
  const size = system.nodes.reduce((sum, node) => sum + 1 + childrenOf(node).length, 0);
  const affordable = Math.floor(limits.work / (2 * size * open.length));
  if (affordable < 2 || !supports(RESIDUAL_ANALYSIS, system))
    return { strata: [], rest: open.reduce((sum, [, fixed]) => sum + lesserChance(fixed), 0) };
  const most = Math.min(limits.strata, affordable);
  const distinct = limits.apart ? conditions : open.length > 0 ? withSideEffects(system) : new Set();
  const isClosed = (state: number) => state < 0 && !limits.apart;
  let strata = [{ chance: 1, conditions, state: stateGiven(system, conditions), history: "" }];
  let rest = 0;
  for (const [node, { reliability, unreliability }] of open) {
    const numbers = new Map<string, number>();
    const merged = new Map<string, (typeof strata)[number]>();
    const add = (stratum: (typeof strata)[number]) => {
      const key = isClosed(stratum.state) ? `${stratum.state}` : `${stratum.state} ${stratum.history}`;
      getOrMake(merged, key, () => ({ ...stratum, chance: 0 })).chance += stratum.chance;
    };
    for (const stratum of strata) {
      if (isClosed(stratum.state)) add(stratum);
      else
        for (const outcome of [WORKS, FAILS]) {
          const given = new Map(stratum.conditions).set(node, outcome);
          add({
            chance: stratum.chance * (outcome === WORKS ? reliability : unreliability),
            conditions: given,
            state: stateGiven(system, given, numbers),
            history: stratum.history + (distinct.has(node) ? outcome.reliability : ""),
          });
        }
    }
    strata = [...merged.values()].sort((a, b) => b.chance - a.chance);
    for (const { chance, state } of strata.slice(most)) if (!isClosed(state)) rest += chance;
    strata = strata.filter(({ state }, place) => place < most || isClosed(state));
  }
  return { strata, rest };
}
