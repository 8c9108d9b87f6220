// The two ways to get a run's shares done on this machine: on the calling thread, and on worker threads.
import { shareCount } from "../simulation/job.js";
import type { Run } from "./run.js";
import { Thread } from "./thread.js";

/** The work between two turns of the event loop, and between two messages from a thread. */
const BATCH_MILLISECONDS = 20;
/** With a second batch waiting for it, a thread never idles while its answer is read. */
const BATCHES_IN_FLIGHT = 2;

function nextTurn(): Promise<void> {
  return new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
}

/** Runs shares on this thread until the run is done, or `enough` says so of the time spent and the time left. */
export async function runHere(run: Run, enough = (_spent: number, _left: number) => false): Promise<void> {
  const start = performance.now();
  const first = run.ledger.nextShare;
  for (let share = first, lastTurn = start; !run.ledger.done; share++) {
    run.signal?.throwIfAborted();
    run.add(share, [run.engine.run(share)]);
    const now = performance.now();
    if (now - lastTurn < BATCH_MILLISECONDS) continue;
    const spent = now - start;
    if (enough(spent, (spent * (shareCount(run.job) - share - 1)) / (share + 1 - first))) return;
    await nextTurn();
    lastTurn = performance.now();
  }
}

/**
 * Runs the shares that are left on new threads, and ends them. Returns the fault of a thread if that left the run
 * unfinished: none could start, or one failed at its work.
 */
export async function runOnThreads(run: Run, wanted: number): Promise<Error | undefined> {
  const { job, ledger, signal } = run;
  signal?.throwIfAborted();
  const end = shareCount(job);
  let next = ledger.nextShare;
  let batchSize = 1;
  const threads = Array.from({ length: Math.min(wanted, end - next) }, () => new Thread());
  let fault: Error | undefined;
  const noteFault = (error: Error) => {
    fault ??= error;
  };
  const stopAll = () => {
    for (const thread of threads) thread.stop();
  };

  const feed = async (thread: Thread) => {
    if (!(await thread.ready.catch(noteFault))) return;
    while (next < end) {
      // Batches suit the pace so far, and grow smaller towards the end.
      const first = next;
      const count = Math.min(batchSize, Math.ceil((end - first) / (BATCHES_IN_FLIGHT * threads.length)));
      next += count;
      const answer = await thread.run(job, { first, count }).catch(noteFault);
      if (!answer || signal?.aborted) return stopAll();
      batchSize = Math.min(Math.ceil((count * BATCH_MILLISECONDS) / answer.milliseconds), 4 * count);
      run.add(first, answer.tallies);
      if (ledger.done) return stopAll();
    }
  };

  signal?.addEventListener("abort", stopAll);
  try {
    await Promise.all(
      threads.flatMap((thread) => Array.from({ length: BATCHES_IN_FLIGHT }, () => feed(thread))),
    );
  } finally {
    signal?.removeEventListener("abort", stopAll);
    stopAll();
  }
  signal?.throwIfAborted();
  return ledger.done ? undefined : fault;
}
