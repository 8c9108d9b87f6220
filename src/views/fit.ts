import type { FitResult } from "../fitting/fit.js";
import type { FittedDistribution } from "../fitting/fitted.js";
import { REPAIR_TIME } from "../model/life-data.js";
import { type Cell, formatCell, type Table, type View, viewOf } from "./view.js";

/** As it is written in a model file. */
function showLife({ distribution }: FittedDistribution): string {
  const entries = Object.entries(distribution).map(([key, value]) => `${key}: ${formatCell(value as Cell)}`);
  return `{ ${entries.join(", ")} }`;
}

function estimateTable({ distribution, b10, intervals, confidence }: FitResult): Table {
  const { type, ...parameters } = distribution;
  const level = `${formatCell(100 * confidence)}%`;
  return {
    columns: [type, "Estimate", `${level} low`, `${level} high`],
    rows: Object.entries({ ...parameters, b10 }).map(([name, value]) => [
      name === "b10" ? "B10 life" : intervals[name] ? name : `${name} (fixed)`,
      value as number,
      ...(intervals[name] ?? [value as number, value as number]),
    ]),
  };
}

function rankingTable(ranking: readonly FittedDistribution[]): Table {
  return {
    columns: ["Life", "AICc", "Log-likelihood", "B10 life"],
    rows: ranking.map((fit) => [showLife(fit), fit.aicc, fit.logLikelihood, fit.b10]),
  };
}

function showFailures({ counts: { failures, exact, leftCensored, intervalCensored } }: FitResult): Cell {
  if (exact === failures) return failures;
  return `${failures} (${exact} exact, ${leftCensored} left-censored, ${intervalCensored} in intervals)`;
}

/** How a file was read and what it held, for where only the main table is shown. */
export function readingNote({ columns = [], counts }: FitResult): string {
  const readings = columns.map(({ name, readAs }) => `"${name}": ${readAs}. `).join("");
  return `${readings}Failures: ${counts.failures}. Survivors: ${counts.survivors}.`;
}

/** `name` says where the data came from. */
export function fitView(result: FitResult, name = "Life data"): View {
  const { distribution, ranking, unfitted = [], columns, method, notes } = result;
  const reading = columns && {
    title: "How the file was read",
    columns: ["Column", "Read as"],
    rows: columns.map((column) => [column.name, column.readAs]),
  };
  const key = columns?.some(({ readAs }) => readAs === REPAIR_TIME) ? "repair" : "life";
  const facts = [
    ["For a model", `${key}: ${showLife(result)}`],
    ["Mean life", result.meanLife],
    ["Log-likelihood", result.logLikelihood],
    ["AICc", result.aicc],
    ["Failures", showFailures(result)],
    ["Survivors", result.counts.survivors],
  ] as const;
  const title = `${name}: ${distribution.type} ${ranking ? "fits best" : "fit"}`;
  const reasons = unfitted.map(({ type, reason }) => `For ${type}, ${reason}.`);
  const tables = [ranking && rankingTable(ranking), estimateTable(result), reading];
  return viewOf(title, { method, notes: [...reasons, ...notes] }, facts, tables);
}
