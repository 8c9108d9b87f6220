// Capacities as the event kernel takes them: none above the demand, and each rounded up to a multiple of one power of
// two, which is as small as leaves every sum of them exact.
import type { Behaviour, Element, Process } from "../../behaviour/types.js";

export const carriesItsInput = ({ inputs, machine }: Process) =>
  inputs.length > 0 && machine.capacity === undefined;

/** The most that the inputs of any one element can carry together. */
function largestSum(behaviour: Behaviour, demand: number): number {
  const most = new Map<Element, number>();
  let largest = demand;
  for (const element of behaviour) {
    const inputs = element.inputs.map((input) => most.get(input)!);
    let amount = demand;
    if (element.kind === "vote" && element.carries === "least")
      amount = inputs.reduce((a, b) => Math.min(a, b));
    else if (element.kind === "process" && !carriesItsInput(element))
      amount = element.machine.capacity ?? demand;
    else if (element.kind !== "not") {
      amount = inputs.reduce((a, b) => a + b, 0);
      largest = Math.max(largest, amount);
    }
    most.set(element, Math.min(amount, demand));
  }
  return largest;
}

/** Gives the number of those multiples. */
export function roundingOfCapacities(behaviour: Behaviour, demand: number): (capacity?: number) => number {
  if (demand === 0) return () => 0;
  const quantum = 2 ** (Math.ceil(Math.log2(largestSum(behaviour, demand))) - 52);
  return (capacity = demand) => Math.ceil(Math.min(capacity, demand) / quantum);
}
