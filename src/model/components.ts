// Turns a model's components into units with evaluated lives, and splits off their common-cause failures.
import { InputError, LimitError } from "../errors.js";
import { Lifetimes } from "./lifetimes.js";
import { MAX_UNITS } from "./limits.js";
import { quote, suggest } from "./suggest.js";
import type { Node, Unit, UnitType } from "./system.js";
import type { CommonCause, Component, Model } from "./types.js";

function unitTypeOf(name: string, component: Component, lifetimes: Lifetimes): UnitType {
  const { life, reliability, unreliability, repair, age = 0, hazardFactor = 1, dormancy = 0 } = component;
  const whole = life
    ? lifetimes.of(life)
    : lifetimes.chance(reliability ?? 1 - unreliability!, unreliability ?? 1 - reliability!);
  if (age > 0 && whole.cumulativeHazard(age) === Infinity) {
    throw new InputError(`must be an age that this life can reach, not ${age}`, {
      path: ["components", name, "age"],
    });
  }
  return {
    name,
    life: lifetimes.adjust(whole, age, hazardFactor),
    newLife: lifetimes.adjust(whole, 0, hazardFactor),
    repair: repair && lifetimes.of(repair),
    dormancy,
  };
}

function shareOf(type: UnitType, share: number, lifetimes: Lifetimes): UnitType {
  return { ...type, life: lifetimes.share(type.life, share), newLife: lifetimes.share(type.newLife, share) };
}

/** Whether two members of a common cause agree, in each key in which they must. */
function agreement(
  a: UnitType,
  b: UnitType,
): Record<Exclude<keyof UnitType, "name" | "newLife" | "dormancy">, boolean> {
  return { life: a.life === b.life, repair: a.repair === b.repair };
}

/** The keys are listed, so that no new one passes from a member to the shock unless that is meant. */
function shockTypeOf(name: string, { life, newLife, repair, dormancy }: UnitType): UnitType {
  return { name, life, newLife, repair, dormancy };
}

/** Takes the common share out of the members' lives, and returns the shock that carries it. */
function splitCommonCause(
  name: string,
  { of, beta, ...unread }: CommonCause,
  types: Map<string, UnitType>,
  lifetimes: Lifetimes,
): Unit {
  unread satisfies Record<string, never>;
  const members = of.map((member, i) => {
    const type = types.get(member);
    const refuse = (reason: string) => new InputError(reason, { path: ["commonCause", name, "of", i] });
    if (!type) throw refuse(`no component is named ${quote(member)}${suggest(member, [...types.keys()])}`);
    const first = types.get(of[0]!)!;
    const agrees = agreement(type, first);
    if (Object.values(agrees).includes(false)) {
      const keys = Object.keys(agrees).join(" and ");
      throw refuse(`must have the same ${keys} as ${quote(first.name)} to share a beta factor`);
    }
    return type;
  });
  for (const type of members) types.set(type.name, shareOf(type, 1 - beta, lifetimes));
  return { kind: "unit", id: -1, name, component: shockTypeOf(name, shareOf(members[0]!, beta, lifetimes)) };
}

/** Takes the common shares out of the members' types, and returns the shock of each member. */
function splitCommonCauses(
  causes: NonNullable<Model["commonCause"]>,
  types: UnitType[],
  lifetimes: Lifetimes,
): Map<string, Unit> {
  const byName = new Map(types.map((type) => [type.name, type]));
  const shocks = new Map<string, Unit>();
  for (const [name, cause] of Object.entries(causes)) {
    const path = ["commonCause", name];
    if (byName.has(name)) throw new InputError("has the name of a component; choose another", { path });
    const taken = cause.of.find((member) => shocks.has(member));
    if (taken !== undefined) throw new InputError(`${quote(taken)} already has a common cause`, { path });
    const shock = splitCommonCause(name, cause, byName, lifetimes);
    for (const member of cause.of) shocks.set(member, shock);
  }
  for (const [i, { name }] of types.entries()) types[i] = byName.get(name)!;
  return shocks;
}

/** A unit with a common cause comes in series with its shock. */
function unitNode(name: string, component: UnitType, shock: Unit | undefined): Node {
  const unit: Unit = { kind: "unit", id: -1, name, component };
  return shock
    ? { kind: "vote", id: -1, path: ["commonCause", shock.name], k: 2, children: [unit, shock] }
    : unit;
}

/** The units of each component. `components` are in the order of their `names`. */
export function resolveComponents(
  names: readonly string[],
  components: readonly Component[],
  causes: Model["commonCause"],
): Map<string, readonly Node[]> {
  const total = components.reduce((sum, { count = 1 }) => sum + count, 0);
  if (total > MAX_UNITS) {
    throw new LimitError(`the counts add up to ${total}, past the limit of ${MAX_UNITS} units`, {
      path: ["components"],
    });
  }

  const lifetimes = new Lifetimes();
  const types = names.map((name, i) => unitTypeOf(name, components[i]!, lifetimes));
  const shocks = causes && splitCommonCauses(causes, types, lifetimes);
  const units = new Map<string, readonly Node[]>();
  types.forEach((type, i) => {
    const { name } = type;
    const { count = 1 } = components[i]!;
    const shock = shocks?.get(name);
    const numbered = (_: unknown, unit: number) => unitNode(`${name}.${unit + 1}`, type, shock);
    units.set(name, count === 1 ? [unitNode(name, type, shock)] : Array.from({ length: count }, numbered));
  });
  return units;
}
