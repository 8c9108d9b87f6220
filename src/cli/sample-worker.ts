// What runs on the threads of `uncertainty`. It holds every engine, so it has a file of its own beside the command.
import { type Port, serveWith } from "../parallel/worker.js";
import { Sampler, type SamplingJob } from "../uncertainty/sampler.js";

export function serve(port: Port<SamplingJob>): void {
  serveWith(port, (job) => {
    const sampler = new Sampler(job);
    return { run: (share) => sampler.run(job, share) };
  });
}
