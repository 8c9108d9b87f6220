// A simulation that is under way somewhere: it gathers tallies, and tells of its progress.
import * as v from "valibot";
import type { FieldPath } from "../errors.js";
import { mustBe } from "../model/fields.js";
import type { Quoted } from "../model/quoted.js";
import type { SystemModel } from "../model/types.js";
import { resolveModel } from "../parameters/resolve.js";
import { type Engine, type Job, Ledger, shareCount, type Tally } from "../simulation/job.js";
import { openJob } from "../simulation/open.js";
import { type SimulateOptions, type SimulateSettings, simulateFields } from "../simulation/options.js";
import { planJob, type SimulationResult } from "../simulation/simulate.js";

export interface SimulationProgress {
  /** The trials counted so far. */
  trials: number;
  /** With `precision`, the most that may be run. */
  totalTrials: number;
  /** The result from those trials, marked as partial unless this is the last call. */
  estimate: SimulationResult;
}

export interface RunOptions extends SimulateOptions {
  /** Stops the run. The promise is then rejected with the signal's reason. */
  signal?: AbortSignal;
  /** Called after the first trials, then up to ten times a second, and at the end. */
  onProgress?: (progress: SimulationProgress) => void;
}

export type RunSettings = SimulateSettings & Pick<RunOptions, "signal" | "onProgress">;

export function callback<Callback>() {
  return v.optional(v.custom<Callback>((value) => typeof value === "function", mustBe("a function")));
}

const isSignal = (value: unknown) => typeof (value as AbortSignal | null)?.throwIfAborted === "function";

export function runFields() {
  const signal = v.optional(v.custom<AbortSignal>(isSignal, mustBe("an AbortSignal")));
  return { ...simulateFields, signal, onProgress: callback<RunOptions["onProgress"]>() };
}

/** Where a model has a function, such as a hazard, which no message can carry. */
export function functionIn(value: unknown): FieldPath | undefined {
  if (typeof value === "function") return [];
  if (typeof value !== "object" || value === null) return undefined;
  for (const [key, inner] of Object.entries(value)) {
    const path = functionIn(inner);
    if (path) return [key, ...path];
  }
  return undefined;
}

export const CANNOT_BE_SENT = "a function cannot be sent to a worker; give the hazard as `points`";

const REPORT_MILLISECONDS = 100;
/** Reports are at least so many times further apart than they take to make. */
const REPORT_SPACING = 10;

export class Run {
  readonly job: Job;
  readonly engine: Engine<Omit<SimulationResult, "partial">>;
  readonly ledger: Ledger<Omit<SimulationResult, "partial">>;
  /** Remarks on how the work was spread. */
  readonly notes: string[] = [];
  private nextReport = 0;

  constructor(
    model: Quoted<SystemModel>,
    private readonly settings: RunSettings,
  ) {
    settings.signal?.throwIfAborted();
    const system = resolveModel(model, settings.set);
    this.job = planJob(system, settings);
    this.engine = openJob(this.job, system);
    this.ledger = new Ledger(this.job, this.engine);
  }

  get signal(): AbortSignal | undefined {
    return this.settings.signal;
  }

  get shares(): number {
    return shareCount(this.job);
  }

  get nextShare(): number {
    return this.ledger.nextShare;
  }

  get done(): boolean {
    return this.ledger.done;
  }

  run(share: number): Tally {
    return this.engine.run(share);
  }

  add(first: number, tallies: readonly Tally[]): void {
    const { ledger, settings } = this;
    for (const [i, tally] of tallies.entries()) ledger.add(first + i, tally);
    const start = performance.now();
    if (!settings.onProgress || ledger.done || ledger.nextShare === 0 || start < this.nextReport) return;
    this.report(this.result());
    this.nextReport = start + Math.max(REPORT_MILLISECONDS, REPORT_SPACING * (performance.now() - start));
  }

  finish(): SimulationResult {
    this.signal?.throwIfAborted();
    const result = this.result();
    this.report(result);
    return result;
  }

  private result(): SimulationResult {
    const result = this.ledger.finish();
    result.notes.push(...this.notes);
    return result;
  }

  private report(estimate: SimulationResult): void {
    this.settings.onProgress?.({ trials: estimate.trials, totalTrials: this.job.trials, estimate });
  }
}
