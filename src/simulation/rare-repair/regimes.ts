// The regimes of a proposal. Each is one account of how the system comes to fail, and the pilot learns which hold.
import { bindingCrews, type System, type UnitType } from "../../model/system.js";
import type { Kind } from "./kinds.js";
import { failureRateOf, favourLong, goesDownUnforced, type Lengths, lengthsOf, momentOf } from "./outages.js";

export interface Regime {
  /** Its share of the trials before tuning, against the others'. */
  readonly share: number;
  /** Whether it evens out cut sets of unlike weight. It is never tuned, so that it finds what tuning has lost. */
  readonly isBroad?: boolean;
  /** Whether units are down as planned, and so need not fail. */
  readonly isPlanned?: boolean;
  /** How long a unit waits for a crew or a part, if it does. */
  waitOf?(type: UnitType, time: number): Lengths | undefined;
  /** The further failures that keep the crews busy or empty the stock: their mean number for each unit, and their window. */
  extras?(type: UnitType, time: number): { mean: number; window: number } | undefined;
}

/** More failures than this within one repair or lead time are not forced. */
const MOST_EXTRAS = 50;

/** The share of each unit of a pool, by its rate of failures times some figure of its own. */
function sharesIn(kinds: readonly Kind[], time: number, figureOf: (type: UnitType) => number) {
  const weightOf = (type: UnitType) => failureRateOf(type, time, time, 1) * figureOf(type);
  const total = kinds.reduce((sum, { type, elements }) => sum + elements.length * weightOf(type!), 0);
  return (type: UnitType) => (total > 0 ? weightOf(type) / total : 0);
}

function crewRegimes(name: string, size: number, kinds: readonly Kind[], horizon: number): Regime[] {
  const isUser = (type: UnitType) => type.crew === name && type.repair !== undefined;
  const users = kinds.filter(({ type }) => type && isUser(type));
  const shareOf = sharesIn(users, horizon, ({ repair }) => momentOf(lengthsOf(repair, horizon), 2));
  const waits = users.flatMap(({ type, elements }) =>
    favourLong(lengthsOf(type!.repair, horizon), 2).map(({ length, chance }) => ({
      length,
      chance: chance * elements.length * shareOf(type!),
    })),
  );
  const waitOf = (type: UnitType) => (isUser(type) ? waits : undefined);
  const queue = { share: 1, waitOf };
  if (users.length === 1 || size > MOST_EXTRAS) return [queue];
  const extras = (type: UnitType) =>
    isUser(type)
      ? { mean: size * shareOf(type), window: momentOf(favourLong(lengthsOf(type.repair, horizon), 2), 1) }
      : undefined;
  return [queue, { share: 1, waitOf, extras }];
}

/** All these pools are out of stock. */
function stockRegime(pools: readonly UnitType["spare"][], kinds: readonly Kind[], horizon: number): Regime {
  const usersOf = (pool: UnitType["spare"]) => kinds.filter(({ type }) => type?.spare === pool);
  const shares = new Map(pools.map((pool) => [pool, sharesIn(usersOf(pool), horizon, () => 1)]));
  return {
    share: 1,
    waitOf: ({ spare }, time) => (shares.has(spare) ? lengthsOf(spare!.leadTime, time) : undefined),
    extras(type) {
      const shareOf = shares.get(type.spare);
      if (!shareOf) return undefined;
      const { stock, leadTime } = type.spare!;
      // A mean above 0 also has the parts come late.
      return { mean: Math.max(stock, 0.01) * shareOf(type), window: leadTime.timeAt(2) };
    },
  };
}

/** All but plain simulation. */
export function regimesOf(system: System, kinds: readonly Kind[], horizon: number): Regime[] {
  const types = kinds.flatMap(({ type }) => type ?? []);
  const pools = [...new Set(types.map(({ spare }) => spare))].filter(
    (pool) => pool && pool.stock <= MOST_EXTRAS,
  );
  return [
    { share: 3 },
    { share: 1, isBroad: true },
    ...(types.some((type) => goesDownUnforced(type, horizon)) ? [{ share: 2, isPlanned: true }] : []),
    ...[...bindingCrews(system.units, system.crews)].flatMap(([name, size]) =>
      crewRegimes(name, size, kinds, horizon),
    ),
    ...pools.map((pool) => stockRegime([pool], kinds, horizon)),
    ...(pools.length > 1 ? [stockRegime(pools, kinds, horizon)] : []),
  ];
}
