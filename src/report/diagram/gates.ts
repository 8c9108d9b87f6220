// The gate of each block, with the symbols of IEC 61025 and NUREG-0492. A gate says when its output fails, and a block
// when it works: so a series is an OR, and a block that needs k of n fails with n − k + 1.

import type { System } from "../../model/system.js";
import { brief, shorten } from "../labels.js";
import { INK, WIRE } from "../palette.js";
import type { Shape } from "../section.js";
import { describeLoads, describePhase, describeSwitching } from "./cards.js";
import type { Part } from "./graph.js";
import { isJoint } from "./outline.js";
import { label, shape } from "./shapes.js";

/** Each symbol hangs from the origin, and is this tall. */
export const GATE_HEIGHT = 34;

const OR = "M0 0Q17 9 18 34Q0 24 -18 34Q-17 9 0 0Z";
const AND = "M-17 34V17A17 17 0 0 1 17 17V34Z";
const CASE = "M-25 0H25V34H-25Z";
const OUTLINES = {
  OR,
  AND,
  voting: OR,
  NOT: "M0 0a4 4 0 0 0 0 8a4 4 0 0 0 0 -8M0 8L15 34H-15Z",
  "priority-AND": `${AND}M-17 34L0 0L17 34`,
  "priority-OR": `${OR}M-18 34L0 0L18 34`,
  spare: `${CASE}M-25 22H25M-9 22V34M3 22V34M14 22V34`,
  "functional dependency": "M-20 0H25V34H-20L-30 17Z",
  sequence: `${CASE}M-15 26H15l-5 -3v6l5 -3`,
  exclusion: CASE,
  network: CASE,
};

export interface Gate {
  readonly symbol: keyof typeof OUTLINES;
  /** Within the symbol. */
  readonly text?: string;
  /** When its output fails, and then anything else that there is to say. */
  readonly words: readonly string[];
  /** What to write at an input, if the inputs differ in more than what they are. */
  readonly noteAt?: (index: number) => readonly string[];
}

export function voteOf(k: number, n: number, ...more: string[]): Gate {
  const failures = n - k + 1;
  if (failures === 1)
    return {
      symbol: "OR",
      words: [["its input fails", "either fails"][n - 1] ?? `any of ${n} fails`, ...more],
    };
  if (failures === n) return { symbol: "AND", words: [n === 2 ? "both fail" : `all ${n} fail`, ...more] };
  return { symbol: "voting", text: `${failures}/${n}`, words: [`${failures} of ${n} fail`, ...more] };
}

function describeSpare(spare: Part): string {
  if (spare.kind !== "unit") return "spare";
  const { dormancy } = spare.component;
  return `${dormancy === 0 ? "cold" : dormancy === 1 ? "hot" : "warm"} spare`;
}

const numbered = (index: number) => [`${index + 1}`];

/** Undefined for a unit, and for the list of dependencies, each of which is a gate of its own. */
export function gateOf(part: Part, system: System): Gate | undefined {
  switch (part.kind) {
    case "unit":
    case "dependencies":
      return undefined;
    case "vote":
      return isJoint(part)
        ? { symbol: "OR", words: ["on its own, or by", "its common cause"] }
        : voteOf(part.k, part.children.length);
    case "loadSharing":
      return voteOf(part.k, part.children.length, describeLoads(part));
    case "not":
      return { symbol: "NOT", words: ["input works"] };
    case "failsInOrder":
      return { symbol: "priority-AND", words: ["all fail in order"], noteAt: numbered };
    case "failsFirst":
      return { symbol: "priority-OR", words: ["1 fails first"], noteAt: (i) => (i === 0 ? numbered(i) : []) };
    case "standby": {
      const numberOf = (i: number) =>
        part.children.length > part.active + 1 ? ` ${i - part.active + 1}` : "";
      const noteAt = (i: number) => [
        i < part.active ? "active" : describeSpare(part.children[i]!) + numberOf(i),
      ];
      return {
        symbol: "spare",
        text: "SPARE",
        words: ["no spare can take over", describeSwitching(part)],
        noteAt,
      };
    }
    case "network": {
      const between = (ends: readonly number[], word: string) =>
        ends.map((end) => shorten(part.vertices[end]!, 12)).join(word);
      const noteAt = (i: number) => [between(part.edges[i]!, part.directed ? " → " : " – ")];
      return {
        symbol: "network",
        text: "NET",
        words: [`no path from ${between([part.from, part.to], " to ")}`],
        noteAt,
      };
    }
    case "phases":
      return { symbol: "OR", words: ["down in any phase"], noteAt: (i) => describePhase(part, i, system) };
    case "trigger": {
      const chance = part.probability < 1 ? [`with probability ${brief(part.probability)}`] : [];
      const noteAt = (i: number) => (i === 0 ? ["trigger"] : []);
      return {
        symbol: "functional dependency",
        text: "FDEP",
        words: ["trigger fails the rest", ...chance],
        noteAt,
      };
    }
    case "sequence":
      return { symbol: "sequence", text: "SEQ", words: ["each ages in turn"], noteAt: numbered };
    case "exclusive":
      return { symbol: "exclusion", text: "MUTEX", words: ["one down at a time", "the others do not age"] };
  }
}

const outline = (d: string, fill: string) =>
  shape("path", { d, fill, stroke: WIRE, "stroke-width": 1.4, "stroke-linejoin": "round" });

export function gateSymbol({ symbol, text = "" }: Gate): Shape[] {
  const y = symbol === "spare" || symbol === "sequence" ? 15.5 : symbol === "voting" ? 23 : 21;
  // A long vote stands beside its symbol.
  const at = symbol === "voting" && text.length > 4 && { x: 20, "text-anchor": "start" };
  const words = label(
    text,
    { x: 0, y },
    { "font-size": text.length > 3 ? 10 : 11, "font-weight": 600, fill: INK, ...at },
  );
  return [outline(OUTLINES[symbol], "#dce8f4"), ...(text ? [words] : [])];
}

/** The circle of a basic event and the triangle of a transfer, which hang from a point. */
export const basicEvent = (x: number, y: number, fill: string) =>
  outline(`M${x} ${y}v4a9 9 0 0 0 0 18a9 9 0 0 0 0 -18`, fill);
export const transfer = (x: number, y: number) => outline(`M${x} ${y}v4l11 18h-22l11 -18`, "#fff");
export const FOOT_HEIGHT = 22;
