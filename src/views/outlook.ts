// The sentence that opens an analysis or a simulation: how likely the system is to fail, or how available it is.
import type { SystemAnalysis } from "../analysis/analyze.js";
import type { AvailabilityMeasures } from "../analysis/availability/result.js";
import { lastOf } from "../model/time-grid.js";
import type { Header, Model } from "../model/types.js";
import type { Interval } from "../simulation/result.js";
import { estimateOf, fractionOf, proportionOf, type Reading } from "./estimates.js";
import { amount, atMoment, capitalised, chance, hoursAYear, moment, percent } from "./phrases.js";

type Keys = "times" | "mttf" | "mttfStandardError" | "standardError" | "phases";
type Result = Pick<SystemAnalysis, Keys> &
  Partial<AvailabilityMeasures & Record<"unreliabilityInterval" | "unavailabilityInterval", Interval[]>> &
  Record<"reliability" | "unreliability", readonly (number | null)[]>;

export type Subject = Header & Partial<Pick<Model, "missionTime" | "components">>;

/** Whether it has only fixed probabilities, and no phases, so that time plays no part. */
export const isTimeless = (subject: Subject) =>
  !!subject.components &&
  !("phases" in subject) &&
  Object.values(subject.components).every(
    (part) => (part?.reliability ?? part?.unreliability) !== undefined && !part.repair,
  );

function availabilityOf(result: Result, at: number, isAsked: boolean, unit?: string): string | undefined {
  const { steadyState: steady, steadyStateStandardError: errors, times, availability, reliability } = result;
  const say = (when: string, up: string, downtime: Reading) => {
    const down = downtime ? `, and down ${hoursAYear(downtime, unit)}` : "";
    return `${when}, the system is available ${up} of the time${down}.`;
  };
  if (!availability) return undefined;
  const mean = fractionOf(result.meanAvailability?.[at], result.meanAvailabilityStandardError?.[at]);
  const point = proportionOf(
    result.unavailability![at],
    result.availabilityStandardError?.[at],
    result.unavailabilityInterval?.[at],
  );
  if (steady?.availability && !(isAsked && point !== null)) {
    const up = percent(fractionOf(steady.availability, errors?.unavailability)!, steady.unavailability);
    return say("In the long run", up, estimateOf(steady.downtimePerYear, errors?.downtimePerYear));
  }
  // A system that is never restored is better told by its reliability.
  if (steady?.availability === 0 && Math.abs(availability[at]! - reliability[at]!) < 1e-9) return undefined;
  if (mean !== null && times[at]! > 0) {
    const downtime = estimateOf(result.downtimePerYear?.[at], result.downtimePerYearStandardError?.[at]);
    return say(`Up to ${moment(times[at]!, unit)}`, percent(mean, result.meanUnavailability?.[at]), downtime);
  }
  if (point === null) return undefined;
  return `The chance that the system is down ${atMoment(times[at]!, unit)} is ${chance(point, availability[at])}.`;
}

function reliabilityOf(result: Result, at: number, isAsked: boolean, subject: Subject): string {
  const { times, mttf, phases, availability } = result;
  const [time, unit] = [times[at]!, subject.timeUnit];
  const failure = proportionOf(
    result.unreliability[at],
    result.standardError?.[at],
    result.unreliabilityInterval?.[at],
  );
  if (mttf && mttf < Infinity && (failure === null || !isAsked))
    return `The system's mean time to failure is ${amount(estimateOf(mttf, result.mttfStandardError)!, unit)}.`;
  if (failure === null)
    return `${capitalised(atMoment(time, unit))} the system could not be solved; the notes say why.`;
  // One without an MTTF may be one that works again after it has failed.
  let event = mttf || availability ? `fails by ${moment(time, unit)}` : `is down ${atMoment(time, unit)}`;
  if (isTimeless(subject)) event = "fails";
  event = `system ${event}`;
  if (phases)
    event = time < phases.at(-1)!.end ? `mission is lost by ${moment(time, unit)}` : "mission is lost";
  return `The chance that the ${event} is ${chance(failure, result.reliability[at])}.`;
}

/** It speaks of the latest time that was asked for, or the mission time. The end of a default grid answers no question. */
export function outlookOf(result: Result, subject: Subject, timesWereAsked: boolean): string {
  const { times, phases } = result;
  const at = times.indexOf(lastOf(times));
  const isAsked = timesWereAsked || times.length === 1 || !!phases || "missionTime" in subject;
  const ofService = phases ? undefined : availabilityOf(result, at, isAsked, subject.timeUnit);
  return ofService ?? reliabilityOf(result, at, isAsked, subject);
}
