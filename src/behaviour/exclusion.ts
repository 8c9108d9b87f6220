// An exclusion: while one of its units is down, the others do not age.
import type { Element, Influence, Process } from "./types.js";

function stopping(processes: readonly Process[], inputs: readonly Element[]): Influence[] {
  const factors = [1, ...inputs.map(() => 0)];
  return processes.length > 0 ? [{ kind: "influence", inputs, processes, effect: "ageing", factors }] : [];
}

/** `lives` are the processes of the units' life cycles. A unit that is no more than that does not age while it is down. */
export function exclusion(units: readonly Element[], lives: readonly Process[]): Element[] {
  const isPlain = (life: Process, i: number) =>
    units[i] === life && !Object.values(life.machine.states).some(({ outage }) => outage === "hidden");
  return [
    ...stopping(lives.filter(isPlain), units),
    ...lives.flatMap((life, i) => (isPlain(life, i) ? [] : stopping([life], units.toSpliced(i, 1)))),
  ];
}
