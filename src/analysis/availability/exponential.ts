import { LimitError } from "../../errors.js";
import { quote } from "../../model/suggest.js";
import type { UnitType } from "../../model/system.js";

/** Refuses a unit with repair whose times are not both exponential. */
export function checkMemoryless({ name, life, repair }: UnitType): void {
  if (!repair || (life.constantRate !== undefined && repair.constantRate !== undefined)) return;
  const which = life.constantRate === undefined ? "life" : "repair time";
  throw new LimitError(
    `${quote(name)} is repaired and its ${which} is not exponential, so no Markov chain fits`,
  );
}
