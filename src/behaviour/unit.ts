// The life cycle of a unit: it ages, fails, waits for a part and for a crew, and is repaired. Service makes it new.
import { Fixed } from "../distributions/fixed.js";
import type { UnitType } from "../model/system.js";
import { calendarOf, runBeforeService } from "./dates.js";
import { hiddenStates, testMachine } from "./proof-tests.js";
import type { Clock, Exit, Machine, Resource, State } from "./types.js";

/**
 * The keys that need no listing. `dormancy` has no effect outside a standby group, nor `crew` and `priority` unless
 * `crewsBind`. `age` is in `life`, and `diagnosticCoverage` goes with `tests`. `capacity` and `costs` change no state.
 */
type CommonKey =
  | "name"
  | "life"
  | "newLife"
  | "age"
  | "dormancy"
  | "crew"
  | "priority"
  | "diagnosticCoverage"
  | "capacity"
  | "costs";

/** Each further key: whether a unit makes use of it. No method takes such a unit unless it lists the key. */
export const UNIT_KEYS: Record<Exclude<keyof UnitType, CommonKey>, (type: UnitType) => boolean> = {
  repair: ({ repair }) => repair !== undefined,
  // Age means nothing to a constant hazard, but a repair that does not make it new leaves its service due as before.
  restoration: ({ restoration, newLife, service }) =>
    restoration < 1 && (newLife.constantRate === undefined || service?.schedule === "age"),
  service: ({ service }) => service !== undefined,
  tests: ({ tests }) => tests !== undefined,
  spare: ({ spare }) => spare !== undefined,
  idleWhileDown: ({ idleWhileDown }) => idleWhileDown,
};

export const NEW_UNIT = "working";

/** Without one of these, a unit does not wait for it. */
export interface UnitResources {
  readonly crew?: Resource | undefined;
  readonly parts?: Resource | undefined;
}

const lasting = (name: string, delay: Clock["delay"], to: string): Exit[] => [
  { on: "delay", clock: { name, delay, measures: "time" }, to },
];

/** The states from a failure that has shown until the unit works again, in that order. */
function repairStates({ repair, priority }: UnitType, { crew, parts }: UnitResources, repaired: string) {
  if (!repair) return { failed: { works: false, exits: [] } };
  const states: Record<string, State> = {};
  const waiting = (exit: Exit): State => ({ works: false, exits: [exit] });
  if (parts)
    states["out of stock"] = waiting({ on: "grant", resource: parts, to: crew ? "failed" : "under repair" });
  if (crew) states.failed = waiting({ on: "grant", resource: crew, priority, to: "under repair" });
  states["under repair"] = { works: false, holds: crew, exits: lasting("repair time", repair, repaired) };
  return states;
}

/** The exit to a service, if the unit has one. It rewinds these clocks of its life, and its own. */
function serviceExits(type: UnitType, lives: readonly Clock[], renewed: string): Exit[] {
  const { service, costs, age, restoration } = type;
  if (!service) return [];
  const begin = (clocks: readonly Clock[]) => ({
    to: service.duration ? "in service" : renewed,
    cost: costs.service,
    rewinds: clocks.map((clock) => ({ clock, share: 0 })),
  });
  if (service.schedule === "block")
    return [{ on: "date", calendar: calendarOf(service, "service"), ...begin(lives) }];
  const delay = new Fixed(runBeforeService(service, type));
  const clock: Clock = {
    name: "time to service",
    delay,
    measures: "running",
    start: Math.min(age, service.every),
    kept: restoration < 1,
  };
  return [{ on: "delay", clock, ...begin([...lives, clock]) }];
}

/** The clock of each state in which it works. Kijima's second model has one, which a failure rewinds in part. */
function lifeClocks({ life, newLife, age, restoration, repair, service }: UnitType): Record<string, Clock> {
  const clockOf = (delay: Clock["delay"]) => ({ name: "life", delay, measures: "age" }) as const;
  if (restoration < 1 && newLife.constantRate === undefined) {
    return { [NEW_UNIT]: { ...clockOf(newLife), start: age, kept: true } };
  }
  const renews = newLife !== life && (repair || service);
  return { [NEW_UNIT]: clockOf(life), ...(renews && { repaired: clockOf(newLife) }) };
}

function lifeMachine(type: UnitType, resources: UnitResources): Machine {
  const { service, tests, restoration, costs, dormancy, capacity } = type;
  const lives = lifeClocks(type);
  const renewed = Object.keys(lives).at(-1)!;
  const serviced = serviceExits(type, [lives[renewed]!], renewed);
  const repairs = repairStates(type, resources, renewed);
  const shows = { to: Object.keys(repairs)[0]!, cost: costs.repair };

  const states: Record<string, State> = {};
  for (const [name, clock] of Object.entries(lives)) {
    const rewinds = clock.kept && { rewinds: [{ clock, share: 1 - restoration }] };
    const failure: Exit = { on: "delay", clock, ...(tests ? { to: "failing" } : shows), ...rewinds };
    states[name] = { works: true, exits: [failure, ...serviced] };
  }
  Object.assign(states, repairs, tests && hiddenStates(type, shows, serviced));
  if (service?.duration) {
    states["in service"] = {
      works: false,
      outage: "planned",
      exits: lasting("service time", service.duration, renewed),
    };
  }
  return { states, idlePace: dormancy, capacity };
}

/** Its life cycle, and then one for each test that takes time or money. All start in `NEW_UNIT`. */
export function unitMachines(type: UnitType, resources: UnitResources = {}): Machine[] {
  const { tests = [], costs } = type;
  const felt = tests.filter(({ duration }) => duration > 0 || costs.test > 0);
  return [lifeMachine(type, resources), ...felt.map((test) => testMachine(test, costs.test, NEW_UNIT))];
}
