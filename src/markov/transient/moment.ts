// What every transient solver gives for one time.

import type { Chain } from "../chain.js";
import { dot } from "../vectors.js";

export interface Moment {
  /** The probabilities of being up and down, each summed by itself. */
  readonly up: number;
  readonly down: number;
  /** The rate at which probability passes from up to down. */
  readonly flow: number;
  /** The expected times spent up and down so far. */
  readonly upTime: number;
  readonly downTime: number;
  /** The expected amount of each of the chain's rewards so far. Those that are left out are 0. */
  readonly earned?: readonly number[] | undefined;
}

/** The probability of each state, and the expected times spent up and down on the way there. */
export interface Position extends Pick<Moment, "upTime" | "downTime" | "earned"> {
  readonly probabilities: Float64Array;
}

export interface Checkpoint {
  readonly time: number;
  readonly position: Position;
}

export interface TransientSolver {
  readonly method: string;
  /** The relative error that each value keeps to. */
  readonly accuracy: number;
  /** Undefined where the time lies past what the solver may spend, or past the start of the chain's tail. */
  momentAt(t: number): Moment | undefined;
  /** For a time that `momentAt` has answered. */
  probabilitiesAt(t: number): Float64Array;
}

/** The sums over the up states and over the down states. */
export function upAndDown(values: Float64Array, isDown: Uint8Array): [number, number] {
  let up = 0;
  let down = 0;
  for (let i = 0; i < values.length; i++) {
    if (isDown[i]) down += values[i]!;
    else up += values[i]!;
  }
  return [up, down];
}

/** What has been earned after so long with these probabilities, at the rates that do not vary with age. */
export function earnedAfter(
  { rewards }: Chain,
  { earned }: Pick<Moment, "earned">,
  probabilities: Float64Array,
  duration: number,
): number[] | undefined {
  return rewards?.map(({ rates }, i) => (earned?.[i] ?? 0) + dot(probabilities, rates) * duration);
}

export function momentOf(position: Position, isDown: Uint8Array, failureRates: Float64Array): Moment {
  const { probabilities, upTime, downTime, earned } = position;
  const [up, down] = upAndDown(probabilities, isDown);
  const total = up + down;
  return {
    up: up / total,
    down: down / total,
    flow: dot(probabilities, failureRates) / total,
    upTime,
    downTime,
    earned,
  };
}
