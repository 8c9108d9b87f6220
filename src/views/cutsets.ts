import type { CutSetResult, QualitativeCutSets } from "../analysis/cutsets.js";
import { listSome } from "../model/suggest.js";
import type { SystemModel } from "../model/types.js";
import { momentFacts, whenOf } from "./importance.js";
import { amount, chance, listed } from "./phrases.js";
import { type Fact, rough, type Table, tableOf, type View, viewOf } from "./view.js";

const MAX_NAMED_SINGLE_POINTS = 20;

type Result = CutSetResult | QualitativeCutSets;

function setsTable({ count, top, failureProbability }: Result): Table {
  const hasData = failureProbability !== null;
  const first = hasData ? "most probable" : "smallest";
  const chanceColumn = (heading: string, key: "probability" | "share") =>
    rough([heading, hasData ? top.map((set) => set[key]) : undefined]);
  return tableOf(
    [
      chanceColumn("Probability", "probability"),
      chanceColumn("Share", "share"),
      ["Order", top.map(({ components }) => components.length)],
      ["Cut set", top.map(({ components }) => components.join(", "))],
    ],
    top.length < count ? `The ${top.length} ${first} cut sets` : `All cut sets, the ${first} first`,
  );
}

function answerOf(result: Result, model: SystemModel): string {
  const { count, top } = result;
  const counted = `The system has ${count === 1 ? "one minimal cut set" : `${amount(count)} minimal cut sets`}`;
  if (!top[0]?.components.length) return `${counted}.`;
  const { components, probability } = top[0];
  const set = `the failure of ${listed(components, 5)}`;
  if (result.failureProbability === null)
    return `${counted}${count > 1 ? ", and none is smaller than" : ":"} ${set}.`;
  const which = count > 1 ? ", and none is more probable than" : ":";
  return `${counted}${which} ${set}, with a chance of ${chance(probability!)}${whenOf(result, model)}.`;
}

export function cutSetView(result: Result, model: SystemModel): View {
  const { count, byOrder, top, singlePoints, moduleSets } = result;
  const orders: Table = {
    title: "Cut sets by order",
    columns: ["Order", "Cut sets"],
    rows: Object.entries(byOrder).map(([order, each]) => [Number(order), each]),
  };
  const lead: Fact[] = [
    ["Minimal cut sets", count],
    ["Single points of failure", listSome(singlePoints, MAX_NAMED_SINGLE_POINTS) || "none"],
    ...(result.failureProbability === null ? [] : momentFacts(result, model)),
  ];
  const inModules: Table | undefined = moduleSets && {
    title: "The smallest sets of units that can fail each module",
    columns: ["Module", "Order", "Units"],
    rows: Object.entries(moduleSets).flatMap(([name, sets]) =>
      sets.map((set) => [name, set.length, set.join(", ")]),
    ),
  };
  const tables = [top.length > 0 && setsTable(result), inModules, orders];
  const title = `${model.name ?? "System"}: minimal cut sets`;
  return viewOf({ title, answer: answerOf(result, model), lead, tables }, result);
}
