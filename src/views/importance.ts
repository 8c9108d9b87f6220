import type { ImportanceMeasure, ImportanceResult } from "../analysis/importance/importance.js";
import type { ResultAtTime } from "../analysis/parts/time.js";
import type { SystemModel } from "../model/types.js";
import { type Fact, timeFact, type View, viewOf } from "./view.js";

const HEADINGS: Record<ImportanceMeasure, string> = {
  birnbaum: "Birnbaum",
  structural: "Structural",
  criticality: "Criticality",
  improvementPotential: "Improvement",
  fussellVesely: "Fussell-Vesely",
  riskAchievementWorth: "RAW",
  riskReductionWorth: "RRW",
};

const failureLabel = ({ basis }: ResultAtTime) =>
  basis === "availability" ? "Unavailability" : "Unreliability";

/** When a result holds, and the system's probability of failure then. */
export function momentFacts(result: ResultAtTime, { timeUnit }: SystemModel): Fact[] {
  const facts: Fact[] = [timeFact(result.time, timeUnit), [failureLabel(result), result.failureProbability]];
  return result.standardError === undefined ? facts : [...facts, ["Standard error", result.standardError]];
}

export function importanceView(result: ImportanceResult, model: SystemModel): View {
  const { components, ranking, rankedBy } = result;
  const measures = Object.keys(HEADINGS) as ImportanceMeasure[];
  const rows = ranking.map((name) => {
    const part = components[name]!;
    return [name, part.failureProbability, ...measures.map((measure) => part[measure])];
  });
  const facts: Fact[] = [...momentFacts(result, model), ["Ranked by", HEADINGS[rankedBy]]];
  const table = { columns: ["Part", failureLabel(result), ...Object.values(HEADINGS)], rows };
  return viewOf(`${model.name ?? "System"}: importance of the parts`, result, facts, [table]);
}
