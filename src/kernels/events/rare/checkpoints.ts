// Saves and restores all that a trial keeps in the records, between two instants. One walk over them does either.
// test/repairable/checkpoints.test.ts fails if it misses a field.
import type { f64, i32 } from "../../numbers.js";
import { setTimers } from "../portable/clocks.js";
import {
  type Clock,
  type Influence,
  type Node,
  NodeKind,
  type Process,
  type Rank,
  type Resource,
  type State,
} from "../portable/records.js";
import { run } from "../portable/run.js";
import { awaitArrival } from "../portable/stocks.js";
import { type BasicEvent, sampler } from "./records.js";

let isSaving: boolean = false;

/** Each `pass` returns its value while saving, and the value that was saved in its place while restoring. */
class Numbers {
  private readonly values: f64[] = [];
  at: i32 = 0;

  pass(value: f64): f64 {
    if (!isSaving) return this.values[this.at++]!;
    if (this.at === this.values.length) this.values.push(value);
    this.values[this.at++] = value;
    return value;
  }
}

/** The same for integers and records. In JS, `Numbers` is much faster for having only one sort of array. */
class Tape<Value> {
  private readonly values: Value[] = [];
  at: i32 = 0;

  pass(value: Value): Value {
    if (!isSaving) return this.values[this.at++] as Value;
    if (this.at === this.values.length) this.values.push(value);
    this.values[this.at++] = value;
    return value;
  }
}

export class Checkpoint {
  private readonly numbers: Numbers = new Numbers();
  private readonly integers: Tape<i32> = new Tape<i32>();
  private readonly states: Tape<State> = new Tape<State>();
  private readonly processes: Tape<Process | null> = new Tape<Process | null>();
  private readonly ranks: Tape<Rank | null> = new Tape<Rank | null>();
  private readonly clocks: Tape<Clock | null> = new Tape<Clock | null>();

  save(): void {
    isSaving = true;
    this.walk();
  }

  restore(): void {
    isSaving = false;
    this.walk();
    // The instant of the checkpoint is over, so no outage has begun in any that is to come.
    run.beganAt.fill(-1);
    for (let i = 0; i < run.processes.length; i++) setTimers(run.processes[i]!, run.now);
    for (let i = 0; i < run.resources.length; i++) {
      const resource = run.resources[i]!;
      if (resource.stock !== null) awaitArrival(resource.stock!, resource.head !== null);
    }
  }

  private flag(value: boolean): boolean {
    return this.integers.pass(value ? 1 : 0) === 1;
  }

  private walk(): void {
    this.numbers.at =
      this.integers.at =
      this.states.at =
      this.processes.at =
      this.ranks.at =
      this.clocks.at =
        0;
    run.now = this.numbers.pass(run.now);
    run.batch = this.integers.pass(run.batch);
    run.setAside.length = 0;
    sampler.status = this.integers.pass(sampler.status);
    sampler.worked = this.flag(sampler.worked);
    sampler.sharedFailures = this.integers.pass(sampler.failureCount);
    for (let i = 0; i < run.settled.length; i++) this.passNode(run.settled[i]!);
    for (let i = 0; i < run.processes.length; i++) this.passProcess(run.processes[i]!);
    for (let i = 0; i < run.resources.length; i++) this.passResource(run.resources[i]!);
    for (let i = 0; i < sampler.events.length; i++) this.passEvent(sampler.events[i]!);
  }

  private passNode(node: Node): void {
    node.works = this.flag(node.works);
    node.cause = this.integers.pass(node.cause);
    node.workingInputs = this.integers.pass(node.workingInputs);
    node.settledSign = this.integers.pass(node.settledSign);
    if (node.kind === NodeKind.Influence)
      (node as Influence).factor = this.numbers.pass((node as Influence).factor);
  }

  private passProcess(process: Process): void {
    const numbers = this.numbers;
    process.works = this.flag(process.works);
    process.cause = this.integers.pass(process.cause);
    process.state = this.states.pass(process.state);
    if (process.state.awaits !== null) {
      process.ahead = this.processes.pass(process.ahead);
      process.behind = this.processes.pass(process.behind);
      process.rank = this.ranks.pass(process.rank);
    }
    if (process.influences !== null) {
      process.idling = this.flag(process.idling);
      process.ageingFactor = numbers.pass(process.ageingFactor);
      process.hazardFactor = numbers.pass(process.hazardFactor);
    }
    let timer = process.timers;
    while (timer !== null) {
      timer.clock = this.clocks.pass(timer.clock);
      timer.isDrawn = this.flag(timer.isDrawn);
      timer.due = numbers.pass(timer.due);
      timer.age = numbers.pass(timer.age);
      timer.rest = numbers.pass(timer.rest);
      timer.since = numbers.pass(timer.since);
      timer.pace = numbers.pass(timer.pace);
      timer = timer.next;
    }
  }

  private passResource(resource: Resource): void {
    resource.free = this.integers.pass(resource.free);
    resource.returned = this.integers.pass(resource.returned);
    resource.head = this.processes.pass(resource.head);
    let rank = resource.lowestRank;
    while (rank !== null) {
      rank.last = this.processes.pass(rank.last);
      rank = rank.higher;
    }
    const stock = resource.stock;
    if (stock === null) return;
    stock.onOrder = this.integers.pass(stock.onOrder);
    for (let i = 0; i < stock.onOrder; i++) stock.arrivals[i] = this.numbers.pass(stock.arrivals[i]!);
  }

  private passEvent(event: BasicEvent): void {
    event.isOut = this.flag(event.isOut);
    if (!isSaving) event.isDueAtStart = false;
    const coin = event.coin;
    if (coin !== null) {
      coin.tossedAt = this.numbers.pass(coin.tossedAt);
      coin.harmedAt = this.numbers.pass(coin.harmedAt);
      coin.harmedAfter = this.numbers.pass(coin.harmedAfter);
    }
    if (!event.isOut) return;
    const failure = event.failure;
    failure.isAtStart = this.flag(failure.isAtStart);
    event.branch = this.integers.pass(event.branch);
    failure.curve = this.integers.pass(failure.curve);
    failure.time = this.numbers.pass(failure.time);
    failure.age = this.numbers.pass(failure.age);
    failure.factor = this.numbers.pass(failure.factor);
    failure.leadTime = this.numbers.pass(failure.leadTime);
  }
}
