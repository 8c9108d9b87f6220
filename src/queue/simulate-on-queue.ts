import { setTimeout as pause } from "node:timers/promises";
import { InputError } from "../errors.js";
import type { Quoted } from "../model/quoted.js";
import type { SystemModel } from "../model/types.js";
import { optionFields, validateOptions } from "../model/validate.js";
import { CANNOT_BE_SENT, callback, functionIn, Run, type RunOptions, runFields } from "../parallel/run.js";
import type { SimulationResult } from "../simulation/simulate.js";
import { queueField } from "./address.js";
import { connect, describeFault } from "./connection.js";
import { Submission } from "./submission.js";

export interface QueueOptions extends RunOptions {
  /** The address of Redis: `redis://[user:password@]host[:port][/database]`, or `rediss://` for TLS. */
  queue: string;
  /** Called when no worker has served the queue for some seconds. The run goes on waiting. */
  onWait?: () => void;
}

const POLL_MILLISECONDS = 50;
const WAIT_MILLISECONDS = 3000;
/** Redis may be away for so long, as for a restart. */
const RECONNECT_MILLISECONDS = 5000;

async function collect(run: Run, submission: Submission, onWait: (() => void) | undefined): Promise<void> {
  await submission.open();
  for (let nextLook = performance.now() + WAIT_MILLISECONDS; !run.ledger.done; ) {
    run.signal?.throwIfAborted();
    if (await submission.advance()) {
      nextLook = performance.now() + WAIT_MILLISECONDS;
      continue;
    }
    if (performance.now() > nextLook) {
      const served = await submission.isBeingServed();
      nextLook = served ? performance.now() + WAIT_MILLISECONDS : Infinity;
      if (!served) onWait?.();
    }
    await pause(POLL_MILLISECONDS);
  }
}

/** As `simulate`, to the bit, but on the workers of a queue. Called again after a break, it goes on where it was. */
export async function simulateOnQueue(
  model: Quoted<SystemModel>,
  options: Quoted<QueueOptions>,
): Promise<SimulationResult> {
  const schema = optionFields({ ...runFields(), queue: queueField(), onWait: callback<() => void>() });
  const { queue, onWait, ...settings } = validateOptions(schema, options, model);
  const run = new Run(model, settings);
  const path = functionIn(run.job.model);
  if (path) throw new InputError(CANNOT_BE_SENT, { path });

  const connection = await connect(queue, RECONNECT_MILLISECONDS);
  const { redis, label } = connection;
  const submission = new Submission(run, connection);
  try {
    await collect(run, submission, onWait);
  } catch (error) {
    const lost = redis.status !== "ready" || (error as Error)?.message === "Command timed out";
    if (!lost || run.signal?.aborted) throw error;
    redis.disconnect();
    throw new Error(`lost Redis at ${label} (${describeFault(error)}); run again to resume from here`);
  } finally {
    // Orders that cannot be withdrawn lapse by themselves, so that is no reason to lose a result.
    await submission.withdraw().catch(() => {});
    redis.disconnect();
  }
  return run.finish();
}
