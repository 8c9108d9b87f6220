// What runs on a worker thread. scripts/build/worker.mjs bundles it into one string, so that it needs no file.
import type { Job } from "../simulation/job.js";
import { openJob } from "../simulation/open.js";

/** The shares first, first + 1, … */
export interface Batch {
  readonly first: number;
  readonly count: number;
}

/** Without a job, it is for the last one that was sent. */
export type Request<Given = unknown> = Batch & { readonly job?: Given };
/** One for each request, in order, after a first one without tallies that says the worker is ready. */
export type Reply<Result = unknown> =
  { readonly tallies: Result[]; readonly milliseconds: number } | { readonly error: string };

export interface Port<Given> {
  onmessage: (event: { data: Request<Given> }) => void;
  postMessage(reply: Reply): void;
}

export const serve = (port: Port<Job>) => serveWith(port, openJob);

/** `open` makes a job ready to run. */
export function serveWith<Given>(
  port: Port<Given>,
  open: (job: Given) => { run(share: number): unknown },
): void {
  let engine: ReturnType<typeof open> | undefined;
  port.onmessage = ({ data: { job, first, count } }) => {
    try {
      if (job) {
        engine = undefined; // should the job be refused, no later batch may run on the one before
        engine = open(job);
      }
      const start = performance.now();
      const tallies = Array.from({ length: count }, (_, i) => engine!.run(first + i));
      port.postMessage({ tallies, milliseconds: performance.now() - start });
    } catch (error) {
      port.postMessage({ error: error instanceof Error ? error.message : String(error) });
    }
  };
  port.postMessage({ tallies: [], milliseconds: 0 });
}
