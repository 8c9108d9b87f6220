// The beta-factor model. A share of its members' failures is taken from them, and given to one more unit: the shock.
import { reachable } from "../collections/reachable.js";
import { type FieldPath, InputError } from "../errors.js";
import type { Lifetimes } from "./lifetimes.js";
import { noneNamed, quote } from "./suggest.js";
import { childrenOf, joinsShock, type Node, type Unit, type UnitType } from "./system.js";
import type { Model } from "./types.js";
import { FREE } from "./unit-types.js";

/** The unit with only these shares of its hidden failures, and of those that show at once. */
function shareOf(type: UnitType, ofHidden: number, ofShown: number, lifetimes: Lifetimes): UnitType {
  const shown = type.tests ? type.diagnosticCoverage : 1;
  const share = ofHidden === ofShown ? ofHidden : ofHidden * (1 - shown) + ofShown * shown;
  return {
    ...type,
    life: lifetimes.share(type.life, share),
    newLife: lifetimes.share(type.newLife, share),
    diagnosticCoverage: share > 0 ? Math.min(type.diagnosticCoverage * (ofShown / share), 1) : 0,
  };
}

/** The keys in which members may differ. */
type OwnKey = "name" | "newLife" | "dormancy" | "priority" | "capacity" | "costs" | "idleWhileDown";

/** Service does something for the shock only if that wears, or can stay hidden. */
const servicesShock = ({ newLife, tests }: UnitType) => newLife.constantRate === undefined || !!tests;

const datesOf = ({ service }: UnitType) => service && `${service.schedule} ${service.first} ${service.every}`;

/** Whether two members of a common cause agree, in each key in which they must. */
function agreement(a: UnitType, b: UnitType): Record<Exclude<keyof UnitType, OwnKey>, boolean> {
  const isServiced = servicesShock(a) && servicesShock(b);
  const isByAge = isServiced && a.service?.schedule === "age";
  return {
    life: a.life === b.life,
    age: !isByAge || a.age === b.age,
    repair: a.repair === b.repair,
    restoration: !(isByAge || a.newLife.constantRate === undefined) || a.restoration === b.restoration,
    service: !isServiced || datesOf(a) === datesOf(b),
    tests: !a.tests === !b.tests,
    diagnosticCoverage: a.diagnosticCoverage === b.diagnosticCoverage,
    crew: a.crew === b.crew,
    spare: a.spare === b.spare,
  };
}

/**
 * It is repaired once, at the cost of the dearest member and with the priority of the most urgent. Its members' service
 * and tests reach it, but it is not out for them.
 */
function shockTypeOf(name: string, share: UnitType, members: readonly UnitType[]): UnitType {
  const tests = new Map(
    members
      .flatMap(({ tests = [] }) => tests)
      .map((test) => [`${test.first} ${test.every} ${test.coverage}`, test]),
  );
  const highest = (figure: (member: UnitType) => number) =>
    members.reduce((most, member) => Math.max(most, figure(member)), -Infinity);
  return {
    ...share,
    name,
    service: share.service && servicesShock(share) ? { ...share.service, duration: undefined } : undefined,
    tests: share.tests && Array.from(tests.values(), (test) => ({ ...test, duration: 0 })),
    dormancy: highest(({ dormancy }) => dormancy),
    priority: highest(({ priority }) => priority),
    capacity: Infinity,
    costs: { ...FREE, repair: highest(({ costs }) => costs.repair) },
  };
}

/**
 * A shock in a member of a standby group waits while that member does, which would spare the units outside. So one that
 * has such units never waits. Returns a note on each.
 */
export function keepShocksRunning(nodes: readonly Node[]): string[] {
  const groups = nodes.filter(({ kind }) => kind === "standby");
  const inGroups = reachable(groups, childrenOf);
  return nodes.filter(joinsShock).flatMap((pair) => {
    const shock = pair.children[1] as Unit;
    if (inGroups.has(pair) || !inGroups.has(shock) || shock.component.dormancy === 1) return [];
    Object.assign(shock.component, { dormancy: 1 });
    return `The common cause ${quote(shock.name)} has members outside a standby group, so it also strikes those that wait in it.`;
  });
}

const OR_ELSE = "for unlike members, make the common event a component of its own, in series with each";

/** Takes the common shares out of the members' types, and returns the shock that carries each member's share. */
export function splitCommonCauses(
  causes: NonNullable<Model["commonCause"]>,
  types: UnitType[],
  lifetimes: Lifetimes,
): Map<string, Unit> {
  const indices = new Map(types.map(({ name }, i) => [name, i]));
  const shocks = new Map<string, Unit>();
  for (const [name, { of, beta, betaDetected, ...unread }] of Object.entries(causes)) {
    unread satisfies Record<string, never>;
    const refuse = (reason: string, ...path: FieldPath) =>
      new InputError(reason, { path: ["commonCause", name, ...path] });
    if (indices.has(name)) throw refuse("has the name of a component; choose another");
    const taken = of.find((member) => shocks.has(member));
    if (taken !== undefined) throw refuse(`${quote(taken)} already has a common cause`);
    const members = of.map((member, i) => {
      const type = types[indices.get(member) ?? -1];
      if (!type) throw refuse(noneNamed("component", member, [...indices.keys()]), "of", i);
      const agrees = Object.entries(agreement(type, types[indices.get(of[0]!)!]!));
      const keys = agrees.flatMap(([key, same]) => (same ? [] : key)).join(" and ");
      if (!keys) return type;
      throw refuse(
        `must have the same ${keys} as ${quote(of[0])} to share a beta factor; ${OR_ELSE}`,
        "of",
        i,
      );
    });
    if (betaDetected !== undefined && !members[0]!.tests) {
      throw refuse(
        "needs members with `tests`; without them no failure is hidden, and `beta` is of all",
        "betaDetected",
      );
    }
    const ofShown = betaDetected ?? beta;
    const component = shockTypeOf(name, shareOf(members[0]!, beta, ofShown, lifetimes), members);
    const shock: Unit = { kind: "unit", id: -1, name, component };
    for (const type of members) {
      types[indices.get(type.name)!] = shareOf(type, 1 - beta, 1 - ofShown, lifetimes);
      shocks.set(type.name, shock);
    }
  }
  return shocks;
}
