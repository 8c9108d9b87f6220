// From a component as it is written to what its units have in common: distributions evaluated, and defaults filled in.
import type { Distribution } from "../distributions/types.js";
import { InputError } from "../errors.js";
import type { Lifetimes } from "./lifetimes.js";
import { noneNamed } from "./suggest.js";
import { COMMON_CREW, type Stock, type UnitService, type UnitType } from "./system.js";
import type { Component, Model, Service } from "./types.js";

/** The keys at the top of a model that bear on its units. */
export type Surroundings = Pick<Model, "crews" | "spares" | "idleWhileDown">;

export const FREE = { repair: 0, service: 0, test: 0 } as const;

const UNREPAIRED: Component = {};

function delayOf(delay: number | Distribution, lifetimes: Lifetimes) {
  return lifetimes.of(typeof delay === "number" ? { type: "fixed", value: delay } : delay);
}

function serviceOf(service: Service, lifetimes: Lifetimes): UnitService {
  const { every, first = every, schedule = "age", duration = 0 } = service;
  const delay = delayOf(duration, lifetimes);
  return { every, first, schedule, duration: delay.cumulativeHazard(0) === Infinity ? undefined : delay };
}

export function unitTypes(
  { crews, spares = {}, idleWhileDown = false }: Surroundings,
  lifetimes: Lifetimes,
): (name: string, component: Component) => UnitType {
  const stocks = new Map<string, Stock>();
  for (const [name, { stock, leadTime }] of Object.entries(spares)) {
    stocks.set(name, { name, stock, leadTime: delayOf(leadTime, lifetimes) });
  }
  const pools = { crew: typeof crews === "object" ? Object.keys(crews) : [], spare: [...stocks.keys()] };

  return (name, component) => {
    const { life, reliability, unreliability, repair, service, tests, costs } = component;
    const { age = 0, hazardFactor = 1 } = component;
    const refuse = (key: keyof Component, reason: string) =>
      new InputError(reason, { path: ["components", name, key] });
    for (const key of ["crew", "spare"] as const) {
      const pool = component[key];
      if (pool === undefined || pools[key].includes(pool)) continue;
      if (key === "crew" && typeof crews === "number") {
        throw refuse(
          key,
          `names a pool, but \`crews\` is one number for all units; write crews: { ${pool}: ${crews} }`,
        );
      }
      throw refuse(key, noneNamed(`pool under \`${key}s\``, pool, pools[key]));
    }
    const whole = life
      ? lifetimes.of(life)
      : lifetimes.chance(reliability ?? 1 - unreliability!, unreliability ?? 1 - reliability!);
    if (age > 0 && whole.cumulativeHazard(age) === Infinity) {
      throw refuse("age", `must be an age that this life can reach, not ${age}`);
    }
    // The keys of a repair are left out where there is none, so that they cost the unit no method.
    const ofRepair = (repair ?? tests) ? component : UNREPAIRED;
    const { restoration = 1, crew = COMMON_CREW, priority = 0, spare } = ofRepair;
    return {
      name,
      life: lifetimes.adjust(whole, age, hazardFactor),
      newLife: lifetimes.adjust(whole, 0, hazardFactor),
      age,
      dormancy: component.dormancy ?? 0,
      repair: (repair ?? tests) && delayOf(repair ?? 0, lifetimes),
      restoration,
      service: service && serviceOf(service, lifetimes),
      tests: tests?.map(({ every, first = every, coverage = 1, duration = 0 }) => ({
        every,
        first,
        coverage,
        duration,
      })),
      diagnosticCoverage: component.diagnosticCoverage ?? 0,
      crew,
      priority,
      spare: spare === undefined ? undefined : stocks.get(spare),
      capacity: component.capacity ?? Infinity,
      costs: costs ? { repair: costs.repair ?? 0, service: costs.service ?? 0, test: costs.test ?? 0 } : FREE,
      idleWhileDown,
    };
  };
}
