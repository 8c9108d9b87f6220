// Which elements of a behaviour are interchangeable, and so are only counted (lumping, after Kemeny and Snell).
import { likenessOf } from "../../behaviour/alike.js";
import { influencesIn, isUnitProcess } from "../../behaviour/queries.js";
import type { Behaviour, Element, Machine, Process, VoteGate } from "../../behaviour/types.js";
import { numberIn } from "../../collections/maps.js";
import { remembering } from "../../collections/remembering.js";
import { isCoherent, isDependentGroup } from "../../model/system.js";

/** An element, or several that are interchangeable. Its value in a state is how many of them work. */
export interface Family<Of extends Element = Element> {
  readonly index: number;
  readonly element: Of;
  /** All the elements that it stands for. */
  readonly alike: Of[];
  /** In the element's order. Interchangeable inputs stand here once. */
  readonly inputs: readonly Family[];
  /** A unit that must work for any of this family to work: see `sharedShock`. */
  readonly shock: Family | undefined;
  /** Once it has failed it stays so, and nothing else depends on what is inside it. */
  readonly sealed: boolean;
  readonly shared: boolean;
  /** Once it has failed it stays so. */
  readonly staysDown: boolean;
}

export interface Detail {
  /**
   * What the states must tell besides whether the system works. `parts`: which units outside dependent groups work, and
   * which groups. `totals`: what is spent and carried. `units`: that, and which units work.
   */
  readonly tells?: "parts" | "totals" | "units";
  /** A component whose units are not counted with those of any other. */
  readonly apart?: string | undefined;
}

export interface Families {
  /** Each after its inputs. The last is the system. */
  readonly all: readonly Family[];
  readonly familyOf: ReadonlyMap<Element, Family>;
}

/** How an element is read. */
interface Uses {
  /** Its place in the behaviour. */
  readonly number: number;
  /** The same text for elements that no reader tells apart. */
  roles: string;
  /** Leaves out influences. They lie within their block, so what they read is not shared for that. */
  readers: number;
  byVotesOnly: boolean;
}

function tellsInputsApart({ kind }: Element): boolean {
  switch (kind) {
    case "vote":
    case "resource":
    case "influence":
      return false;
    case "not":
    case "network":
    case "process":
      return true;
  }
}

function usesIn(behaviour: Behaviour): Map<Element, Uses> {
  const uses = new Map<Element, Uses>();
  behaviour.forEach((reader, number) => {
    uses.set(reader, { number, roles: "", readers: 0, byVotesOnly: true });
    reader.inputs.forEach((input, i) => {
      const own = uses.get(input)!;
      own.roles += tellsInputsApart(reader) ? ` ${number}.${i}` : ` ${number}`;
      own.readers += Number(reader.kind !== "influence");
      own.byVotesOnly &&= reader.kind === "vote";
    });
  });
  behaviour.forEach((sender, number) => {
    if (sender.kind === "process")
      for (const [i, target] of sender.targets?.entries() ?? []) uses.get(target)!.roles += ` ${number}>${i}`;
  });
  return uses;
}

/**
 * A unit with a common cause comes in series with the shock. Such pairs in one vote are interchangeable though
 * they share the shock, so that a fleet with a common cause is counted too.
 */
function sharedShock(pair: Element, uses: Map<Element, Uses>): Element | undefined {
  if (pair.kind !== "vote" || pair.k !== 2 || pair.inputs.length !== 2) return undefined;
  const [unit, shock] = pair.inputs as [Element, Element];
  if (!isUnitProcess(unit) || !isUnitProcess(shock) || unit.inputs.length > 0) return undefined;
  const { readers, byVotesOnly, roles } = uses.get(unit)!;
  const isPrivate = !roles.includes(">") && readers === 1 && byVotesOnly && uses.get(pair)!.byVotesOnly;
  return isPrivate && uses.get(shock)!.readers > 1 ? shock : undefined;
}

