// Whether the open orders of a stock must be part of the state. However its users fare, they are no more than the
// customers of an M/G/∞ queue that is fed at their greatest rate of failure, whose number is Poisson (Palm, 1938). So a
// large stock is seen never to run out, and then costs no states, whatever its lead time.
import { exitsOn } from "../../behaviour/queries.js";
import type { Influence, Process, Resource, State } from "../../behaviour/types.js";
import { LimitError } from "../../errors.js";
import { quote } from "../../model/suggest.js";
import type { Family } from "./families.js";

/** The logarithms of a relative change that no result shows, and of a probability under the range of numbers. */
const [LOG_UNFELT, LOG_UNDERFLOW] = [-35, -745];

/** Chernoff's bound on the logarithm of the chance that a Poisson number is at least `count`. */
const logTail = (mean: number, count: number) =>
  count > mean ? count - mean - count * Math.log(count / mean) : 0;

/** The greatest rate at which any of these states is left after a delay. */
function fastestExit(states: readonly State[]): number {
  const rateOf = (state: State) =>
    exitsOn(state, "delay").reduce((sum, { clock }) => sum + (clock.delay.constantRate ?? Infinity), 0);
  return Math.max(0, ...states.map(rateOf));
}

/** The rate at which each order arrives, or Infinity if no wait for one matters. Throws a LimitError if it has none. */
export function arrivalRateOf(
  stock: Resource,
  all: readonly Family[],
  influencesOn: ReadonlyMap<Process, readonly Influence[]>,
): number {
  const { name, leadTime } = stock.restock!;
  const wait = leadTime.mean();
  if (wait === 0) return Infinity;
  let [users, claimRate, logLengthening] = [0, 0, 0];
  for (const { element, alike } of all) {
    if (element.kind !== "process") continue;
    const states = Object.values(element.machine.states);
    if (!states.some((state) => exitsOn(state, "grant")[0]?.resource === stock)) continue;
    let pace = Math.max(1, element.machine.idlePace);
    for (const { factors } of influencesOn.get(element) ?? [])
      pace *= factors.reduce((a, b) => Math.max(a, b), 1);
    users += alike.length;
    // Failures on a signal come together, and not as a Poisson stream.
    if (states.some((state) => exitsOn(state, "signal").length > 0)) claimRate = Infinity;
    claimRate += alike.length * pace * fastestExit(states.filter(({ works }) => works));
    logLengthening += alike.length * Math.log1p(wait * fastestExit(states.filter(({ works }) => !works)));
  }
  // A rare outage may need every user down, each with an order of its own, and each so much longer for its wait.
  const orders = claimRate * wait;
  const isAmple =
    logTail(orders, stock.size - users) + logLengthening < LOG_UNFELT ||
    logTail(orders, stock.size) < LOG_UNDERFLOW;
  if (isAmple || claimRate === 0) return Infinity;
  if (leadTime.constantRate !== undefined) return leadTime.constantRate;
  throw new LimitError(
    `no Markov chain fits the spare parts ${quote(name)}, as they can run out and their lead time is not exponential`,
  );
}
