// The state diagram of a Markov chain. A large chain is drawn as two sets of states, the working and the failed.
import { Graph, layout } from "@dagrejs/dagre";
import type { ResolvedChain } from "../../model/chain-types.js";
import { brief, counted, shorten, textWidth } from "../labels.js";
import { PLAIN_FILL, SHADES } from "../palette.js";
import type { Drawing } from "../section.js";
import {
  arrowhead,
  box,
  type Card,
  flattened,
  HALO,
  label,
  moved,
  type Point,
  widthFor,
  wire,
} from "./shapes.js";

const MAX_STATES = 12;
const MAX_TRANSITIONS = 36;
/** A row of more states than this would be too wide for a page. */
const MAX_IN_ROW = 6;

interface States {
  readonly cards: readonly Card[];
  readonly arrows: readonly (readonly [from: number, to: number, text: string])[];
  readonly caption: string;
}

function cardOf(name: string, detail: string, down: boolean): Card {
  const fill = down ? SHADES[3].fill : PLAIN_FILL;
  return { name: shorten(name, 18), lines: [detail], fill, tooltip: shorten(name, 200) };
}

function inFull(chain: ResolvedChain): States {
  const { down, initial, from, to, rate, ageing } = chain;
  const cards = Array.from(down, (isDown, state) => {
    const start =
      initial[state] === 1 ? ", start" : initial[state]! > 0 ? `, start ${brief(initial[state]!)}` : "";
    return cardOf(chain.nameOf(state), (isDown ? "down" : "up") + start, isDown !== 0);
  });
  const textOf = (i: number) => ((ageing?.lifeOf[i] ?? -1) < 0 ? brief(rate[i]!, 4) : "h(t)");
  return {
    cards,
    arrows: Array.from(from, (state, i) => [state, to[i]!, textOf(i)] as const),
    caption: `Each arrow carries its rate${ageing ? "; h(t) is a hazard that varies with the system's age" : ""}.`,
  };
}

function inSummary({ states, down, from, to }: ResolvedChain): States {
  const failed = down.reduce((count, isDown) => count + (isDown ? 1 : 0), 0);
  const crossing = (side: number) => {
    const crosses = (state: number, i: number) =>
      Math.sign(down[state]!) === side && Math.sign(down[to[i]!]!) !== side;
    const count = from.reduce((sum, state, i) => sum + (crosses(state, i) ? 1 : 0), 0);
    return count > 0 ? [[side, 1 - side, counted(count, "transition")] as const] : [];
  };
  const cards = [
    cardOf("Up", counted(states - failed, "state"), false),
    cardOf("Down", counted(failed, "state"), true),
  ];
  return {
    cards: cards.map((card) => ({ ...card, stacked: true })),
    arrows: [...crossing(0), ...crossing(1)],
    caption: `A summary of ${counted(states, "state")} and ${counted(from.length, "transition")}.`,
  };
}

/** A curve from the first point to the last, which the others pull towards them. */
function curve(points: readonly Point[]): string {
  const bends = points.slice(1, -1).map(({ x, y }, i, inner) => {
    const next = points[i + 2]!;
    const end = i === inner.length - 1 ? next : { x: (x + next.x) / 2, y: (y + next.y) / 2 };
    return `Q${x} ${y} ${end.x} ${end.y}`;
  });
  return `M${points[0]!.x} ${points[0]!.y}${bends.join("")}`;
}

export function stateDiagram(chain: ResolvedChain): Drawing {
  const isSmall = chain.states <= MAX_STATES && chain.from.length <= MAX_TRANSITIONS;
  const { cards, arrows, caption } = isSmall ? inFull(chain) : inSummary(chain);
  const boxes = cards.map((card) => box(card, Math.max(...cards.map(widthFor)), 14));

  const rankdir = cards.length > MAX_IN_ROW ? "TB" : "LR";
  const graph = new Graph({ multigraph: true }).setGraph({ rankdir, ranksep: 44, nodesep: 28, edgesep: 22 });
  for (const [i, { width, height }] of boxes.entries()) graph.setNode(`s${i}`, { width, height });
  for (const [i, [from, to, text]] of arrows.entries())
    graph.setEdge(`s${from}`, `s${to}`, { width: textWidth(text, 11), height: 14, labelpos: "c" }, `t${i}`);
  layout(graph);

  const transitions = arrows.flatMap(([from, to, text], i) => {
    const { x, y, points } = graph.edge(`s${from}`, `s${to}`, `t${i}`) as Point & { points: Point[] };
    const words = label(text, { x, y: y + 4 }, { ...HALO, "stroke-width": 8 });
    return [wire(curve(points)), arrowhead(points.at(-2)!, points.at(-1)!), words];
  });
  const states = boxes.map((piece, i) => {
    const { x, y } = graph.node(`s${i}`);
    return moved(piece, x - piece.width / 2, y - piece.height / 2);
  });
  const { width, height } = graph.graph() as { width: number; height: number };
  const picture = flattened({ width, height, shapes: [...states, ...transitions] });
  return { kind: "drawing", title: "State diagram", caption, ...picture };
}
