// The reliability block diagram of a system: it works while a path of working boxes leads from left to right.
import {
  kindName,
  kindTitle,
  type LoadSharingGroup,
  type StandbyGroup,
  type System,
} from "../../model/system.js";
import { formatCell } from "../../views/view.js";
import { brief, counted, shorten, textWidth } from "../labels.js";
import { RULE, SHADES, WIRE } from "../palette.js";
import type { Drawing, Picture, Shape } from "../section.js";
import { framed, inParallel, inRows, inSeries, voted } from "./arrange.js";
import { networkOf } from "./network.js";
import { box, label, moved, type Piece, shape, widthFor } from "./shapes.js";
import { type Criticalities, type Sketch, Sketcher } from "./sketch.js";

const ROW_WIDTH = 860;
const NARROW_ROW_WIDTH = 380;
const LEGEND = { width: 372, height: 36 };

function describeLoads({ factors, children, k }: LoadSharingGroup): string {
  const used = factors.slice(0, children.length - k + 1);
  const shown = used.slice(0, 4).map((factor) => brief(factor));
  return `× ${shown.join(", ")}${used.length > shown.length ? ", …" : ""}`;
}

function describeSwitching(group: StandbyGroup): string {
  return `${group.active} active${group.switch < 1 ? `, switch ${formatCell(group.switch)}` : ""}`;
}

function pieceOf({ nodes, card, members }: Sketch, boxWidth: number): Piece {
  const node = nodes[0]!;
  if (!members || node.kind === "unit") return box(card, boxWidth);
  const pieces = members.map((member) => pieceOf(member, boxWidth));
  const titled = (piece: Piece, kind?: string) => {
    const title = [node.name && shorten(node.name, 28), kind].filter(Boolean).join(": ");
    return title ? framed(piece, title) : piece;
  };
  // A stacked box alone would not tell a parallel from a series.
  const vote = (k: number) =>
    k > 1 || members.length < node.children.length
      ? voted(inParallel(pieces), `${k}/${node.children.length}`)
      : inParallel(pieces);
  switch (node.kind) {
    case "vote":
      return titled(kindName(node) === "series" ? inSeries(pieces) : vote(node.k));
    case "not":
      return titled(pieces[0]!, "NOT");
    case "network":
      return titled(networkOf(node, pieces));
    case "failsInOrder":
    case "failsFirst":
      return titled(inParallel(pieces), kindTitle(node));
    case "dependencies":
      return pieces[0]!;
    case "phases":
      return inSeries(pieces);
    case "loadSharing":
      return titled(vote(node.k), `${kindTitle(node)}, ${describeLoads(node)}`);
    case "standby": {
      let seen = 0;
      const running = members.filter((member) => {
        seen += member.nodes.length;
        return seen <= node.active;
      });
      return titled(inParallel(pieces, running.length), `${kindTitle(node)}, ${describeSwitching(node)}`);
    }
  }
}

function terminal(): Piece {
  const ring = shape("circle", { cx: 5, cy: 5, r: 4.5, fill: "#fff", stroke: WIRE, "stroke-width": 1.6 });
  return { width: 10, height: 10, axis: 5, shapes: [ring] };
}

function legend(): Shape[] {
  let x = 62;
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
  return [
    drawn.length < boxes.length &&
      `A summary of ${counted(system.units.length, "unit")}: a stacked box stands for several.`,
    new Set(drawn).size < drawn.length && "A name that is drawn twice is one unit.",
    system.nodes.some(({ kind }) => kind === "standby") && "Dashed wires lead to spares.",
  ].filter((remark) => remark !== false);
}

function pictureOf(chain: readonly Piece[], rowWidth: number, shaded: boolean): Picture {
  const body = inRows([terminal(), ...chain, terminal()], rowWidth);
  if (!shaded) return body;
  const width = Math.max(body.width, LEGEND.width);
  const key = moved({ shapes: legend() }, (width - LEGEND.width) / 2, body.height + 22);
  return {
    width,
    height: body.height + LEGEND.height,
    shapes: [moved(body, (width - body.width) / 2, 0), key],
  };
}

/** `shading` says what the criticalities are of. */
export function blockDiagram(system: System, criticalities: Criticalities, shading: string): Drawing {
  const { root, boxes } = new Sketcher(system, criticalities);
  const boxWidth = widthFor([...boxes].map(({ card }) => card));
  const members = (kindName(system.root) === "series" && root.members) || [root];
  const chain = members.map((sketch) => pieceOf(sketch, boxWidth));
  const shaded = criticalities !== undefined;
  return {
    kind: "drawing",
    title: "Reliability block diagram",
    caption: [shading, ...captionOf(system, [...boxes])].join(" "),
    ...pictureOf(chain, ROW_WIDTH, shaded),
    narrow: pictureOf(chain, NARROW_ROW_WIDTH, shaded),
  };
}
