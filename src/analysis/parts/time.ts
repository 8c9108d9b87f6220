// The one time at which importance and cut sets are taken.
import { timeToCumulativeHazard } from "../../distributions/survival.js";
import { attempt, ifPossible, LimitError } from "../../errors.js";
import { isModular } from "../../exact/modules/modules.js";
import type { Structure } from "../../exact/structure.js";
import type { System } from "../../model/system.js";
import { defaultTimes } from "../../simulation/repairable/plan.js";
import { typicalLife } from "../lifetime.js";
import type { LifeOf } from "./part-chances.js";

/** What the results for one time have in common. */
export interface ResultAtTime {
  /** Infinity is the long run. */
  time: number;
  /** Whether the probabilities are of having failed by that time or, with repair, of being down then. */
  basis: "reliability" | "availability";
  /** The system's. */
  failureProbability: number;
  /** Of that probability, where it was simulated. */
  standardError?: number;
  method: string;
  notes: string[];
}

const NO_TIME = "No time was given, so";

function defaultTime(system: System, structure: Structure, lifeOf: LifeOf): [time: number, note?: string] {
  if (system.repairable) return [Infinity, `${NO_TIME} this is the long run.`];
  const typical = typicalLife(system);
  if (typical === undefined) return [0];
  if (system.coherent && (isModular(system) || !system.entangled)) {
    const time =
      ifPossible(() => timeToCumulativeHazard(structure.curve(lifeOf), -Math.log(0.9), typical)) ?? 0;
    if (time > 0 && time < Infinity) return [time, `${NO_TIME} this is the system's B10 life.`];
  }
  return [typical, `${NO_TIME} this is the median life of one of the units.`];
}

function dateNote({ units }: System, time: number): string | undefined {
  const isOn = ({ first, every }: { first: number; every: number }) =>
    Math.abs(first + Math.max(Math.round((time - first) / every), 0) * every - time) <= 1e-13 * time;
  const types = units.map(({ component }) => component);
  const work = types.some(({ tests }) => tests?.some(isOn))
    ? "test"
    : types.some(({ service }) => service?.schedule === "block" && isOn(service)) && "service";
  return work ? `A ${work} falls at this time, and the result is that just before it.` : undefined;
}

/**
 * `work` at the time that was asked for, or else at the one to use, with notes that say which. With repair, the long run
 * stands in for a time that is out of reach, and a time for a long run that is.
 */
export function atSomeTime<Found>(
  system: System,
  structure: Structure,
  asked: number | undefined,
  lifeOf: LifeOf,
  work: (time: number) => Found,
): { time: number; found: Found; timeNotes: string[] } {
  const resultAt = (time: number, note?: string) => ({
    time,
    found: work(time),
    timeNotes: [note, dateNote(system, time)].filter((each) => each !== undefined),
  });
  const given = asked ?? system.model.missionTime;
  const [time, note] = given === undefined ? defaultTime(system, structure, lifeOf) : [given];
  const result = attempt(() => resultAt(time, note));
  if (!(result instanceof LimitError)) return result;
  if (!system.repairable) throw result;
  const other = ifPossible(() =>
    time === Infinity
      ? resultAt(
          defaultTimes(system).at(-1)!,
          `The long run is out of reach, because ${result.reason}. This is a late time instead.`,
        )
      : resultAt(
          Infinity,
          `Time ${time} is out of reach, because ${result.reason}. This is the long run instead.`,
        ),
  );
  if (other) return other;
  throw result;
}
