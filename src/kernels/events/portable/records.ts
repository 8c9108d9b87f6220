// The records of a behaviour (see src/behaviour/types.ts), and what a trial keeps in them. Lists are linked by `next`.
import type { Source } from "../../js/events/draws.js";
import type { f64, i32 } from "../../numbers.js";

export enum NodeKind {
  Vote,
  Not,
  Network,
  Process,
  Resource,
  Influence,
}

/** Something that works or does not. Votes and negations are no more than this. */
export class Node {
  works: boolean = true;
  /** A link to each node that reads this one, once for each time that it does. */
  readers: Link | null = null;
  /** The component whose event changed this node last. */
  cause: i32 = 0;
  inputs: i32 = 0;
  workingInputs: i32 = 0;
  /** For a vote: the inputs that must work. */
  k: i32 = 0;
  /** For a vote: the sign bits of `workingInputs − k` when it was last settled. For any other node, 1. */
  settledSign: i32 = 1;
  /** Its place among the nodes that are settled, or −1. */
  order: i32 = -1;

  constructor(readonly kind: NodeKind) {}
}

export class Link {
  constructor(
    readonly node: Node,
    readonly next: Link | null,
  ) {}
}

export enum ClockKind {
  Delay,
  PacedDelay,
  Calendar,
}

export class Clock {
  source: Source | null = null;
  /** The curves of a delay's cumulative hazard and of its inverse, where a factor on the hazard can apply; else −1. */
  hazardAt: i32 = -1;
  ageAt: i32 = -1;
  first: f64 = 0;
  every: f64 = 0;

  constructor(readonly kind: ClockKind) {}
}

/** A state has one of these for each timer of its process. One without a clock never comes due. */
export class TimedExit {
  /** Its batch within an instant: 0 or 1. */
  readonly batch: i32;
  /** With a shortcut: the state that it ends in, that state's exit and delay, and the change in what is free. */
  end: State | null = null;
  nextExit: TimedExit | null = null;
  source: Source | null = null;
  resource: Resource | null = null;
  freed: i32 = 0;

  constructor(
    readonly clock: Clock | null,
    readonly to: State,
    readonly next: TimedExit | null,
  ) {
    this.batch = to.works ? 0 : 1;
  }
}

export class InputExit {
  constructor(
    readonly input: i32,
    readonly works: boolean,
    readonly to: State,
    readonly next: InputExit | null,
  ) {}
}

export class State {
  timedExits: TimedExit | null = null;
  inputExits: InputExit | null = null;
  awaits: Resource | null = null;
  granted: State | null = null;

  constructor(
    readonly works: boolean,
    readonly holds: Resource | null,
    /** The pace of ageing, and what that is while an influence makes the process idle. */
    readonly pace: f64,
    readonly idlePace: f64,
  ) {}
}

/** A process's entry in the event list, and the reading of the clock that it is set to. */
export class Timer {
  due: f64 = 0;
  /** A paced clock had this age at the time `since`, gains `pace` in each unit of time, and runs out at `lastAge`. */
  age: f64 = 0;
  since: f64 = 0;
  pace: f64 = 1;
  lastAge: f64 = 0;
  next: Timer | null = null;

  constructor(
    readonly process: Process,
    readonly index: i32,
    public exit: TimedExit,
  ) {}
}

export class Process extends Node {
  state: State;
  timers: Timer | null = null;
  /** Its neighbours in the queue of the resource that it waits for. */
  ahead: Process | null = null;
  behind: Process | null = null;
  watched: Node[] | null = null;
  influences: Link | null = null;
  /** What those come to. */
  idling: boolean = false;
  ageingFactor: f64 = 1;
  hazardFactor: f64 = 1;

  constructor(
    readonly start: State,
    readonly component: i32,
  ) {
    super(NodeKind.Process);
    this.state = start;
  }
}

export class Resource extends Node {
  free: i32 = 0;
  /** Those that have been given back, and are yet to be handed over. */
  returned: i32 = 0;
  head: Process | null = null;
  tail: Process | null = null;
  readonly firstQueue: Process[] = [];

  constructor(
    readonly size: i32,
    readonly handOver: f64,
  ) {
    super(NodeKind.Resource);
  }
}

export enum Effect {
  Ageing,
  Hazard,
  Idling,
}

export class Influence extends Node {
  readonly processes: Process[] = [];
  factor: f64 = 1;

  constructor(
    readonly effect: Effect,
    readonly factors: f64[],
  ) {
    super(NodeKind.Influence);
  }
}

export class Network extends Node {
  readonly vertices: Vertex[] = [];

  constructor(
    readonly from: i32,
    readonly to: i32,
  ) {
    super(NodeKind.Network);
  }
}

export class Vertex {
  arcs: Arc | null = null;
  /** The arc by which the last search reached it, and the vertex that it found next. */
  via: Arc | null = null;
  nextFound: Vertex | null = null;
}

export class Arc {
  constructor(
    readonly from: Vertex,
    readonly to: Vertex,
    readonly edge: Node,
    readonly next: Arc | null,
  ) {}
}
