// The reliability block diagram of a system: it works while a path of working boxes leads from left to right.
import { kindName, kindTitle, type NetworkNode } from "../../model/system.js";
import { brief, textWidth } from "../labels.js";
import { WIRE } from "../palette.js";
import {
  framed,
  inColumn,
  inParallel,
  inRows,
  inSeries,
  MARGINS,
  sideBySide,
  tagged,
  voted,
} from "./arrange.js";
import { type Cards, describeLoads, describePhase, describeSwitching } from "./cards.js";
import type { Rule } from "./graph.js";
import { betweenTerminals, edgeOf, networkOf } from "./network.js";
import { type Item, isJoint } from "./outline.js";
import {
  arrowhead,
  box,
  heading,
  label,
  line,
  moved,
  type Patch,
  type Piece,
  shape,
  wire,
} from "./shapes.js";

/** A network with more edges is drawn as a list of them. */
const MAX_EDGES = 300;
const TERMINAL: Piece = {
  width: 10,
  height: 10,
  axis: 5,
  shapes: [shape("circle", { cx: 5, cy: 5, r: 4.5, fill: "#fff", stroke: WIRE, "stroke-width": 1.6 })],
};

/** Words between two boxes, over an arrow if one acts on the other. */
function link(text: string, directed = true): Piece {
  const [width, axis] = [Math.max(44, textWidth(text, 11) + 12), 18];
  const arrow = [wire(`M0 ${axis}H${width - 4}`, true), arrowhead({ x: 0, y: axis }, { x: width, y: axis })];
  const words = label(text, { x: width / 2, y: directed ? axis - 7 : axis + 4 });
  return { width, height: axis + 6, axis, shapes: directed ? [...arrow, words] : [words] };
}

/** A patch that no wire leads through. */
const unwired = (patch: Patch): Piece => ({ ...patch, axis: patch.height / 2 });

export class BlockDiagram {
  /** A network that is wider than `widestNetwork` is drawn as a list of its edges. */
  constructor(
    private readonly cards: Cards,
    private readonly widestNetwork: number,
  ) {}

  panel(root: Item, room: number): Patch {
    if (root.part.kind === "phases" || root.part.kind === "dependencies") return this.piece(root, room);
    return inSeries([TERMINAL, this.piece(root, room - 44), TERMINAL], 12);
  }

  private piece(item: Item, room: number): Piece {
    const card = this.cards.of(item);
    if (!item.members) return { ...box(card, this.cards.width), item };
    const isBare =
      (isJoint(item.part) && !card.stacked) || (!item.parent && item.part.kind === "vote" && !card.shared);
    const name = !isBare && card.isNamed && card.name;
    const [piece, kind] = this.opened(
      item,
      item.members,
      room - (name || item.part.kind !== "vote" ? MARGINS.frame : 0),
    );
    const title = [name, kind].filter(Boolean).join(": ");
    const whole = title ? framed(piece, title, card) : piece;
    return { ...whole, shapes: [moved(whole, 0, 0)], item };
  }

  /** The members in their arrangement, and what the frame around them has to say. */
  private opened({ part }: Item, members: readonly Item[], room: number): [Piece, kind?: string] {
    const pieces = (margin: number) => members.map((member) => this.piece(member, room - margin));
    const numbered = (numberOf: (member: Item) => string) =>
      inParallel(
        pieces(MARGINS.stack + MARGINS.sign).map((piece, i) => tagged(piece, numberOf(members[i]!))),
        room,
      );
    const vote = (k: number, n: number) =>
      // A stacked box alone would not tell a parallel from a series.
      k > 1 || members.length < n
        ? voted(inParallel(pieces(MARGINS.stack + MARGINS.sign), room - MARGINS.sign), `${k}/${n}`)
        : inParallel(pieces(MARGINS.stack), room);
    switch (part.kind) {
      case "unit":
        throw new Error("a unit has no members");
      case "vote":
        return [
          kindName(part) === "series"
            ? inRows(pieces(MARGINS.rows), room)
            : vote(part.k, part.children.length),
        ];
      case "not":
        return [pieces(0)[0]!, "NOT"];
      case "network":
        return this.network(part, members, room);
      case "failsInOrder":
        return [
          numbered(({ index, parts }) => `${index + 1}${parts.length > 1 ? "+" : ""}`),
          kindTitle(part),
        ];
      case "failsFirst":
        return [numbered(({ index }) => (index === 0 ? "1" : "…")), kindTitle(part)];
      case "loadSharing":
        return [vote(part.k, part.children.length), describeLoads(part)];
      case "standby": {
        const running = members.filter(({ index }) => index < part.active).length;
        return [inParallel(pieces(MARGINS.stack), room, running), describeSwitching(part)];
      }
      case "phases": {
        const panels = members.map((member) => {
          if (member.rest) return this.piece(member, room);
          const [title, ...stress] = describePhase(part, member.index, this.cards.system);
          return inColumn(
            [heading(title!), ...stress.map((text) => line(text)), this.panel(member, room)],
            6,
          );
        });
        return [unwired(inColumn(panels, 26))];
      }
      case "dependencies":
        return [
          unwired(
            sideBySide(
              pieces(0).map((piece) => ({ ...piece, axis: 0, exit: 0 })),
              room,
              40,
            ),
          ),
        ];
      case "trigger":
      case "sequence":
      case "exclusive":
        return [unwired(ruleOf(part, pieces(0), room))];
    }
  }

  private network(network: NetworkNode, members: readonly Item[], room: number): [Piece, kind?: string] {
    const pieces = members.map((member) => this.piece(member, room - 2 * MARGINS.sign));
    const isPlain = (piece: Piece, i: number) =>
      !members[i]!.rest && (piece.exit ?? piece.axis) === piece.axis && new Set(network.edges[i]).size === 2;
    const drawn = pieces.length <= MAX_EDGES && pieces.every(isPlain) && networkOf(network, pieces);
    if (drawn && drawn.width <= this.widestNetwork) return [drawn];
    const edges = pieces.map((piece, i) => (members[i]!.rest ? piece : edgeOf(network, i, piece)));
    return [betweenTerminals(network, sideBySide(edges, room, 16)), "network, edge by edge"];
  }
}

function ruleOf(rule: Rule, boxes: readonly Piece[], room: number): Patch {
  const joined = (title: string, linkAt: (i: number) => Piece) => {
    // A link stays on the line of the box that it leads to.
    const pieces = boxes.map((box, i) => (i > 0 ? inSeries([linkAt(i), box], 0) : box));
    return inColumn([heading(title), sideBySide(pieces, room)], 6);
  };
  switch (rule.kind) {
    case "trigger": {
      const fails = rule.probability < 1 ? `fails, with probability ${brief(rule.probability)}` : "fails";
      return joined("Trigger", (i) => (i === 1 ? link(fails) : link("and", false)));
    }
    case "sequence":
      return joined("Sequence: each ages once those before it are down", () => link("then"));
    case "exclusive":
      return joined("Exclusive: while one is down, the others do not age", () => link("or", false));
  }
}
