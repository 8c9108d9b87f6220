// The regimes of a proposal. Each is one account of how the system comes to fail, and the pilot learns which hold.

import { remembering } from "../../collections/remembering.js";
import { Prolonged } from "../../kernels/events/rare/layout.js";
import { bindingCrews, isDynamicTree, type Stock, type System, type UnitType } from "../../model/system.js";
import { failureRateOf, favourLong, type Lengths, lengthsOf, momentOf } from "./outages.js";
import { goesDownUnforced } from "./planned.js";

export interface Regime {
  /** Its share of the trials before tuning, against the others'. */
  readonly share: number;
  /** Whether it evens out cut sets of unlike weight. It is never tuned, so that it finds what tuning has lost. */
  readonly isBroad?: boolean;
  /** Whether units are down as planned, and so need not fail. */
  readonly isPlanned?: boolean;
  /** Whether their dates differ, so that only one of a cut set is down as planned. */
  readonly isStaggered?: boolean;
  /** Whether it keeps to the cut sets that need the least luck with the order of failures. */
  readonly isUnlucky?: boolean;
  /** Whether all sets start alike, however unlikely they seem. */
  readonly isFlat?: boolean;
  readonly prolongs?: Prolonged;
  /** A brief outage, within which half the failures of units with longer ones fall. */
  readonly within?: Lengths;
  /** How long a unit waits for a crew or a part, if it does. */
  waitOf?(type: UnitType): Lengths | undefined;
  /** The further failures that keep the crews busy or empty the stock: their mean number for each unit, and how long they tell. */
  extras?(type: UnitType): { mean: number; lengths: Lengths } | undefined;
}

/** More failures than this within one repair or lead time are not forced. */
const MOST_EXTRAS = 50;
/** Regimes of long repairs rise by a factor of 2, unless they would be more than this many, or pass this size in all. */
const LONG_REPAIRS = { most: 10, size: 2000 };
/** Those of failures within one repair are for lengths that differ by this factor, or by more to take only so many steps. */
const BRIEF = { factor: 4, steps: 3 };
/** Those of the short, middling and long waits for a part. */
const WAIT_SHARES = [0.6, 0.3, 0.1];

/** The share of each unit of a pool, by its rate of failures times some figure of its own. */
function sharesIn(users: readonly UnitType[], time: number, figureOf: (type: UnitType) => number) {
  const weightOf = remembering((type: UnitType) => failureRateOf(type, time, time, 1) * figureOf(type));
  const total = users.reduce((sum, type) => sum + weightOf(type), 0);
  return (type: UnitType) => (total > 0 ? weightOf(type) / total : 0);
}

/** All fail during one long repair, so all wait about as long. Each regime has one such length. */
function crewRegimes(
  name: string,
  crews: number,
  types: readonly UnitType[],
  horizon: number,
  most: number,
): Regime[] {
  const isUser = (type: UnitType) => type.crew === name && type.repair !== undefined;
  const users = types.filter(isUser);
  const repairsOf = remembering(({ repair }: UnitType) => lengthsOf(repair, horizon));
  const shareOf = sharesIn(users, horizon, (type) => momentOf(repairsOf(type), 2));
  const longOf = (type: UnitType) => favourLong(repairsOf(type), 2);
  const distinct = [...new Set(users)];
  const counts = distinct.map((type) => users.filter((user) => user === type).length);
  const waits = distinct.flatMap((type, i) =>
    longOf(type).map(({ length, chance }) => ({ length, chance: chance * counts[i]! * shareOf(type) })),
  );
  const waiting = (lengths: Lengths) => (type: UnitType) => (isUser(type) ? lengths : undefined);

  const shortest = momentOf(waits, 1) / 2;
  const longest = waits.reduce((most, { length }) => Math.max(most, length), 0);
  const count = shortest > 0 ? Math.min(Math.ceil(Math.log2(longest / shortest)), most) : 0;
  const regimes: Regime[] = Array.from({ length: count }, (_, i) => ({
    share: 3 / count,
    waitOf: waiting([
      { length: longest * (shortest / longest) ** ((i + (count < most ? 0 : 0.5)) / count), chance: 1 },
    ]),
  }));
  if (crews > MOST_EXTRAS) return regimes;
  // An extra may be over before the repair that outlasts the target begins.
  const orTwice = (lengths: Lengths) => [
    ...lengths,
    ...lengths.map(({ length, chance }) => ({ length: 2 * length, chance })),
  ];
  const extras = (type: UnitType) =>
    isUser(type) ? { mean: crews * shareOf(type), lengths: orTwice(longOf(type)) } : undefined;
  return [
    ...regimes,
    { share: 1.5, waitOf: waiting(orTwice(waits)), extras, prolongs: Prolonged.RepairsOfExtras },
  ];
}

