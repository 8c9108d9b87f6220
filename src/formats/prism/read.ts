// Continuous-time Markov chains in the explicit format of the PRISM model checker: a .tra file of transitions and a
// .lab file of labels, as the appendix "Explicit Model Files" of its manual describes them.
import * as v from "valibot";
import { InputError } from "../../errors.js";
import type { ChainModel, CompactChain } from "../../model/chain-types.js";
import { fields, text } from "../../model/fields.js";
import { listSome, noneNamed, quote } from "../../model/suggest.js";
import { validateOptions } from "../../model/validate.js";
import { checkFile, type TextFile } from "../text.js";
import { checkHeaders } from "./headers.js";
import { readDeclarations, readMarks } from "./labels.js";
import { Lines } from "./lines.js";
import { readTransitions } from "./transitions.js";

/** Give one of the two. */
export interface PrismOptions {
  /** The label of the states in which the system works. */
  up?: string;
  /** The label of the states in which it has failed. */
  down?: string;
}

const optionsSchema = fields({ up: v.optional(text), down: v.optional(text) });

function chooseLabel({ up, down }: PrismOptions, names: string[]): string {
  const known = `the labels are ${listSome(names.map(quote), 20)}`;
  const choices = ["up", "down"].map((option) => ({ option, values: names }));
  const label = up ?? down;
  if (label === undefined || (up !== undefined && down !== undefined)) {
    throw new InputError(
      `give the label of either the working states (--up) or the failed ones (--down); ${known}`,
      {},
      choices,
    );
  }
  if (names.includes(label)) return label;
  const option = up === undefined ? "down" : "up";
  throw new InputError(noneNamed("label", label, names), { option }, choices);
}

/** A file of an older PRISM does not say whether its numbers are rates or the probabilities of a discrete chain. */
function looksDiscrete({ states, from, rate }: Pick<CompactChain, "states" | "from" | "rate">): boolean {
  const totals = new Float64Array(states);
  for (let i = 0; i < rate.length; i++) totals[from[i]!]! += rate[i]!;
  return totals.every((total) => Math.abs(total - 1) < 1e-6);
}

/** The chain that a .tra file and a .lab file describe, for `analyze`. */
export function parsePrism(transitions: TextFile, labels: TextFile, options: PrismOptions): ChainModel {
  const settings = validateOptions(optionsSchema, options);
  const [labelLines, transitionLines] = [new Lines(checkFile(labels)), new Lines(checkFile(transitions))];
  checkHeaders(labelLines);
  const isMarkedContinuous = checkHeaders(transitionLines);
  const names = readDeclarations(labelLines);
  const label = chooseLabel(settings, [...names.values()]);
  const chain = readTransitions(transitionLines);
  const { starts, marked } = readMarks(labelLines, names, label, chain.states);

  const count = starts.reduce((sum, flag) => sum + flag, 0);
  const initial = new Float64Array(chain.states).map((_, i) =>
    count > 0 ? starts[i]! / count : Number(i === 0),
  );
  const notes = [
    count === 0 && 'No state has the label "init", so the chain starts in state 0.',
    count > 1 && `${count} states have the label "init"; each is taken as equally likely at time 0.`,
    !marked.includes(1) && `No state has the label ${quote(label)}.`,
    !isMarkedContinuous &&
      looksDiscrete(chain) &&
      "The numbers out of every state add up to 1, as in a discrete-time chain. They are read as rates.",
  ].filter((note) => note !== false);
  const down = settings.up === undefined ? marked : marked.map((flag) => 1 - flag);
  return { ...(notes.length > 0 && { notes }), markov: { ...chain, initial, down } };
}
