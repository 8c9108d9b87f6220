// The marks that diagrams are made of.
import { textWidth } from "../labels.js";
import { INK, MUTED, SHARED, WIRE } from "../palette.js";
import type { Picture, Shape } from "../section.js";
import type { Item } from "./outline.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A part of a diagram, with its top left corner at the origin. */
export interface Patch {
  readonly width: number;
  readonly height: number;
  readonly shapes: readonly (Shape | Placed)[];
  /** What it is the drawing of. */
  readonly item?: Item;
  /** Where it says more of that than the card does. */
  readonly tooltip?: string;
}

export interface Placed extends Point {
  readonly patch: Patch;
}

/** Wires meet it on the left at the height `axis`, and on the right at `exit`, which by default is the same. */
export interface Piece extends Patch {
  readonly axis: number;
  readonly exit?: number;
}

/** What a box says, and how it looks. */
export interface Card {
  readonly name: string;
  readonly lines: readonly string[];
  readonly fill: string;
  readonly tooltip: string;
  /** It stands for several things. */
  readonly stacked?: boolean;
  /** It stands in several places. */
  readonly shared?: boolean;
}

/** Keeps a label legible where it lies over a wire. */
export const HALO = { stroke: "#fff", "stroke-width": 4, "paint-order": "stroke" };

export const STACK_OFFSET = 4;
const LINE_HEIGHT = 14;

export function shape(tag: string, attributes: Shape["attributes"], ...children: Shape["children"]): Shape {
  return { tag, attributes, children };
}

export const moved = (patch: Patch, x: number, y: number): Placed => ({ patch, x, y });

/**
 * A picture whose groups do not nest, however deep the blocks do. It leaves out the patches that lie above or below
 * it, and tells `visit` where each other comes to lie.
 */
export function flattened(whole: Patch, visit?: (placed: Placed) => void): Picture {
  const groups: Shape[] = [];
  const place = (placed: Placed) => {
    const { patch, x, y } = placed;
    if (y > whole.height || y + patch.height < 0) return;
    visit?.(placed);
    let run: Shape[] | undefined;
    for (const each of patch.shapes) {
      if ("patch" in each) {
        run = undefined;
        place(moved(each.patch, x + each.x, y + each.y));
      } else if (run) run.push(each);
      else {
        run = [each];
        groups.push({ tag: "g", attributes: { transform: `translate(${x} ${y})` }, children: run });
      }
    }
  };
  place(moved(whole, 0, 0));
  return { width: whole.width, height: whole.height, shapes: groups };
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

export function line(text: string, style: Shape["attributes"] = {}): Patch {
  const shapes = [label(text, { x: 0, y: 11 }, { "text-anchor": "start", ...style })];
  return { width: textWidth(text, Number(style["font-size"] ?? 10.5)), height: 14, shapes };
}

export const heading = (text: string) => line(text, { "font-size": 12, "font-weight": 600, fill: INK });

/** The top right corner of what stands in several places. */
export const sharedMark = (right: number) =>
  shape("path", { d: `M${right - 13} 0h9q4 0 4 4v9Z`, fill: SHARED });

/** The width of a box that this fits in. A name is bold, and so as wide as larger type. */
export function widthFor({ name, lines }: Card): number {
  return Math.max(64, textWidth(name, 13.5), ...lines.map((text) => textWidth(text, 10.5))) + 16;
}

export function box(card: Card, least: number, rx = 5): Piece {
  const { name, lines, fill, tooltip, stacked, shared } = card;
  const [width, height] = [Math.max(least, widthFor(card)), 28 + LINE_HEIGHT * lines.length];
  const sheet = (at: Shape["attributes"]) => shape("rect", { ...at, width, height, rx, fill, stroke: WIRE });
  const shapes = [
    shape("title", {}, tooltip),
    ...(stacked ? [sheet({ x: STACK_OFFSET, y: STACK_OFFSET })] : []),
    sheet({}),
    ...(shared ? [sharedMark(width)] : []),
    label(name, { x: width / 2, y: 18 }, { "font-size": 12.5, "font-weight": 600, fill: INK }),
    ...lines.map((text, i) =>
      label(text, { x: width / 2, y: 33 + LINE_HEIGHT * i }, { "font-size": 10.5, fill: INK }),
    ),
  ];
  const extra = stacked ? STACK_OFFSET : 0;
  return { width: width + extra, height: height + extra, axis: height / 2, shapes };
}
