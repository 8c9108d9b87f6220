// The form in which the solvers read a chain: only the states that can be reached, class by class in the order
// that probability flows, and within a class those farthest from the start first, which keeps elimination sparse.
import type { Lifetime } from "../distributions/lifetime.js";
import { LimitError } from "../errors.js";
import type { Ageing, ResolvedChain } from "../model/chain-types.js";
import { communicatingClasses, type Graph } from "./graph.js";
import { largestMagnitude } from "./vectors.js";

/** What each state earns in a unit of time, and what it earns for each unit of hazard of the chain's ageing lives. */
export interface Reward {
  readonly rates: Float64Array;
  /** By the index of the life. */
  readonly byLife: ReadonlyMap<number, Float64Array>;
}

export interface Chain extends Graph {
  readonly rate: Float64Array;
  readonly ageing: Ageing | undefined;
  readonly initial: Float64Array;
  readonly down: Uint8Array;
  /** The first state of each communicating class, and last `size`. No transition leads to an earlier class. */
  readonly classStart: Int32Array;
  /** The number that each state had in the resolved chain. */
  readonly source: Int32Array;
  readonly instantFailures?: Float64Array | undefined;
  /** What the transient solvers add up besides the times up and down. Each entry is from 0 to 1. */
  readonly rewards?: readonly Reward[];
}

/** Where each transition leads, or −1 if it does not count. Down states become `stop`, if that is a state. */
function destinations({ from, to, rate, down }: ResolvedChain, stop: number): Int32Array {
  let result = to;
  for (let i = 0; i < to.length; i++) {
    const counts = rate[i]! > 0 && from[i] !== to[i] && !(stop >= 0 && down[from[i]!]);
    const next = counts ? (stop >= 0 && down[to[i]!] ? stop : to[i]!) : -1;
    if (next === to[i]) continue;
    if (result === to) result = to.slice();
    result[i] = next;
  }
  return result;
}

/** Transitions that all count and come in the order of their sources are not copied. */
function groupBySource(size: number, from: Int32Array, to: Int32Array): Graph {
  const rowStart = new Int32Array(size + 1);
  let sorted = true;
  for (let i = 0; i < to.length; i++) {
    if (to[i]! >= 0) rowStart[from[i]! + 1]!++;
    if (i > 0 && from[i]! < from[i - 1]!) sorted = false;
  }
  for (let state = 0; state < size; state++) rowStart[state + 1]! += rowStart[state]!;
  if (sorted && rowStart[size] === to.length) return { size, rowStart, target: to };
  const next = rowStart.slice();
  const target = new Int32Array(rowStart[size]!);
  for (let i = 0; i < to.length; i++) if (to[i]! >= 0) target[next[from[i]!]!++] = to[i]!;
  return { size, rowStart, target };
}

/** The rows of the states in `source`. They are filled in the given order, since scattered reads are slower than writes. */
function renumber(given: ResolvedChain, to: Int32Array, graph: Graph, source: Int32Array) {
  const { states, from, ageing } = given;
  const [place, next] = [new Int32Array(states), new Int32Array(states).fill(-1)];
  const rowStart = new Int32Array(source.length + 1);
  for (let state = 0; state < source.length; state++) {
    const old = source[state]!;
    place[old] = state;
    next[old] = rowStart[state]!;
    rowStart[state + 1] = rowStart[state]! + graph.rowStart[old + 1]! - graph.rowStart[old]!;
  }
  const target = new Int32Array(rowStart[source.length]!);
  const rate = new Float64Array(target.length);
  const lifeOf = ageing && new Int32Array(target.length);
  for (let i = 0; i < to.length; i++) {
    if (to[i]! < 0 || next[from[i]!]! < 0) continue;
    const edge = next[from[i]!]!++;
    target[edge] = place[to[i]!]!;
    rate[edge] = given.rate[i]!;
    if (lifeOf) lifeOf[edge] = ageing.lifeOf[i]!;
  }
  const ages = lifeOf?.some((life) => life >= 0);
  return { rowStart, target, rate, ageing: ages ? { lives: ageing!.lives, lifeOf: lifeOf! } : undefined };
}

