// A system as a fault tree: the loss of the system at the top, and under each gate the failures that lead to it.
import { shorten, textWidth } from "../labels.js";
import { PLAIN_FILL } from "../palette.js";
import { inLines, sideBySide, widest, wrapped } from "./arrange.js";
import type { Cards } from "./cards.js";
import {
  basicEvent,
  FOOT_HEIGHT,
  GATE_HEIGHT,
  type Gate,
  gateOf,
  gateSymbol,
  transfer,
  voteOf,
} from "./gates.js";
import { cutSetsOf } from "./network-cuts.js";
import { type Item, isJoint } from "./outline.js";
import { box, label, moved, type Patch, STACK_OFFSET, widthFor, wire } from "./shapes.js";

const GAP = 12;
/** From a gate down to the rail that joins its inputs, and from there to them. */
const DROP = 12;
/** From a trunk to what hangs beside it. */
const INDENT = 12;
/** Events that are wider than this hang in a column, however few they are. */
const MAX_PITCH = 180;
/** In events, where there is room for enough columns. */
const COLUMN_LENGTH = 5;
const DESCRIPTION = { length: 80, line: 22 };

/** A wire meets it from above, at the distance `stem` from its left. */
interface Branch extends Patch {
  readonly stem: number;
}

/** Words beside the wire that comes down to a branch. */
function noted(branch: Branch, notes: readonly string[]): Branch {
  const [top, x] = [13 * Math.max(1, notes.length), branch.stem + 5];
  const words = notes.map((text, i) =>
    label(text, { x, y: 13 * i + 7 }, { "text-anchor": "start", "font-size": 10.5 }),
  );
  const width = Math.max(branch.width, ...notes.map((text) => x + textWidth(text, 10)));
  const shapes = [wire(`M${branch.stem} 0v${top}`), ...words, moved(branch, 0, top)];
  return { width, height: top + branch.height, stem: branch.stem, shapes };
}

/** Events one below the other, beside a trunk. */
function column(events: readonly Branch[]): Branch {
  let [y, d] = [0, ""];
  const placed = events.map((event, i) => {
    const top = i > 0 ? y + 10 : 0;
    y = top + event.height;
    d += `M0 ${top + 14}h${INDENT}${i === events.length - 1 ? `M0 0V${top + 14}` : ""}`;
    return moved(event, INDENT, top);
  });
  return { width: INDENT + widest(events), height: y, stem: 0, shapes: [wire(d), ...placed] };
}

/** Branches under a rail. Those that would pass `room` go on under further rails, which a trunk on the left joins. */
function inputs(branches: readonly Branch[], room: number, isOrdered: boolean): Branch {
  const inRows = (list: readonly Branch[]) => inLines(list, room - INDENT, GAP, ({ width }) => width);
  // The short ones then come first, to stay near their gate.
  const rows = inRows(
    isOrdered || inRows(branches).length === 1 ? branches : branches.toSorted((a, b) => a.height - b.height),
  );
  const indent = rows.length > 1 ? INDENT : 0;
  let [width, top, stem, d] = [0, 0, 0, ""];
  const placed = rows.flatMap((row, i) => {
    let x = indent - GAP;
    const y = top + DROP;
    const inRow = row.map((branch) => {
      x += GAP + branch.width;
      return moved(branch, x - branch.width, y);
    });
    const stems = inRow.map((each, j) => each.x + row[j]!.stem);
    // A column on its own hangs under the gate, not beside it.
    const [first, last] = [stems[0]!, stems.at(-1)! || x];
    // A gate stands over its middle input, if that is near the middle.
    if (i === 0) stem = stems.find((at) => Math.abs(2 * at - first - last) < 40) ?? (first + last) / 2;
    d += `M${stems.at(-1) || stem} ${top}H${indent ? 0 : first}${i > 0 ? "V0" : ""}${stems.map((at) => `M${at} ${top}V${y}`).join("")}`;
    width = Math.max(width, x);
    top = y + Math.max(...row.map(({ height }) => height)) + DROP;
    return inRow;
  });
  return { width, height: top - DROP, stem, shapes: [wire(d), ...placed] };
}

function withGate({ width, height, shapes }: Patch, gate: Gate, stem = width / 2): Branch {
  const symbol = moved({ width: 0, height: GATE_HEIGHT, shapes: gateSymbol(gate) }, stem, height + 8);
  const lead = wire(`M${stem} ${height}v${8 + GATE_HEIGHT}`);
  return { width, height: height + 8 + GATE_HEIGHT, stem, shapes: [...shapes, lead, symbol] };
}

/** An event and its gate, over the inputs. */
function over(head: Branch, below: Branch): Branch {
  const stem = Math.max(head.stem, below.stem);
  const [headAt, belowAt, top] = [stem - head.stem, stem - below.stem, head.height + DROP];
  const shapes = [
    wire(`M${stem} ${head.height}v${DROP}`),
    moved(head, headAt, 0),
    moved(below, belowAt, top),
  ];
  const width = Math.max(headAt + head.width, belowAt + below.width);
  return { width, height: top + below.height, stem, shapes };
}

