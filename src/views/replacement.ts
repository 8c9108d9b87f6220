import type { ReplacementComparison } from "../maintenance/compare.js";
import type { BestInterval } from "../maintenance/optimise.js";
import type { ReplacementResult } from "../maintenance/replace.js";
import type { ReplacementSweep } from "../maintenance/sweep.js";
import type { ReplacementProblem } from "../model/replacement.js";
import { type Cell, formatCell, inUnit, perUnit, type Table, tableOf, type View, viewOf } from "./view.js";

const WHEN = { age: "at age", block: "every" };

const showInterval = (interval: number): Cell => (interval === Infinity ? "never" : interval);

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

export function replacementView(result: ReplacementResult, problem: ReplacementProblem): View {
  const { interval, nearOptimal, perCycle, curve, simulation } = result;
  const { timeUnit, replacement } = problem;
  const { minor, major, schedule = "age" } = replacement;
  const when = `${WHEN[schedule]} ${formatCell(interval)} ${timeUnit ?? ""}`.trim();
  const facts: [string, Cell | undefined][] = [
    [inUnit("Best interval", timeUnit), showInterval(interval)],
    [
      "Intervals within 1% of the least cost",
      `${formatCell(nearOptimal.from)} to ${formatCell(showInterval(nearOptimal.to))}`,
    ],
    [perUnit("Cost rate", timeUnit), result.costRate],
    [
      "Simulated cost rate",
      simulation &&
        `${formatCell(simulation.costRate)} ± ${simulation.standardError.toPrecision(2)} (${simulation.trials} cycles, seed ${simulation.seed})`,
    ],
    ["Discounted cost", result.discountedCost],
    [perUnit("Cost rate if run to failure", timeUnit), result.runToFailureCostRate],
    ["Saving (%)", 100 * result.saving],
    ["Chance of a major failure in a cycle", major && result.risk],
    [inUnit("Mean cycle length", timeUnit), perCycle.length],
    ["Minor repairs per cycle", minor && perCycle.minorRepairs],
    ["Major repairs per cycle", major?.repairProbability ? perCycle.majorRepairs : undefined],
    ["Replacements after failure per cycle", major && perCycle.failureReplacements],
    ["Planned replacements per cycle", perCycle.plannedReplacements],
  ];
  const costs = tableOf([
    [inUnit("Interval", timeUnit), curve.intervals],
    [perUnit("Cost rate", timeUnit), curve.costRates],
  ]);
  const answer = interval === Infinity ? "run to failure" : `replace ${when}`;
  return viewOf(`${problem.name ?? "Replacement"}: ${answer}`, result, facts, [costs]);
}

export function sweepView(result: ReplacementSweep, { name, timeUnit }: ReplacementProblem): View {
  const { parameter, points } = result;
  const table = bestTable([parameter, points.map(({ value }) => value)], points, timeUnit);
  return viewOf(`${name ?? "Replacement"}: the best interval as ${parameter} varies`, result, [], [table]);
}

/** `names` are those of the first and the second problem. */
export function replacementComparisonView(
  result: ReplacementComparison,
  names: string[],
  timeUnit?: string,
): View {
  const { first, second, sooner, explanation, method, notes } = result;
  const title = `${sooner ? names[sooner === "first" ? 0 : 1] : "Neither"} is replaced sooner`;
  const table = bestTable(["Unit", names], [first, second], timeUnit);
  return viewOf(title, { method, notes: [explanation, ...notes] }, [], [table]);
}
