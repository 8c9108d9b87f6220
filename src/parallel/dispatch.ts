// The two ways to get a run's shares done on this machine: on the calling thread, and on worker threads.
import { countCores } from "./platform.js";
import { Thread } from "./thread.js";

/** A job of numbered shares, each of which gives a tally. */
export interface Work<Tally = unknown> {
  /** What a thread is sent. */
  readonly job: object;
  readonly shares: number;
  /** The first share that has not been counted. */
  readonly nextShare: number;
  readonly done: boolean;
  readonly signal?: AbortSignal;
  /** Takes remarks on how the work was spread. */
  readonly notes: string[];
  run(share: number): Tally;
  add(first: number, tallies: readonly Tally[]): void;
}

/** The work between two turns of the event loop. */
const SLICE_MILLISECONDS = 20;
/** That between two messages from a thread. Each wakes the calling thread, which takes a core from a worker. */
const BATCH_MILLISECONDS = 100;
/** With a second batch waiting for it, a thread never idles while its answer is read. */
const BATCHES_IN_FLIGHT = 2;

function nextTurn(): Promise<void> {
  return new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
}

/** Runs shares on this thread until the run is done, or `enough` says so of the time spent and the time left. */
export async function runHere(run: Work, enough = (_spent: number, _left: number) => false): Promise<void> {
  const start = performance.now();
  const first = run.nextShare;
  for (let share = first, lastTurn = start; !run.done; share++) {
    run.signal?.throwIfAborted();
    run.add(share, [run.run(share)]);
    const now = performance.now();
    if (now - lastTurn < SLICE_MILLISECONDS) continue;
    const spent = now - start;
    if (enough(spent, (spent * (run.shares - share - 1)) / (share + 1 - first))) return;
    await nextTurn();
    lastTurn = performance.now();
  }
}

/**
 * Runs the shares that are left on new threads, and ends them. Returns the fault of a thread if that left the run
 * unfinished: none could start, or one failed at its work.
 */
async function runOnThreads(run: Work, wanted: number, source?: string): Promise<Error | undefined> {
  const { job, signal, shares: end } = run;
  signal?.throwIfAborted();
  let next = run.nextShare;
  let batchSize = 1;
  const threads = Array.from({ length: Math.min(wanted, end - next) }, () => new Thread<unknown>(source));
  let fault: Error | undefined;
  const noteFault = (error: Error) => {
    fault ??= error;
  };
  const stopAll = () => {
    for (const thread of threads) thread.stop();
  };

  const feed = async (thread: Thread<unknown>) => {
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
      if (run.done) return stopAll();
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
  return run.done ? undefined : fault;
}

/** Threads take some 60 ms to start and warm up, and the first shares are too slow to judge the rest by. */
const isLong = (spent: number, left: number) => spent > 60 && left > 400;

/** Without `workers`, the work starts here and moves to all cores if it is long. `source` gives the threads' script. */
export async function spread(run: Work, workers: number | undefined, source?: () => string): Promise<void> {
  if (workers === undefined) await runHere(run, isLong);
  const fault = run.done ? undefined : await runOnThreads(run, workers ?? (await countCores()), source?.());
  if (fault) run.notes.push(`The run went on without worker threads: ${fault.message}.`);
  // If a thread's fault lay in the model, it is met again here and thrown with its type and place.
  await runHere(run);
}
