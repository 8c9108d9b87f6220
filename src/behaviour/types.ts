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
  /**
   * What it measures: the time; the age of its process, which passes at the pace that idling and influences set; or its
   * running time, which passes unless the process idles or an influence stops its ageing.
   */
  readonly measures: "time" | "age" | "running";
  /** Its reading at time 0, by default 0. The delay is then drawn among those that are longer, or else is due at once. */
  readonly start?: number;
  /** Whether it keeps its reading in the states that have no exit on it, and after it has run out, until it is rewound. */
  readonly kept?: boolean;
}

/** Sets a clock back to this share of its reading. Its delay is drawn anew, among those that are longer than that. */
export interface Rewind {
  readonly clock: Clock;
  readonly share: number;
}

/** The dates `first`, `first + every`, and so on, all after time 0. A process meets those after it begins to wait. */
export interface Calendar {
  readonly first: number;
  readonly every: number;
  /** It also meets a date that has passed by no more than this share of its time. */
  readonly grace?: number;
}

/** `to` names a state. A state has at most one exit on a grant, and waits for it in the resource's queue. */
export type Exit = {
  readonly to: string;
  /** What taking it costs. */
  readonly cost?: number;
  readonly rewinds?: readonly Rewind[];
  /** Which of its process's `targets` it signals, once that process has moved and before anything settles. */
  readonly signals?: readonly number[];
} & (
  | { readonly on: "delay"; readonly clock: Clock }
  | { readonly on: "date"; readonly calendar: Calendar }
  | { readonly on: "grant"; readonly resource: Resource; readonly priority?: number }
  /** At once, with that chance. All exits of such a state are of this sort, and no process is ever seen in it. */
  | { readonly on: "chance"; readonly chance: number }
  /** As soon as that input of the process works, or does not. An input that cannot recover is never awaited to work. */
  | { readonly on: "input"; readonly input: number; readonly works: boolean }
  /** When another process signals this one. A state has at most one such exit, and without one ignores the signal. */
  | { readonly on: "signal" }
  /**
   * In the same instant, once all has settled, and before any delay that takes no time. Of several processes that wait for
   * their turn, the earliest in the behaviour goes, and all settles again before the next. It is its state's only exit.
   */
  | { readonly on: "turn" }
);

export interface State {
  readonly works: boolean;
  /** Of a state that does not work. An outage that begins here is otherwise one by a failure that shows. */
  readonly outage?: "planned" | "hidden";
  /** Whether the process ages at its machine's `idlePace` here. */
  readonly idle?: boolean;
  /** It keeps one of this resource, and gives that back on entering a state that does not. */
  readonly holds?: Resource | undefined;
  readonly exits: readonly Exit[];
}

export interface Machine {
  readonly states: Readonly<Record<string, State>>;
  readonly idlePace: number;
  /** What it carries while it works, by default any amount. Without one, a process with an input carries what that does. */
  readonly capacity?: number;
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
  /** Those that its exits may signal. They may stand anywhere in the behaviour. */
  targets?: readonly Process[];
}

/** Works while at least k inputs do. */
export interface VoteGate extends ElementBase {
  readonly kind: "vote";
  readonly k: number;
  /** Of what its inputs carry: the least; or the sum, which with a k above 1 counts only while the gate works. */
  readonly carries: "least" | "sum";
}

interface NotGate extends ElementBase {
  readonly kind: "not";
}

export interface NetworkGate
  extends ElementBase,
    Pick<NetworkNode, "kind" | "vertices" | "edges" | "from" | "to" | "directed"> {}

/**
 * So many like things, each held by one process at a time. A process takes a free one at once, or else queues: the highest
 * priority first, and then first come, first served. One that is given back passes to the head of the queue with the chance `handOver`, and is
 * otherwise left free.
 *
 * A resource that stands for a block works while none is free. It hands over only after its inputs have settled, so
 * never to a process that leaves the queue in the same instant. It carries the sum of what its holders do.
 */
export interface Resource extends ElementBase {
  readonly kind: "resource";
  readonly size: number;
  readonly handOver: number;
  /** Where the things are used up and not held: each claim orders one, which is added after this delay. */
  readonly restock?: { readonly name: string; readonly leadTime: Lifetime };
  /** What those in its queue are called in the name of a state. */
  readonly queueName: string;
  /** If it stands for a block: all that use it. Those that start in its queue do so in this order. */
  readonly inputs: readonly Process[];
}

/**
 * Sets the pace of some processes, from the number of its inputs that are down. The factor at that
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
