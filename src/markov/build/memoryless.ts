// Whether a process fits a Markov chain. Each delay must be exponential, or else run with the time from time 0 and only
// once, so that its rate is a function of the system's age.
import { exitsOn } from "../../behaviour/queries.js";
import type { Clock, Influence, Process, State } from "../../behaviour/types.js";
import { LimitError } from "../../errors.js";
import { quote } from "../../model/suggest.js";
import { nameOf } from "../../model/system.js";

const runs = (clock: Clock, state: State) => exitsOn(state, "delay").some((exit) => exit.clock === clock);
const awaited = (state: State) => exitsOn(state, "grant")[0]?.resource;

function changesPace({ effect, factors }: Influence, idlePace: number): boolean {
  switch (effect) {
    case "ageing":
      return factors.some((factor) => factor !== 1);
    case "idling":
      return idlePace !== 1;
    case "hazard":
      return false;
  }
}

/** Throws a LimitError unless it fits in all the states that it can reach. */
export function checkMemoryless(
  { machine: { states, idlePace }, node }: Process,
  reachable: readonly State[],
  influences: readonly Influence[],
): void {
  const refuse = (reason: string) =>
    new LimitError(`no Markov chain fits ${node ? quote(nameOf(node)) : "a block"}, as ${reason}`);
  const moves = reachable.flatMap((from) => from.exits.map((exit) => ({ from, exit, to: states[exit.to]! })));
  for (const { from, exit, to } of moves) {
    if (exit.on === "date") throw refuse("it keeps to a calendar");
    if (exit.on === "chance" || exit.rewinds) throw refuse("it keeps an age through repair or service");
    if (exit.on === "grant" && (exit.priority || exit.resource.restock))
      throw refuse("it has a priority or a spare part");
    if (awaited(from) && awaited(from) === awaited(to)) throw refuse("it changes its state within a queue");
    if (exit.on !== "delay" || exit.clock.delay.constantRate !== undefined) continue;
    const { clock } = exit;
    const restarts = moves.some(
      (move) =>
        runs(clock, move.to) &&
        (!runs(clock, move.from) || ("clock" in move.exit && move.exit.clock === clock)),
    );
    if (restarts) throw refuse(`its ${clock.name} is not exponential and can begin after time 0`);
    if (clock.delay.timeless || clock.measures === "time") continue;
    if ((from.idle && idlePace !== 1) || influences.some((influence) => changesPace(influence, idlePace))) {
      throw refuse(`its ${clock.name} is not exponential and it ages at a pace that its group sets`);
    }
  }
}
