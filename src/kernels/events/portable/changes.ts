// How a change spreads. Each node counts its working inputs, and one that may have changed is marked stale. Stale nodes
// are taken in order, inputs first, so that each is looked at once in an instant.
import { lowestBit } from "../../js/intrinsics.js";
import type { i32 } from "../../numbers.js";
import type { Node } from "./records.js";

/** A bit for each node that is settled. */
let marks: Int32Array = /* @__PURE__ */ new Int32Array(0);
let markCount: i32 = 0;
/** No word before this one has a mark. */
let firstWord: i32 = 0;

export function openMarks(nodes: i32): void {
  marks = new Int32Array((nodes >> 5) + 1);
}

/** Forgets the marks of a share that was cut short. */
export function clearMarks(): void {
  marks.fill(0);
  markCount = 0;
}

// @inline
export function markStale(node: Node): void {
  const word = node.order >> 5;
  const bit = 1 << (node.order & 31);
  const bits = marks[word]!;
  if (markCount === 0 || word < firstWord) firstWord = word;
  if ((bits & bit) === 0) markCount++;
  marks[word] = bits | bit;
}

export function isAnyStale(): boolean {
  return markCount > 0;
}

/** Takes the mark off the first stale node, and returns its place in the order. */
export function takeStale(): i32 {
  while (marks[firstWord] === 0) firstWord++;
  const bits = marks[firstWord]!;
  marks[firstWord] = bits & (bits - 1);
  markCount--;
  return (firstWord << 5) + lowestBit(bits);
}

/** Whether it is a vote that so many working inputs leave as it was. */
// @inline
export function staysSettled(node: Node, workingInputs: i32): boolean {
  return (workingInputs - node.k) >> 31 === node.settledSign;
}

/** For a node whose state is about to change. */
// @inline
export function setWorks(node: Node, works: boolean): void {
  const change = works ? 1 : -1;
  node.works = works;
  let link = node.readers;
  while (link !== null) {
    const reader = link.node;
    link = link.next;
    const working = reader.workingInputs + change;
    reader.workingInputs = working;
    if (staysSettled(reader, working)) continue;
    reader.cause = node.cause;
    markStale(reader);
  }
}
