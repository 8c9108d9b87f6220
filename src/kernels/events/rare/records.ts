// What importance sampling keeps beside the records of the event kernel.
import type { f64, i32 } from "../../numbers.js";
import type { ChanceExit, Coin, Node, Process, Resource } from "../portable/records.js";
import { FIRST_KIND, Goal, OF_KIND } from "./layout.js";

/** The curves of a delay's cumulative hazard and of its inverse, for times in units of `scale`. */
export class Delay {
  constructor(
    readonly hazardAt: i32,
    readonly ageAt: i32,
    readonly scale: f64,
  ) {}
}

/**
 * A way to force a failure: at a uniform time within `width` before the target or, if it is early, within that share of
 * the time from 0. An early one of width 0 is a failure at the start.
 */
export class Way {
  constructor(
    /** Which exit by chance follows the failure, and how likely that is. */
    readonly branch: i32,
    readonly branchChance: f64,
    readonly width: f64,
    readonly isEarly: boolean,
  ) {}
}

/** Units that behave alike. */
export class Kind {
  readonly events: BasicEvent[] = [];
  readonly ways: Way[] = [];
  /** The hazard if it is constant, and else the curves of that of the first life and of later ones. */
  rate: f64 = -1;
  firstHazard: i32 = -1;
  laterHazard: i32 = -1;
  /** The chance of a failure at time 0, or that of a draw's doing harm. */
  chance: f64 = 0;
  repair: Delay | null = null;
  parts: Resource | null = null;
  leadTime: Delay | null = null;

  /** `at` is the place of its numbers in a regime's block. Kinds with the same ways may share it. */
  constructor(readonly at: i32) {}
}

/** The time of a failure, and what its hazard follows from. */
export class Failure {
  kind: Kind | null = null;
  time: f64 = 0;
  curve: i32 = -1;
  age: f64 = 0;
  factor: f64 = 1;
  /** That of the part which it orders, if it orders one at once. */
  leadTime: f64 = 0;
  isAtStart: boolean = false;
  /** The number of its unit's passing event, or −1. */
  passing: i32 = -1;
}

/**
 * An event of the cut sets: the failure of a unit's process, a harmful toss of a coin, or with neither some luck. A unit
 * may have a second, passing one: any failure, whether or not it has been repaired since.
 */
export class BasicEvent {
  /** Each of its exits by chance, as the only one. */
  readonly branches: ChanceExit[] = [];
  /** The unit's last failure, and whether it has stayed down since. */
  readonly failure: Failure = new Failure();
  isOut: boolean = false;
  isDueAtStart: boolean = false;
  branch: i32 = 0;
  /** The branch that its next failure must take, or −1. */
  forcedBranch: i32 = -1;
  /** Whether it was made to fail, and so must stay down until the target; and whether its repair is yet to be drawn so. */
  mustLast: boolean = false;
  awaitsRepair: boolean = false;
  /** Once a path is weighed: the hazard of that failure, and the chance that its repair would last until the target. */
  hazard: f64 = 0;
  lasting: f64 = 1;
  /** Also the density that each of its ways gives the failure, and the first way for which that is not 0. */
  readonly densities: Float64Array;
  firstWay: i32 = 0;

  constructor(
    readonly kind: Kind,
    readonly process: Process | null,
    readonly coin: Coin | null,
    readonly isPassing: boolean,
    /** While this works, a failure of the unit would come out of order. */
    readonly follows: Node | null,
  ) {
    this.densities = new Float64Array(kind.ways.length);
  }
}

export enum Role {
  Member,
  /** The member of the cut set that fails at the target itself. */
  Last,
  Extra,
}

export class ForcedFailure {
  event: BasicEvent | null = null;
  role: Role = Role.Member;
  time: f64 = 0;
  branch: i32 = -1;
}

export enum Status {
  Running,
  Failed,
  /** The path has left the plan, and counts for nothing. */
  Lost,
}

export class Sampler {
  readonly events: BasicEvent[] = [];
  /** By their processes' places in the event list. */
  readonly eventAt: (BasicEvent | null)[] = [];
  /** Three numbers for each further family of cut sets: it has the sets of the first, and each of the second's with each of the third's. */
  readonly families: i32[] = [];
  root: i32 = 0;
  /** The curve of e^−x. */
  decay: i32 = -1;
  regimes: i32 = 0;
  firstBin: i32 = FIRST_KIND;
  hasExtras: boolean = false;

  readonly proposal: f64[] = [];
  goal: Goal = Goal.Down;
  bins: i32 = 0;
  /** The length of a regime's block. */
  stride: i32 = 0;
  readonly sums: f64[] = [];

  /** The plan of a trial: the block of its regime, its target time, and the places of all its choices in the proposal. */
  block: i32 = 0;
  target: f64 = 0;
  readonly choices: i32[] = [];
  choiceCount: i32 = 0;
  /** In the order of their times. */
  readonly forced: ForcedFailure[] = [];
  forcedCount: i32 = 0;
  /** The part of the weight that makes up for draws which only this plan bends. */
  correction: f64 = 1;

  status: Status = Status.Running;
  /** Whether the system worked after the last instant. */
  worked: boolean = true;
  /**
   * The failures so far, if any regime has extras. Those of the batch's history come first, up to `firstOwnFailure`, and
   * the trial has had `sharedFailures` of them.
   */
  readonly failures: Failure[] = [];
  failureCount: i32 = 0;
  firstOwnFailure: i32 = 0;
  sharedFailures: i32 = 0;
}

export let sampler: Sampler = /* @__PURE__ */ new Sampler();

export function openSampler(regimes: i32, hasExtras: boolean, decay: i32): void {
  sampler = new Sampler();
  sampler.regimes = regimes;
  sampler.hasExtras = hasExtras;
  sampler.decay = decay;
}

/** The place in the proposal of the chance of a kind's first way, for an extra. */
export function firstWayOfExtras(kind: Kind, block: i32): i32 {
  return block + kind.at + OF_KIND.unforced + 1 + kind.ways.length;
}

/** The failures of a path from the last back: returns the place of the one before this place, or −1. */
export function failureBefore(place: i32): i32 {
  return (place === sampler.firstOwnFailure ? sampler.sharedFailures : place) - 1;
}

/** The edge of a bin of time. */
export function edgeAt(bin: i32): f64 {
  return sampler.proposal[sampler.regimes * sampler.stride + bin]!;
}
