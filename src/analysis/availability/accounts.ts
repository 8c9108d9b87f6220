// What a system in service gathers as time goes on.
import { ifPossible } from "../../errors.js";

/** A mean from time 0 to this time stands for the value at time 0. */
export const INSTANT = 1e-150;

export interface PartsTaken {
  readonly used: number;
  /** Those of them that were in stock. */
  readonly inStock: number;
}

/**
 * Each method gives the expected amount from time 0 until just before `t` or, for Infinity, that in each unit of time in
 * the long run. Each is quickest for times that ascend, and may throw a LimitError. Maps are by the name of a component or
 * of a pool.
 */
export interface Accounts {
  /** The outages that a failure begins. */
  failures(t: number): number;
  /** Those that a hidden failure begins. */
  hiddenFailures(t: number): number;
  /** The integral of the share of the demand that is not met. Only for a model with `demand`. */
  lostProduction(t: number): number;
  /** On repairs, service and tests. */
  spending(t: number): Map<string, number>;
  parts(t: number): Map<string, PartsTaken>;
  /** For each component, the sum over its units of what would be spared if that one unit worked whenever it is down. */
  avoidableDowntime(t: number): Map<string, number>;
  avoidableLoss(t: number): Map<string, number>;
}

/** Each account comes from the second where the first is past a limit. */
export function withFallback(first: Accounts, second: () => Accounts): Accounts {
  const either = (key: keyof Accounts) => (t: number) => ifPossible(() => first[key](t)) ?? second()[key](t);
  const keys = Object.keys(first) as (keyof Accounts)[];
  return Object.fromEntries(keys.map((key) => [key, either(key)])) as unknown as Accounts;
}
