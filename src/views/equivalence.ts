import type { EquivalenceOptions } from "../design/equivalence/options.js";
import type { EquivalenceResult, RankedComponent } from "../design/equivalence/result.js";
import type { Quoted } from "../model/quoted.js";
import { isTimeless, type Subject } from "./outlook.js";
import { amount, atMoment, listed, percent } from "./phrases.js";
import { each, type Fact, inUnit, type Table, tableOf, type View, viewOf } from "./view.js";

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

function improvementOf(factor: number): string {
  if (factor === 0) return "never fail";
  return `fail ${factor > 0.9 ? percent(1 - factor) : `${amount(1 / factor)} times`} less often`;
}

function answerOf(result: EquivalenceResult, goal: string, model: Subject): string {
  const { factor, reduce, ranking, baseline, target, time } = result;
  const aim = isTimeless(model)
    ? goal
    : `${goal} ${time === null ? "in MTTF" : atMoment(time, model.timeUnit)}`;
  const names = listed(reduce);
  if (factor === null && baseline > target) return `As it is, the system does better than ${aim}.`;
  if (factor === null) return `No improvement of ${ranking ? "any one component" : names} can match ${aim}.`;
  if (factor === 1) return `As it is, the system matches ${aim}.`;
  if (!ranking)
    return `To match ${aim}, ${names} would ${reduce.length > 1 ? "each " : ""}have to ${improvementOf(factor)}.`;
  const first = "cost" in ranking[0]! ? "is the cheapest to improve" : "needs the least improvement";
  return `To match ${aim}, ${names} ${first}: it would have to ${improvementOf(factor)}.`;
}

/** An MTTF of 0.9999999999999998 is 1, and not a probability just short of it. */
const digitsOf = (isProbability: boolean) => (isProbability ? undefined : 12);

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
    [heading, [baseline, target, reachable], heading, digitsOf(measure !== "mttf")],
    [HEADINGS[measure][1], complement && [complement.baseline, complement.target, complement.reachable]],
  ]);
}

function rankingTable(ranking: readonly RankedComponent[], heading: string, opposite: string): Table {
  const column = (key: "cost" | "shenXie") =>
    key in ranking[0]! ? ranking.map((row) => row[key]!) : undefined;
  return tableOf([
    ["Component", each(ranking, "name")],
    ["Factor", each(ranking, "factor")],
    ["Cost", column("cost")],
    [`${heading} if perfect`, each(ranking, "reachable"), `${heading} at 0`, digitsOf(!!opposite)],
    [
      `${opposite} if perfect`,
      opposite ? ranking.map(({ complement }) => complement!.reachable) : undefined,
      `${opposite} at 0`,
    ],
    ["Gain from own spare", column("shenXie")],
  ]);
}

export function equivalenceView(
  result: EquivalenceResult,
  model: Subject,
  options: Quoted<EquivalenceOptions>,
): View {
  const { factor, ranking, shenXie = {}, method, notes } = result;
  const [measure, opposite] = HEADINGS[result.measure];
  const heading = inUnit(measure, result.measure === "mttf" ? model.timeUnit : undefined);
  const goal = describeGoal(options);
  const lead: Fact[] = [["Factor", ranking ? null : factor]];
  const facts = Object.entries(shenXie).map(([name, gain]): Fact => [`Shen–Xie gain, ${name}`, gain]);
  const legend = [
    ...(factor === null ? [] : ["Factor: what the hazard has to be multiplied by."]),
    ...(ranking ? [`${measure} if perfect: the system's, if the component never failed.`] : []),
  ];
  const title = `${model.name ?? "System"}: hazard reduction that matches ${goal}`;
  const tables = [ranking && rankingTable(ranking, heading, opposite), systemsTable(result, heading, goal)];
  const answer = answerOf(result, goal, model);
  return viewOf(
    { title, answer, lead, facts, tables, legend },
    { method, notes: [...reasonNotes(result), ...notes] },
  );
}
