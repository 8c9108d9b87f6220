// How much a system in service is down and how often it fails, and the components behind that.
import type { ImportanceResult } from "../../analysis/importance/importance.js";
import { namesOf } from "../../analysis/parts/names.js";
import { remembering } from "../../collections/remembering.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import type { System } from "../../model/system.js";
import { lastOf } from "../../model/time-grid.js";
import type { ComponentShare } from "../../simulation/repairable/result.js";
import { plainOf } from "../../views/cell.js";
import { estimateOf } from "../../views/estimates.js";
import { amount, capitalised, hoursAYear, moment, percent } from "../../views/phrases.js";
import { sharesTable } from "../../views/plant.js";
import { inUnit } from "../../views/view.js";
import { barsOf, type Section, sectionOf } from "../section.js";
import type { Tabulated } from "./curves.js";

type Shares = readonly Pick<ComponentShare, "component" | "share">[];

/** The frequencies of the units must add up to the system's so closely, or else the formula does not hold for it. */
const AGREEMENT = 1e-5;

const LEGENDS = {
  longRun: [
    "Downtime: what would be spared if one unit of the component never failed. Units that fail together each spare the same downtime.",
    "Failures: those in which a unit of the component is the last to fail, and so brings the system down.",
  ],
  period: ["The failures of this system cannot be shared out among its components."],
  noYear: "With a `timeUnit` such as h, downtime and failures are given for a year.",
};

const sharesOf = (shares: ReadonlyMap<string, number>): Shares =>
  Array.from(shares, ([component, share]) => ({ component, share }))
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
  if (Math.abs(total - 1) < AGREEMENT) return { downtime: sharesOf(downtime), failures: sharesOf(failures) };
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

/** It speaks of the long run where that can be shared out, and else of the period up to the last time. */
export function* causesSections(
  { table: result, isAsked }: Tabulated,
  system: System,
  rankInLongRun: () => ImportanceResult | string,
): Generator<Section> {
  const { times, steadyState: steady, downtimeShares, lostProductionShares, costShares } = result;
  if (!steady) return;
  const { timeUnit } = system.model;
  const frequency = !result.steadyStateStandardError?.failureFrequency && steady.failureFrequency;
  const longRun = frequency ? longRunShares(system, rankInLongRun(), frequency) : undefined;
  const at = times.indexOf(lastOf(times));
  const end = moment(times[at]!, timeUnit);
  const period = longRun ? "in the long run" : `up to ${end}`;
  const [downtime, failures] = (["downtimePerYear", "failuresPerYear"] as const).map((key) =>
    longRun ? steady[key] : estimateOf(result[key]?.[at], result[`${key}StandardError`]?.[at]),
  );
  // Shares of what is avoidable overlap before they are scaled, so they do not stand for hours.
  const isOfHours = downtime && (longRun || result.sharesBy === "cause");
  const figures = [
    ...shareBars(
      "downtime",
      period,
      longRun?.downtime ?? downtimeShares,
      isOfHours ? plainOf(downtime) : null,
      timeUnit,
    ),
    ...shareBars("failures", period, longRun?.failures, steady.failuresPerYear),
    ...shareBars("lost production", `up to ${end}`, lostProductionShares),
    ...shareBars("cost", `up to ${end}`, costShares),
  ];
  if (figures.length === 0) return;
  const table = (isAsked || !longRun || lostProductionShares || costShares) && sharesTable(result, end);
  const [chief] = longRun?.failures ?? downtimeShares ?? [];
  const clauses = [
    downtime &&
      `the system is down ${hoursAYear(downtime, timeUnit)}${failures ? ` and fails ${amount(failures)} times a year` : ""}`,
    chief &&
      `${chief.component} is behind ${percent(chief.share)} of the ${longRun ? "failures" : "downtime"}`,
  ].filter(Boolean);
  yield sectionOf("Downtime, failures and their causes", {
    answer: clauses.length > 0 ? `${capitalised(period)}, ${clauses.join("; ")}.` : undefined,
    figures,
    tables: table ? [table] : [],
    legend: [
      ...(longRun ? LEGENDS.longRun : LEGENDS.period),
      ...(result.downtimePerYear ? [] : [LEGENDS.noYear]),
    ],
  });
}
