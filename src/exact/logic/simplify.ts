// Rewrites that keep the function and expose more modules. None of them makes the formula larger.
import { append } from "../../collections/maps.js";
import {
  addJunction,
  type Formula,
  type Gate,
  type Junction,
  junction,
  junctionOf,
  traverse,
} from "./formula.js";
import { eventOf, isNegated, substitute } from "./literal.js";

/** Each round can enable the next, but little is gained after the first few. */
const MAX_ROUNDS = 6;

const dualOf = (kind: Junction): Junction => (kind === "or" ? "and" : "or");

/** The inputs of a literal that acts as a junction of this kind, by De Morgan's law if it is negated. */
function termsOf({ gates }: Formula, literal: number, kind: Junction): number[] | undefined {
  const gate = gates[eventOf(literal)];
  if (!gate || junctionOf(gate) !== (isNegated(literal) ? dualOf(kind) : kind)) return undefined;
  return isNegated(literal) ? gate.inputs.map((input) => input ^ 1) : gate.inputs;
}

/** Merges a junction into its only parent where that is of the same kind, and equal gates into one. */
function flatten(formula: Formula): void {
  const { gates } = formula;
  const { events, uses } = traverse(formula);
  const replacements = Int32Array.from(gates, (_, event) => 2 * event);
  const replace = (literal: number) => substitute(literal, replacements[eventOf(literal)]!);
  const known = new Map<string, number>();
  for (const event of events) {
    const gate = gates[event];
    if (!gate) continue;
    gate.inputs = gate.inputs.map(replace);
    const kind = gate.inputs.length > 0 && junctionOf(gate);
    if (kind) {
      const spread = (input: number) =>
        (uses[eventOf(input)] === 1 && termsOf(formula, input, kind)) || input;
      Object.assign(gate, junction(kind, [...new Set(gate.inputs.flatMap(spread))]));
    }
    if (gate.network || gate.inputs.some((input) => uses[eventOf(input)] === 1 && !gates[eventOf(input)]))
      continue;
    const key = `${gate.threshold} ${Int32Array.from(gate.inputs).sort()}`;
    const same = gate.inputs.length === 1 ? gate.inputs[0] : known.get(key);
    if (same === undefined) known.set(key, 2 * event);
    else {
      replacements[event] = same;
      uses[eventOf(same)]! += uses[event]!;
    }
  }
  formula.root = replace(formula.root);
}

/** Events that always stand together, in junctions of one kind, become one gate (as in Platz and Olsen's Faunet). */
function pairUp(formula: Formula): boolean {
  const { gates } = formula;
  const { events, uses } = traverse(formula);
  // In an AND a literal counts as its negation in an OR, so that one list of places describes both.
  const places = new Map<number, number[]>();
  for (const event of events) {
    const kind = gates[event] && junctionOf(gates[event]);
    for (const input of kind ? gates[event]!.inputs : []) {
      if (uses[eventOf(input)]! < 2) continue;
      append(places, eventOf(input), 2 * event + ((input & 1) ^ Number(kind === "and")));
    }
  }
  const companions = new Map<string, number[]>();
  for (const [event, list] of places) {
    if (list.length < uses[event]! || list.some((place) => (place ^ list[0]!) & 1)) continue;
    append(companions, String(list), event);
  }
  const merged = new Map<number, number | undefined>();
  for (const group of companions.values()) {
    if (group.length < 2) continue;
    const first = places.get(group[0]!)![0]!;
    const literal = addJunction(
      formula,
      isNegated(first) ? "and" : "or",
      group.map((event) => 2 * event),
    );
    for (const event of group) merged.set(event, event === group[0] ? literal : undefined);
  }
  for (const event of merged.size > 0 ? events : []) {
    const gate = gates[event];
    if (!gate?.inputs.some((input) => merged.has(eventOf(input)))) continue;
    const inputs = gate.inputs.flatMap((input) => {
      if (!merged.has(eventOf(input))) return input;
      const literal = merged.get(eventOf(input));
      return literal === undefined ? [] : substitute(input, literal);
    });
    gates[event] = junction(junctionOf(gate)!, inputs);
  }
  return merged.size > 0;
}

/** Takes what all inputs of a gate have in common out of it: a cause common to the members of a vote, for one. */
function factor(formula: Formula, gate: Gate, kind: Junction, uses: Int32Array): Gate | undefined {
  if (gate.network || gate.inputs.length < 2 || junctionOf(gate) === kind) return undefined;
  const lists: number[][] = [];
  let common: Set<number> | undefined;
  for (const input of gate.inputs) {
    const terms = uses[eventOf(input)] === 1 && termsOf(formula, input, kind);
    if (!terms) return undefined;
    common = new Set(terms.filter((term) => common?.has(term) ?? uses[eventOf(term)]! > 1));
    if (common.size === 0) return undefined;
    lists.push(terms);
  }
  const rests = lists.map((terms) => terms.filter((term) => !common!.has(term)));
  if (rests.some((rest) => rest.length === 0)) return undefined;
  const inputs = rests.map((rest) => addJunction(formula, kind, rest));
  return junction(kind, [...common!, 2 * (formula.gates.push({ threshold: gate.threshold, inputs }) - 1)]);
}

function factorAll(formula: Formula): boolean {
  const { events, uses } = traverse(formula);
  let changed = false;
  for (const event of events) {
    const gate = formula.gates[event];
    const factored = gate && (factor(formula, gate, "or", uses) ?? factor(formula, gate, "and", uses));
    if (!factored) continue;
    formula.gates[event] = factored;
    changed = true;
  }
  return changed;
}

export function simplify(formula: Formula): void {
  if (traverse(formula).uses.every((count) => count < 2)) return;
  flatten(formula);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const factored = factorAll(formula);
    if (!pairUp(formula) && !factored) return;
    flatten(formula);
  }
}