/** With `untilFailure`, the down states become one that is never left, and no failure may be instant. */
export function arrangeChain(given: ResolvedChain, untilFailure: boolean): Chain {
  if (untilFailure && given.instantFailures) throw new Error("the chain was not built to stop at failure");
  const stop = untilFailure ? given.down.findIndex(Boolean) : -1;
  const start = new Float64Array(given.states);
  for (let state = 0; state < given.states; state++)
    start[untilFailure && given.down[state] ? stop : state]! += given.initial[state]!;
  const to = destinations(given, stop);
  const graph = groupBySource(given.states, given.from, to);
  const { order: source, classStart } = communicatingClasses(graph, start);
  const size = source.length;
  const [initial, down] = [new Float64Array(size), new Uint8Array(size)];
  for (let state = 0; state < size; state++) {
    initial[state] = start[source[state]!]!;
    down[state] = given.down[source[state]!] ? 1 : 0;
  }
  const instantFailures = given.instantFailures && inOrderOf({ source }, given.instantFailures);
  return { size, ...renumber(given, to, graph, source), initial, down, classStart, source, instantFailures };
}

/** A value for each state, from one for each state of the resolved chain. */
export function inOrderOf({ source }: Pick<Chain, "source">, values: Float64Array): Float64Array {
  return new Float64Array(source.length).map((_, state) => values[source[state]!]!);
}

/** The rate at which each state is left. */
export function exitRates({ size, rowStart, rate }: Chain): Float64Array {
  const exits = new Float64Array(size);
  for (let state = 0, edge = 0; state < size; state++) {
    let exit = 0;
    for (const end = rowStart[state + 1]!; edge < end; edge++) exit += rate[edge]!;
    exits[state] = exit;
  }
  return exits;
}

/** The rate at which the system fails from each state. */
export function failureRates({ size, rowStart, target, rate, down, instantFailures }: Chain): Float64Array {
  const failures = instantFailures?.slice() ?? new Float64Array(size);
  for (let state = 0; state < size; state++) {
    if (down[state]) continue;
    for (let edge = rowStart[state]!, end = rowStart[state + 1]!; edge < end; edge++)
      if (down[target[edge]!]) failures[state]! += rate[edge]!;
  }
  return failures;
}

/** A rate a little above that at which any state is left. */
export function fastestRate(chain: Chain): number {
  const fastest = 1.05 * largestMagnitude(exitRates(chain));
  if (fastest > 1e300)
    throw new LimitError("the rates pass the limit of 1e300; choose a smaller unit of time");
  return fastest || 1;
}

/** The range of states of each class, and whether it is closed: whether no transition leaves it. */
export function* classesOf({ classStart, rowStart, target }: Chain): Generator<StateClass> {
  for (let i = 1; i < classStart.length; i++) {
    const [from, to] = [classStart[i - 1]!, classStart[i]!];
    let edge = rowStart[from]!;
    while (edge < rowStart[to]! && target[edge]! < to) edge++;
    yield { from, to, closed: edge === rowStart[to] };
  }
}

export interface StateClass {
  readonly from: number;
  readonly to: number;
  readonly closed: boolean;
}

/** The chain with the rates that it has at an age; with its constant rates alone, if no age is given. */
export function frozenAt(chain: Chain, age: number | undefined): Chain {
  return withHazards(chain, (life) => (age === undefined ? 0 : life.hazard(age)));
}

/** The chain with a constant hazard in place of each life that ages. */
export function withHazards(chain: Chain, hazardOf: (life: Lifetime) => number): Chain {
  if (!chain.ageing) return chain;
  const { lives, lifeOf } = chain.ageing;
  const hazards = lives.map(hazardOf);
  const rate = chain.rate.map((factor, edge) =>
    lifeOf[edge]! < 0 ? factor : factor * hazards[lifeOf[edge]!]!,
  );
  return { ...chain, rate, ageing: undefined };
}
