// Checks a `markov` input, in either form, and numbers its states.
import * as v from "valibot";
import { numberIn } from "../collections/maps.js";
import type { Lifetime } from "../distributions/lifetime.js";
import { InputError, LimitError } from "../errors.js";
import type { ChainModel, CompactChain, MarkovChain, ResolvedChain } from "./chain-types.js";
import { distributionSchema } from "./distribution-schema.js";
import {
  eitherOf,
  type FieldsOf,
  fields,
  headerFields,
  isMapping,
  isObject,
  label,
  listMessage,
  mustBe,
  mustBeTuple,
  named,
  nonNegative,
  probability,
  typedArray,
  wholeNumber,
} from "./fields.js";
import { asRate } from "./figures.js";
import { expectKind } from "./kind.js";
import { Lifetimes } from "./lifetimes.js";
import { quote, suggest } from "./suggest.js";
import { validate } from "./validate.js";

export const MAX_CHAIN_STATES = 5_000_000;
export const MAX_CHAIN_TRANSITIONS = 25_000_000;

const transition = v.strictTuple(
  [label, label, eitherOf(asRate(nonNegative), distributionSchema, isObject)],
  mustBeTuple("a transition [from, to, rate]"),
);

export const chainSchema = fields({
  ...headerFields,
  markov: fields({
    initial: eitherOf(label, named(probability), isObject),
    down: v.array(label, listMessage("a list of states")),
    transitions: v.array(transition, mustBe("a list")),
  } satisfies FieldsOf<MarkovChain>),
} satisfies FieldsOf<ChainModel>);

const compactSchema = fields({
  ...headerFields,
  markov: fields({
    states: wholeNumber(1, MAX_CHAIN_STATES),
    initial: typedArray(Float64Array),
    down: typedArray(Uint8Array),
    from: typedArray(Int32Array),
    to: typedArray(Int32Array),
    rate: typedArray(Float64Array),
  } satisfies FieldsOf<CompactChain>),
});

const refuse = (reason: string, ...path: (string | number)[]) =>
  new InputError(reason, { path: ["markov", ...path] });

function checkCompact(chain: CompactChain): ResolvedChain {
  const { states, rate } = chain;
  if (rate.length > MAX_CHAIN_TRANSITIONS) {
    throw new LimitError(`passes the limit of ${MAX_CHAIN_TRANSITIONS} transitions`, {
      path: ["markov", "rate"],
    });
  }
  for (const [key, length, below] of [
    ["initial", states, Infinity],
    ["down", states, Infinity],
    ["from", rate.length, states],
    ["to", rate.length, states],
    ["rate", rate.length, Infinity],
  ] as const) {
    const values = chain[key];
    if (values.length !== length) throw refuse(`must have ${length} entries, not ${values.length}`, key);
    for (let i = 0; i < length; i++) {
      if (values[i]! >= 0 && values[i]! < below) continue;
      throw refuse(`must be at least 0 and below ${below}, not ${values[i]}`, key, i);
    }
  }
  return { ...chain, ageing: undefined, nameOf: String };
}

function numberStates({ initial, down, transitions }: MarkovChain): ResolvedChain {
  const numbers = new Map<string, number>();
  const numberOf = (name: string | number) => numberIn(numbers, String(name));
  const lifetimes = new Lifetimes();
  const lifeNumbers = new Map<Lifetime, number>();

  const from = new Int32Array(transitions.length);
  const to = new Int32Array(transitions.length);
  const lifeOf = new Int32Array(transitions.length).fill(-1);
  const rate = Float64Array.from(transitions, ([source, target, given], i) => {
    from[i] = numberOf(source);
    to[i] = numberOf(target);
    if (typeof given === "number") return given;
    const life = lifetimes.of(given);
    const number = numberIn(lifeNumbers, life);
    if (life.constantRate === undefined) lifeOf[i] = number;
    return life.constantRate ?? 1;
  });

  const starts = typeof initial === "object" ? Object.entries(initial) : [[initial, 1] as const];
  if (transitions.length === 0) for (const name of [...starts.map(([name]) => name), ...down]) numberOf(name);
  const names = [...numbers.keys()];
  const known = (name: string | number, ...path: (string | number)[]): number => {
    const state = numbers.get(String(name));
    if (state !== undefined) return state;
    throw refuse(`no transition names the state ${quote(name)}${suggest(String(name), names)}`, ...path);
  };
  const states = names.length;
  const chain = { initial: new Float64Array(states), down: new Uint8Array(states) };
  for (const [name, share] of starts) chain.initial[known(name, "initial")] = share;
  for (const [i, name] of down.entries()) chain.down[known(name, "down", i)] = 1;
  const ageing = lifeOf.some((life) => life >= 0) ? { lives: [...lifeNumbers.keys()], lifeOf } : undefined;
  return { ...chain, states, from, to, rate, ageing, nameOf: (state) => names[state]! };
}

/** Throws an InputError that names the faulty field. */
export function resolveChain(input: unknown): ResolvedChain {
  expectKind(input, "markov");
  const compact =
    isMapping(input) && isMapping(input.markov) && "rate" in input.markov && !("transitions" in input.markov);
  const chain = compact
    ? checkCompact(validate(compactSchema, input).markov)
    : numberStates(validate(chainSchema, input).markov);
  const total = chain.initial.reduce((sum, share) => sum + share, 0);
  if (Math.abs(total - 1) > 1e-9) throw refuse(`the probabilities must add up to 1, not ${total}`, "initial");
  return { ...chain, initial: chain.initial.map((share) => share / total) };
}
