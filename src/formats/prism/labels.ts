// A .lab file: the labels with their numbers, as in `0="init" 1="deadlock"`, then `state: number …` for each state
// that has any.
import { quote } from "../../model/suggest.js";
import type { Lines } from "./lines.js";

const DECLARATION = /(\d+)\s*=\s*"([^"]*)"\s*/gy;

/** The name of each label, by its number. */
export function readDeclarations(lines: Lines): Map<number, string> {
  const header = lines.next() ?? "";
  const names = new Map<number, string>();
  let read = 0;
  for (const [declaration, number, name] of header.matchAll(DECLARATION)) {
    if (names.has(Number(number))) throw lines.refuse(`the label number ${number} is declared twice`);
    names.set(Number(number), name!);
    read += declaration.length;
  }
  if (read > 0 && read === header.length) return names;
  throw lines.refuse(`the first line must declare the labels, as in 0="init" 1="up", not ${quote(header)}`);
}

/** A 1 for each state that has the label "init", and for each that has `label`. */
export function readMarks(lines: Lines, names: ReadonlyMap<number, string>, label: string, states: number) {
  const marks = { starts: new Uint8Array(states), marked: new Uint8Array(states) };
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    const colon = line.indexOf(":");
    if (colon < 0) throw lines.refuse(`a line must be "state: label numbers", not ${quote(line)}`);
    const state = lines.state(line.slice(0, colon).trim(), states);
    for (const word of line.slice(colon + 1).match(/\S+/g) ?? []) {
      const name = /^\d+$/.test(word) ? names.get(Number(word)) : undefined;
      if (name === undefined)
        throw lines.refuse(`the first line declares no label with the number ${quote(word)}`);
      if (name === "init") marks.starts[state] = 1;
      if (name === label) marks.marked[state] = 1;
    }
  }
  return marks;
}
