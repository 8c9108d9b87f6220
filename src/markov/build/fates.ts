// Which families may come to keep their value for good, so that what is inside them can be forgotten.
import type { Element, Exit, Process } from "../../behaviour/types.js";
import { isCoherent, isDependentGroup } from "../../model/system.js";

export interface Fate {
  /** Once it has failed it stays so. */
  readonly staysDown: boolean;
  /** Whether it is frozen once it is down for good, and once it works for good. */
  readonly freezesDown: boolean;
  readonly freezesUp: boolean;
}

export type Tells = "parts" | "totals" | "units";

/** The family of an input. */
type Input = Fate & { readonly alike: readonly Element[]; readonly shared: boolean };

export const isPriorityGate = ({ kind, inputs }: Element) => kind === "process" && inputs.length > 1;

/** Whether time alone can bring it from a state that does not work to one that does. */
export function recovers(element: Element): boolean {
  const states = element.kind === "process" ? element.machine.states : {};
  return Object.values(states).some(
    ({ works, exits }) =>
      !works && exits.some(({ on, to }) => (on === "delay" || on === "date") && states[to]!.works),
  );
}

/** Whether it can be taken after time 0. */
export const canCome = (exit: Pick<Exit & { on: "delay" }, "clock">) =>
  !exit.clock.delay.timeless && exit.clock.delay.constantRate !== 0;

const mayLast = ({ machine }: Process) =>
  Object.values(machine.states).some(
    ({ works, exits }) =>
      works && exits.every((exit) => exit.on === "grant" || (exit.on === "delay" && !canCome(exit))),
  );

/** Whether it must be followed even in a block that has failed for good. */
function isFollowed(element: Element, tells: Tells | undefined): boolean {
  const { node } = element;
  if (element.kind === "process" && element.targets) return true;
  switch (tells) {
    case undefined:
      return false;
    case "parts":
      return !!node && node.kind !== "unit" && (!isDependentGroup(node) || node.kind === "dependencies");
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

/** Where only the system is asked about, anything may freeze. Else only blocks without repair that share nothing do. */
export function fateOf(
  element: Element,
  inputs: readonly Input[],
  onlySystem: boolean,
  tells: Tells | undefined,
): Fate {
  const staysDown =
    !recovers(element) &&
    (!element.node || isCoherent(element.node)) &&
    inputs.every((input) => input.staysDown);
  const fate = (freezesDown: boolean, freezesUp: boolean) => ({ staysDown, freezesDown, freezesUp });
  if (element.kind === "influence" || (element.kind === "resource" && !element.node))
    return fate(false, false);
  if (!onlySystem) {
    const isSealed =
      staysDown && !isFollowed(element, tells) && inputs.every((input) => input.freezesDown && !input.shared);
    return fate(isSealed, isSealed && isPriorityGate(element));
  }
  const count = (which: (input: Input) => boolean) =>
    inputs.reduce((sum, input) => sum + (which(input) ? input.alike.length : 0), 0);
  const [down, up] = [count(({ freezesDown }) => freezesDown), count(({ freezesUp }) => freezesUp)];
  switch (element.kind) {
    case "process":
      if (inputs.length === 0) return fate(staysDown, mayLast(element));
      return fate(down > 0, isPriorityGate(element) && down + up > 0);
    case "vote":
      return fate(count(() => true) - down < element.k, up >= element.k);
    case "not":
      return fate(up > 0, down > 0);
    case "network":
      return fate(down > 0, up > 0);
    case "resource":
      return fate(down > 0, false);
  }
}
