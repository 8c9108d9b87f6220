// The life cycle of a unit: it ages, fails, waits for a crew, and is repaired as good as new.
import type { UnitType } from "../model/system.js";
import type { Clock, Machine, Resource, State } from "./types.js";

/** The keys of a component that every method knows. `dormancy` has no effect outside a standby group. */
type CommonKey = "name" | "life" | "newLife" | "dormancy";

/** Each further key: whether a unit makes use of it. No method takes such a unit unless it lists the key. */
export const UNIT_KEYS: Record<Exclude<keyof UnitType, CommonKey>, (type: UnitType) => boolean> = {
  repair: ({ repair }) => repair !== undefined,
};

export const NEW_UNIT = "working";

const until = (clock: Clock, to: string) => [{ on: "delay", clock, to } as const];

/** Without a crew, a repair starts at once. */
export function unitMachine({ life, newLife, repair, dormancy }: UnitType, crew?: Resource): Machine {
  const working = (delay: Clock["delay"]): State => ({
    works: true,
    exits: until({ name: "life", delay, paced: true }, repair && !crew ? "under repair" : "failed"),
  });
  const states: Record<string, State> = { [NEW_UNIT]: working(life) };
  if (!repair) states.failed = { works: false, exits: [] };
  else {
    const repaired = newLife === life ? NEW_UNIT : "repaired";
    states[repaired] ??= working(newLife);
    if (crew) states.failed = { works: false, exits: [{ on: "grant", resource: crew, to: "under repair" }] };
    states["under repair"] = {
      works: false,
      holds: crew,
      exits: until({ name: "repair time", delay: repair, paced: false }, repaired),
    };
  }
  return { states, idlePace: dormancy };
}
