// Which elements of a behaviour are interchangeable, and so are only counted (lumping, after Kemeny and Snell).
import { likenessOf } from "../../behaviour/alike.js";
import { exitsOn, influencesIn, isUnitProcess } from "../../behaviour/queries.js";
import type { Behaviour, Element, Machine, Process, VoteGate } from "../../behaviour/types.js";
import { numberIn } from "../../collections/maps.js";
import { remembering } from "../../collections/remembering.js";
import { type Fate, fateOf, recovers, type Tells } from "./fates.js";
import { takesNoTime } from "./memoryless.js";

/** An element, or several that are interchangeable. Its value in a state is how many of them work. */
export interface Family<Of extends Element = Element> extends Fate {
  readonly index: number;
  readonly element: Of;
  /** The element's kind, and how many inputs a vote needs or places a resource has. They are quicker to read here. */
  readonly kind: Of["kind"];
  readonly needed: number;
  /** All the elements that it stands for. */
  readonly alike: Of[];
  /** In the element's order. Interchangeable inputs stand here once. */
  readonly inputs: readonly Family[];
  /** A unit that must work for any of this family to work: see `sharedShock`. */
  readonly shock: Family | undefined;
  readonly shared: boolean;
}

export interface Detail {
  /**
   * What the states must tell besides whether the system works. `parts`: which units outside dependent groups work, and
   * which groups. `totals`: what is spent and carried. `units`: that, and which units work.
   */
  readonly tells?: Tells;
  /** A component whose units are not counted with those of any other. */
  readonly apart?: string | undefined;
  /** Stops at the system's first failure, with one down state. */
  readonly untilFailure?: boolean;
}

export interface Families {
  /** Each after its inputs. The last is the system. */
  readonly all: readonly Family[];
  readonly familyOf: ReadonlyMap<Element, Family>;
  /** Whether nothing is asked but whether the system works. A repairable system's states are shown and have accounts. */
  readonly onlySystem: boolean;
}

/** How an element is read. */
interface Uses {
  /** Its place in the behaviour. */
  readonly number: number;
  /** The same text for elements that no reader tells apart. */
  roles: string;
  /** Leaves out influences. What they read is not shared for that. */
  readers: number;
  byVotesOnly: boolean;
}

export function tellsInputsApart({ kind }: Element): boolean {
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
  const { readers, byVotesOnly } = uses.get(unit)!;
  const isPrivate = readers === 1 && byVotesOnly && uses.get(pair)!.byVotesOnly;
  return isPrivate && uses.get(shock)!.readers > 1 ? shock : undefined;
}

/** Whether it is all the same in which order several like it fail within an instant. */
function failsInAnyOrder({ machine }: Process): boolean {
  return Object.values(machine.states).every(
    (state) =>
      (state.holds?.node?.kind !== "standby" ||
        (state.holds.handOver === 1 && !state.holds.node.sharesSpare)) &&
      !exitsOn(state, "delay").some(({ clock }) => takesNoTime(clock)),
  );
}

/** Those that a trigger fails first are served first. */
const queues = ({ machine }: Process) =>
  Object.values(machine.states).some((state) => exitsOn(state, "grant").length > 0);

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
  // Like units that a trigger fails one after the other stay alike.
  const runs: string[] = [];
  behaviour.forEach((sender, number) => {
    let [run, last]: [number, string?] = [0];
    for (const target of (sender.kind === "process" && sender.targets) || []) {
      const own = found[numberOf(target)];
      if (own !== last || !failsInAnyOrder(target) || (tells === "parts" && queues(target))) run++;
      runs[numberOf(target)] = `${runs[numberOf(target)] ?? ""} from ${number}.${run}`;
      last = own;
    }
  });
  return behaviour.map((element, number) => {
    const unit = element.kind === "vote" ? numberOf(element.inputs[0] ?? element) : number;
    return found[number] && found[number] + (runs[unit] ?? "");
  });
}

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
  const onlySystem = !detail.tells && (detail.untilFailure || !behaviour.some(recovers));
  uses.forEach(({ number, readers }, element) => {
    const signature = signatureOf[number];
    let family = bySignature.get(signature);
    if (!family) {
      const members = element.inputs.map((input) => familyOf.get(input)!);
      // An input that is listed twice counts twice, but its interchangeable fellows are counted with it.
      const inputs = members.filter((member, i) => member.element === element.inputs[i]);
      const fate = fateOf(element, inputs, onlySystem, detail.tells);
      const freezesDown = fate.freezesDown && !(detail.untilFailure && number === behaviour.length - 1);
      const shock = signature && element.kind === "vote" ? members[1] : undefined;
      const { staysDown, freezesUp } = fate;
      const shared = readers > 1;
      family = {
        index: all.length,
        element,
        kind: element.kind,
        needed: element.kind === "vote" ? element.k : element.kind === "resource" ? element.size : 0,
        alike: [],
        inputs,
        shock,
        shared,
        staysDown,
        freezesDown,
        freezesUp,
      };
      all.push(family);
      if (signature) bySignature.set(signature, family);
    }
    family.alike.push(element);
    familyOf.set(element, family);
  });
  return { all, familyOf, onlySystem };
}
