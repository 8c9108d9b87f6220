import type { ImportanceMeasure, ImportanceResult } from "../analysis/importance/importance.js";
import type { ResultAtTime } from "../analysis/parts/time.js";
import { append } from "../collections/maps.js";
import type { SystemModel } from "../model/types.js";
import { roundToDigits } from "../numerics/rounding.js";
import { formatNumber } from "./cell.js";
import { proportionOf } from "./estimates.js";
import { isTimeless } from "./outlook.js";
import { amount, atMoment, listed, percent } from "./phrases.js";
import { type Fact, inUnit, type View, viewOf } from "./view.js";

const MEASURES: Record<ImportanceMeasure, [heading: string, meaning: string]> = {
  birnbaum: ["Birnbaum", "the chance that the system stands or falls with the part"],
  structural: ["Structural", "the same if every part were as likely to fail as to work, whatever its data"],
  criticality: ["Criticality", "the share of the system's risk that would go if the part never failed"],
  improvementPotential: ["Improvement", "how much of the system's risk would go if the part never failed"],
  fussellVesely: ["Fussell-Vesely", "the share of the risk in which a cut set with the part has failed"],
  riskAchievementWorth: ["RAW", "risk achievement worth, how many times the risk grows if the part fails"],
  riskReductionWorth: ["RRW", "risk reduction worth, how many times the risk shrinks if it never fails"],
};
const KEYS = /* @__PURE__ */ Object.keys(MEASURES) as ImportanceMeasure[];

const DIGITS = { shown: 3, ofFactor: 4, compared: 12 };
const MAX_NAMED = 8;
const SHARED_ROW = "Parts with equal figures share a row, which holds for each one. CSV has a row for each.";

const failureLabel = ({ basis }: ResultAtTime) =>
  basis === "availability" ? "Unavailability" : "Unreliability";

/** " at 1000 h", or nothing where time plays no part. */
export const whenOf = ({ time }: ResultAtTime, model: SystemModel) =>
  isTimeless(model) ? "" : ` ${atMoment(time, model.timeUnit)}`;

/** When a result holds, and the system's probability of failure then. */
export function momentFacts(result: ResultAtTime, model: SystemModel): Fact[] {
  const { time, failureProbability, standardError } = result;
  const when: Fact = time === Infinity ? ["Time", "long run"] : [inUnit("Time", model.timeUnit), time];
  return [
    ...(isTimeless(model) ? [] : [when]),
    [failureLabel(result), proportionOf(failureProbability, standardError)],
  ];
}

/** The names in groups, by a key, in the order of their first members. */
function groupsOf(names: readonly string[], keyOf: (name: string) => string): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const name of names) append(groups, keyOf(name), name);
  return groups;
}

/** What the copies pump.1 and pump.2, or train.1.pump and train.2.pump, are copies of. */
const originalOf = (name: string) => name.replace(/\.\d+(?=\.|$)/g, "");

const compared = (figure: number | null) => figure && roundToDigits(figure, DIGITS.compared);
const shown = (figure: number | null) =>
  figure && Number(formatNumber(compared(figure)!, figure > 1 ? DIGITS.ofFactor : DIGITS.shown));

/** All the `copies` of one original are named as "pump ×3". */
function labelOf(names: readonly string[], copies: Map<string, string[]>, most?: number): string {
  const labels = [...groupsOf(names, originalOf)].flatMap(([original, some]) =>
    some.length > 1 && some.length === copies.get(original)!.length ? `${original} ×${some.length}` : some,
  );
  return listed(labels, most);
}

function answerOf(result: ImportanceResult, copies: Map<string, string[]>, when: string): string {
  const { components, ranking, rankedBy } = result;
  const [heading] = MEASURES[rankedBy];
  const most = compared(components[ranking[0]!]?.[rankedBy] ?? null);
  if (most === null) return `The parts cannot be ranked by ${heading}${when}; the notes say why.`;
  const leaders = ranking.filter((name) => compared(components[name]![rankedBy]) === most);
  const [which, is, each] =
    leaders.length > 1 ? ["parts that matter", "are", "each "] : ["part that matters", "is", ""];
  const worth =
    rankedBy === "criticality"
      ? `${each}behind ${percent(most)} of the ${failureLabel(result).toLowerCase()}`
      : `by ${heading}, ${each}with ${most === Infinity ? "an infinite value" : amount(most)}`;
  return `The ${which} most${when} ${is} ${labelOf(leaders, copies)}, ${worth}.`;
}

export function importanceView(result: ImportanceResult, model: SystemModel): View {
  const { components, ranking, rankedBy } = result;
  const figuresOf = (name: string) =>
    (["failureProbability", ...KEYS] as const).map((key) => components[name]![key]);
  const copies = groupsOf(ranking, originalOf);
  const alike = [...groupsOf(ranking, (name) => figuresOf(name).map(compared).join()).values()];
  const rows = alike.map((names) => [labelOf(names, copies, MAX_NAMED), ...figuresOf(names[0]!).map(shown)]);
  const everyRow = ranking.map((name) => [name, ...figuresOf(name)]);
  const headings = KEYS.map((key) => MEASURES[key][0]);
  const csv = { columns: ["Part", failureLabel(result), ...headings], rows: everyRow };
  const tables = [{ columns: ["Part", "Probability", ...headings], rows, csv }];
  const given = KEYS.filter((key) => ranking.some((name) => components[name]![key] !== null));
  const legend = [
    `Probability: that the part ${result.basis === "availability" ? "is down" : "has failed"}.`,
    ...given.map((key) => `${MEASURES[key].join(": ")}.`),
    ...(rows.length < ranking.length ? [SHARED_ROW] : []),
  ];
  const title = `${model.name ?? "System"}: importance of the parts`;
  const answer = answerOf(result, copies, whenOf(result, model));
  const lead: Fact[] = [...momentFacts(result, model), ["Ranked by", MEASURES[rankedBy][0]]];
  return viewOf({ title, answer, lead, tables, legend }, result);
}
