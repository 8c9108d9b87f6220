// Checks of a plant's keys that take the whole system. A key that has no effect gets a note, as it may be left from
// another version of the plant.
import { append } from "../collections/maps.js";
import { InputError } from "../errors.js";
import { listSome, quote } from "./suggest.js";
import { childrenOf, isRepaired, type Node, type System } from "./system.js";
import type { Component, SystemModel } from "./types.js";

type Graph = Pick<System, "root" | "nodes" | "units" | "repairable" | "coherent">;

const hasCapacity = (node: Node) => node.kind === "unit" && node.component.capacity < Infinity;

const CARRIES_NO_MEMBER: readonly Node["kind"][] = ["not", "failsInOrder", "failsFirst"];

/** What a unit carries must reach the system by one way, or it would count twice. */
export function checkCapacities({ root, nodes, units }: Graph): void {
  if (!units.some(hasCapacity)) return;
  const ways = new Float64Array(nodes.length);
  const blockedBy: (string | undefined)[] = [];
  ways[root.id] = 1;
  for (const node of nodes.toReversed()) {
    const children = childrenOf(node);
    for (const { id } of node.kind === "dependencies" ? children.slice(0, 1) : children) {
      ways[id]! += node.kind === "phases" ? 0 : ways[node.id]!;
      blockedBy[id] ??= CARRIES_NO_MEMBER.includes(node.kind) ? node.kind : blockedBy[node.id];
    }
  }
  const unit = units.find((unit) => hasCapacity(unit) && (ways[unit.id]! > 1 || blockedBy[unit.id]));
  if (!unit) return;
  const reason = blockedBy[unit.id]
    ? `so it cannot stand under \`${blockedBy[unit.id]}\`, where it carries nothing; leave its \`capacity\` out`
    : "so the system must name it once, also through blocks and their copies, and not as a shared spare; put it in series with all that it serves, or use a network";
  throw new InputError(`${quote(unit.name)} has a capacity, ${reason}`, {
    path: ["components", unit.component.name, "capacity"],
  });
}

/** Whether the system's figures depend on what units do while it is down. It may recover, carry a load, or pay. */
export function outlivesFailure(
  { nodes, units, repairable, coherent }: Graph,
  { demand }: SystemModel,
): boolean {
  if (nodes.some(({ kind }) => kind === "phases")) return false;
  const carriesWhileDown = (node: Node) => node.kind === "standby" && node.active > 1;
  return (
    repairable ||
    !coherent ||
    units.some(({ component }) => component.costs.repair > 0) ||
    (demand !== undefined && nodes.some(carriesWhileDown))
  );
}

const UNREPAIRED = "without `repair` or `tests`";

/** Adds each key that does nothing for this component, and why. */
function findIdleKeys(
  component: Component,
  { crews, demand }: SystemModel,
  add: (key: string, why: string) => void,
): void {
  const { restoration = 1, crew, priority, spare, service, costs } = component;
  const repaired = component.repair ?? component.tests;
  if (!repaired) {
    if (restoration < 1) add("restoration", UNREPAIRED);
    if (crew !== undefined) add("crew", UNREPAIRED);
    if (priority) add("priority", UNREPAIRED);
    if (spare !== undefined) add("spare", UNREPAIRED);
  } else {
    if (priority && crew === undefined && typeof crews !== "number")
      add("priority", "without a crew to wait for");
    const isAgeless = component.life?.type === "exponential" && (!service || service.schedule === "block");
    if (restoration < 1 && isAgeless) add("restoration", "on a constant failure rate");
  }
  if (costs?.service && !service) add("costs.service", "without `service`");
  if (costs?.test && !component.tests) add("costs.test", "without `tests`");
  if (component.capacity !== undefined && demand === undefined) add("capacity", "without `demand`");
}

function noteUnusedPools({ crews, spares }: SystemModel, { units }: Graph): string[] {
  const pools = { crew: typeof crews === "object" ? crews : {}, spare: spares ?? {} };
  return (["crew", "spare"] as const).flatMap((key) => {
    const unused = new Set(Object.keys(pools[key]));
    if (unused.size === 0) return [];
    for (const { component } of units.filter(isRepaired))
      unused.delete(key === "crew" ? component.crew : (component.spare?.name ?? ""));
    const names = listSome([...unused], 5);
    return names
      ? `No repair uses these \`${key}s\`: ${names}. A component names its pool with \`${key}\`.`
      : [];
  });
}

/** `components` are those of the model, in the order of their `names`. */
export function noteIdleKeys(
  model: SystemModel,
  names: readonly string[],
  components: readonly Component[],
  graph: Graph,
): string[] {
  const idle = new Map<string, string[]>();
  let index = 0;
  const add = (key: string, why: string) => append(idle, `\`${key}\` has no effect ${why}`, names[index]!);
  for (; index < components.length; index++) findIdleKeys(components[index]!, model, add);
  const notes = Array.from(idle, ([fault, where]) => `${fault}: see ${listSome(where, 5)}.`);
  if (model.demand !== undefined && !graph.units.some(hasCapacity)) {
    notes.push("No unit has a `capacity`, so the whole `demand` is met whenever the system works.");
  }
  if (model.idleWhileDown && !outlivesFailure(graph, model)) {
    notes.push(
      "`idleWhileDown` has no effect on the system, which stays down once it is, as nothing is repaired. " +
        "The figures of single parts are those without rest.",
    );
  }
  return [...notes, ...noteUnusedPools(model, graph)];
}
