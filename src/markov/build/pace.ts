// What idling and influences do to the rate of a clock.
import type { Clock } from "../../behaviour/types.js";
import type { LocalState } from "./state-space.js";

/** `count` times the factor on a clock's hazard. Where the chain fits, a factor on the pace is one on the hazard too. */
export function paced(
  count: number,
  local: LocalState,
  clock: Clock,
  values: Int32Array | undefined,
): number {
  if (clock.measures === "time") return count;
  let { idle } = local;
  let load = 1;
  for (const { element, index } of local.influences) {
    const factor = element.factors[values![index]!]!;
    switch (element.effect) {
      case "idling":
        idle ||= factor !== 0;
        break;
      case "ageing":
      case "hazard":
        load *= factor;
        break;
      default:
        element.effect satisfies never;
    }
  }
  return count * (idle ? local.family.element.machine.idlePace : 1) * load;
}
