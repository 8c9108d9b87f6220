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
  /** Reads what the system carries. */
  Demand,
  Sender,
}

/** How a state that does not work came about. One that works has none. */
export enum Outage {
  Failure,
  Planned,
  Hidden,
  None,
}

/** A cause is a component and, in this many bits below that, an `Outage`. */
export const OUTAGE_BITS: i32 = 2;

/** Something that works or does not. Votes and negations are no more than this. */
export class Node {
  works: boolean = true;
  /** A link to each node that reads this one, once for each time that it does. */
  readers: Link | null = null;
  /** The event that changed this node last. */
  cause: i32 = 0;
  inputs: i32 = 0;
  workingInputs: i32 = 0;
  /** For a vote: the inputs that must work. */
  k: i32 = 0;
  /** For a vote: the sign bits of `workingInputs − k` when it was last settled. For any other node, 1. */
  settledSign: i32 = 1;
  /** Its place among the nodes that are settled, or −1. */
  order: i32 = -1;
  /** With a demand: what it carries, and the sum of what its inputs do, or the least if it has a tree of `inflows`. */
  carried: f64 = 0;
  inflow: f64 = 0;
  inflows: Float64Array | null = null;
  /** When what it carries last changed. */
  carriedSince: f64 = 0;

  constructor(readonly kind: NodeKind) {}
}

export class Link {
  constructor(
    readonly node: Node,
    /** Which of that node's inputs this is. */
    readonly input: i32,
    readonly next: Link | null,
  ) {}
}

export enum ClockKind {
  Delay,
  /** One whose reading is followed. */
  PacedDelay,
  Calendar,
}

export class Clock {
  source: Source | null = null;
  /** Whether it goes at its process's pace of ageing, and else whether it stops while that idles or does not age. */
  ages: boolean = false;
  pauses: boolean = false;
  start: f64 = 0;
  kept: boolean = false;
  /** The curves of a delay's cumulative hazard and of its inverse, for ages in units of `scale`. −1 where none is needed. */
  hazardAt: i32 = -1;
  ageAt: i32 = -1;
  scale: f64 = 1;
  first: f64 = 0;
  every: f64 = 0;
  /** A date that has passed by no more than this share of its time is met at once. */
  grace: f64 = 0;

  constructor(readonly kind: ClockKind) {}
}

export class Rewind {
  constructor(
    readonly clock: Clock,
    readonly share: f64,
    readonly next: Rewind | null,
  ) {}
}

/** What taking an exit does, besides changing the state. */
export class Action {
  rewinds: Rewind | null = null;
  /** Places among the targets of the process. */
  signals: i32[] | null = null;

  constructor(readonly cost: f64) {}
}

/** A state has one of these for each timer of its process. One without a clock never comes due. */
export class TimedExit {
  /** Its batch within an instant: 0 or 1. */
  readonly batch: i32;
  /** The source of its clock, if that is a plain delay. One that never comes due has an endless one. */
  source: Source | null = null;
  shortcut: Shortcut | null = null;

  constructor(
    readonly clock: Clock | null,
    /** The clock whose reading its timer holds: its own, one that is kept, or else one that stands for none. */
    readonly held: Clock,
    readonly to: State,
    readonly action: Action | null,
    readonly next: TimedExit | null,
  ) {
    this.batch = to.works ? 0 : 1;
    if (held.kind === ClockKind.Delay) this.source = held.source;
  }
}

/** All that a timed exit does, where it sets at most two plain delays going. */
export class Shortcut {
  readonly source: Source;
  readonly secondSource: Source;
  /** 1 if the process comes up, and −1 if it goes down. */
  readonly change: i32;
  readonly batch: i32;
  cost: f64 = 0;
  /** What it uses up, if anything, and the change in what is free of `resource`. */
  stocked: Resource | null = null;
  freed: i32 = 0;
  /** How the exit ends in its place, once the process has joined the queue of `resource` or handed over to its head. */
  afterQueue: Shortcut | null = null;

  constructor(
    readonly to: State,
    readonly exit: TimedExit,
    readonly secondExit: TimedExit,
    public resource: Resource,
  ) {
    this.source = exit.source!;
    this.secondSource = secondExit.source!;
    this.change = to.works ? 1 : -1;
    this.batch = exit.batch;
  }
}

export class InputExit {
  constructor(
    readonly input: i32,
    readonly works: boolean,
    readonly to: State,
    readonly action: Action | null,
    readonly next: InputExit | null,
  ) {}
}

export class ChanceExit {
  constructor(
    readonly chance: f64,
    readonly to: State,
    readonly action: Action | null,
    readonly next: ChanceExit | null,
  ) {}
}

export class PlainExit {
  constructor(
    readonly to: State,
    readonly action: Action | null,
  ) {}
}

