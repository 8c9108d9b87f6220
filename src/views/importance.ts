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
  improvementPotential: [
    "Improvement",
    "the amount of the system's risk that would go if the part never failed",
  ],
  fussellVesely: [
    "Fussell-Vesely",
    "the share of the system's risk in which a cut set with the part has failed",
  ],
  riskAchievementWorth: [
    "RAW",
    "risk achievement worth, the factor by which the risk rises with the part failed",
  ],
  riskReductionWorth: [
    "RRW",
    "risk reduction worth, the factor by which the risk falls if the part never fails",
  ],
};
const KEYS = /* @__PURE__ */ Object.keys(MEASURES) as ImportanceMeasure[];

const DIGITS = { shown: 3, ofFactor: 4, compared: 12 };
const MAX_NAMES_IN_ROW = 8;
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

export function importanceView(result: ImportanceResult, model: SystemModel): View {
  const { components, ranking, rankedBy } = result;
  const figuresOf = (name: string) =>
    (["failureProbability", ...KEYS] as const).map((key) => components[name]![key]);
  const compared = (figure: number | null) => figure && roundToDigits(figure, DIGITS.compared);
  const copies = groupsOf(ranking, originalOf);
  const labelOf = (names: readonly string[], most: number) => {
    const labels = [...groupsOf(names, originalOf)].flatMap(([original, some]) =>
      some.length > 1 && some.length === copies.get(original)!.length ? `${original} ×${some.length}` : some,
    );
    return listed(labels, most);
  };
  const rows = Array.from(
    groupsOf(ranking, (name) => figuresOf(name).map(compared).map(String).join()).values(),
    (names) => [
      labelOf(names, MAX_NAMES_IN_ROW),
      ...figuresOf(names[0]!).map(
        (figure) =>
          figure && Number(formatNumber(compared(figure)!, figure > 1 ? DIGITS.ofFactor : DIGITS.shown)),
      ),
    ],
  );
  const headings = KEYS.map((key) => MEASURES[key][0]);
  const csv = {
    columns: ["Part", failureLabel(result), ...headings],
    rows: ranking.map((name) => [name, ...figuresOf(name)]),
  };
  const legend = [
    `Probability: that the part ${result.basis === "availability" ? "is down" : "has failed"}.`,
    ...KEYS.filter((key) => ranking.some((name) => components[name]![key] !== null)).map(
      (key) => `${MEASURES[key].join(": ")}.`,
    ),
    ...(rows.length < ranking.length ? [SHARED_ROW] : []),
  ];

  const [heading] = MEASURES[rankedBy];
  const most = compared(components[ranking[0]!]?.[rankedBy] ?? null);
  const leaders = ranking.filter((name) => compared(components[name]![rankedBy]) === most);
  const each = leaders.length > 1 ? "each " : "";
  const worth =
    rankedBy === "criticality"
      ? `${each}behind ${percent(most ?? 0)} of the ${failureLabel(result).toLowerCase()}`
      : `by ${heading}, ${each}with ${most === Infinity ? "an infinite value" : amount(most ?? 0)}`;
  const answer =
    most === null
      ? `The parts cannot be ranked by ${heading}${whenOf(result, model)}; the notes say why.`
      : `The ${each ? "parts that matter" : "part that matters"} most${whenOf(result, model)} ${each ? "are" : "is"} ${labelOf(leaders, 3)}, ${worth}.`;
  const lead: Fact[] = [...momentFacts(result, model), ["Ranked by", heading]];
  const tables = [{ columns: ["Part", "Probability", ...headings], rows, csv }];
  return viewOf(
    { title: `${model.name ?? "System"}: importance of the parts`, answer, lead, tables, legend },
    result,
  );
}
