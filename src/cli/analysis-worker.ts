// What runs on the threads of `uncertainty` and `sweep`. It holds every engine, so it has a file of its own.
import { Runner, type SweepJob } from "../design/sweep.js";
import { type Port, serveWith } from "../parallel/worker.js";
import { Sampler, type SamplingJob } from "../uncertainty/sampler.js";

export function serve(port: Port<SamplingJob | SweepJob>): void {
  serveWith(port, (job) => {
    if ("combinations" in job) return new Runner(job);
    const sampler = new Sampler(job);
    return { run: (share) => sampler.run(job, share) };
  });
}
