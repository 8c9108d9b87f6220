// A basic event of a Galileo tree, as a component. The attributes mean what they do in Storm, and `repair` and `res`
// what they do in DFTCalc.
import { quote, suggest } from "../../model/suggest.js";
import type { Component } from "../../model/types.js";
import { type Element, numberOf } from "./elements.js";
import { refusal, type Word } from "./statements.js";

/** The attributes that give a life, as they go together. */
const LIVES = [["lambda"], ["prob"], ["shape", "rate"], ["mean", "stddev"]];
const ATTRIBUTES = [...LIVES.flat(), "dorm", "repair", "res", "cov", "repl"];

function attributesOf({ words }: Element): Map<string, Word> {
  const attributes = new Map<string, Word>();
  for (const word of words) {
    const { text, value } = word;
    if (value === undefined) throw refusal(word, `${quote(text)} is not of the form attribute=value`);
    if (!ATTRIBUTES.includes(text))
      throw refusal(word, `the attribute ${quote(text)} is not known${suggest(text, ATTRIBUTES)}`);
    if (attributes.has(text)) throw refusal(word, `${text} is given twice`);
    attributes.set(text, word);
  }
  return attributes;
}

export const NEVER_FAILS: Component = { reliability: 1 };

/** Its `dormancy` is `dorm` as it is written, which may be above 1. */
export function componentOf(event: Element, notes: Set<string>): Component {
  const attributes = attributesOf(event);
  const read = (key: string, least?: number, most?: number) =>
    attributes.has(key) ? numberOf(attributes.get(key)!, least, most) : undefined;
  const given = LIVES.filter((keys) => keys.some((key) => attributes.has(key)));
  if (given.length !== 1 || !given[0]!.every((key) => attributes.has(key))) {
    throw refusal(
      event,
      `${quote(event.name)} needs just one of: lambda; prob; shape and rate; mean and stddev`,
    );
  }
  if ((read("repl") ?? 1) !== 1)
    throw refusal(event, "repl must be 1; give each copy of an event its own name");
  if (read("cov", 0, 1) !== undefined)
    notes.add("`cov` is left out, as in Storm: each failure acts on its gates alone.");
  const restored = read("res", 0, 1);
  if (restored) notes.add("`res` multiplies a failure rate by 1 − res, as in DFTCalc. Storm leaves it out.");
  if (restored && !attributes.has("lambda")) throw refusal(event, "res goes only with lambda");
  const repair = read("repair");
  const rest: Component = {
    ...(repair && { repair: { type: "exponential", rate: repair } }),
    dormancy: read("dorm") ?? 1,
  };

  if (attributes.has("shape")) {
    notes.add("The `rate` of a Weibull event is its scale, as in Storm.");
    return { life: { type: "weibull", shape: read("shape")!, scale: read("rate")! }, ...rest };
  }
  if (attributes.has("mean")) {
    notes.add(
      "The `mean` and `stddev` of a lognormal event are those of the logarithm of its life, as in Storm.",
    );
    return { life: { type: "lognormal", mu: read("mean", -Infinity)!, sigma: read("stddev")! }, ...rest };
  }
  const rate = (read("lambda") ?? 0) * (1 - (restored ?? 0));
  if (rate > 0) return { life: { type: "exponential", rate }, ...rest };
  if (repair) throw refusal(event, "repair needs a failure rate above 0");
  const unreliability = read("prob", 0, 1);
  return unreliability ? { unreliability } : NEVER_FAILS;
}
