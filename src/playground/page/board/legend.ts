// The legend stands below the board, where no zoom shrinks it, and joins the drawing only in a file.
import { shape } from "../../../report/diagram/shapes.js";
import { drawShape } from "../../../report/draw/elements.js";
import { drawFigure } from "../../../report/draw/figure.js";
import type { Picture } from "../../../report/section.js";
import type { BoardDiagram } from "../../messages.js";

export const NO_PICTURE: Picture = { width: 1, height: 1, shapes: [] };

/** With room to spare, for a wide font. */
export function drawLegend({ width, height, shapes }: Picture = NO_PICTURE): Element {
  const size = { width: width + 10, viewBox: `-1 -1 ${width + 10} ${height + 2}` };
  return drawShape(document, shape("svg", size, ...shapes));
}

export function svgWithLegend({ legend = NO_PICTURE, ...drawing }: BoardDiagram): string {
  const top = drawing.height + legend.height;
  const whole = {
    ...drawing,
    width: Math.max(drawing.width, legend.width),
    height: top + legend.height,
    shapes: [...drawing.shapes, shape("g", { transform: `translate(0 ${top})` }, ...legend.shapes)],
  };
  return new XMLSerializer().serializeToString(drawFigure(whole, { document, width: Infinity }));
}