export class State {
  timedExits: TimedExit | null = null;
  inputExits: InputExit | null = null;
  chanceExits: ChanceExit | null = null;
  signalExit: PlainExit | null = null;
  turnExit: PlainExit | null = null;
  awaits: Resource | null = null;
  rank: Rank | null = null;
  granted: State | null = null;
  grantAction: Action | null = null;

  constructor(
    readonly works: boolean,
    readonly outage: Outage,
    readonly holds: Resource | null,
    readonly idle: boolean,
    /** The pace of ageing, and what that is while an influence makes the process idle. */
    readonly pace: f64,
    readonly idlePace: f64,
  ) {}
}

/** The reading of one clock of a process, and when that runs out. Its `index` is the process's place in the event list. */
export class Timer {
  readonly process: Process;
  readonly index: i32;
  exit: TimedExit;
  next: Timer | null = null;
  due: f64 = 0;
  /** None if the next starts anew. */
  clock: Clock | null = null;
  /** At the time `since`, a paced clock had this age and, if that is drawn, this `rest` of its delay. */
  isDrawn: boolean = false;
  age: f64 = 0;
  rest: f64 = 0;
  since: f64 = 0;
  pace: f64 = 1;

  constructor(process: Process, index: i32, exit: TimedExit) {
    this.process = process;
    this.index = index;
    this.exit = exit;
  }
}

/** A draw that may do harm, as importance sampling follows it. */
export class Coin {
  /** Whether the next toss must do harm. */
  isForced: boolean = false;
  /** The times of the last toss, of the last that did harm, and of the one before that. −1 for none. */
  tossedAt: f64 = -1;
  harmedAt: f64 = -1;
  harmedAfter: f64 = -1;
}

export class Process extends Node {
  state: State;
  timers: Timer | null = null;
  /** For shortcuts: its second timer or a stand-in, and its only reader if that is a vote that sums, or else a stand-in. */
  secondTimer: Timer | null = null;
  vote: Node | null = null;
  /** Negative if it carries what its input does. */
  capacity: f64 = 0;
  /** In this trial, in the ledger's scale. */
  spent: f64 = 0;
  /** Its neighbours in the queue of the resource that it waits for. */
  ahead: Process | null = null;
  behind: Process | null = null;
  rank: Rank | null = null;
  watched: Node[] | null = null;
  sender: Sender | null = null;
  /** That of its taking the first of its exits by chance. */
  coin: Coin | null = null;
  influences: Link | null = null;
  /** What those come to. */
  idling: boolean = false;
  ageingFactor: f64 = 1;
  hazardFactor: f64 = 1;
  /** The resource that it uses, if that stands for a block, and what it adds to what that carries. */
  block: Resource | null = null;
  added: f64 = 0;
  /** If it only stands in the event list for the arrivals of a resource: that resource. */
  supplies: Resource | null = null;

  constructor(
    readonly start: State,
    readonly component: i32,
  ) {
    super(NodeKind.Process);
    this.state = start;
  }
}

/** Of a process that signals or waits for turns. It is settled after all other nodes, and that is the process's turn. */
export class Sender extends Node {
  readonly targets: Process[] = [];
  /** The targets of the move that is under way. */
  readonly unsent: Process[] = [];

  constructor(readonly process: Process) {
    super(NodeKind.Sender);
  }
}

/** Those in a queue that have one priority. */
export class Rank {
  last: Process | null = null;

  constructor(
    readonly priority: f64,
    public higher: Rank | null,
  ) {}
}

export class Stock {
  /** A heap of the times at which those on order come. */
  arrivals: Float64Array = new Float64Array(16);
  onOrder: i32 = 0;
  /** If not negative, the next order takes this long. */
  nextLeadTime: f64 = -1;
  timer: Timer | null = null;

  constructor(
    readonly index: i32,
    readonly leadTime: Source,
  ) {}
}

export class Resource extends Node {
  free: i32 = 0;
  /** Those that have been given back, and are yet to be handed over. */
  returned: i32 = 0;
  head: Process | null = null;
  /** Whether a grant to any process in its queue does nothing but set that one's timers. */
  grantsQuietly: boolean = true;
  lowestRank: Rank | null = null;
  stock: Stock | null = null;
  /** That of a hand-over's failing. */
  coin: Coin | null = null;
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
  readonly arcs: Arc[] = [];
  flow: f64 = 0;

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
  /** For flows: the arcs that leave or enter it, and that by which their last search reached it. */
  readonly touching: Arc[] = [];
  inlet: Arc | null = null;
}

export class Arc {
  flow: f64 = 0;

  constructor(
    readonly from: Vertex,
    readonly to: Vertex,
    readonly edge: Node,
    readonly next: Arc | null,
  ) {}
}