/** A unit that finds no part has failed after those that took the stock, so it has mostly waited far less than a lead time. */
function waitsBehind(stock: number, leadTimes: Lengths): Lengths {
  const least = 1 / (stock + 1);
  return [1, 0.5, 0].flatMap((power, i) =>
    leadTimes.map(({ length, chance }) => ({
      length: length * least ** power,
      chance: chance * WAIT_SHARES[i]! * least ** (1 - power),
    })),
  );
}

/** All these pools are out of stock. */
function stockRegime(pools: readonly Stock[], types: readonly UnitType[], horizon: number): Regime {
  const usersOf = (pool: Stock) => types.filter(({ spare }) => spare === pool);
  const shares = new Map(pools.map((pool) => [pool, sharesIn(usersOf(pool), horizon, () => 1)]));
  const leadTimesOf = ({ spare }: UnitType) =>
    spare && shares.has(spare) ? lengthsOf(spare.leadTime, horizon) : undefined;
  return {
    share: 2,
    prolongs: Prolonged.Deliveries,
    waitOf(type) {
      const lengths = leadTimesOf(type);
      return lengths && waitsBehind(type.spare!.stock, lengths);
    },
    extras(type) {
      const lengths = leadTimesOf(type);
      // A mean above 0 also has the parts come late.
      return lengths && { mean: Math.max(type.spare!.stock, 0.01) * shares.get(type.spare!)!(type), lengths };
    },
  };
}

/** The lengths of a few of the repairs that are far from each other, and from the horizon. */
function briefRepairs(types: readonly UnitType[], horizon: number): Lengths[] {
  const repairs = [...new Set(types)]
    .map(({ repair }) => lengthsOf(repair, horizon))
    .map((lengths) => ({ lengths, mean: momentOf(lengths, 1) }))
    .filter(({ mean }) => mean > 0 && mean < horizon / 2)
    .sort((a, b) => a.mean - b.mean);
  const brief = repairs.slice(0, 1);
  for (const repair of repairs) {
    const factor = Math.max((repairs.at(-1)!.mean / repairs[0]!.mean) ** (1 / BRIEF.steps), BRIEF.factor);
    if (repair.mean > factor * brief.at(-1)!.mean) brief.push(repair);
  }
  return brief.map(({ lengths }) => lengths);
}

/** The cut sets of a dynamic tree may fail it less often than they seem to, or only with further failures. */
function orderRegimes(types: readonly UnitType[], horizon: number): Regime[] {
  const ageing = types.filter(({ life }) => !life.timeless && life.constantRate !== 0);
  const isAgeing = new Set(ageing);
  const withExtras = (share: number, lengthsFor: (type: UnitType) => Lengths): Regime => ({
    share,
    prolongs: Prolonged.QuickRepairs,
    extras: (type) =>
      isAgeing.has(type) ? { mean: 1 / ageing.length, lengths: lengthsFor(type) } : undefined,
  });
  const brief = briefRepairs(types, horizon);
  return [
    ...brief.map((within) => ({ ...withExtras(3 / brief.length, () => within), within })),
    { share: 0.5, isUnlucky: true },
    { share: 1, isFlat: true },
    withExtras(1, ({ repair }) => {
      const repairs = lengthsOf(repair, horizon);
      return [...repairs, { length: horizon, chance: momentOf(repairs, 1) / horizon || 0 }];
    }),
  ];
}

/** All but plain simulation. `size` is that of the cut sets, which each regime passes over. */
export function regimesOf(system: System, horizon: number, size: number): Regime[] {
  const types = system.units.map(({ component }) => component);
  const pools = [...new Set(types.flatMap(({ spare }) => spare ?? []))].filter(
    ({ stock }) => stock <= MOST_EXTRAS,
  );
  const crews = [...bindingCrews(system.units, system.crews)];
  const most = Math.min(Math.ceil(LONG_REPAIRS.size / size / crews.length), LONG_REPAIRS.most);
  const planned = types.filter((type) => goesDownUnforced(type, horizon)).length;
  return [
    { share: 3 },
    { share: 1, isBroad: true },
    ...(isDynamicTree(system) ? orderRegimes(types, horizon) : []),
    ...(planned > 0 ? [{ share: 2, isPlanned: true }] : []),
    ...(planned > 1 ? [{ share: 2, isPlanned: true, isStaggered: true }] : []),
    ...crews.flatMap(([name, count]) => crewRegimes(name, count, types, horizon, most)),
    ...pools.map((pool) => stockRegime([pool], types, horizon)),
    ...(pools.length > 1 ? [stockRegime(pools, types, horizon)] : []),
  ];
}
