// Joins pieces into larger ones: in a row, in a stack, or in a frame.
import { countWhile } from "../../numerics/search.js";
import { shorten, textWidth } from "../labels.js";
import { INK, RULE, WIRE } from "../palette.js";
import {
  type Card,
  dot,
  label,
  line,
  moved,
  type Patch,
  type Piece,
  STACK_OFFSET,
  shape,
  sharedMark,
  wire,
} from "./shapes.js";

const GAP = 22;
const STACK_GAP = 10;
const ROW_GAP = 28;
/** From a stack's edge to its rail, and from the rail to the widest member. */
const LEAD = 12;
/** A stack of more members than this goes on in further columns, where there is room. */
const MAX_IN_STACK = 12;
const FRAME_SIDE = 10;

/** The width that each arrangement adds to that of its members. */
export const MARGINS = { rows: 2 * LEAD, stack: 4 * LEAD, frame: 2 * FRAME_SIDE + STACK_OFFSET, sign: 40 };

const exitOf = ({ axis, exit = axis }: Piece) => exit;
export const widest = (patches: readonly Patch[]) => Math.max(...patches.map(({ width }) => width));

/** Breaks a list into lines, as words are, of at most this length. */
export function inLines<Each>(
  list: readonly Each[],
  most: number,
  gap: number,
  lengthOf: (each: Each) => number,
): Each[][] {
  const lines: Each[][] = [];
  let length = Infinity;
  for (const each of list) {
    length += gap + lengthOf(each);
    if (lines.length > 0 && length <= most) lines.at(-1)!.push(each);
    else length = lengthOf(lines[lines.push([each]) - 1]![0]!);
  }
  return lines;
}

/** A text in lines of at most this many characters. */
export function wrapped(text: string, characters: number): string[] {
  const words = text.match(/\S+/g)?.map((word) => shorten(word, characters)) ?? [];
  return inLines(words, characters, 1, ({ length }) => length).map((line) => line.join(" "));
}

export function inSeries(pieces: readonly Piece[], gap = GAP): Piece {
  let [x, level] = [-gap, 0];
  const places = pieces.map((piece) => {
    const place = { piece, x: x + gap, y: level - piece.axis };
    x += gap + piece.width;
    level = place.y + exitOf(piece);
    return place;
  });
  const axis = -Math.min(...places.map(({ y }) => y));
  const height = axis + Math.max(...places.map(({ piece, y }) => y + piece.height));
  const links = places.slice(1).map(({ piece, x, y }) => `M${x} ${axis + y + piece.axis}h${-gap}`);
  const shapes = places.map(({ piece, x, y }) => moved(piece, x, axis + y));
  return {
    width: x,
    height,
    axis,
    exit: axis + level,
    shapes: gap > 0 && links.length > 0 ? [wire(links.join("")), ...shapes] : shapes,
  };
}

/** A series that goes on in a new row where it would pass `most` pixels. Its right end is on the last row. */
export function inRows(pieces: readonly Piece[], most: number): Piece {
  const within = (length: number) => inLines(pieces, length, GAP, ({ width }) => width);
  if (within(most).length === 1) return inSeries(pieces);
  // The shortest rows that are no more in number, so that no box is left over on a row of its own.
  const needed = within(most - MARGINS.rows).length;
  const steps = countWhile(
    Math.floor(most / GAP),
    (i) => within(most - MARGINS.rows - GAP * (i + 1)).length <= needed,
  );
  const rows = within(most - MARGINS.rows - GAP * steps).map((row) => inSeries(row));
  const width = widest(rows) + MARGINS.rows;
  let [y, exit, d] = [-ROW_GAP, 0, `M0 ${rows[0]!.axis}h${LEAD}`];
  const shapes = rows.map((row, i) => {
    const [top, next] = [y + ROW_GAP, rows[i + 1]];
    [y, exit] = [top + row.height, top + exitOf(row)];
    const back = next && `h${LEAD / 2}V${y + ROW_GAP / 2}H${LEAD / 3}V${y + ROW_GAP + next.axis}H${LEAD}`;
    d += `M${LEAD + row.width} ${exit}${back ?? `H${width}`}`;
    return moved(row, LEAD, top);
  });
  return { width, height: y, axis: rows[0]!.axis, exit, shapes: [wire(d), ...shapes] };
}

/** One below the other, with no wires between them. */
export function inColumn(patches: readonly Patch[], gap: number): Patch {
  let y = -gap;
  const shapes = patches.map((patch) => {
    y += gap + patch.height;
    return moved(patch, 0, y - patch.height);
  });
  return { width: widest(patches), height: y, shapes };
}

/** Pieces with no wires between them, which go on in the next line where they would pass `most` pixels. */
export function sideBySide(pieces: readonly Piece[], most: number, gap = 0): Patch {
  const spaced = (piece: Piece, i: number) =>
    i > 0 ? { ...piece, item: undefined, width: gap + piece.width, shapes: [moved(piece, gap, 0)] } : piece;
  const lines = inLines(pieces, most, gap, ({ width }) => width);
  return inColumn(
    lines.map((line) => inSeries(line.map(spaced), 0)),
    STACK_GAP,
  );
}

