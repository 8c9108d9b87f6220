// Stratifies a system by what is decided once, such as a fixed reliability. The fates are taken in turn, and outcomes
// that leave the same residual structure are merged, as in a decision diagram. So many redundant units make few strata.
import { getOrMake } from "../../collections/maps.js";
import {
  childrenOf,
  hasRepair,
  isDependentGroup,
  type Node,
  nodesUnder,
  type System,
  type Unit,
} from "../../model/system.js";
import { FAILS, type Fate, type Fates, stateGiven, WORKS } from "./residual.js";

/** The members of blocks that may be looked at in all. One takes about a tenth of a microsecond. */
const WORK = 2e6;

export interface Stratum {
  readonly chance: number;
  readonly fates: Fates;
  /** See `stateGiven`. */
  readonly state: number;
}

export interface Strata {
  /** The likeliest first. None where the system is too large. */
  readonly strata: readonly Stratum[];
  /** The chance of the outcomes that were left out, or without strata that of any but the likeliest. */
  readonly rest: number;
}

/** The fates that are drawn once: of the units that `fateOf` gives one, and of the switches that are tried once at most. */
export function fatesOf(system: System, fateOf: (unit: Unit) => Fate | undefined): Map<Node, Fate> {
  const fates = new Map<Node, Fate>();
  for (const node of system.nodes) {
    const fate = node.kind === "unit" && fateOf(node);
    if (fate) fates.set(node, fate);
    if (
      node.kind === "standby" &&
      node.children.length === 2 &&
      node.active === 1 &&
      !hasRepair(node.children[0]!)
    )
      fates.set(node, { reliability: node.switch, unreliability: 1 - node.switch });
  }
  return fates;
}

/** What a group does shows outside its own state if its units take crews, or are used elsewhere. */
function withSideEffects({ nodes, entangled }: System): Set<Node> {
  const groups = nodes.filter((node) => isDependentGroup(node) && (entangled || hasRepair(node)));
  return new Set(groups.flatMap((group) => [...nodesUnder(group)]));
}

/** Keeps the `most` likeliest strata at each step. */
export function stratify(system: System, fates: Fates, most: number): Strata {
  const doubtOf = ({ reliability, unreliability }: Fate) => Math.min(reliability, unreliability);
  const open = [...fates].filter(([, fate]) => doubtOf(fate) > 0);
  const size = system.nodes.reduce((sum, node) => sum + 1 + childrenOf(node).length, 0);
  const distinct = open.length > 0 ? withSideEffects(system) : new Set();
  let strata = [{ chance: 1, fates, state: stateGiven(system, fates), history: "" }];
  let [rest, work] = [0, 0];
  for (const [i, [node, { reliability, unreliability }]] of open.entries()) {
    const undecided = strata.filter(({ state }) => state >= 0).length;
    if (undecided === 0) break;
    work += 2 * size * undecided;
    if (work + 2 * size * (open.length - 1 - i) > WORK)
      return { strata: [], rest: open.reduce((sum, [, fate]) => sum + doubtOf(fate), 0) };

    const numbers = new Map<string, number>();
    const merged = new Map<string, (typeof strata)[number]>();
    const add = (stratum: (typeof strata)[number]) => {
      const key = stratum.state < 0 ? `${stratum.state}` : `${stratum.state} ${stratum.history}`;
      getOrMake(merged, key, () => ({ ...stratum, chance: 0 })).chance += stratum.chance;
    };
    for (const stratum of strata) {
      if (stratum.state < 0) add(stratum);
      else
        for (const outcome of [WORKS, FAILS]) {
          const given = new Map(stratum.fates).set(node, outcome);
          add({
            chance: stratum.chance * (outcome === WORKS ? reliability : unreliability),
            fates: given,
            state: stateGiven(system, given, numbers),
            history: stratum.history + (distinct.has(node) ? outcome.reliability : ""),
          });
        }
    }
    strata = [...merged.values()].sort((a, b) => b.chance - a.chance);
    for (const { chance, state } of strata.slice(most)) if (state >= 0) rest += chance;
    strata = strata.filter(({ state }, place) => place < most || state < 0);
  }
  return { strata, rest };
}
