import type { EquivalenceOptions } from "../design/equivalence/options.js";
import type { EquivalenceResult, RankedComponent } from "../design/equivalence/result.js";
import type { Quoted } from "../model/quoted.js";
import type { Header } from "../model/types.js";
import { type Fact, formatCell, inUnit, type Table, tableOf, timeFact, type View, viewOf } from "./view.js";

const HEADINGS = {
  reliability: ["Reliability", "Unreliability"],
  availability: ["Availability", "Unavailability"],
  mttf: ["MTTF", ""],
} as const;

function describeGoal({ spare, mode = "active", copies = 1 }: Quoted<EquivalenceOptions>): string {
  if (spare === undefined) return "the target";
  const spares = copies > 1 ? `${copies} ${mode} spares` : `${mode === "active" ? "an" : "a"} ${mode} spare`;
  return `${spares} for ${[spare].flat().join(", ")}`;
}

/** The answer in a sentence. */
function verdictOf({ factor, reduce, ranking, baseline, target }: EquivalenceResult, goal: string): string {
  const names = reduce.join(", ");
  if (factor === null && baseline > target) return `The system is better than ${goal} as it is.`;
  if (factor === null) return `No factor for ${ranking ? "any one component" : names} matches ${goal}.`;
  if (factor === 1) return `The system matches ${goal} as it is.`;
  return `${formatCell(factor)} times the hazard of ${names} matches ${goal}.`;
}

/** Why the first of those without a factor has none. */
function reasonNotes({ ranking, reason, reduce }: EquivalenceResult): string[] {
  const missing = ranking
    ? ranking.find(({ factor }) => factor === null)
    : { name: reduce.join(", "), reason };
  return missing?.reason ? [`There is no factor for ${missing.name}: ${missing.reason}.`] : [];
}

function systemsTable(result: EquivalenceResult, heading: string, goal: string): Table {
  const { baseline, target, reachable, complement, measure, reduce } = result;
  return tableOf([
    [
      "System",
      ["as it is", goal === "the target" ? goal : `with ${goal}`, `with no hazard in ${reduce.join(", ")}`],
    ],
    [heading, [baseline, target, reachable]],
    [HEADINGS[measure][1], complement && [complement.baseline, complement.target, complement.reachable]],
  ]);
}

function rankingTable(ranking: readonly RankedComponent[], heading: string, opposite: string): Table {
  const column = (key: "cost" | "shenXie") =>
    key in ranking[0]! ? ranking.map((row) => row[key]!) : undefined;
  return tableOf([
    ["Component", ranking.map(({ name }) => name)],
    ["Factor", ranking.map(({ factor }) => factor)],
    ["Cost", column("cost")],
    [`${heading} at 0`, ranking.map(({ reachable }) => reachable)],
    [`${opposite} at 0`, opposite ? ranking.map(({ complement }) => complement!.reachable) : undefined],
    ["Gain from own spare", column("shenXie")],
  ]);
}

export function equivalenceView(
  result: EquivalenceResult,
  model: Header,
  options: Quoted<EquivalenceOptions>,
): View {
  const { factor, time, ranking, shenXie = {}, method, notes } = result;
  const [measure, opposite] = HEADINGS[result.measure];
  const heading = inUnit(measure, result.measure === "mttf" ? model.timeUnit : undefined);
  const goal = describeGoal(options);
  const facts: Fact[] = [["Answer", verdictOf(result, goal)]];
  if (!ranking) facts.push(["Factor", factor]);
  if (time !== null) facts.push(timeFact(time, model.timeUnit));
  for (const [name, gain] of Object.entries(shenXie)) facts.push([`Shen–Xie gain, ${name}`, gain]);
  const title = `${model.name ?? "System"}: hazard reduction that matches ${goal}`;
  const tables = [ranking && rankingTable(ranking, heading, opposite), systemsTable(result, heading, goal)];
  return viewOf(title, { method, notes: [...reasonNotes(result), ...notes] }, facts, tables);
}