/** By number, a text for each process without inputs and each pair with a shock: the same if they are interchangeable. */
function signatures(
  behaviour: Behaviour,
  uses: Map<Element, Uses>,
  { tells, apart }: Detail,
): (string | undefined)[] {
  const numberOf = (element: Element) => uses.get(element)!.number;
  const influences = influencesIn(behaviour);
  const likenesses = new Map<string, number>();
  const likenessNumber = remembering((machine: Machine) => `${numberIn(likenesses, likenessOf(machine))}`);
  const kindOf = (process: Process) =>
    likenessNumber(process.machine) +
    (isUnitProcess(process) && process.node.component.name === apart ? " apart" : "") +
    (influences.has(process) ? ` under ${influences.get(process)!.map(numberOf)}` : "");
  const found: (string | undefined)[] = [];
  uses.forEach(({ roles }, element) => {
    const shock = sharedShock(element, uses);
    if (shock) {
      const unit = element.inputs[0] as Process;
      const carries = tells && (element as VoteGate).carries;
      found[numberOf(unit)] = `${kindOf(unit)} ${carries} with ${numberOf(shock)} in${roles}`;
      found.push(`pair ${found[numberOf(unit)]}`);
    } else
      found.push(
        element.kind === "process" && element.inputs.length === 0
          ? `${kindOf(element)} in${roles}`
          : undefined,
      );
  });
  return found;
}

/** Whether time alone can bring it from a state that does not work to one that does. */
function recovers({ machine: { states } }: Process): boolean {
  return Object.values(states).some(
    ({ works, exits }) =>
      !works && exits.some(({ on, to }) => (on === "delay" || on === "date") && states[to]!.works),
  );
}

/** Whether it stays failed as long as its inputs do. */
function staysFailed(element: Element): boolean {
  return !(element.kind === "process" && recovers(element)) && (!element.node || isCoherent(element.node));
}

/** Whether it must be followed even in a block that has failed for good. */
function isFollowed(element: Element, { tells }: Detail): boolean {
  const { node } = element;
  switch (tells) {
    case undefined:
      return false;
    case "parts":
      return node !== undefined && node.kind !== "unit" && !isDependentGroup(node);
    case "totals":
      // A standby group with several places carries something while it has failed.
      if (element.kind === "resource") return element.size > 1;
      return (
        element.kind === "process" &&
        Object.values(element.machine.states).some(({ exits }) => exits.some(({ cost }) => cost))
      );
    case "units":
      return true;
  }
}

/** Whether it lets one block act on another. */
export const tiesBlocks = (element: Element) =>
  element.node?.kind === "dependencies" || (element.kind === "process" && element.targets !== undefined);

export function familiesOf(behaviour: Behaviour, detail: Detail): Families {
  const uses = usesIn(behaviour);
  const signatureOf = signatures(behaviour, uses, detail);
  // Claimants take their turns in order, so they are not alike to the other elements that read them.
  for (const { kind, inputs } of detail.tells === "parts" ? behaviour : []) {
    if (kind !== "resource") continue;
    for (const { number, readers } of inputs.map((claimant) => uses.get(claimant)!)) {
      if (readers > 1) signatureOf[number] = undefined;
    }
  }
  const bySignature = new Map<string | undefined, Family>();
  const familyOf = new Map<Element, Family>();
  const all: Family[] = [];
  const reachesOut = behaviour.some(tiesBlocks);
  uses.forEach(({ number, readers }, element) => {
    const signature = signatureOf[number];
    let family = bySignature.get(signature);
    if (!family) {
      const members = element.inputs.map((input) => familyOf.get(input)!);
      // An input that is listed twice counts twice, but its interchangeable fellows are counted with it.
      const inputs = members.filter((member, i) => member.element === element.inputs[i]);
      const staysDown = staysFailed(element) && inputs.every((input) => input.staysDown);
      const sealed =
        staysDown &&
        !reachesOut &&
        !isFollowed(element, detail) &&
        inputs.every((input) => input.sealed && !input.shared);
      const shock = signature && element.kind === "vote" ? members[1] : undefined;
      family = {
        index: all.length,
        element,
        alike: [],
        inputs,
        shock,
        sealed,
        staysDown,
        shared: readers > 1,
      };
      all.push(family);
      if (signature) bySignature.set(signature, family);
    }
    family.alike.push(element);
    familyOf.set(element, family);
  });
  return { all, familyOf };
}
