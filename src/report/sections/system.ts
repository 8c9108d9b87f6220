// The sections on a system model. They share the results that more than one of them needs.

import { cutSetsOf } from "../../analysis/cutsets.js";
import {
  type ImportanceResult,
  importanceOf,
  LEFT_OUT_ON_REQUEST,
} from "../../analysis/importance/importance.js";
import { namesOf } from "../../analysis/parts/names.js";
import { DYNAMIC_TREES, STATIC_BLOCKS, supports } from "../../behaviour/support.js";
import { once } from "../../collections/remembering.js";
import { ConvergenceError, LimitError } from "../../errors.js";
import { compileStructure } from "../../exact/structure.js";
import {
  childrenOf,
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
import { formatCell, type Table } from "../../views/view.js";
import { diagramOf } from "../diagram/diagram.js";
import type { Criticalities } from "../diagram/outline.js";
import type { DiagramView } from "../diagram/spot.js";
import { type Bars, barsOf, leftOut, type Section, sectionOf } from "../section.js";
import { causesSections } from "./causes.js";
import { type CurveOptions, curvesSection, tabulate } from "./curves.js";
import { SAFETY_TITLE, safetySection } from "./safety.js";
import { uncertaintySections } from "./uncertainty.js";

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

const hasRankedGroups = (system: System) =>
  system.nodes.some(isDependentGroup) && !isDynamicTree(system) && !phasesOf(system);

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

/** From the rows of the table, in which like units are one. */
function rankingBars({ columns, rows }: Table, heading: string, label = heading): Bars[] {
  const bars = rows
    .map((row) => [row[0], row[columns.indexOf(heading)]])
    .filter((bar): bar is [string, number] => typeof bar[1] === "number")
    .sort((a, b) => b[1] - a[1]);
  return barsOf(label, label, bars);
}

export class SystemStudy {
  readonly system: System;
  /** With its figures as plain numbers. */
  readonly model: SystemModel;
  /** Whether it has fixed probabilities only, so that nothing varies with time. */
  readonly timeless: boolean;
  private readonly tabulated = once(() => tabulate(this.model, this.options, this.timeless));
  /** The system of `model`. The ranking and the cut sets share it, and so share what they simulate. */
  private readonly plain = once(() => resolveModel(this.model));
  private ranked: ImportanceResult | string | undefined;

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

  private rank(time: number | undefined, fussellVesely: boolean, system = this.plain) {
    return orReason(() => importanceOf(system(), { time, fussellVesely, backend: this.options.backend }));
  }

  /** The last ranking that was made, or else one without Fussell-Vesely, which can take far longer than the rest. */
  ranking(): ImportanceResult | string {
    this.ranked ??= this.rank(this.time, false);
    return this.ranked;
  }

  /** The criticalities and what they are of, or why there are none. */
  shading(): { shading: string; criticalities?: Criticalities } {
    const without = (reason: string) => ({ shading: `The boxes are not shaded by importance${reason}.` });
    const ranking = this.ranking();
    if (typeof ranking === "string") return without(`: ${ranking}`);
    const isRankedInParts = isDynamicTree(this.system) || phasesOf(this.system);
    if (isRankedInParts && namesOf(this.system.units).some((name) => !ranking.components[name]))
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
    return curvesSection(this.model, this.options, this.tabulated(), this.timeless);
  }

  causes(): Iterable<Section> {
    const rankInLongRun = () => {
      const { missionTime, ...endless } = this.model;
      return (this.time ?? missionTime) === undefined
        ? this.ranking()
        : this.rank(undefined, false, () => resolveModel(endless));
    };
    return this.timeless
      ? []
      : causesSections(this.tabulated().table, this.system, this.options, rankInLongRun);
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

  importance(): Section {
    const title = "Importance of the parts";
    this.ranked = this.rank(this.time, this.system.units.length <= MAX_UNITS_FOR_FUSSELL_VESELY);
    const result = this.ranked;
    if (typeof result === "string") return leftOut(title, result);
    const view = importanceView(result, this.model);
    const figures = [
      ...rankingBars(view.tables[0]!, "Criticality"),
      ...rankingBars(view.tables[0]!, "Birnbaum", "Birnbaum importance"),
    ];
    const notes = result.notes.map((note) => (note === LEFT_OUT_ON_REQUEST ? NO_FUSSELL_VESELY : note));
    return sectionOf(title, { ...view, notes, figures }, "All measures");
  }

  cutSets(): Section {
    const title = "Minimal cut sets";
    const incoherent = this.system.nodes.find((node) => !isCoherent(node));
    if (incoherent)
      return leftOut(title, `a system with \`${kindName(incoherent)}\` has no minimal cut sets`);
    // The time at which the parts were ranked may have taken a search.
    const time =
      typeof this.ranked === "object" && this.ranked.time < Infinity ? this.ranked.time : this.time;
    const result = orReason(() => cutSetsOf(this.plain(), { time, backend: this.options.backend }));
    return typeof result === "string"
      ? leftOut(title, result)
      : sectionOf(title, cutSetView(result, this.model));
  }
}
