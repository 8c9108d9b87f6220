import { append } from "../collections/maps.js";
import type { FitResult, PartFit } from "../fitting/fit.js";
import type { FittedDistribution } from "../fitting/fitted.js";
import { hoursIn } from "../model/time-units.js";
import { toPlaceOf } from "./cell.js";
import { answerOf, isOfRepairs, TRENDS, worstOf } from "./fit-answer.js";
import { inFull } from "./phrases.js";
import {
  type Cell,
  type Column,
  each,
  type Fact,
  formatCell,
  inUnit,
  type Table,
  tableOf,
  type View,
  viewOf,
} from "./view.js";

const PATTERNS = {
  "early failures": "the failure rate falls with age, as the shape is below 1",
  random: "the failure rate is much the same at every age, as the shape is near 1",
  wear: "the failure rate rises with age, as the shape is above 1",
  unclear: "the shape's interval is wide and holds 1, so failures may be random",
};
/** A shape whose interval holds 1, and is within this factor of it, is near 1. */
const NEAR_ONE = 1.5;
const WHOLE = "All together";

/** The groups, the modes of each, and the modes of all, by name. */
export function partsOf({ groups = {}, modes = {} }: PartFit, within = ""): [string, PartFit][] {
  return [...Object.entries(groups), ...Object.entries(modes)].flatMap(([key, part]) => {
    const name = within + (key || "(blank)");
    return [[name, part], ...partsOf(part, `${name}: `)];
  });
}

/** As it is written in a model file. Given a unit other than hours, it states that, and so fits any model. */
function showLife({ distribution }: FittedDistribution, timeUnit?: string): string {
  const unit = (hoursIn(timeUnit) ?? 1) === 1 ? undefined : timeUnit;
  const entries = Object.entries(distribution).map(([key, value]) => {
    if (!unit || /^(type|shape|sigma|share)/.test(key)) return `${key}: ${formatCell(value as Cell)}`;
    if (key === "mu") return `median: ${inFull(Math.exp(value as number), unit)}`;
    return `${key}: ${inFull(value as number, key === "rate" ? `/${unit.replace(/\Bs$/, "")}` : unit)}`;
  });
  return `{ ${entries.join(", ")} }`;
}

/** What the interval of each shape allows. A life without a shape takes that of the Weibull in its ranking. */
function patternsOf({ intervals, ranking }: FitResult): [label: string, pattern: keyof typeof PATTERNS][] {
  const weibull = ranking?.find(({ distribution }) => distribution.type === "weibull")?.intervals.shape;
  const shapes = {
    Pattern: intervals.shape,
    "Pattern, by the Weibull": !intervals.shape && weibull,
    "Population 1": intervals.shape1,
    "Population 2": intervals.shape2,
  };
  return Object.entries(shapes).flatMap(([label, interval]) => {
    if (!interval) return [];
    const [low, high] = interval;
    const aroundOne = low > 1 / NEAR_ONE && high < NEAR_ONE ? "random" : "unclear";
    return [[label, high < 1 ? "early failures" : low > 1 ? "wear" : aroundOne]];
  });
}

function estimateRows(
  { distribution, b10, intervals, trend, forecast }: FitResult,
  timeUnit?: string,
): Cell[][] {
  const { type, ...parameters } = distribution;
  const rows = Object.entries(trend ? parameters : { ...parameters, b10 }).map(([name, value]) => [
    name === "b10" ? "B10 life" : intervals[name] ? name : `${name} (fixed)`,
    value as number,
    ...(intervals[name] ?? [value as number, value as number]),
  ]);
  if (!forecast) return rows;
  const period = inFull(forecast.period, timeUnit);
  return [...rows, [`Failures in the next ${period}`, forecast.failures, ...forecast.interval]];
}

/** A column of lives. CSV has them in plain numbers. */
const lifeColumns = (
  heading: string,
  fits: readonly (FittedDistribution | PartFit)[],
  timeUnit?: string,
): Column[] => [
  [heading, fits.map((fit) => fit.distribution && showLife(fit, timeUnit)), null],
  [null, fits.map((fit) => fit.distribution && showLife(fit)), heading],
];

function rankingTable(ranking: readonly FittedDistribution[], timeUnit?: string): Table {
  return tableOf([
    ...lifeColumns("Life", ranking, timeUnit),
    ["AICc", each(ranking, "aicc")],
    ["Log-likelihood", each(ranking, "logLikelihood")],
    ["B10 life", each(ranking, "b10")],
  ]);
}

function countFacts({ counts, trend, timeUnit }: FitResult): Fact[] {
  const { units, failures, survivors, exact, leftCensored, intervalCensored } = counts;
  const kinds = `${failures} (${exact} exact, ${leftCensored} left-censored, ${intervalCensored} in intervals)`;
  return [
    ["Failures", exact === failures ? failures : kinds],
    trend ? ["Repairable units", units] : ["Survivors", survivors],
    ...(timeUnit ? [["Ages in", timeUnit] as const] : []),
  ];
}

/** How a file was read and what it held, for where only the main table is shown. */
export function readingNote(result: FitResult): string {
  const readings = (result.columns ?? []).map(({ name, readAs }) => `"${name}": ${readAs}.`);
  return [...readings, ...countFacts(result).map(([label, value]) => `${label}: ${value}.`)].join(" ");
}

