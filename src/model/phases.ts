// Resolves a mission's `phases` into one node over their systems.
import { append } from "../collections/maps.js";
import { type FieldPath, InputError } from "../errors.js";
import type { BlockResolver } from "./blocks.js";
import { quote } from "./suggest.js";
import {
  joinsShock,
  type MissionPhase,
  type Node,
  nodesUnder,
  ownUnit,
  type Phases,
  type Unit,
} from "./system.js";
import type { Phase } from "./types.js";

/** Drops what rounding has added to a sum of durations, so that 0.1 and 0.2 end at 0.3. */
const tidy = (sum: number) => Number(sum.toPrecision(15));

/** Its phases have no factors until `addHazardFactors`, as those may name units that only `dependencies` bring in. */
export function resolvePhases(written: readonly Phase[], resolver: BlockResolver): Phases {
  let end = 0;
  const phases = written.map(({ name, duration }, i): MissionPhase => {
    const start = end;
    end = i === 0 ? duration : tidy(start + duration);
    if (duration < 1e-9 * start) {
      const reason = `must be at least a billionth of the time before it, ${start}`;
      throw new InputError(reason, { path: ["phases", i, "duration"] });
    }
    return { name: name ?? `phase ${i + 1}`, start, end, duration, factors: new Map() };
  });
  const children = written.map(({ system }, i) => resolver.resolve(system, ["phases", i, "system"]));
  return { kind: "phases", id: -1, path: ["phases"], children, phases };
}

/** A common cause has a share of its members' hazard, and so their factor, in which they must agree. */
function addShocks(factors: Map<string, number>, joints: readonly Node[], path: FieldPath): void {
  const firstMembers = new Map<string, string>();
  for (const { children } of joints.filter(joinsShock)) {
    const [member, shock] = (children as Unit[]).map(({ name }) => name) as [string, string];
    const first = firstMembers.get(shock) ?? member;
    firstMembers.set(shock, first);
    if ((factors.get(member) ?? 1) !== (factors.get(first) ?? 1)) {
      const reason = `${quote(first)} and ${quote(member)} need the same factor, as they share the common cause ${quote(shock)}`;
      throw new InputError(reason, { path });
    }
    if (factors.has(member)) factors.set(shock, factors.get(member)!);
  }
}

/** A name stands for its units and for their copies. Where two names stand for a unit, that of fewer units holds. */
export function addHazardFactors(
  { phases }: Phases,
  written: readonly Phase[],
  root: Node,
  resolver: BlockResolver,
): void {
  const nodes = [...nodesUnder(root)];
  const inUse = new Map<Node, Unit[]>();
  for (const unit of nodes.filter((node) => node.kind === "unit")) {
    for (let pattern: Node | undefined = unit; pattern; pattern = pattern.original)
      append(inUse, pattern, unit);
  }
  written.forEach(({ hazardFactors = {} }, i) => {
    const path = ["phases", i, "hazardFactors"];
    const entries = Object.entries(hazardFactors).map(([name, factor]) => {
      const units = resolver.lookUp(name, [...path, name]).flatMap((node) => {
        const unit = ownUnit(node);
        if (!unit) throw new InputError("is a block; list its units", { path: [...path, name] });
        return inUse.get(unit) ?? [];
      });
      return { units, factor };
    });
    const { factors } = phases[i]!;
    for (const { units, factor } of entries.sort((a, b) => b.units.length - a.units.length)) {
      for (const { name } of units) factors.set(name, factor);
    }
    if (factors.size > 0) addShocks(factors, nodes, path);
  });
}
