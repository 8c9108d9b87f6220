// How much a system in service is down and how often it fails, and the components behind that.
import type { ImportanceResult } from "../../analysis/importance/importance.js";
import { namesOf } from "../../analysis/parts/names.js";
import { remembering } from "../../collections/remembering.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import { ifPossible } from "../../errors.js";
import type { System } from "../../model/system.js";
import { lastOf } from "../../model/time-grid.js";
import { runJob } from "../../simulation/job.js";
import { DEFAULT_SEED } from "../../simulation/options.js";
import { repairableEngine } from "../../simulation/repairable/engine.js";
import { planEvents } from "../../simulation/repairable/plan.js";
import type { ComponentShare } from "../../simulation/repairable/result.js";
import { plainOf } from "../../views/cell.js";
import { estimateOf } from "../../views/estimates.js";
import { amount, capitalised, hoursAYear, moment, percent } from "../../views/phrases.js";
import { sharesTable } from "../../views/plant.js";
import { inUnit } from "../../views/view.js";
import { brief } from "../labels.js";
import { barsOf, type Section, sectionOf } from "../section.js";
import type { AnyAnalysis, CurveOptions } from "./curves.js";

type Shares = readonly ComponentShare[];

/** The frequencies of the units must add up to the system's so closely, or else the formula does not hold for it. */
const AGREEMENT = 1e-5;
/** A share of the usual trials, but at least so many, which must show so many failures and stay within this error. */
const SIMULATED = { share: 0.1, trials: 30, failures: 100, error: 0.1 };

const LEGENDS = {
  longRun: [
    "Downtime: what would be spared if one unit of the component never failed. Units that fail together each spare the same downtime.",
    "Failures: those in which a unit of the component is the last to fail, and so brings the system down.",
  ],
  tooRare:
    "The failures are not shared out among the components, as a short simulation cannot tell their shares.",
  noYear: "With a `timeUnit` such as h, downtime and failures are given for a year.",
};

const sharesOf = (shares: ReadonlyMap<string, number>): Shares =>
  Array.from(shares, ([component, share]) => ({ component, share, standardError: 0 }))
    .filter(({ share }) => share > 0)
    .sort((a, b) => b.share - a.share);

/**
 * A unit fails the system at the rate of 1 / MTTF while it works and is critical. The chance of that is the rise in
 * the system's unavailability if the unit is taken to be down.
 */
function longRunShares({ units }: System, ranked: ImportanceResult | string, frequency: number) {
  if (typeof ranked === "string") return undefined;
  const [downtime, failures] = [new Map<string, number>(), new Map<string, number>()];
  const meanOf = remembering((life: Lifetime) => life.mean());
  for (const [i, unit] of namesOf(units).entries()) {
    const [part, { name, life }] = [ranked.components[unit], units[i]!.component];
    if (!part?.riskAchievementWorth) return undefined;
    const critical = (part.riskAchievementWorth - 1) * ranked.failureProbability;
    downtime.set(name, Math.max(downtime.get(name) ?? 0, part.criticality!));
    failures.set(name, (failures.get(name) ?? 0) + (life.timeless ? 0 : critical / meanOf(life) / frequency));
  }
  const total = [...failures.values()].reduce((sum, share) => sum + share, 0);
  if (Math.abs(total - 1) < AGREEMENT)
    return { downtime: sharesOf(downtime), failures: sharesOf(failures), legend: LEGENDS.longRun };
}

/** As amounts where that of a year is known, and else as shares. One component has nothing to share with. */
function shareBars(
  whole: string,
  when: string,
  shares?: Shares | null,
  aYear?: number | null,
  unit?: string,
) {
  const values = (shares ?? []).map(({ component, share }) => [component, share * (aYear || 1)] as const);
  if (values.length < 2) return [];
  const yearly = `${capitalised(whole)} a year`;
  return aYear
    ? barsOf(`${yearly}, ${when}`, inUnit(yearly, unit), values)
    : barsOf(`Shares of the ${whole}, ${when}`, "Share", values);
}

