// The reliability block diagram of a system: it works while a path of working boxes leads from left to right.
import type { System } from "../../model/system.js";
import { counted, textWidth } from "../labels.js";
import { RULE, SHADES } from "../palette.js";
import type { Drawing, Picture, Shape } from "../section.js";
import { inColumn } from "./arrange.js";
import { panelsOf } from "./panels.js";
import { label, shape, widthFor } from "./shapes.js";
import { type Criticalities, type Sketch, Sketcher } from "./sketch.js";

const ROW_WIDTH = 860;
const NARROW_ROW_WIDTH = 380;
const LEGEND = { width: 378, height: 14 };

function legend(): Shape[] {
  let x = 68;
  const keys = SHADES.flatMap(({ fill, label: text }) => {
    const swatch = shape("rect", { x, y: 0, width: 13, height: 13, rx: 3, fill, stroke: RULE });
    const words = label(text, { x: x + 18, y: 10.5 }, { "text-anchor": "start" });
    x += 28 + textWidth(text, 11);
    return [swatch, words];
  });
  return [label("Criticality", { x: 0, y: 10.5 }, { "text-anchor": "start", "font-weight": 600 }), ...keys];
}

function captionOf(system: System, boxes: readonly Sketch[]): string[] {
  const drawn = boxes.filter(({ card }) => !card.stacked).map(({ nodes }) => nodes[0]);
  const has = (kind: string) => system.nodes.some((node) => node.kind === kind);
  return [
    drawn.length < boxes.length &&
      `A summary of ${counted(system.units.length, "unit")}: a stacked box stands for several.`,
    new Set(drawn).size < drawn.length && "A name that is drawn twice is one unit.",
    has("standby") && "Dashed wires lead to spares.",
    has("failsInOrder") &&
      "A block that fails in order does so only if its members fail as they are numbered.",
    has("failsFirst") && "A block that fails first does so with member 1, unless another has failed before.",
  ].filter((remark) => remark !== false);
}

/** `shading` says what the criticalities are of. */
export function blockDiagram(system: System, criticalities: Criticalities, shading: string): Drawing {
  const sketcher = new Sketcher(system, criticalities);
  const panels = panelsOf(system, sketcher);
  const boxes = [...sketcher.boxes];
  const boxWidth = widthFor(boxes.map(({ card }) => card));
  const pictureOf = (rowWidth: number): Picture => {
    const body = inColumn(
      panels.map((draw) => draw(boxWidth, rowWidth)),
      26,
      "left",
    );
    return criticalities ? inColumn([body, { ...LEGEND, shapes: legend() }], 22, "centre") : body;
  };
  return {
    kind: "drawing",
    title: "Reliability block diagram",
    caption: [shading, ...captionOf(system, boxes)].join(" "),
    ...pictureOf(ROW_WIDTH),
    narrow: pictureOf(NARROW_ROW_WIDTH),
  };
}
