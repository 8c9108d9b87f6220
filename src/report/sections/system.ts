// The sections on a system model. They share the results that more than one of them needs.

import { cutsets } from "../../analysis/cutsets.js";
import {
  type ImportanceResult,
  importance,
  LEFT_OUT_ON_REQUEST,
} from "../../analysis/importance/importance.js";
import { namesOf } from "../../analysis/parts/names.js";
import { DYNAMIC_TREES, STATIC_BLOCKS, supports } from "../../behaviour/support.js";
import { once } from "../../collections/remembering.js";
import { ConvergenceError, LimitError } from "../../errors.js";
import { compileStructure } from "../../exact/structure.js";
import { isInService } from "../../model/plant.js";
import {
  childrenOf,
  descriptionOf,
  isCoherent,
  isDependentGroup,
  isDynamicTree,
  kindName,
  nodesUnder,
  phasesOf,
  type System,
} from "../../model/system.js";
import { lastOf } from "../../model/time-grid.js";
import { hoursIn } from "../../model/time-units.js";
import type { SystemModel } from "../../model/types.js";
import { resolveModel } from "../../parameters/resolve.js";
import { cutSetView } from "../../views/cutsets.js";
import { importanceView } from "../../views/importance.js";
import { formatCell } from "../../views/view.js";
import { diagramOf } from "../diagram/diagram.js";
import type { Criticalities } from "../diagram/outline.js";
import type { DiagramView } from "../diagram/spot.js";
import { type Bars, barsOf, leftOut, MAX_BARS, type Section, sectionOf } from "../section.js";
import { type CurveOptions, curvesSection } from "./curves.js";
import { inputsSection } from "./inputs.js";
import { SAFETY_TITLE, safetySection } from "./safety.js";
import { uncertaintySections } from "./uncertainty.js";

/** Of components whose inputs are listed. */
const MAX_LISTED = 2000;
const MAX_UNITS_FOR_FUSSELL_VESELY = 100;
const NO_FUSSELL_VESELY =
  "Fussell-Vesely is left out, as it can be slow for a model of this size. Run `bathtub importance` to get it.";

/** With only these, a system of fixed probabilities is the same at all times. */
const REPORT_WITHOUT_TIME = {
  name: "a report without times",
  supports: [...STATIC_BLOCKS, ...DYNAMIC_TREES],
} as const;

/** The result, or why the method has none for this model. */
export function orReason<Result extends object>(work: () => Result): Result | string {
  try {
    return work();
  } catch (error) {
    if (error instanceof LimitError || error instanceof ConvergenceError) return error.message;
    throw error;
  }
}

const hasRankedGroups = (system: System) => system.nodes.some(isDependentGroup) && !isDynamicTree(system);

function criticalitiesOf(system: System, { components }: ImportanceResult): Criticalities {
  const parts = hasRankedGroups(system) ? compileStructure(system.root).parts : system.units;
  const values = new Float64Array(system.nodes.length);
  for (const [i, name] of namesOf(parts).entries()) {
    const { criticality } = components[name]!;
    if (criticality === null) return undefined;
    for (const { id } of nodesUnder(parts[i]!)) values[id] = Math.max(values[id]!, criticality);
  }
  for (const node of system.nodes) {
    for (const { id } of childrenOf(node)) values[node.id] = Math.max(values[node.id]!, values[id]!);
  }
  return values;
}

function describeShading({ time }: ImportanceResult, system: System): string {
  const { model } = system;
  const when =
    time === Infinity ? "in the long run" : `at time ${formatCell(time)} ${model.timeUnit ?? ""}`.trim();
  const groups = hasRankedGroups(system) ? " The members of a group have the shade of the group." : "";
  return `Criticality is the share of the system's risk of failure that a perfect part would remove, ${when}.${groups}`;
}

function rankingBars(result: ImportanceResult, measure: "criticality" | "birnbaum", label: string): Bars[] {
  const bars = result.ranking
    .map((name) => [name, result.components[name]![measure]] as const)
    .filter((bar): bar is [string, number] => bar[1] !== null)
    .sort((a, b) => b[1] - a[1]);
  const title = bars.length > MAX_BARS ? `${label}, the highest ${MAX_BARS}` : label;
  return barsOf(title, label, bars);
}

export class SystemStudy {
  readonly system: System;
  /** With its figures as plain numbers. */
  readonly model: SystemModel;
  /** Whether it has fixed probabilities only, so that nothing varies with time. */
  readonly timeless: boolean;
  /** Without Fussell-Vesely, which can take far longer than the rest. In a dynamic fault tree, it is the rest that does. */
  readonly ranking = once(() => this.ranked(!this.isLarge && isDynamicTree(this.system)));

