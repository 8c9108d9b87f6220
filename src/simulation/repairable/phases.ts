// The phases of tests and service in the long run. Calendars keep theirs for ever, and so does service by age unless
// random events shift it. Those may take far longer to do so than can be simulated, so such a unit starts out of step.
import { exitsOn } from "../../behaviour/queries.js";
import type { Machine, Process } from "../../behaviour/types.js";
import { Uniform } from "../../distributions/uniform.js";
import type { UnitService, UnitType } from "../../model/system.js";
import { commonPeriod } from "../../numerics/periods.js";
import { medianOf, spreadOf } from "./reach.js";

/** Of two calendars, at most so many periods are waited for, so that their dates fall together as often as they will. */
const MOST_PERIODS = 128;
/** The common period of all is tried if it is at most so many times longer than what pairs ask for. */
const WORTH_TRYING = 16;

export const cycleOf = ({ every, duration }: UnitService) => every + medianOf(duration);

/** Nearly regular cycles lose their phase slowly: by a factor e in cycle³ / (2π² variance). */
export const dephasingTime = (cycle: number, spread: number) =>
  (cycle * (cycle / spread) ** 2) / Math.PI ** 2;

export interface Surroundings {
  readonly grouped: boolean;
  /** Whether it runs just while the system does: it rests while that is down, and takes it down when it stops. */
  readonly tied: boolean;
}

/** How long a unit's service by age keeps its phase: Infinity for ever, and 0 if it ends up at any phase alike. */
export function phaseMemory(type: UnitType, service: UnitService, { grouped, tied }: Surroundings): number {
  const { newLife, repair, restoration, tests } = type;
  const cycle = cycleOf(service);
  const failures = repair ? Math.min(newLife.cumulativeHazard(service.every), 1) : 0;
  const restarts = restoration === 1 ? failures : 0;
  // A pause that is always as long leaves the phase on a lattice. One in a group lets another member run on.
  const [pauses, jitter] = tied ? [0, 0] : [failures, grouped ? 0 : spreadOf(service.duration)];
  // A repair that follows a test ties the phase to the test's calendar.
  if (!tests && (restarts > 0 || jitter > 0 || pauses * spreadOf(repair) > 0)) return 0;
  const pause = medianOf(repair) + Math.min(service.every, ...(tests?.map(({ every }) => every) ?? [0])) / 2;
  return Math.min(
    (2 * cycle) / restarts,
    dephasingTime(cycle, Math.hypot(jitter, Math.sqrt(pauses) * pause)),
  );
}

/** Has a unit work for a random part of a cycle before its life begins. A spare gets its phase from the one it replaces. */
export function stagger(process: Process, cycle: number, made: Map<Machine, Machine>): void {
  const { machine, start } = process;
  const state = machine.states[start]!;
  const isServiced = exitsOn(state, "delay").some(({ clock }) => clock.measures === "running");
  if (!isServiced || exitsOn(state, "grant").length > 0) return;
  if (!made.has(machine)) {
    const clock = { name: "head start", delay: new Uniform(0, cycle), measures: "running" } as const;
    const early = { ...state, exits: [{ on: "delay", clock, to: start } as const] };
    made.set(machine, { ...machine, states: { ...machine.states, early } });
  }
  process.machine = made.get(machine)!;
  process.start = "early";
}

/** The time in which two calendars pass through their relative phases. */
function beatOf(short: number, long: number): number {
  const common = commonPeriod([short, long]);
  const beat = (short * long) / Math.abs(long - Math.round(long / short) * short);
  return Math.min(common, Math.max(beat, MOST_PERIODS * long));
}

/**
 * The warm-ups to try, of at least this length, for calendars with these distinct, ascending periods. A multiple of the
 * common period favours no phase. Short of that, every pair must have time to pass through its own.
 */
export function warmUpsFor(least: number, periods: readonly number[]): { warmUp: number; whole: boolean }[] {
  if (periods.length === 0) return [{ warmUp: least, whole: true }];
  const roundedUp = (time: number, period: number) => Math.ceil(time / period) * period;
  let paired = least;
  periods.forEach((long, i) => {
    for (const short of periods.slice(0, i)) paired = Math.max(paired, beatOf(short, long));
  });
  const common = commonPeriod(periods);
  const whole = common <= WORTH_TRYING * paired ? [{ warmUp: roundedUp(least, common), whole: true }] : [];
  return common <= paired ? whole : [...whole, { warmUp: roundedUp(paired, periods.at(-1)!), whole: false }];
}
