// The marks that diagrams are made of.
import { textWidth } from "../labels.js";
import { INK, MUTED, WIRE } from "../palette.js";
import type { Shape } from "../section.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A part of a diagram, with its top left corner at the origin. Wires meet it left and right at the height `axis`. */
export interface Piece {
  readonly width: number;
  readonly height: number;
  readonly axis: number;
  readonly shapes: readonly Shape[];
}

/** What a box says, and how it looks. */
export interface Card {
  readonly name: string;
  readonly detail: string;
  readonly fill: string;
  readonly tooltip: string;
  /** It stands for several things. */
  readonly stacked?: boolean;
}

/** Keeps a label legible where it lies over a wire. */
export const HALO = { stroke: "#fff", "stroke-width": 4, "paint-order": "stroke" };

const CARD_HEIGHT = 44;
const STACK_OFFSET = 4;

export function shape(tag: string, attributes: Shape["attributes"], ...children: Shape["children"]): Shape {
  return { tag, attributes, children };
}

export function moved({ shapes }: Pick<Piece, "shapes">, x: number, y: number): Shape {
  return { tag: "g", attributes: { transform: `translate(${x} ${y})` }, children: shapes };
}

export function wire(d: string, dashed = false): Shape {
  const style = { fill: "none", stroke: WIRE, "stroke-width": 1.4, "stroke-linejoin": "round" };
  return shape("path", { d, ...style, ...(dashed && { "stroke-dasharray": "4 3" }) });
}

export function dot({ x, y }: Point, r = 3): Shape {
  return shape("circle", { cx: x, cy: y, r, fill: WIRE });
}

/** An arrowhead with its tip at `to`. */
export function arrowhead(from: Point, to: Point): Shape {
  const degrees = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI;
  const transform = `translate(${to.x} ${to.y}) rotate(${degrees})`;
  return shape("path", { d: "M0 0L-9 -4V4Z", fill: WIRE, transform });
}

export function label(text: string, { x, y }: Point, style: Shape["attributes"] = {}): Shape {
  return shape("text", { x, y, "font-size": 11, fill: MUTED, "text-anchor": "middle", ...style }, text);
}

/** The width of a box that any of these fits in. A name is bold, and so as wide as larger type. */
export function widthFor(cards: readonly Card[]): number {
  const widths = cards.map(({ name, detail }) => Math.max(textWidth(name, 14), textWidth(detail, 10)));
  return Math.max(72, ...widths) + 16;
}

export function box({ name, detail, fill, tooltip, stacked }: Card, width: number, rx = 5): Piece {
  const sheet = (offset: number) =>
    shape("rect", { x: offset, y: offset, width, height: CARD_HEIGHT, rx, fill, stroke: WIRE });
  const shapes = [
    shape("title", {}, tooltip),
    ...(stacked ? [sheet(STACK_OFFSET)] : []),
    sheet(0),
    label(name, { x: width / 2, y: 19 }, { "font-size": 12.5, "font-weight": 600, fill: INK }),
    label(detail, { x: width / 2, y: 34 }, { "font-size": 10.5, fill: INK }),
  ];
  const extra = stacked ? STACK_OFFSET : 0;
  return { width: width + extra, height: CARD_HEIGHT + extra, axis: CARD_HEIGHT / 2, shapes };
}
