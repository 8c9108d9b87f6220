// Which elements of a behaviour are interchangeable, and so are only counted (lumping, after Kemeny and Snell).
import { likenessOf } from "../../behaviour/alike.js";
import { influencesIn, isUnitProcess } from "../../behaviour/queries.js";
import type { Behaviour, Element, Process } from "../../behaviour/types.js";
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
}

export interface Families {
  /** Each after its inputs. The last is the system. */
  readonly all: readonly Family[];
  readonly familyOf: ReadonlyMap<Element, Family>;
}

interface Use {
  readonly reader: Element;
  /** The same for the inputs that the reader does not tell apart. */
  readonly role: string;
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

function usesIn(behaviour: Behaviour): Map<Element, Use[]> {
  const uses = new Map<Element, Use[]>();
  behaviour.forEach((reader, number) => {
    uses.set(reader, []);
    reader.inputs.forEach((input, i) => {
      uses.get(input)!.push({ reader, role: tellsInputsApart(reader) ? `${number}.${i}` : `${number}` });
    });
  });
  return uses;
}

/** An influence lies within its block, so what it reads is not shared for that. */
const isShared = (uses: readonly Use[]) =>
  uses.filter(({ reader }) => reader.kind !== "influence").length > 1;

/**
 * A unit with a common cause comes in series with the shock. Such pairs in one vote are interchangeable though
 * they share the shock, so that a fleet with a common cause is counted too.
 */
function sharedShock(pair: Element, uses: Map<Element, Use[]>): Element | undefined {
  if (pair.kind !== "vote" || pair.k !== 2 || pair.inputs.length !== 2) return undefined;
  const [unit, shock] = pair.inputs as [Element, Element];
  if (!isUnitProcess(unit) || !isUnitProcess(shock) || unit.inputs.length > 0) return undefined;
  const voted = uses.get(pair)!.every(({ reader }) => reader.kind === "vote");
  return voted && uses.get(unit)!.length === 1 && isShared(uses.get(shock)!) ? shock : undefined;
}

/** A text for each process without inputs and each pair with a shock, the same for those that are interchangeable. */
function signatures(behaviour: Behaviour, uses: Map<Element, Use[]>): Map<Element, string> {
  const numbers = new Map(behaviour.map((element, number) => [element, number]));
  const influences = influencesIn(behaviour);
  const kindOf = (process: Process) =>
    `${likenessOf(process.machine)} under ${influences.get(process)?.map((influence) => numbers.get(influence))}`;
  const found = new Map<Element, string>();
  for (const [element, list] of uses) {
    const roles = list.map(({ role }) => role).join();
    if (element.kind === "process" && element.inputs.length === 0)
      found.set(element, `${kindOf(element)} in ${roles}`);
    const shock = sharedShock(element, uses);
    if (!shock) continue;
    const unit = element.inputs[0] as Process;
    const signature = `${kindOf(unit)} with ${numbers.get(shock)} in ${roles}`;
    found.set(unit, signature).set(element, `pair ${signature}`);
  }
  return found;
}

/** Whether time alone can bring it from a state that does not work to one that does. */
export function recovers({ machine: { states } }: Process): boolean {
  return Object.values(states).some(
    ({ works, exits }) =>
      !works && exits.some(({ on, to }) => (on === "delay" || on === "date") && states[to]!.works),
  );
}

/** Whether it stays failed as long as its inputs do. */
function staysFailed(element: Element, detailed: boolean): boolean {
  const { node } = element;
  if (element.kind === "process" && recovers(element)) return false;
  return !node || node.kind === "unit" || (isCoherent(node) && (!detailed || isDependentGroup(node)));
}

/** With `detailed`, only dependent groups are sealed. */
export function familiesOf(behaviour: Behaviour, detailed: boolean): Families {
  const uses = usesIn(behaviour);
  const signatureOf = signatures(behaviour, uses);
  // Claimants take their turns in order, so they are not alike to the other elements that read them.
  for (const { kind, inputs } of detailed ? behaviour : []) {
    if (kind !== "resource") continue;
    for (const claimant of inputs) if (isShared(uses.get(claimant)!)) signatureOf.delete(claimant);
  }
  const bySignature = new Map<string | undefined, Family>();
  const familyOf = new Map<Element, Family>();
  const all: Family[] = [];
  for (const [element, list] of uses) {
    const signature = signatureOf.get(element);
    let family = bySignature.get(signature);
    if (!family) {
      const members = element.inputs.map((input) => familyOf.get(input)!);
      // An input that is listed twice counts twice, but its interchangeable fellows are counted with it.
      const inputs = members.filter((member, i) => member.element === element.inputs[i]);
      const sealed = staysFailed(element, detailed) && inputs.every((input) => input.sealed && !input.shared);
      const shock = signature && element.kind === "vote" ? members[1] : undefined;
      family = { index: all.length, element, alike: [], inputs, shock, sealed, shared: isShared(list) };
      all.push(family);
      if (signature) bySignature.set(signature, family);
    }
    family.alike.push(element);
    familyOf.set(element, family);
  }
  return { all, familyOf };
}