/** Each outage is charged to the component that began it. Undefined where the trials see too little. */
function simulatedShares(
  system: System,
  end: number,
  meanDown: number | null | undefined,
  { trials, seed = DEFAULT_SEED, backend }: CurveOptions,
) {
  if (end === 0 || new Set(system.units.map(({ component }) => component.name)).size < 2) return undefined;
  const estimates = ifPossible(() => {
    const { job: planned } = planEvents(system, { times: [end], seed, backend });
    const job = {
      ...planned,
      trials: trials ?? Math.max(SIMULATED.trials, Math.ceil(SIMULATED.share * planned.trials)),
    };
    return runJob(job, repairableEngine(job, system));
  });
  if (!estimates || estimates.failures[0]! * estimates.trials < SIMULATED.failures) return undefined;
  const { downtimeShares: downtime, failureShares: failures } = estimates;
  // Long outages that no trial has met show only in the whole.
  const missed = meanDown ? Math.abs(estimates.downtime[0]! / end / meanDown - 1) : 0;
  const error = Math.max(missed, ...[...downtime, ...failures].map(({ standardError }) => standardError));
  const legend = [
    "Each outage is charged to the component that began it, by its failure, service or test.",
    `The shares behind the bars are simulated, with errors of about ${brief(100 * error, 2)}% of the whole.`,
  ];
  return error < SIMULATED.error ? { downtime, failures, legend } : undefined;
}

/** It speaks of the long run where that can be shared out, and else of the period up to the last time. */
export function* causesSections(
  result: AnyAnalysis,
  system: System,
  options: CurveOptions,
  rankInLongRun: () => ImportanceResult | string,
): Generator<Section> {
  const { times, steadyState: steady, downtimeShares, lostProductionShares, costShares } = result;
  if (!steady) return;
  const { timeUnit } = system.model;
  const frequency = !result.steadyStateStandardError?.failureFrequency && steady.failureFrequency;
  const longRun = frequency ? longRunShares(system, rankInLongRun(), frequency) : undefined;
  const at = times.indexOf(lastOf(times));
  const causes = longRun ?? simulatedShares(system, times[at]!, result.meanUnavailability?.[at], options);
  const end = moment(times[at]!, timeUnit);
  const period = longRun ? "in the long run" : `up to ${end}`;
  const [downtime, failures] = (["downtimePerYear", "failuresPerYear"] as const).map((key) =>
    longRun ? steady[key] : estimateOf(result[key]?.[at], result[`${key}StandardError`]?.[at]),
  );
  const isByCause = result.sharesBy === "cause";
  const ofDowntime: Shares =
    (isByCause && !longRun ? downtimeShares : (causes?.downtime ?? downtimeShares)) ?? [];
  // Shares of what is avoidable overlap before they are scaled, so they do not stand for hours.
  const hours = downtime && (causes || isByCause) ? plainOf(downtime) : null;
  const figures = [
    ...shareBars("downtime", period, ofDowntime, hours, timeUnit),
    ...shareBars("failures", period, causes?.failures, failures ? plainOf(failures) : null),
    ...shareBars("lost production", `up to ${end}`, lostProductionShares),
    ...shareBars("cost", `up to ${end}`, costShares),
  ];
  if (figures.length === 0) return;
  const table =
    (ofDowntime === downtimeShares || lostProductionShares || costShares) && sharesTable(result, end);
  const [chief] = causes?.failures ?? ofDowntime;
  const clauses = [
    downtime &&
      `the system is down ${hoursAYear(downtime, timeUnit)}${failures ? ` and fails ${amount(failures)} times a year` : ""}`,
    chief &&
      `${chief.component} is behind ${percent(estimateOf(chief.share, chief.standardError)!)} of the ${causes ? "failures" : "downtime"}`,
  ].filter(Boolean);
  yield sectionOf("Downtime, failures and their causes", {
    answer: clauses.length > 0 ? `${capitalised(period)}, ${clauses.join("; ")}.` : undefined,
    figures,
    tables: table ? [table] : [],
    legend: [...(causes?.legend ?? [LEGENDS.tooRare]), ...(result.downtimePerYear ? [] : [LEGENDS.noYear])],
  });
}
