// What a system does, as data. Each unit is a generalised semi-Markov process (Glynn, 1989): it is in one state at a
// time, and leaves it by the first exit that comes due. Gates say what works, resources make processes wait for each
// other, and influences set the pace of their clocks. The chain builder explores this data, and the event kernel runs it.
import type { Lifetime } from "../distributions/lifetime.js";
import type { NetworkNode, Node } from "../model/system.js";

/**
 * Runs for a random delay. It keeps its reading from one state to the next while both have an exit on it, and starts
 * anew after it has run out.
 */
export interface Clock {
  /** What the delay is called in messages. */
  readonly name: string;
  readonly delay: Lifetime;
  /** Whether it runs at the pace at which its process ages, rather than with the time. */
  readonly paced: boolean;
}

/** The dates `first`, `first + every`, and so on, all after time 0. A process meets those after it begins to wait. */
export interface Calendar {
  readonly first: number;
  readonly every: number;
}

/** `to` names a state. A state has at most one exit on a grant, and waits for it in the resource's queue. */
export type Exit = { readonly to: string } & (
  | { readonly on: "delay"; readonly clock: Clock }
  | { readonly on: "date"; readonly calendar: Calendar }
  | { readonly on: "grant"; readonly resource: Resource }
  /** As soon as that input of the process works, or does not. */
  | { readonly on: "input"; readonly input: number; readonly works: boolean }
);

export interface State {
  readonly works: boolean;
  /** Whether the process ages at its machine's `idlePace` here. */
  readonly idle?: boolean;
  /** It keeps one of this resource, and gives that back on entering a state that does not. */
  readonly holds?: Resource | undefined;
  readonly exits: readonly Exit[];
}

export interface Machine {
  readonly states: Readonly<Record<string, State>>;
  readonly idlePace: number;
}

interface ElementBase {
  /** The unit or block that works while this element does. The elements that only serve a block's rule have none. */
  readonly node?: Node | undefined;
  readonly inputs: readonly Element[];
}

/** One run of a machine. It works while its state does. */
export interface Process extends ElementBase {
  readonly kind: "process";
  machine: Machine;
  start: string;
}

/** Works while at least k inputs do. */
export interface VoteGate extends ElementBase {
  readonly kind: "vote";
  readonly k: number;
}

export interface NotGate extends ElementBase {
  readonly kind: "not";
}

export interface NetworkGate
  extends ElementBase,
    Pick<NetworkNode, "kind" | "vertices" | "edges" | "from" | "to" | "directed"> {}

/**
 * So many like things, each held by one process at a time. A process takes a free one at once, or else queues, first
 * come, first served. One that is given back passes to the head of the queue with the chance `handOver`, and is
 * otherwise left free.
 *
 * A resource that stands for a block works while none is free. It hands over only after its inputs have settled, so
 * never to a process that leaves the queue in the same instant.
 */
export interface Resource extends ElementBase {
  readonly kind: "resource";
  readonly size: number;
  readonly handOver: number;
  /** What those in its queue are called in the name of a state. */
  readonly queueName: string;
  /** If it stands for a block: all that use it. Those that start in its queue do so in this order. */
  readonly inputs: readonly Process[];
}

/**
 * Sets the pace of some processes in its own block, from the number of its inputs that are down. The factor at that
 * number multiplies their pace of ageing, or their hazard at the age that they have. As "idling", any factor but 0
 * makes them idle.
 */
export interface Influence extends ElementBase {
  readonly kind: "influence";
  readonly processes: readonly Process[];
  readonly effect: "ageing" | "hazard" | "idling";
  /** One more than there are inputs. */
  readonly factors: readonly number[];
}

export type Element = Process | VoteGate | NotGate | NetworkGate | Resource | Influence;

/** Each element stands after its inputs. The last is the system. */
export type Behaviour = readonly Element[];

/** The rule of a dynamic block: the elements that it adds to those of its members. The last stands for the block. */
export type Rule<Block extends Node> = (block: Block, members: readonly Element[]) => Element[];
