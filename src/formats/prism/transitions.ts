// A .tra file: the numbers of states and transitions, then `from to rate [action]` for each transition or, in row
// form, `from rate:to[:action] …` for each state.
import { LimitError } from "../../errors.js";
import { MAX_CHAIN_STATES, MAX_CHAIN_TRANSITIONS } from "../../model/chain.js";
import type { CompactChain } from "../../model/chain-types.js";
import { quote } from "../../model/suggest.js";
import { ONLY_CTMC } from "./headers.js";
import type { Lines } from "./lines.js";
import { PlainLines } from "./plain-lines.js";

const DECIMAL = /^\+?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const FRACTION = /^(\d+)\/(\d+)$/;
const ACTION = /^[A-Za-z_[]/;

function readSizes(lines: Lines): [number, number] {
  const header = lines.next() ?? "";
  if (/^\d+(\s+\d+){2,3}$/.test(header)) {
    throw lines.refuse(
      `the first line must be two numbers, states and transitions; more mark an MDP, and ${ONLY_CTMC}`,
    );
  }
  if (!/^0*[1-9]\d*\s+\d+$/.test(header)) {
    throw lines.refuse(`the first line must be the numbers of states and transitions, not ${quote(header)}`);
  }
  const [states, transitions] = header.split(/\s+/).map(Number) as [number, number];
  if (states <= MAX_CHAIN_STATES && transitions <= MAX_CHAIN_TRANSITIONS) return [states, transitions];
  const limit = `${MAX_CHAIN_STATES} states and ${MAX_CHAIN_TRANSITIONS} transitions`;
  throw new LimitError(`the chain passes the limit of ${limit}`, lines.place);
}

function readRate(word: string, lines: Lines): number {
  const rate = DECIMAL.test(word)
    ? Number(word)
    : Number(FRACTION.exec(word)?.[1]) / Number(FRACTION.exec(word)?.[2]);
  if (rate < Infinity) return rate;
  throw lines.refuse(`a rate must be a number of at least 0, with a point for decimals, not ${quote(word)}`);
}

export function readTransitions(lines: Lines): Omit<CompactChain, "initial" | "down"> {
  const [states, declared] = readSizes(lines);
  const [from, to, rate] = [new Int32Array(declared), new Int32Array(declared), new Float64Array(declared)];
  let count = 0;
  const add = (source: number, target: string | undefined, word: string): void => {
    if (count === declared)
      throw lines.refuse(`there are more transitions than the ${declared} that the first line gives`);
    from[count] = source;
    to[count] = lines.state(target, states);
    rate[count++] = readRate(word, lines);
  };
  const plain = new PlainLines(lines, { states, from, to, rate });
  for (;;) {
    count = plain.read(count);
    const line = lines.next();
    if (line === undefined) break;
    const words = line.split(/\s+/);
    const source = lines.state(words[0], states);
    if (words.length === 1 || words[1]!.includes(":")) {
      for (const [word, target] of words.slice(1).map((entry) => entry.split(":")))
        add(source, target, word!);
    } else if (words.length === 3 || (words.length === 4 && ACTION.test(words[3]!)))
      add(source, words[1], words[2]!);
    else throw lines.refuse(`a transition must be "from to rate", or that and an action, not ${quote(line)}`);
  }
  if (count < declared)
    throw lines.refuse(
      `the file ends after ${count} of the ${declared} transitions that its first line gives`,
    );
  return { states, from, to, rate };
}
