// A Markov chain as users write it, and the compact form in which readers of large files hand it on.
import type { Lifetime } from "../distributions/lifetime.js";
import type { Distribution } from "../distributions/types.js";
import type { Header } from "./types.js";

type StateName = string | number;

export interface MarkovChain {
  /** One state, or the probability of each. */
  initial: StateName | Record<string, number>;
  /** The states in which the system has failed. */
  down: readonly StateName[];
  /** `[from, to, rate]`. A distribution in place of a rate means its hazard at the system's age. */
  transitions: readonly (readonly [StateName, StateName, number | Distribution])[];
}

/** States are the numbers from 0 to `states` − 1, and transition i leads from `from[i]` to `to[i]`. */
export interface CompactChain {
  states: number;
  /** The probability of each state. */
  initial: Float64Array;
  /** Not 0 for each state in which the system has failed. */
  down: Uint8Array;
  from: Int32Array;
  to: Int32Array;
  rate: Float64Array;
}

export interface ChainModel extends Header {
  markov: MarkovChain | CompactChain;
}

/** The transitions whose rates are multiplied by a hazard at the system's age. */
export interface Ageing {
  readonly lives: readonly Lifetime[];
  /** For each transition an index into `lives`, or −1 where the rate is constant. */
  readonly lifeOf: Int32Array;
}

/** A checked chain. */
export interface ResolvedChain extends CompactChain {
  readonly ageing: Ageing | undefined;
  /** From each state, the rate of the system's failures that take no time, and so lead to no down state. */
  readonly instantFailures?: Float64Array | undefined;
  /** The expected number of those at time 0. */
  readonly instantFailuresAtStart?: number;
  nameOf(state: number): string;
}
