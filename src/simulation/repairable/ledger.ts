// A plant's costs, production and spare parts, from the last two parts of the event kernel's tally.
import {
  CHARGED,
  IN_LEDGER,
  OF_STOCK,
  startOfCharges,
  startOfLedger,
  startOfStock,
} from "../../kernels/events/tally.js";
import { hasCosts } from "../../model/plant.js";
import type { System } from "../../model/system.js";
import type { Tally } from "../job.js";
import type { Program } from "./program.js";
import type { PlantEstimates, SpareEstimates } from "./result.js";
import { errorOfCount, errorOfMean, errorOfRatio, sharesOf } from "./sums.js";

/** Sums over trials, of what each had gathered by one time. `IN_LEDGER` and `OF_STOCK` say where each stands. */
export type LedgerRow = readonly number[];

/** A row for each of the program's times. */
export function ledgerByTime(
  { hasLedger, components, stocks, times }: Program,
  sums: ArrayLike<number>,
): LedgerRow[] {
  const width = startOfStock(stocks);
  const start = startOfLedger(components, times.length);
  let last: LedgerRow = new Array(width).fill(0);
  return times.map((_, i) => {
    if (hasLedger) last = last.map((sum, place) => sum + sums[start + i * width + place]!);
    return last;
  });
}

export interface Estimate {
  readonly mean: number;
  readonly error: number;
}

/**
 * The time's worth of production that is lost, and the cost. Planned work and small failures may show in every trial
 * while a grave one shows in none, so each error includes that of one more failure, with an `outage` of that length.
 */
export function lossAndCost(program: Program, row: LedgerRow, trials: number, outage: number) {
  const { downtimeScale, costScale, largestCost, lossCost } = program;
  const estimate = (place: IN_LEDGER, scale: number, unseen: number): Estimate => ({
    mean: row[place]! / trials / scale,
    error: Math.hypot(errorOfMean(row[place]!, row[place + 1]!, trials, 0) / scale, unseen / (trials + 1)),
  });
  return {
    loss: estimate(IN_LEDGER.loss, downtimeScale, outage),
    cost: estimate(IN_LEDGER.cost, costScale, largestCost + lossCost * outage),
  };
}

function spareEstimates(rows: readonly LedgerRow[], stock: number, trials: number): SpareEstimates {
  const own = rows.map((row) => row.slice(startOfStock(stock)));
  const fillError = (sums: LedgerRow) => {
    const [claims, met] = [sums[OF_STOCK.claims]!, sums[OF_STOCK.met]!];
    const part = [met, sums[OF_STOCK.metSquared]!, sums[OF_STOCK.claimsByMet]!] as const;
    const scatter = errorOfRatio(part, [claims, sums[OF_STOCK.claimsSquared]!], trials);
    return met === 0 || met === claims ? Math.max(scatter, 1 / (claims + 1)) : scatter;
  };
  return {
    used: own.map((sums) => sums[OF_STOCK.claims]! / trials),
    usedStandardError: own.map((sums) =>
      errorOfCount(sums[OF_STOCK.claims]!, sums[OF_STOCK.claimsSquared]!, trials),
    ),
    fillRate: own.map((sums) =>
      sums[OF_STOCK.claims] ? sums[OF_STOCK.met]! / sums[OF_STOCK.claims]! : null,
    ),
    fillRateStandardError: own.map((sums) => (sums[OF_STOCK.claims] ? fillError(sums) : null)),
  };
}

/** Production at time 0 is the mean over a first instant, too short for any delay, which a program gets as a further time. */
export function withFirstInstant(times: readonly number[]): readonly number[] {
  if (!times.includes(0)) return times;
  const next = times.reduce((least, t) => (t > 0 && t < least ? t : least), 1);
  return [...times, next * 2 ** -100];
}

/** The estimates at the program's times with these indices. `outage` is about the longest that a failure begins. */
export function ledgerEstimates(
  system: System,
  program: Program,
  places: readonly number[],
  { sums, trials }: Tally,
  outage: number,
): PlantEstimates {
  const { times, components, stockNames } = program;
  const ascending = ledgerByTime(program, sums);
  const rows = places.map((place) => ascending[place]!);
  const amountsAt = (place: number) =>
    lossAndCost(program, ascending[place]!, trials, Math.min(outage, times[place]!));
  const sharesIn = (measure: "loss" | "cost") => {
    const first = startOfCharges(components, times.length) + CHARGED[measure];
    const [whole, squares] = ascending.at(-1)!.slice(IN_LEDGER[measure]);
    return sharesOf(program, { sums, trials }, first, [whole!, squares!]);
  };
  const estimates: PlantEstimates = {};
  if (hasCosts(system)) {
    const costs = places.map((place) => amountsAt(place).cost);
    estimates.cost = costs.map(({ mean }) => mean);
    estimates.costStandardError = costs.map(({ error }) => error);
    estimates.costShares = sharesIn("cost");
  }
  if (program.demand > 0) {
    const spans = places.map((place) => (times[place] === 0 ? place + 1 : place));
    const lost = (key: keyof Estimate) => spans.map((place) => amountsAt(place).loss[key] / times[place]!);
    estimates.productionAvailability = lost("mean").map((share) => Math.max(1 - share, 0));
    estimates.productionAvailabilityStandardError = lost("error");
    estimates.lostProductionShares = sharesIn("loss");
  }
  if (stockNames.length > 0)
    estimates.spares = Object.fromEntries(
      stockNames.map((name, i) => [name, spareEstimates(rows, i, trials)]),
    );
  if (system.units.some(({ component }) => component.tests)) {
    const { hiddenFailures, hiddenFailuresSquared } = IN_LEDGER;
    estimates.hiddenFailures = rows.map((row) => row[hiddenFailures]! / trials);
    estimates.hiddenFailuresStandardError = rows.map((row) =>
      errorOfCount(row[hiddenFailures]!, row[hiddenFailuresSquared]!, trials),
    );
  }
  return estimates;
}
