// A system in series fails when any of its branches does, so each branch can be studied alone. What can be biased
// in a branch is its basic events: the failure of each unit, and of each switch-over.
import { type NodeFor, STATIC_BLOCKS, supported } from "../../behaviour/support.js";
import { DisjointSets } from "../../collections/disjoint-sets.js";
import { getOrMake } from "../../collections/maps.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import { parallelMembers } from "../../model/members.js";
import {
  childrenOf,
  type DependentGroup,
  isDependentGroup,
  type Node,
  type Unit,
} from "../../model/system.js";
import { sortedDistinct } from "../../numerics/search.js";
import type { Trials } from "../lifetime/trials.js";
import type { BasicEvent } from "./proposal.js";

export const IMPORTANCE_SAMPLING = {
  name: "importance sampling",
  supports: [...STATIC_BLOCKS, "standby", "loadSharing"],
} as const;

type Group = Extract<NodeFor<typeof IMPORTANCE_SAMPLING>, DependentGroup>;

/** The bins of a dependent unit are cut at steps of this ratio in time, and at halvings of the probability. */
const TIME_STEP = 2 ** (-1 / 3);
const STEPS = 36;
/** Neighbouring edges differ in their odds by at least this factor, and what is within this of 1 counts as 1. */
const LEAST_STEP = 1.3;
const LEAST_UPPER_TAIL = 1e-3;
/** Below this a probability has no digits to spare. */
const LEAST_CHANCE = 1e-300;

export interface Branch {
  readonly node: Node;
  /** The time by which it should fail. */
  readonly time: number;
  readonly events: readonly BasicEvent[];
}

/**
 * The most that a unit's chance of failing by this time can be: always at work, and under the heaviest load that
 * matters.
 */
function chanceInGroup(life: Lifetime, time: number, group: Group, followsAllUnits: boolean): number {
  switch (group.kind) {
    case "standby":
      return life.at(time).unreliability;
    case "loadSharing": {
      const { factors, children, k, effect } = group;
      const factor = factors
        .slice(0, followsAllUnits ? undefined : children.length - k + 1)
        .reduce((a, b) => Math.max(a, b));
      const [onHazard, onAge] = ({ hazard: [factor, 1], ageing: [1, factor] } as const)[effect];
      return -Math.expm1(-onHazard * life.cumulativeHazard(onAge * time));
    }
  }
}

/** Keeps the last of ascending probabilities, and each that is far enough below the one kept after it. */
function spreadOut(edges: readonly number[]): number[] {
  const odds = (edge: number) => edge / (1 - edge + LEAST_UPPER_TAIL);
  const kept: number[] = [];
  for (const edge of edges.toReversed()) if (!(odds(kept.at(-1)!) < LEAST_STEP * odds(edge))) kept.push(edge);
  return kept.reverse();
}

/** Finds the events of branches for one time. An event that is in two branches is one object. */
export class EventFinder {
  private readonly known = new Map<Node, BasicEvent[]>();
  private readonly groups = new Map<Node, Group>();
  private readonly edges = new Map<unknown, Map<Lifetime, number[]>>();

  constructor(
    private readonly trials: Trials,
    private readonly time: number,
  ) {
    for (const node of trials.system.nodes.map((node) => supported(IMPORTANCE_SAMPLING, node)).reverse()) {
      const group = isDependentGroup(node) ? node : this.groups.get(node);
      if (group) for (const child of childrenOf(node)) this.groups.set(child, group);
    }
  }

  branchAt(root: Node): Branch {
    const found = new Set([root]);
    for (const node of found) {
      found.add(this.trials.survey.enclosingGroups.get(node) ?? node);
      for (const child of childrenOf(node)) found.add(child);
    }
    const events = [...found].flatMap((node) =>
      getOrMake(this.known, node, () => this.eventsOf(supported(IMPORTANCE_SAMPLING, node))),
    );
    return { node: root, time: this.time, events };
  }

  /**
   * The members of a parallel block, gathered into the most parts that have no event in common. Those of another
   * vote cannot be gathered, so it has parts only if no two of them share an event.
   */
  independentParts(node: Node): Branch[] {
    if (node.kind !== "vote") return [];
    const children = node.k > 1 ? node.children : parallelMembers(node);
    const sets = new DisjointSets(children.length);
    const owners = new Map<BasicEvent, number>();
    children.forEach((child, i) => {
      for (const event of this.branchAt(child).events) {
        sets.join(owners.get(event) ?? i, i);
        owners.set(event, i);
      }
    });
    const parts = children.map((): Node[] => []);
    for (const [i, child] of children.entries()) parts[sets.leaderOf(i)]!.push(child);
    if (node.k > 1 && parts.some((part) => part.length > 1)) return [];
    return parts
      .filter((part) => part.length > 0)
      .map((part) => this.branchAt(part.length > 1 ? { ...node, children: part } : part[0]!));
  }

  /** The node's own events, without those of its members. */
  private eventsOf(node: NodeFor<typeof IMPORTANCE_SAMPLING>): BasicEvent[] {
    switch (node.kind) {
      case "unit":
        return [this.eventOf(node)].filter(({ edges }) => edges.length > 0);
      case "standby":
        return (node.switch === 1 ? [] : node.children.slice(node.active)).map((spare) => ({
          stream: this.trials.switchStream(spare, 0),
          mirrored: false,
          edges: [1 - node.switch],
        }));
      case "vote":
      case "not":
      case "network":
      case "loadSharing":
        return [];
    }
  }

  private eventOf(unit: Unit): BasicEvent {
    const { life } = unit.component;
    const group = this.groups.get(unit);
    if (group && !life.timeless)
      return { stream: unit.id, mirrored: false, edges: this.edgesIn(group, life) };
    const { reliability, unreliability } = life.at(this.time);
    // Under `not`, it may be a survival that is rare.
    const mirrored = !this.trials.system.coherent && reliability < unreliability;
    const chance = mirrored ? reliability : unreliability;
    return { stream: unit.id, mirrored, edges: chance > LEAST_CHANCE ? [chance] : [] };
  }

  /** In a dependent group it matters how early a unit fails. Like units get the same list, and so share a shape. */
  private edgesIn(group: Group, life: Lifetime): number[] {
    const lists = getOrMake(this.edges, group, () => new Map());
    return getOrMake(lists, life, () => {
      const followsAllUnits = this.trials.survey.usedOutside[group.id] === 1;
      const chanceBy = (time: number) => chanceInGroup(life, time, group, followsAllUnits);
      const steps = Array.from({ length: STEPS }, (_, i) => [
        chanceBy(this.time * TIME_STEP ** i),
        chanceBy(this.time) / 2 ** i,
      ]);
      return spreadOut(sortedDistinct(steps.flat()).filter((edge) => edge > LEAST_CHANCE));
    });
  }
}
