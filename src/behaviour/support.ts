// What a method supports. It lists that, and refuses the rest with a LimitError, so that a key or a kind of block that
// it does not know is never ignored.
import { LimitError } from "../errors.js";
import { quote } from "../model/suggest.js";
import {
  crewsBind,
  isDependentGroup,
  type Node,
  nameOf,
  nodesUnder,
  type System,
  sharesSpare,
  type Unit,
} from "../model/system.js";
import { UNIT_KEYS } from "./unit.js";

/** A kind of block, a spare that standby groups share, or a key of a component. */
type Feature = Exclude<Node["kind"], "unit"> | "sharedSpare" | keyof typeof UNIT_KEYS;

export interface Method<Supported extends Feature = Feature> {
  /** As it stands in a sentence: "the simulation of lives". */
  readonly name: string;
  readonly supports: readonly Supported[];
  /** What a user can do about a refusal, where no other method takes over. */
  readonly instead?: string;
}

/** The nodes that a method may meet. A switch over their kinds must be exhaustive. */
export type NodeFor<Of extends Method> = Unit | Extract<Node, { kind: Of["supports"][number] }>;

export const STATIC_BLOCKS = ["vote", "not", "network"] as const;

/** The blocks and rules of a dynamic fault tree. */
export const DYNAMIC_TREES = [
  "standby",
  "loadSharing",
  "sharedSpare",
  "failsInOrder",
  "failsFirst",
  "dependencies",
] as const;

/** The keys of a plant's units. */
export const UNIT_FEATURES = ["repair", "restoration", "service", "tests", "spare", "idleWhileDown"] as const;

const ALL_KEYS = /* @__PURE__ */ Object.keys(UNIT_KEYS) as (keyof typeof UNIT_KEYS)[];

/** The keys of its model that take a system beyond independent lives in static blocks. */
export function featuresOf(system: System): string[] {
  const features = system.nodes.flatMap((node): string[] => {
    if (node.kind === "unit") return ALL_KEYS.filter((key) => UNIT_KEYS[key](node.component));
    if (node.kind === "dependencies") return node.rules.map(({ kind }) => kind);
    return isDependentGroup(node) ? [node.kind] : [];
  });
  return [...new Set(features), ...(crewsBind(system) ? ["crews"] : [])];
}

function refusalOf({ name, supports }: Method, node: Node): LimitError | undefined {
  if (node.kind !== "unit") {
    const refuse = (what: string) => new LimitError(`${name} cannot take ${what}`, { path: node.path });
    if (!supports.includes(node.kind)) {
      return refuse(
        node.kind === "dependencies" || node.kind === "phases"
          ? `\`${node.kind}\``
          : `${nameOf(node)}, as it does not support \`${node.kind}\``,
      );
    }
    const shares = sharesSpare(node) && !supports.includes("sharedSpare");
    return shares ? refuse(`${nameOf(node)}, as it does not support a shared spare`) : undefined;
  }
  const key = ALL_KEYS.find((key) => UNIT_KEYS[key](node.component) && !supports.includes(key));
  return key && new LimitError(`${name} cannot take ${quote(node.name)}, as it does not support \`${key}\``);
}

function firstRefusal(method: Method, subject: System | Node): LimitError | undefined {
  for (const node of "nodes" in subject ? subject.nodes : nodesUnder(subject)) {
    const refusal = refusalOf(method, node);
    if (refusal) return refusal;
  }
  return undefined;
}

/** Whether the method supports all of a system, or all that is under a node. */
export function supports(method: Method, subject: System | Node): boolean {
  return firstRefusal(method, subject) === undefined;
}

/** Throws a LimitError unless it does. */
export function requireSupport(method: Method, subject: System | Node): void {
  const refusal = firstRefusal(method, subject);
  if (refusal)
    throw method.instead ? new LimitError(`${refusal.reason}; ${method.instead}`, refusal.place) : refusal;
}

/** The node itself, with a type that lists the kinds which the method supports. Throws a LimitError for any other. */
export function supported<Of extends Method>(method: Of, node: Node): NodeFor<Of> {
  const refusal = refusalOf(method, node);
  if (refusal) throw refusal;
  return node as NodeFor<Of>;
}
