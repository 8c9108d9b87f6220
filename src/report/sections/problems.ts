// The sections on inputs other than a system model or life data.

import { allocate } from "../../design/allocation/allocate.js";
import { checkInput } from "../../formats/parse-model.js";
import type { BackendOption } from "../../kernels/backend.js";
import { replace } from "../../maintenance/replace.js";
import type { AllocationProblem } from "../../model/allocation.js";
import { resolveChain } from "../../model/chain.js";
import type { ChainModel } from "../../model/chain-types.js";
import type { ReplacementProblem } from "../../model/replacement.js";
import { lastOf } from "../../model/time-grid.js";
import { allocationView } from "../../views/allocation.js";
import { replacementView } from "../../views/replacement.js";
import { inUnit, perUnit } from "../../views/view.js";
import { stateDiagram } from "../diagram/states.js";
import { barsOf, chartOf, type Section, sectionOf, type Trace } from "../section.js";
import { type CurveOptions, curvesSection } from "./curves.js";
import { orReason, SystemStudy } from "./system.js";
import { uncertaintySections } from "./uncertainty.js";

const COST_POINTS = 120;
/** The cost rate has no bound as the interval nears 0. It is plotted up to this multiple of the least. */
const COST_RANGE = 3;

export function* chainSections(written: ChainModel, options: CurveOptions): Generator<Section> {
  const input = checkInput(written);
  yield sectionOf("", { figures: [stateDiagram(resolveChain(input))] });
  yield curvesSection(input, options);
  yield* uncertaintySections(written, {}, options);
}

export function replacementSection(problem: ReplacementProblem, { times, backend }: CurveOptions): Section {
  const result = replace(problem, { times, backend });
  const { interval, costRate, runToFailureCostRate: unplanned } = result;
  const last = lastOf(result.curve.intervals);
  const grid = Array.from({ length: COST_POINTS }, (_, i) => (last * (i + 1)) / COST_POINTS);
  const { intervals, costRates } = replace(problem, { times: grid, backend }).curve;
  const least = Math.min(...costRates);
  const ceiling = Math.max(COST_RANGE * least, unplanned < 3 * COST_RANGE * least ? 1.25 * unplanned : 0);
  const traces: Trace[] = [
    { mark: "line", x: intervals, y: costRates.map((rate) => (rate <= ceiling ? rate : null)) },
  ];
  if (unplanned <= ceiling)
    traces.push({
      mark: "reference",
      name: "Run to failure",
      x: [grid[0]!, last],
      y: [unplanned, unplanned],
    });
  if (interval <= last) traces.push({ mark: "dots", name: "Best interval", x: [interval], y: [costRate] });
  const x = { label: inUnit("Interval", problem.timeUnit), including: [0] };
  const y = { label: perUnit("Cost rate", problem.timeUnit), including: [0] };
  const chart = chartOf("Cost of each replacement interval", x, y, traces);
  const view = replacementView(result, problem);
  return sectionOf("When to replace", { ...view, figures: [chart] }, "The cost curve");
}

export function* allocationSections(
  problem: AllocationProblem,
  { backend }: BackendOption,
): Generator<Section> {
  const result = allocate(problem, { backend });
  const bars = result.design.map(({ name, unreliability }) => [name, unreliability] as const);
  bars.sort((a, b) => b[1] - a[1]);
  const figures = barsOf("The weakest subsystems", "Unreliability", bars);
  const view = allocationView(result, problem);
  yield sectionOf("Allocation", { ...view, figures }, "The design");
  const diagram = orReason(() =>
    new SystemStudy(result.model, { backend }, result.model.missionTime).diagram(),
  );
  if (typeof diagram !== "string") yield diagram;
}
