// Whether a process fits a Markov chain. Each delay must be exponential, or take no time, or else run with the time from
// time 0 and only once, so that its rate is a function of the system's age.
import { exitsOn } from "../../behaviour/queries.js";
import type { Clock, Influence, Process, State } from "../../behaviour/types.js";
import { LimitError } from "../../errors.js";
import { quote } from "../../model/suggest.js";
import { nameOf } from "../../model/system.js";
import type { Fate } from "./fates.js";

/** The family of an influence. */
type Acting = { readonly element: Influence; readonly inputs: readonly Fate[] };

const runs = (clock: Clock, state: State) => exitsOn(state, "delay").some((exit) => exit.clock === clock);
const awaited = (state: State) => exitsOn(state, "grant")[0]?.resource;

export const takesNoTime = ({ measures, delay }: Clock) =>
  measures === "time" && delay.cumulativeHazard(0) === Infinity;

/** A life that is stopped for good has aged with the system for as long as it could end. */
function changesPace({ element: { effect, factors }, inputs }: Acting, idlePace: number): boolean {
  switch (effect) {
    case "ageing": {
      const stop = inputs.every(({ staysDown }) => staysDown) ? factors.indexOf(0) : -1;
      return factors.some((factor, down) => factor !== (stop >= 0 && down >= stop ? 0 : 1));
    }
    case "idling":
      return idlePace !== 1;
    case "hazard":
      return false;
  }
}

/** Throws a LimitError unless it fits in all the states that it can reach. */
export function checkMemoryless(
  { machine: { idlePace }, node }: Process,
  reachable: ReadonlyMap<string, State>,
  influences: readonly Acting[],
): void {
  const refuse = (reason: string) =>
    new LimitError(`no Markov chain fits ${node ? quote(nameOf(node)) : "a block"}, as ${reason}`);
  const moves = [...reachable.values()].flatMap((from) =>
    from.exits.map((exit) => ({ from, exit, to: reachable.get(exit.to)! })),
  );
  if (moves.some(({ exit }) => exit.on === "date")) throw refuse("it is serviced or tested by the calendar");
  if (moves.some(({ exit }) => exit.on === "delay" && exit.clock.measures === "running"))
    throw refuse("it is serviced at a fixed age");
  for (const { from, exit, to } of moves) {
    if (exit.on === "chance" && node) throw refuse("chance decides whether its failures show");
    if (awaited(from) && awaited(from) === awaited(to)) throw refuse("it changes its state within a queue");
    const takesTime = exit.on === "delay" && !takesNoTime(exit.clock);
    if (!takesTime && exit.on !== "signal" && (exit.cost || awaited(to)?.restock))
      throw refuse("it pays or takes a part other than at the end of a delay");
    if (!takesTime || exit.clock.delay.constantRate !== undefined) continue;
    const { clock } = exit;
    if (clock.kept || clock.start)
      throw refuse(`its ${clock.name} is not exponential and a repair does not make it new`);
    const restarts = moves.some(
      (move) =>
        runs(clock, move.to) &&
        (!runs(clock, move.from) || ("clock" in move.exit && move.exit.clock === clock)),
    );
    if (restarts) throw refuse(`its ${clock.name} is not exponential and can begin after time 0`);
    if (clock.delay.timeless || clock.measures === "time") continue;
    if ((from.idle && idlePace !== 1) || influences.some((influence) => changesPace(influence, idlePace))) {
      throw refuse(`its ${clock.name} is not exponential and the pace of its ageing depends on other units`);
    }
  }
}
