// How each kind of block is drawn.
import { kindName, kindTitle, type LoadSharingGroup, type StandbyGroup } from "../../model/system.js";
import { formatCell } from "../../views/view.js";
import { brief, shorten } from "../labels.js";
import { framed, inParallel, inSeries, tagged, voted } from "./arrange.js";
import { networkOf } from "./network.js";
import { box, type Piece } from "./shapes.js";
import type { Sketch } from "./sketch.js";

function describeLoads({ factors, children, k }: LoadSharingGroup): string {
  const used = factors.slice(0, children.length - k + 1);
  const shown = used.slice(0, 4).map((factor) => brief(factor));
  return `× ${shown.join(", ")}${used.length > shown.length ? ", …" : ""}`;
}

function describeSwitching(group: StandbyGroup): string {
  const switching = group.switch < 1 ? `, switch ${formatCell(group.switch)}` : "";
  return `${group.active} active${switching}${group.sharesSpare ? ", shared spare" : ""}`;
}

/** Each piece with the place of its first node among all. */
function numbered(members: readonly Sketch[], pieces: readonly Piece[]): Piece[] {
  let place = 1;
  return pieces.map((piece, i) => {
    const { length } = members[i]!.nodes;
    place += length;
    return tagged(piece, `${place - length}${length > 1 ? "+" : ""}`);
  });
}

export function pieceOf({ nodes, card, members }: Sketch, boxWidth: number): Piece {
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
      return titled(inParallel(numbered(members, pieces)), kindTitle(node));
    case "failsFirst":
      return titled(
        inParallel(pieces.map((piece, i) => tagged(piece, i === 0 ? "1" : "…"))),
        kindTitle(node),
      );
    // These stand at the top of a system, where each of their parts gets a panel.
    case "dependencies":
    case "phases":
      return box(card, boxWidth);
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
