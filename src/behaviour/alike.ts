// Which units are alike: those whose machines are equal. Nothing here lists a key, so all that a key does
// must show in the machine.
import { getOrMake } from "../collections/maps.js";
import { Fixed } from "../distributions/fixed.js";
import type { UnitType } from "../model/system.js";
import type { Machine } from "./types.js";
import { unitMachines } from "./unit.js";

const identities = /* @__PURE__ */ new WeakMap<object, number>();
let identified = 0;

/** Plain data is equal by what it holds. A random delay or a resource is equal only to itself. */
function spellOut(value: unknown): string {
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Fixed) return `=${value.value}`;
  if ("kind" in value || (value.constructor !== Object && !Array.isArray(value))) {
    return `#${getOrMake(identities, value, () => identified++)}`;
  }
  let text = "";
  for (const key in value) text += `${key}:${spellOut(value[key as keyof object])},`;
  return `{${text}}`;
}

const likenesses = /* @__PURE__ */ new WeakMap<Machine | UnitType, string>();

/** A key that is the same for two machines, or two types of unit, just if they behave alike. */
export function likenessOf(subject: Machine | UnitType): string {
  return getOrMake(likenesses, subject, () =>
    spellOut("states" in subject ? subject : unitMachines(subject)),
  );
}
