// Turns a model's components into units with evaluated lives, and splits off their common-cause failures.
import { type FieldPath, InputError, LimitError } from "../errors.js";
import { Lifetimes } from "./lifetimes.js";
import { MAX_UNITS } from "./limits.js";
import { quote, suggest } from "./suggest.js";
import type { Node, Unit, UnitType } from "./system.js";
import type { Component, Model } from "./types.js";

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

/** Takes the common shares out of the members' types, and returns the shock that carries each member's share. */
function splitCommonCauses(
  causes: NonNullable<Model["commonCause"]>,
  types: UnitType[],
  lifetimes: Lifetimes,
): Map<string, Unit> {
  const indices = new Map(types.map(({ name }, i) => [name, i]));
  const shocks = new Map<string, Unit>();
  for (const [name, { of, beta, ...unread }] of Object.entries(causes)) {
    unread satisfies Record<string, never>;
    const refuse = (reason: string, ...path: FieldPath) =>
      new InputError(reason, { path: ["commonCause", name, ...path] });
    if (indices.has(name)) throw refuse("has the name of a component; choose another");
    const taken = of.find((member) => shocks.has(member));
    if (taken !== undefined) throw refuse(`${quote(taken)} already has a common cause`);
    const members = of.map((member, i) => {
      const type = types[indices.get(member) ?? -1];
      if (!type)
        throw refuse(
          `no component is named ${quote(member)}${suggest(member, [...indices.keys()])}`,
          "of",
          i,
        );
      const agrees = agreement(type, types[indices.get(of[0]!)!]!);
      if (!Object.values(agrees).includes(false)) return type;
      const keys = Object.keys(agrees).join(" and ");
      throw refuse(`must have the same ${keys} as ${quote(of[0])} to share a beta factor`, "of", i);
    });
    const component = shockTypeOf(name, shareOf(members[0]!, beta, lifetimes));
    const shock: Unit = { kind: "unit", id: -1, name, component };
    for (const type of members) {
      types[indices.get(type.name)!] = shareOf(type, 1 - beta, lifetimes);
      shocks.set(type.name, shock);
    }
  }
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
