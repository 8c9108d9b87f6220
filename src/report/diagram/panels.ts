// The panels of a block diagram, from the top down: the system, or each phase of a mission, and then each dependency.
import {
  type DependencyRule,
  kindName,
  type MissionPhase,
  type Node,
  phasesOf,
  type System,
} from "../../model/system.js";
import { brief, shorten, textWidth } from "../labels.js";
import { INK, WIRE } from "../palette.js";
import type { Picture } from "../section.js";
import { inColumn, inRows, inSeries, sideBySide } from "./arrange.js";
import { pieceOf } from "./pieces.js";
import { arrowhead, label, type Piece, shape, wire } from "./shapes.js";
import type { Sketch, Sketcher } from "./sketch.js";

const MAX_PHASES = 12;
const MAX_DEPENDENCIES = 8;
const MAX_LISTED = 4;
const MAX_FACTORS = 3;

/** It is drawn once the width of all the boxes is known. */
type Panel = (boxWidth: number, rowWidth: number) => Picture;

function terminal(): Piece {
  const ring = shape("circle", { cx: 5, cy: 5, r: 4.5, fill: "#fff", stroke: WIRE, "stroke-width": 1.6 });
  return { width: 10, height: 10, axis: 5, shapes: [ring] };
}

function line(text: string, style = {}): Picture {
  const shapes = [label(text, { x: 0, y: 11 }, { "text-anchor": "start", ...style })];
  return { width: textWidth(text, 12), height: 14, shapes };
}

const heading = (text: string) => line(text, { "font-size": 12, "font-weight": 600, fill: INK });

function pathPanel(root: Sketch): Panel {
  const members = (kindName(root.nodes[0]!) === "series" && root.members) || [root];
  return (boxWidth, rowWidth) =>
    inRows([terminal(), ...members.map((sketch) => pieceOf(sketch, boxWidth)), terminal()], rowWidth);
}

function phasePanel(
  { name, start, end }: MissionPhase,
  factors: readonly [string, number][],
  path: Panel,
  timeUnit = "",
): Panel {
  const title = heading(
    `${shorten(name, 28)}: ${brief(start, 6)} to ${brief(end, 6)} ${shorten(timeUnit, 12)}`,
  );
  const shown = factors
    .slice(0, MAX_FACTORS)
    .map(([unit, factor]) => `${shorten(unit, 16)} × ${brief(factor)}`);
  const stress =
    shown.length > 0
      ? [line(`Hazards: ${shown.join(", ")}${factors.length > shown.length ? ", …" : ""}`)]
      : [];
  return (...widths) => inColumn([title, ...stress, path(...widths)], 6, "left");
}

/** Words between two boxes, over an arrow if one acts on the other. */
function link(text: string, directed = true): Piece {
  const [width, axis] = [Math.max(44, textWidth(text, 11) + 12), 18];
  const arrow = [wire(`M0 ${axis}H${width - 4}`, true), arrowhead({ x: 0, y: axis }, { x: width, y: axis })];
  const words = label(text, { x: width / 2, y: directed ? axis - 7 : axis + 4 });
  return { width, height: axis + 6, axis, shapes: directed ? [...arrow, words] : [words] };
}

function dependencyPanel(rule: DependencyRule, named: readonly Node[], sketcher: Sketcher): Panel {
  const units = sketcher.list(
    rule.units.map((i) => named[i]!),
    MAX_LISTED,
  );
  const joined =
    (title: string, sketches: readonly Sketch[], linkAt: (i: number) => Piece): Panel =>
    (boxWidth, rowWidth) => {
      // A link stays on the line of the box that it leads to.
      const boxes = sketches.map((sketch) => pieceOf(sketch, boxWidth));
      const pieces = boxes.map((box, i) => (i > 0 ? inSeries([linkAt(i), box], 0) : box));
      return inColumn([heading(title), sideBySide(pieces, rowWidth)], 6, "left");
    };
  switch (rule.kind) {
    case "trigger": {
      const fails = rule.probability < 1 ? `fails, with probability ${brief(rule.probability)}` : "fails";
      const trigger = sketcher.block(named[rule.trigger]!, 0);
      return joined("Trigger", [trigger, ...units], (i) => (i === 1 ? link(fails) : link("and", false)));
    }
    case "sequence":
      return joined("Sequence: each ages once those before it are down", units, () => link("then"));
    case "exclusive":
      return joined("Exclusive: while one is down, the others do not age", units, () => link("or", false));
  }
}

/** Panels for the first of some items, and a line on the rest. */
function someOf<Item>(
  items: readonly Item[],
  most: number,
  noun: string,
  panelOf: (item: Item, i: number) => Panel,
): Panel[] {
  const rest =
    items.length > most
      ? [() => line(`The first ${most} of ${items.length.toLocaleString("en")} ${noun} are drawn.`)]
      : [];
  return [...items.slice(0, most).map(panelOf), ...rest];
}

export function panelsOf(system: System, sketcher: Sketcher): Panel[] {
  const { root, model } = system;
  const mission = phasesOf(system);
  const paths = mission
    ? someOf(mission.phases, MAX_PHASES, "phases", (phase, i) => {
        const path = pathPanel(sketcher.block(mission.children[i]!, 2 / Math.max(2, mission.phases.length)));
        const factors = "phases" in model ? model.phases[i]!.hazardFactors : undefined;
        return phasePanel(phase, Object.entries(factors ?? {}), path, model.timeUnit);
      })
    : [pathPanel(sketcher.block(root.kind === "dependencies" ? root.children[0]! : root))];
  if (root.kind !== "dependencies") return paths;
  return [
    ...paths,
    ...someOf(root.rules, MAX_DEPENDENCIES, "dependencies", (rule) =>
      dependencyPanel(rule, root.children, sketcher),
    ),
  ];
}