function notesOf({ unfitted = [], notes, doubts = [] }: FitResult): string[] {
  const reasons = unfitted.map(({ type, reason }) => `For ${type}, ${reason}.`);
  return [...reasons, ...notes.filter((note) => !doubts.includes(note))];
}

function headingsOf({ confidence }: FitResult): string[] {
  return ["Estimate", ...["low", "high"].map((end) => `${formatCell(100 * confidence)}% ${end}`)];
}

/** A table whose rows end in an estimate and its interval, with the digits that the interval allows. */
function withIntervals(csv: Table): Table {
  const rows = csv.rows.map((row) => {
    const [value, low, high] = row.slice(-3) as [number, number, number];
    const side = Math.min(value - low, high - value) / 2;
    return [
      ...row.slice(0, -3),
      ...[value, low, high].map((figure) => (side > 0 ? Number(toPlaceOf(figure, side)) : figure)),
    ];
  });
  return { ...csv, rows, keys: csv.columns.length - 3, csv };
}

function singleView(result: FitResult, name: string, reading?: Table): View {
  const { distribution, ranking, trend, method, timeUnit } = result;
  const life = `${isOfRepairs(result) ? "repair" : "life"}: ${showLife(result, timeUnit)}`;
  const patterns = trend || isOfRepairs(result) ? [] : patternsOf(result);
  const facts = [
    ["Trend", trend && `${trend.direction}: ${TRENDS[trend.direction]}`],
    ...patterns.map(([label, pattern]) => [label, `${pattern}: ${PATTERNS[pattern]}`] as const),
    [trend ? "For a model, with minimal repair" : "For a model", life],
    ["P-value of the trend", trend?.pValue],
    [inUnit(trend ? "Mean age at first failure" : "Mean life", timeUnit), result.meanLife],
    ["Log-likelihood", ranking ? null : result.logLikelihood],
    ["AICc", ranking ? null : result.aicc],
  ] as const;
  const title = `${name}: ${trend ? "power-law process" : distribution.type} ${ranking ? "fits best" : "fit"}`;
  const estimates = {
    columns: [distribution.type, ...headingsOf(result)],
    rows: estimateRows(result, timeUnit),
  };
  const tables = [ranking && rankingTable(ranking, timeUnit), withIntervals(estimates), reading];
  return viewOf({ title, answer: answerOf(result), facts, tables }, { method, notes: notesOf(result) });
}

/** Each sentence once, after the names of the parts that it is about. */
function byPart(parts: [string, PartFit][], sentencesOf: (part: PartFit) => readonly string[]): string[] {
  const names = new Map<string, string[]>();
  for (const [name, part] of parts) for (const sentence of sentencesOf(part)) append(names, sentence, name);
  return Array.from(names, ([sentence, some]) => `${some.join(", ")}: ${sentence}`);
}

function partsView(result: FitResult, name: string, reading?: Table): View {
  const { groups, modes, trend, timeUnit, method } = result;
  const own = partsOf(result);
  const parts = [...own, [WHOLE, result] as [string, PartFit]];
  const kind = groups && modes ? "Group and mode" : groups ? "Group" : "Mode";
  const column = (cell: (part: FitResult) => Cell) =>
    parts.map(([, part]) => (part.distribution ? cell(part) : null));
  const showPatterns = (part: FitResult) =>
    patternsOf(part)
      .map(([, pattern]) => pattern)
      .join(", ") || null;
  const summary = tableOf([
    [kind, parts.map(([name]) => name)],
    ["Failures", parts.map(([, { counts }]) => counts.failures)],
    [trend ? "Units" : "Survivors", parts.map(([, { counts }]) => (trend ? counts.units : counts.survivors))],
    ...lifeColumns(
      isOfRepairs(result) ? "Repair" : "Life",
      parts.map(([, part]) => part),
      timeUnit,
    ),
    ["Pattern", trend || isOfRepairs(result) ? undefined : column(showPatterns)],
    ["Trend", trend && column((part) => part.trend!.direction)],
    ["P-value", trend && column((part) => part.trend!.pValue)],
  ]);
  const estimates = {
    columns: [kind, "Of", ...headingsOf(result)],
    rows: parts.flatMap(([name, part]) =>
      part.distribution ? estimateRows(part, timeUnit).map((row) => [name, ...row]) : [],
    ),
  };
  const notes = [
    ...(modes
      ? ["Each mode is fitted with the others as survivors. In a model, put the modes in series."]
      : []),
    ...byPart(own, (part) => (part.distribution ? notesOf(part) : [])),
    ...byPart([[WHOLE, result]], () => notesOf({ ...result, notes: [] })),
    ...notesOf({ ...result, unfitted: [] }),
  ];
  const title = `${name}: a fit for each ${kind.toLowerCase()}`;
  const tables = [summary, withIntervals(estimates), reading];
  const view = viewOf({ title, answer: worstOf(own, result), tables }, { method, notes });
  return { ...view, doubts: byPart(own, (part) => (part.distribution ? part.doubts! : [`${part.reason}.`])) };
}

/** `name` says where the data came from. */
export function fitView(result: FitResult, name = "Life data"): View {
  const reading = result.columns && {
    title: "How the file was read",
    columns: ["Column", "Read as"],
    rows: result.columns.map((column) => [column.name, column.readAs]),
  };
  const view = (result.groups || result.modes ? partsView : singleView)(result, name, reading);
  return { ...view, lead: countFacts(result), doubts: [...(result.doubts ?? []), ...(view.doubts ?? [])] };
}