/** The pieces from the index `firstSpare` on wait, and hang on dashed wires. */
function stackOf(pieces: readonly Piece[], firstSpare: number) {
  const width = widest(pieces) + MARGINS.stack;
  const [left, right] = [LEAD, width - LEAD];
  const levels: [entry: number, exit: number][] = [];
  const leads = ["", ""];
  let y = -STACK_GAP;
  const placed = pieces.map((piece, i) => {
    const [x, top] = [(width - piece.width) / 2, y + STACK_GAP];
    const level: [number, number] = [top + piece.axis, top + exitOf(piece)];
    const above = levels.at(-1) ?? level;
    levels.push(level);
    y = top + piece.height;
    leads[i < firstSpare ? 0 : 1] +=
      `M${left} ${above[0]}V${level[0]}H${x}M${right} ${above[1]}V${level[1]}H${x + piece.width}`;
    return moved(piece, x, top);
  });
  const [first, last] = [levels[0]!, levels[Math.max(1, Math.min(firstSpare, levels.length)) - 1]!];
  const shapes = [...leads.flatMap((d, dashed) => (d ? wire(d, dashed > 0) : [])), ...placed];
  return { width, height: y, axis: (first[0] + last[0]) / 2, exit: (first[1] + last[1]) / 2, shapes, levels };
}

/** Many pieces stand in several stacks, between a rail above that feeds them all and one below that drains them. */
export function inParallel(pieces: readonly Piece[], most: number, firstSpare = Infinity): Piece {
  const pitch = widest(pieces) + MARGINS.stack;
  const tall = pieces.reduce((sum, { height }) => sum + height + STACK_GAP, 0);
  const wanted = Math.min(Math.ceil(pieces.length / MAX_IN_STACK), Math.ceil(Math.sqrt((2 * tall) / pitch)));
  const length = Math.ceil(pieces.length / Math.max(1, Math.min(wanted, Math.floor(most / pitch))));
  const stacks = inLines(pieces, length, 0, () => 1).map((some, i) => stackOf(some, firstSpare - i * length));
  const margin = stacks.length > 1 ? LEAD + 2 : 0;
  const height = Math.max(...stacks.map((stack) => stack.height)) + 2 * margin;
  let [width, rails] = [0, ""];
  const placed = stacks.map(({ levels, ...stack }, i) => {
    const x = width;
    width += stack.width;
    if (i > 0) rails += `M${x + LEAD} ${margin + levels[0]![0]}V0H${LEAD}`;
    else rails += `M${LEAD} ${margin + levels[0]![0]}V0`;
    rails += `M${width - LEAD} ${margin + levels.at(-1)![1]}V${height}h${i + 1 < stacks.length ? stacks[i + 1]!.width : 0}`;
    return moved(stack, x, margin);
  });
  const axis = margin + stacks[0]!.axis;
  const exit = margin > 0 ? Math.max(axis, margin + stacks.at(-1)!.levels[0]![1]) : stacks[0]!.exit;
  const junctions = pieces.length > 1 ? [dot({ x: LEAD, y: axis }), dot({ x: width - LEAD, y: exit })] : [];
  const leads = wire(`M0 ${axis}h${LEAD}M${width} ${exit}h${-LEAD}${margin > 0 ? rails : ""}`);
  return { width, height, axis, exit, shapes: [...placed, leads, ...junctions] };
}

export function sign(text: string, height: number): Piece {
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

export function framed(piece: Piece, title: string, { stacked, shared, tooltip }: Card): Piece {
  const style = stacked ? { "font-size": 11, "font-weight": 600, fill: INK } : undefined;
  const words = inColumn(
    wrapped(title, Math.max(30, piece.width / 6.5)).map((text) => line(text, style)),
    0,
  );
  const [top, side] = [words.height + 12, FRAME_SIDE];
  const width = Math.max(piece.width, words.width + (shared ? 6 : 0)) + 2 * side;
  const height = top + piece.height + side;
  const [x, axis, exit] = [(width - piece.width) / 2, top + piece.axis, top + exitOf(piece)];
  const extra = stacked ? STACK_OFFSET : 0;
  const behind = `M${width} ${extra}q4 0 4 8V${height - 4}q0 8 -8 8H${extra + 8}q-8 0 -8 -4`;
  const shapes = [
    shape("title", {}, tooltip),
    shape("rect", {
      width,
      height,
      rx: 6,
      fill: "#6b8bb0",
      "fill-opacity": 0.035,
      stroke: stacked ? WIRE : RULE,
    }),
    ...(stacked ? [shape("path", { d: behind, fill: "none", stroke: WIRE })] : []),
    ...(shared ? [sharedMark(width)] : []),
    moved(words, side, 6),
    wire(`M0 ${axis}H${x}M${x + piece.width} ${exit}H${width + extra}`),
    moved(piece, x, top),
  ];
  return { width: width + extra, height: height + extra, axis, exit, shapes };
}