export class FaultTree {
  /** `mostInRow`: more events than this, under one gate, hang in columns. */
  constructor(
    private readonly cards: Cards,
    private readonly mostInRow = 4,
  ) {}

  /** Events stand side by side where the whole tree then fits, and else fewer of them do. */
  panel(root: Item, room: number): Patch {
    if (root.part.kind !== "dependencies") {
      if (this.mostInRow === 1) return this.branch(root, room);
      const spread = this.branch(root, Infinity);
      return spread.width <= room ? spread : new FaultTree(this.cards, this.mostInRow / 2).panel(root, room);
    }
    return sideBySide(
      root.members!.map((rule) => ({ ...this.branch(rule, room), axis: 0 })),
      room,
      3 * GAP,
    );
  }

  /** A description box, over its gate, the circle of a basic event or the triangle of a transfer. */
  private event(item: Item, gate: Gate | undefined): Branch {
    const card = this.cards.of(item);
    const isTop = !item.parent && gate && !card.isNamed;
    const top = isTop ? [item.part.kind === "phases" ? "Mission is lost" : "System fails"] : [];
    const [name, ...figures] = [
      ...(card.isNamed || !gate ? [card.name] : top),
      ...(gate?.words ?? card.lines),
    ];
    const lines = [
      ...wrapped(
        shorten(card.description?.replace(/\s+/g, " ").trim() ?? "", DESCRIPTION.length),
        DESCRIPTION.line,
      ),
      ...figures,
    ];
    const tooltip = gate ? `${card.tooltip}; ${gate.symbol} gate: ${gate.words.join(", ")}` : card.tooltip;
    const { width, height, shapes } = box({ ...card, name: name!, lines, tooltip }, this.cards.width, 2);
    const stem = (width - (card.stacked ? STACK_OFFSET : 0)) / 2;
    if (!gate) {
      const foot =
        item.part.kind === "unit" && !item.rest
          ? basicEvent(stem, height, card.fill)
          : transfer(stem, height);
      return { width, height: height + FOOT_HEIGHT, stem, shapes: [...shapes, foot], item, tooltip };
    }
    // The triangle beside a gate is where the transfers of that name lead.
    const target =
      card.shared && !isJoint(item.part)
        ? [wire(`M${stem} ${height + 4}h-38`), transfer(stem - 38, height + 4)]
        : [];
    return { ...withGate({ width, height, shapes: [...shapes, ...target] }, gate, stem), item, tooltip };
  }

  private branch(item: Item, room: number): Branch {
    const { members } = item;
    const gate = members && gateOf(item.part, this.cards.system);
    if (!gate) return this.event(item, gate);
    const cutSets = cutSetsOf(item);
    if (cutSets) return over(this.event(item, { symbol: "OR", words: gate.words }), this.cuts(cutSets, room));
    const { noteAt } = gate;
    const ends = members.filter((member) => !member.members);
    const pitch = Math.max(this.cards.width, ...ends.map((end) => widthFor(this.cards.of(end)))) + GAP;
    const fitsInRow = ends.length <= this.mostInRow && pitch < MAX_PITCH && members.length * pitch < room;
    const hanging = new Set(noteAt || fitsInRow || ends.length < 2 ? [] : ends);
    const standing = members
      .filter((member) => !hanging.has(member))
      .map((member) => {
        const branch = this.branch(member, room - INDENT);
        return noteAt ? noted(branch, member.rest ? [] : noteAt(member.index)) : branch;
      });
    const across = Math.min(Math.floor(room / (pitch + INDENT)), Math.ceil(hanging.size / COLUMN_LENGTH));
    const columns = inLines([...hanging], Math.ceil(hanging.size / Math.max(1, across)), 0, () => 1);
    const hung = columns.map((some) => column(some.map((end) => this.event(end, undefined))));
    return over(this.event(item, gate), inputs([...hung, ...standing], room, !!noteAt));
  }

  /** An AND for each cut set. The spot of an edge is where it first stands. */
  private cuts(cutSets: readonly Item[][], room: number): Branch {
    const branches = cutSets.map((cut, i) => {
      const events = cut.map((edge) => ({
        ...this.event(edge, undefined),
        item: cutSets.find((first) => first.includes(edge)) === cut ? edge : undefined,
      }));
      if (events.length === 1) return events[0]!;
      const gate = voteOf(1, cut.length);
      const card = {
        name: `cut set ${i + 1}`,
        lines: gate.words,
        fill: PLAIN_FILL,
        tooltip: "A minimal cut set of the network",
      };
      return over(withGate(box(card, this.cards.width, 2), gate), inputs([column(events)], room, true));
    });
    return inputs(branches, room, true);
  }
}
