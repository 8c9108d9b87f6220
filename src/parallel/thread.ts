import type { Tally } from "../simulation/job.js";
import { type Channel, openChannel } from "./platform.js";
import type { Batch, Reply } from "./worker.js";

type Answer<Result = unknown> = Exclude<Reply<Result>, { error: string }>;

/** A worker that runs the batches it is given, in order. */
export class Thread<Result = Tally> {
  /** Rejects if the worker cannot start. */
  readonly ready: Promise<unknown>;
  private readonly waiting: { resolve(answer: Answer): void; reject(error: Error): void }[] = [];
  private channel: Channel | undefined;
  private job: object | undefined;
  private fault: Error | undefined;

  /** `source` is a script that defines `bathtubWorker.serve`. */
  constructor(source?: string) {
    this.ready = this.nextAnswer();
    openChannel({ reply: (reply) => this.receive(reply), fail: (error) => this.stop(error) }, source).then(
      (channel) => {
        this.channel = channel;
        if (this.fault) channel.close();
      },
      (error) => this.stop(error),
    );
  }

  async run(job: object, { first, count }: Batch): Promise<Answer<Result>> {
    await this.ready;
    if (this.fault) throw this.fault;
    this.channel!.send({ first, count, job: job === this.job ? undefined : job });
    this.job = job;
    return this.nextAnswer() as Promise<Answer<Result>>;
  }

  /** Ends the worker at once. Batches that are under way are rejected. */
  stop(fault = new Error("the thread was stopped")): void {
    this.fault ??= fault;
    this.channel?.close();
    this.channel = undefined;
    for (const { reject } of this.waiting.splice(0)) reject(this.fault);
  }

  private nextAnswer(): Promise<Answer> {
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  private receive(reply: Reply): void {
    if ("error" in reply) this.stop(new Error(reply.error));
    else this.waiting.shift()?.resolve(reply);
  }
}
