// What is simulated, and how far the present trial has come.
import type { f64, i32 } from "../../numbers.js";
import type { Ledger } from "./ledger.js";
import { type Node, Outage, type Process, type Resource, type State, type Timer } from "./records.js";

export class Run {
  readonly processes: Process[] = [];
  readonly states: State[] = [];
  readonly resources: Resource[] = [];
  /** The nodes that answer a change in their inputs, each after those. */
  readonly settled: Node[] = [];
  root: Node | null = null;
  ledger: Ledger | null = null;
  /** Above 0 if what the nodes carry is followed. */
  demand: f64 = 0;
  stocks: i32 = 0;
  /** Whether each process has one timer, all outages are failures that show, and there is no ledger. */
  isPlain: boolean = true;
  components: i32 = 0;
  warmUp: f64 = 0;
  lifeScale: f64 = 1;
  trialSteps: f64 = 0;

  /** The instant that is being handled, and the batch of its events: 0 or 1, or −1 once that has been cut short. */
  now: f64 = 0;
  batch: i32 = 1;
  /** The timers that are due now, but wait for the end of this batch. */
  readonly setAside: Timer[] = [];
  /** When a process last began an outage of each kind. */
  readonly beganAt: Float64Array = new Float64Array(Outage.None + 1);
  /** The work that the trial may still do. Below 0, it has been stopped. */
  stepsLeft: f64 = 0;
}

export let run: Run = /* @__PURE__ */ new Run();

export function openRun(components: i32, warmUp: f64, lifeScale: f64, trialSteps: f64): void {
  run = new Run();
  run.components = components;
  run.warmUp = warmUp;
  run.lifeScale = lifeScale;
  run.trialSteps = trialSteps;
}
