// What submitters and workers leave in Redis. A run is named by a digest of its job, and cut into batches of
// shares by its size alone. So a submitter that is started again asks for the very batches that it asked for before.
// The job's key is also the submitter's lease: once it has expired, workers drop the run's orders.
import { createHash } from "node:crypto";
import { deflateSync, inflateSync } from "node:zlib";
import { version } from "../generated/version.js";
import { workerSource } from "../generated/worker.js";
import type { Batch } from "../parallel/worker.js";
import type { Tally } from "../simulation/job.js";

export const QUEUE_NAME = "bathtub";
/** What an abandoned run leaves behind lasts so long. */
export const KEEP_SECONDS = 7 * 24 * 3600;
/** A submitter that has not been heard of for so long is taken to be gone. */
export const LEASE_SECONDS = 10;

const digest = (text: string, length: number) =>
  createHash("sha256").update(text).digest("hex").slice(0, length);

/** The version, with a hash of the code that runs shares: tallies add up only if the same code made them. */
export const BUILD = `${version}+${digest(workerSource, 8)}`;

/** The data of a BullMQ job. Every version must keep `version`, by which a worker refuses the others. */
export interface Order extends Batch {
  readonly version: string;
  readonly run: string;
  /** Its number within the run. */
  readonly batch: number;
}

export function nameRun(jobText: string): string {
  return digest(`${BUILD}\n${jobText}`, 32);
}

/** `results` is a hash from a batch's number to its tallies. BullMQ would copy a job's own into its stream of events. */
export const keyOf = (run: string, part: "job" | "checkpoint" | "results") => `bathtub:${run}:${part}`;
/** It exists while any worker lives. */
export const HEARTBEAT_KEY = "bathtub:heartbeat";

/** For each tally, its trials, its length and its sums, as 64-bit floats. */
export function packTallies(tallies: readonly Tally[]): string {
  const numbers = new Float64Array(tallies.reduce((length, { sums }) => length + 2 + sums.length, 0));
  let at = 0;
  for (const { trials, sums } of tallies) {
    numbers.set([trials, sums.length], at);
    numbers.set(sums, at + 2);
    at += 2 + sums.length;
  }
  return deflateSync(numbers, { level: 1 }).toString("base64");
}

export function unpackTallies(text: string): Tally[] {
  const numbers = new Float64Array(new Uint8Array(inflateSync(Buffer.from(text, "base64"))).buffer);
  const tallies: Tally[] = [];
  for (let at = 0; at < numbers.length; at += 2 + numbers[at + 1]!) {
    tallies.push({ trials: numbers[at]!, sums: numbers.subarray(at + 2, at + 2 + numbers[at + 1]!) });
  }
  return tallies;
}
