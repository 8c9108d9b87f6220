// A unit or a dependent group that fails and recovers by itself. Any method may throw a LimitError.
import type { UnitHistory } from "../../distributions/history.js";
import type { Output } from "../../exact/production/diagrams.js";
import type { Decay } from "../../markov/spectrum/eigenvalues.js";
import type { Accounts } from "./accounts.js";

/** What a part can do, at a time or, for Infinity, in the long run. */
export interface GroupOutcomes {
  readonly outputs: readonly Output[];
  /** In the order of the outputs. */
  chancesAt(t: number): Float64Array;
  /** Of a component: how much those chances would gain if one of its units worked, summed over its units. */
  shiftsAt(t: number): Map<string, Float64Array>;
}

export interface PartSource extends Omit<UnitHistory, "workUntil"> {
  /** The rate at which its slowest transient dies away. */
  decay(): Decay;
  /** As in `Accounts`. Like units of several components have one source, which gives a plain number. */
  spending(t: number): number | Map<string, number>;
  /** Only of a group. */
  outcomes?(): GroupOutcomes;
  parts?: Accounts["parts"];
}

export const datesAmong = (dates: readonly number[]) => (from: number, to: number) =>
  dates.filter((date) => date > from && date < to);

/** What a shift adds to the chance that the group works. */
export const workingGain = ({ outputs }: GroupOutcomes, shift: Float64Array) =>
  outputs.reduce((sum, { working }, i) => sum - (working ? 0 : shift[i]!), 0);
