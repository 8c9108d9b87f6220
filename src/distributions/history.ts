// The history of a unit or a group that fails and recovers by itself, as its solvers give it.

export interface Level {
  readonly up: number;
  readonly down: number;
  /** The rate of failures, and so not of planned outages. NaN where it cannot be had. */
  readonly flow: number;
  /** The part of `flow` that stays hidden. By default 0. */
  readonly hiddenFlow?: number;
}

export type ScratchLevel = { -readonly [Key in keyof Level]-?: number };
export const scratchLevel = (): ScratchLevel => ({ up: NaN, down: NaN, flow: NaN, hiddenFlow: NaN });

/** A level that changes with time. At a date of a test or a service, but for rounding, it is that just before. */
export interface Course {
  /** The answer may be written `into` a level of the caller's, which spares a hot loop its garbage. */
  levelAt(t: number, into?: ScratchLevel): Level;
  /** The times strictly between these two, in ascending order, at which the level jumps or has a kink. */
  datesBetween(from: number, to: number): number[];
  /** A time in which the level changes little: the shortest transient that can follow time 0 or one of those dates. */
  readonly shortestTime: number;
}

/** The course that a unit with calendars settles to. It takes the model's own times, and repeats with the period. */
export interface Cycle extends Course {
  readonly period: number;
}

/** Expected numbers. Tests are left out, as their number is not random. */
export interface Work {
  /** Failures that have shown. */
  readonly repairs: number;
  readonly services: number;
}

/** Any method may throw a LimitError. */
export interface UnitHistory extends Course {
  /** Whether its level is a sum of exponentials from each date to the next, and so has no kink or pole there. */
  readonly isExponential?: boolean;
  /** The frequency with which it comes back up. */
  recoveriesAt(t: number): number;
  /** The long-run mean over time. */
  limit(): Level;
  /** Undefined where the level settles to its `limit`. */
  cycle(): Cycle | undefined;
  /** From time 0 until just before `t` or, for Infinity, in each unit of time in the long run. */
  workUntil(t: number): Work;
  /** How the levels so far were obtained, and their relative error. */
  method(): string;
  accuracy(): number;
  /** What the error of `down` may be besides, however small that is. By default 0. */
  absoluteErrorAt?(t: number): number;
}
