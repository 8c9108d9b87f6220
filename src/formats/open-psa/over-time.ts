// The functions of time that are the unavailability of a component, or a fixed share of that.

import type { Block, Component } from "../../model/types.js";
import type { Draw } from "./deviates.js";
import { periodicTestOf } from "./periodic-test.js";

export interface ComponentShare {
  readonly component: Component;
  readonly share: number;
  readonly draws: readonly Draw[];
}

/** From the arguments of a built-in. The last is not its time, but the multiple of the mission time that this is. */
export function componentOf(tag: string, values: readonly number[]): Component | undefined {
  const pace = values.at(-1)!;
  const atRate = (rate: number) => ({ type: "exponential", rate: rate * pace }) as const;
  if (tag === "GLM" && values[0] === 0) return { life: atRate(values[1]!), repair: atRate(values[2]!) };
  if (tag !== "periodic-test") return undefined;
  const { rate, repairRate, interval, first, harm, duration, detection, badRestart } = periodicTestOf(values);
  if (harm > 0 || duration > 0 || detection < 1 || badRestart > 0) return undefined;
  return {
    life: atRate(rate),
    ...(repairRate < Infinity && { repair: atRate(repairRate) }),
    tests: [{ every: interval / pace, first: first / pace }],
  };
}

export function shareOf(whole: ComponentShare | undefined, factor: number): ComponentShare | undefined {
  const share = whole ? whole.share * factor : Number.NaN;
  return share >= 0 && share <= 1 ? { ...whole!, share } : undefined;
}

/** A share becomes a block, which fails where both the component and an event with that fixed probability do. */
export function componentsOf(
  name: string,
  component: Component,
  share: number,
  blocks: Map<string, Block>,
): [string, Component][] {
  if (share === 1) return [[name, component]];
  const [whole, factor] = [`${name} whole`, `${name} share`];
  blocks.set(name, { parallel: [whole, factor] });
  return [
    [whole, component],
    [factor, { unreliability: share }],
  ];
}

export const NO_COMPONENT =
  "varies with time as no component does, so it can be had only at one time after another, as by `bathtub analyze --at`. " +
  "Over time, an event may be a constant, or a fixed share of `exponential`, of `Weibull`, of `GLM` without failure on demand, " +
  "or of a `periodic-test` that takes no time, finds every failure and causes none";
