// Joins pieces into larger ones: in a row, in a stack, or in a frame.
import { textWidth } from "../labels.js";
import { INK, RULE, WIRE } from "../palette.js";
import type { Picture } from "../section.js";
import { dot, label, moved, type Piece, shape, wire } from "./shapes.js";

const GAP = 24;
const STACK_GAP = 10;
const ROW_GAP = 32;
/** From a stack's edge to its rail, and from the rail to the widest member. */
const LEAD = 14;

export function inSeries(pieces: readonly Piece[], gap = GAP): Piece {
  const axis = Math.max(...pieces.map((piece) => piece.axis));
  const height = axis + Math.max(...pieces.map((piece) => piece.height - piece.axis));
  let x = -gap;
  const shapes = pieces.flatMap((piece, i) => {
    const link = i > 0 && gap > 0 ? [wire(`M${x} ${axis}h${gap}`)] : [];
    const placed = moved(piece, x + gap, axis - piece.axis);
    x += gap + piece.width;
    return [...link, placed];
  });
  return { width: x, height, axis, shapes };
}

/** A series that goes on in a new row where it would pass `most` pixels. Its right end is on the last row. */
export function inRows(pieces: readonly Piece[], most: number): Picture {
  const lines: Piece[][] = [[]];
  for (const [i, piece] of pieces.entries()) {
    const line = lines.at(-1)!;
    // The terminals at both ends stay with their neighbours.
    if (i > 1 && i < pieces.length - 1 && inSeries([...line, piece]).width > most) lines.push([piece]);
    else line.push(piece);
  }
  const rows = lines.map((line) => inSeries(line));
  const margin = rows.length > 1 ? LEAD : 0;
  const width = Math.max(...rows.map((row) => row.width)) + 2 * margin;
  let y = -ROW_GAP;
  const shapes = rows.flatMap((row, i) => {
    const top = y + ROW_GAP;
    const next = rows[i + 1];
    y = top + row.height;
    const placed = moved(row, margin, top);
    if (!next) return [placed];
    const back = `h${margin}V${y + ROW_GAP / 2}H0V${y + ROW_GAP + next.axis}h${margin}`;
    return [placed, wire(`M${margin + row.width} ${top + row.axis}${back}`)];
  });
  return { width, height: y, shapes };
}

/** One below the other, with no wires between them. */
export function inColumn(pictures: readonly Picture[], gap: number, align: "left" | "centre"): Picture {
  const width = Math.max(...pictures.map((picture) => picture.width));
  let y = -gap;
  const shapes = pictures.map((picture) => {
    const top = y + gap;
    y = top + picture.height;
    return moved(picture, align === "left" ? 0 : (width - picture.width) / 2, top);
  });
  return { width, height: y, shapes };
}

/** Pieces that touch, as words do on a line, and go on in the next where they would pass `most` pixels. */
export function sideBySide(pieces: readonly Piece[], most: number): Picture {
  const lines: Piece[][] = [];
  for (const piece of pieces) {
    const line = lines.at(-1);
    if (line && inSeries([...line, piece], 0).width <= most) line.push(piece);
    else lines.push([piece]);
  }
  return inColumn(
    lines.map((line) => inSeries(line, 0)),
    STACK_GAP,
    "left",
  );
}

/** The pieces from the index `firstSpare` on wait, and hang on dashed wires. */
export function inParallel(pieces: readonly Piece[], firstSpare = Infinity): Piece {
  const width = Math.max(...pieces.map((piece) => piece.width)) + 4 * LEAD;
  const [left, right] = [LEAD, width - LEAD];
  const levels: number[] = [];
  let y = -STACK_GAP;
  const shapes = pieces.flatMap((piece, i) => {
    const [x, top] = [(width - piece.width) / 2, y + STACK_GAP];
    const level = top + piece.axis;
    const above = levels.at(-1) ?? level;
    levels.push(level);
    y = top + piece.height;
    const leads = `M${left} ${above}V${level}H${x}M${right} ${above}V${level}H${x + piece.width}`;
    return [wire(leads, i >= firstSpare), moved(piece, x, top)];
  });
  const axis = (levels[0]! + levels[Math.min(firstSpare, levels.length) - 1]!) / 2;
  const junctions = pieces.length > 1 ? [left, right].map((x) => dot({ x, y: axis })) : [];
  shapes.push(wire(`M0 ${axis}H${left}M${right} ${axis}H${width}`), ...junctions);
  return { width, height: y, axis, shapes };
}

function sign(text: string, height: number): Piece {
  const [width, axis] = [Math.max(height, textWidth(text, 12) + 12), height / 2];
  const shapes = [
    shape("rect", { width, height, rx: axis, fill: "#fff", stroke: WIRE }),
    label(text, { x: width / 2, y: axis + 4 }, { "font-size": 12, "font-weight": 600, fill: INK }),
  ];
  return { width, height, axis, shapes };
}

/** A stack with the sign of a vote, such as "2/3", on its way out. */
export const voted = (stack: Piece, text: string) => inSeries([stack, sign(text, 32)], 0);

/** A piece with a small sign, such as its number, on its way in. */
export const tagged = (piece: Piece, text: string) => inSeries([sign(text, 20), piece], 6);

export function framed(piece: Piece, title: string): Piece {
  const [top, side] = [26, 10];
  const width = Math.max(piece.width, textWidth(title, 10.5)) + 2 * side;
  const height = top + piece.height + side;
  const x = (width - piece.width) / 2;
  const axis = top + piece.axis;
  const shapes = [
    shape("rect", { width, height, rx: 8, fill: "#6b8bb0", "fill-opacity": 0.035, stroke: RULE }),
    label(title, { x: side, y: 17 }, { "text-anchor": "start" }),
    wire(`M0 ${axis}H${x}M${x + piece.width} ${axis}H${width}`),
    moved(piece, x, top),
  ];
  return { width, height, axis, shapes };
}