  /** Parts are ranked at `time`, or else when `importance` chooses to. */
  constructor(
    private readonly written: SystemModel,
    private readonly options: CurveOptions,
    private readonly time?: number,
  ) {
    this.system = resolveModel(written);
    this.model = this.system.model;
    this.timeless =
      this.system.units.every(({ component }) => component.life.timeless) &&
      supports(REPORT_WITHOUT_TIME, this.system);
  }

  private get moment() {
    return { time: this.time, backend: this.options.backend };
  }

  private get isLarge() {
    return this.system.units.length > MAX_UNITS_FOR_FUSSELL_VESELY;
  }

  private ranked(fussellVesely: boolean) {
    return orReason(() => importance(this.model, { ...this.moment, fussellVesely }));
  }

  /** The criticalities and what they are of, or why there are none. */
  shading(): { shading: string; criticalities?: Criticalities } {
    const without = (reason: string) => ({ shading: `The boxes are not shaded by importance${reason}.` });
    const ranking = this.ranking();
    if (typeof ranking === "string") return without(`: ${ranking}`);
    if (isDynamicTree(this.system) && namesOf(this.system.units).some((name) => !ranking.components[name]))
      return without(", as some units are ranked only together");
    const criticalities = criticalitiesOf(this.system, ranking);
    if (criticalities) return { shading: describeShading(ranking, this.system), criticalities };
    return without(", as the system has no chance of failure at that time");
  }

  diagram(view?: DiagramView): Section {
    const options = { view, system: this.system, onPage: true, ...this.shading() };
    return sectionOf("", { figures: [diagramOf(this.written, options)] });
  }

  curves(): Section {
    return curvesSection(this.model, this.options, this.timeless);
  }

  uncertainty(): Iterable<Section> {
    return uncertaintySections(
      this.written,
      { missionTime: this.model.missionTime, timeless: this.timeless },
      this.options,
    );
  }

  /** For a model with proof tests. Its mission ends at the last time that was asked for, if any was. */
  *safety(): Generator<Section> {
    if (phasesOf(this.system) || !this.system.units.some(({ component }) => component.tests)) return;
    const { times, ...options } = this.options;
    const time = times ? lastOf(times) : this.model.missionTime;
    const { timeUnit = "h" } = this.model;
    if (!time)
      yield leftOut(SAFETY_TITLE, "the PFD is a mean over the mission, so give a `missionTime` above 0");
    else if (!hoursIn(timeUnit))
      yield leftOut(SAFETY_TITLE, "the PFH is for each hour, so `timeUnit` must be a unit of time");
    else {
      const section = orReason(() => safetySection(this.model, { ...options, time }));
      yield typeof section === "string" ? leftOut(SAFETY_TITLE, section) : section;
    }
  }

  /** Where the diagram does not show them: in a model with upkeep, costs, parameters or descriptions. */
  *inputs(): Generator<Section> {
    const isDescribed = this.system.nodes.some((node) => descriptionOf(node, this.system));
    if (!isDescribed && !this.written.parameters && !isInService(this.system) && !this.system.repairable)
      return;
    yield Object.keys(this.model.components).length > MAX_LISTED
      ? leftOut("Inputs", `there are more than ${MAX_LISTED} components`)
      : inputsSection(this.written);
  }

  importance(): Section {
    const title = "Importance of the parts";
    const result = this.isLarge || isDynamicTree(this.system) ? this.ranking() : this.ranked(true);
    if (typeof result === "string") return leftOut(title, result);
    const figures = [
      ...rankingBars(result, "criticality", "Criticality"),
      ...rankingBars(result, "birnbaum", "Birnbaum importance"),
    ];
    const notes = result.notes.map((note) => (note === LEFT_OUT_ON_REQUEST ? NO_FUSSELL_VESELY : note));
    return sectionOf(title, { ...importanceView(result, this.model), notes, figures }, "All measures");
  }

  cutSets(): Section {
    const title = "Minimal cut sets";
    const incoherent = this.system.nodes.find((node) => !isCoherent(node));
    if (incoherent)
      return leftOut(title, `a system with \`${kindName(incoherent)}\` has no minimal cut sets`);
    const result = orReason(() => cutsets(this.model, this.moment));
    return typeof result === "string"
      ? leftOut(title, result)
      : sectionOf(title, cutSetView(result, this.model));
  }
}
