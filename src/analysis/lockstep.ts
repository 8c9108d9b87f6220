import { supported } from "../behaviour/support.js";
import { Fixed } from "../distributions/fixed.js";
import { LimitError } from "../errors.js";
import { quote } from "../model/suggest.js";
import type { System } from "../model/system.js";

const LOCKSTEP = { name: "the check that units do not keep in step", supports: ["repair", "tests"] } as const;

/** Units that never draw a random time keep their phases for ever, so their availabilities do not multiply. */
export function checkNoLockstep({ units }: System): void {
  for (const unit of units) supported(LOCKSTEP, unit);
  const [first, second] = units.filter(
    ({ component: { newLife, repair } }) =>
      newLife instanceof Fixed && repair instanceof Fixed && repair.value > 0,
  );
  if (first && second) {
    throw new LimitError(
      `${quote(first.name)} and ${quote(second.name)} have fixed lives and repair times, so they keep in step, which only simulation can follow`,
    );
  }
}
