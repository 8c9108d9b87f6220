import type { ReplacementComparison } from "../maintenance/compare.js";
import type { BestInterval } from "../maintenance/optimise.js";
import type { ReplacementResult } from "../maintenance/replace.js";
import type { ReplacementSweep } from "../maintenance/sweep.js";
import type { ReplacementProblem } from "../model/replacement.js";
import { estimateOf } from "./estimates.js";
import { amount, inCalendar, inFull, listed, percent } from "./phrases.js";
import { type Cell, formatCell, inUnit, perUnit, type Table, tableOf, type View, viewOf } from "./view.js";

/** The most rows of a cost curve that nobody asked for. */
const SHORT_CURVE = 12;
const WHEN = { age: "at age", block: "every" };

const showInterval = (interval: number): Cell => (interval === Infinity ? "never" : interval);

const showBest = (interval: number, timeUnit?: string) =>
  interval === Infinity ? "infinite" : amount(interval, timeUnit);

function bestTable(key: readonly [string, Cell[]], bests: readonly BestInterval[], timeUnit?: string): Table {
  const ifAny = (cells: Cell[]) => (cells.some(Boolean) ? cells : undefined);
  return tableOf([
    key,
    [inUnit("Interval", timeUnit), bests.map(({ interval }) => showInterval(interval))],
    [perUnit("Cost rate", timeUnit), bests.map(({ costRate }) => costRate)],
    ["Discounted cost", ifAny(bests.map(({ discountedCost }) => discountedCost ?? null))],
    ["Saving (%)", bests.map(({ saving }) => 100 * saving)],
    ["Risk", ifAny(bests.map(({ risk }) => risk))],
  ]);
}

function answerOf(
  { interval, saving, capped }: BestInterval,
  { replacement, timeUnit }: ReplacementProblem,
): string {
  if (interval === Infinity) return "Run the unit to failure: no planned replacement lowers the cost.";
  // A rounded interval could break the cap.
  const when = capped
    ? inFull(interval, timeUnit)
    : amount(interval, timeUnit) + inCalendar(interval, timeUnit);
  const gain =
    saving === 1
      ? "running it to failure has no bound on its cost"
      : `that costs ${percent(Math.abs(saving))} ${saving < 0 ? "more" : "less"} than running it to failure`;
  return `${capped ? "To keep within the cap on the risk, replace" : "Replace"} the unit ${WHEN[replacement.schedule ?? "age"]} ${when}: ${gain}.`;
}

export function replacementView(
  result: ReplacementResult,
  problem: ReplacementProblem,
  wholeCurve = true,
): View {
  const { interval, nearOptimal, perCycle, curve, simulation } = result;
  const { timeUnit, replacement } = problem;
  const { minor, major, schedule = "age" } = replacement;
  const when = `${WHEN[schedule]} ${inFull(interval, timeUnit)}`;
  const ifPlanned = (cell: Cell | undefined) => (interval === Infinity ? undefined : cell);
  const lead = [
    [inUnit("Best interval", timeUnit), showInterval(interval)],
    [
      "Intervals within 1% of the least cost",
      ifPlanned(`${formatCell(nearOptimal.from)} to ${formatCell(showInterval(nearOptimal.to))}`),
    ],
    [perUnit("Cost rate", timeUnit), result.costRate],
    [perUnit("Cost rate if run to failure", timeUnit), ifPlanned(result.runToFailureCostRate)],
    ["Saving (%)", ifPlanned(100 * result.saving)],
  ] as const;
  // Under an age schedule without repairs, they are the chance of a failure over again.
  const failuresDiffer = major && (schedule === "block" || major.repairProbability);
  const facts: [string, Cell | undefined][] = [
    ["Simulated cost rate", estimateOf(simulation?.costRate, simulation?.standardError)],
    ["Simulated cycles", simulation && `${simulation.trials}, with seed ${simulation.seed}`],
    ["Discounted cost", result.discountedCost],
    ["Chance of a major failure in a cycle", major && ifPlanned(result.risk)],
    [inUnit("Mean cycle length", timeUnit), perCycle.length],
    ["Minor repairs per cycle", minor && perCycle.minorRepairs],
    ["Major repairs per cycle", major?.repairProbability ? perCycle.majorRepairs : undefined],
    ["Replacements after failure per cycle", failuresDiffer ? perCycle.failureReplacements : undefined],
    ["Planned replacements per cycle", ifPlanned(perCycle.plannedReplacements)],
  ];
  const costs = tableOf([
    [inUnit("Interval", timeUnit), curve.intervals],
    [perUnit("Cost rate", timeUnit), curve.costRates],
  ]);
  const step = wholeCurve ? 1 : Math.ceil(costs.rows.length / SHORT_CURVE);
  const tables = [{ ...costs, rows: costs.rows.filter((_, i) => (i + 1) % step === 0) }];
  const title = `${problem.name ?? "Replacement"}: ${interval === Infinity ? "run to failure" : `replace ${when}`}`;
  return viewOf({ title, answer: answerOf(result, problem), lead, facts, tables }, result);
}

export function replacementSweepView(result: ReplacementSweep, { name, timeUnit }: ReplacementProblem): View {
  const { parameter, points } = result;
  const table = bestTable([parameter, points.map(({ value }) => value)], points, timeUnit);
  const ends = [...new Set([points[0]!, points.at(-1)!])].map(
    ({ value, interval }) => `${showBest(interval, timeUnit)} where ${parameter} is ${formatCell(value)}`,
  );
  const title = `${name ?? "Replacement"}: the best interval as ${parameter} varies`;
  return viewOf({ title, answer: `The best interval is ${listed(ends)}.`, tables: [table] }, result);
}

/** `names` are those of the first and the second problem. */
export function replacementComparisonView(
  result: ReplacementComparison,
  names: string[],
  timeUnit?: string,
): View {
  const { first, second, sooner, explanation, method, notes } = result;
  const intervals = [first, second].map(
    ({ interval }, i) => `${showBest(interval, timeUnit)} for ${names[i]}`,
  );
  const verdict = `${sooner ? names[sooner === "first" ? 0 : 1] : "Neither"} is replaced sooner`;
  const answer = `${verdict}: the best interval is ${listed(intervals)}.`;
  const tables = [bestTable(["Unit", names], [first, second], timeUnit)];
  return viewOf(
    { title: "Replacement of two units", answer, tables },
    { method, notes: [explanation, ...notes] },
  );
}
