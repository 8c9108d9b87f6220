// Splits a mission into parts in series that have nothing in common in any phase, and solves each by itself.
import { supports } from "../../behaviour/support.js";
import { DisjointSets } from "../../collections/disjoint-sets.js";
import { getOrMake } from "../../collections/maps.js";
import { reachable } from "../../collections/reachable.js";
import type { MissionCurve } from "../../distributions/mission-curve.js";
import { attempt, ifPossible, LimitError } from "../../errors.js";
import { MISSION_DIAGRAMS, MissionDiagrams } from "../../exact/mission.js";
import type { Backend } from "../../kernels/backend.js";
import { matrixKernels } from "../../kernels/matrix.js";
import { missionChain } from "../../markov/mission.js";
import { curvesBudget } from "../../markov/transient/transient.js";
import { seriesMembers } from "../../model/members.js";
import { poolUsers } from "../../model/plant.js";
import { systemOf, voteOf } from "../../model/rewrite.js";
import { childrenOf, type Node, type System } from "../../model/system.js";
import { overGroups } from "./groups.js";

/** Each is a mission of its own, in which the system of each phase is a series. With `dependencies` there is one. */
export function partsOf(system: System): System[] {
  const { root, nodes } = system;
  if (root.kind !== "phases") return [system];
  const members = root.children.map(seriesMembers);
  const sets = new DisjointSets(nodes.length);
  for (const node of reachable(members.flat(), childrenOf)) {
    for (const { id } of childrenOf(node)) sets.join(id, node.id);
  }
  for (const users of poolUsers(system)) for (const { id } of users) sets.join(id, users[0]!.id);
  const parts = new Map<number, Node[][]>();
  members.forEach((needed, phase) => {
    for (const node of needed)
      getOrMake(parts, sets.leaderOf(node.id), () => members.map(() => []))[phase]!.push(node);
  });
  const series = (children: Node[]) => ({ ...voteOf(children.length, children), path: root.path });
  return Array.from(parts.values(), (needs) => systemOf({ ...root, children: needs.map(series) }, system));
}

/** Votes of this many members make large diagrams, but a chain of few states if the members are alike and so counted. */
const [MANY_MEMBERS, FEW_STATES] = [16, 20_000];
const isWideVote = (node: Node) =>
  node.kind === "vote" && node.children.length >= MANY_MEMBERS && node.k > 1 && node.k < node.children.length;

/** Throws a LimitError where neither decision diagrams nor a chain will do. */
export function solvePart(part: System, backend: Backend | undefined, budget = curvesBudget()): MissionCurve {
  const chain = (options = {}) => missionChain(part, matrixKernels(backend), budget, options);
  if (!supports(MISSION_DIAGRAMS, part)) {
    const curve = attempt(chain);
    if (!(curve instanceof LimitError)) return curve;
    const other = overGroups(part, backend);
    if (other) return other;
    throw curve;
  }
  const lives = new Set(part.units.map(({ component }) => component.life));
  const areCounted = part.nodes.some(isWideVote) && 4 * lives.size <= part.units.length;
  const small = areCounted && ifPossible(() => chain({ isMonotone: true, maxStates: FEW_STATES }));
  return small || new MissionDiagrams(part, backend);
}
