import type { CutSetResult, QualitativeCutSets } from "../analysis/cutsets.js";
import { listSome } from "../model/suggest.js";
import type { SystemModel } from "../model/types.js";
import { momentFacts } from "./importance.js";
import { type Fact, type Table, type View, viewOf } from "./view.js";

const MAX_NAMED_SINGLE_POINTS = 20;

type Result = CutSetResult | QualitativeCutSets;

function setsTable({ count, top, failureProbability }: Result): Table {
  const hasData = failureProbability !== null;
  const first = hasData ? "most probable" : "smallest";
  return {
    title: top.length < count ? `The ${top.length} ${first} cut sets` : `All cut sets, the ${first} first`,
    columns: [...(hasData ? ["Probability", "Share"] : []), "Order", "Cut set"],
    rows: top.map(({ components, probability, share }) => [
      ...(hasData ? [probability, share] : []),
      components.length,
      components.join(", "),
    ]),
  };
}

export function cutSetView(result: Result, model: SystemModel): View {
  const { count, byOrder, top, singlePoints, moduleSets } = result;
  const orders: Table = {
    title: "Cut sets by order",
    columns: ["Order", "Cut sets"],
    rows: Object.entries(byOrder).map(([order, each]) => [Number(order), each]),
  };
  const facts: Fact[] = [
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
  return viewOf(`${model.name ?? "System"}: minimal cut sets`, result, facts, tables);
}
