// Serves a queue. The batches run on threads, which leaves this one free to renew their locks: a lock that is
// not renewed shows that its worker is dead, and BullMQ then gives the batch to another.
import type { Job as QueueJob } from "bullmq";
import type { Redis } from "ioredis";
import { fields } from "../model/fields.js";
import { resolveSystem } from "../model/resolve.js";
import { validateOptions } from "../model/validate.js";
import { countCores } from "../parallel/platform.js";
import { callback } from "../parallel/run.js";
import { workersField } from "../parallel/simulate-parallel.js";
import { Thread } from "../parallel/thread.js";
import type { Job } from "../simulation/job.js";
import { queueField } from "./address.js";
import { connect, describeFault } from "./connection.js";
import {
  BUILD,
  HEARTBEAT_KEY,
  KEEP_SECONDS,
  keyOf,
  type Order,
  packTallies,
  QUEUE_NAME,
} from "./protocol.js";

export interface QueueWorkerOptions {
  /** The address of Redis: `redis://[user:password@]host[:port][/database]`, or `rediss://` for TLS. */
  queue: string;
  /** The number of threads; by default, one for each core. */
  workers?: number;
  /** Told of a batch that failed, and of trouble with Redis. The worker goes on after either. */
  onError?: (error: Error) => void;
}

export interface QueueWorker {
  /** The address of Redis, without user and password. */
  readonly address: string;
  readonly workers: number;
  /** Finishes the batches in hand, and ends. */
  close(): Promise<void>;
}

const LOCK_MILLISECONDS = 4000;
const STALL_CHECK_MILLISECONDS = 1000;
/** A batch fails for good once it has outlived so many workers. */
const MAX_STALLS = 10;
const HEARTBEAT_MILLISECONDS = 1000;

/** One step that stores a result only while the lease holds, so that none is left behind a run that has ended. */
const STORE_RESULT = `
  if redis.call("EXISTS", KEYS[1]) == 1 then
    redis.call("HSET", KEYS[2], ARGV[1], ARGV[2])
    redis.call("EXPIRE", KEYS[2], ARGV[3])
  end`;

class Processor {
  private readonly idle: Thread[] = [];
  private latest: { run: string; job: Job } | undefined;

  constructor(private readonly redis: Redis) {}

  async process(order: Order): Promise<void> {
    if (order.version !== BUILD) {
      throw new Error(
        `it runs version ${BUILD} of Bathtub, and the submitter ${order.version}; they must be the same`,
      );
    }
    const { run, batch } = order;
    const job = await this.jobOf(run);
    if (!job) return;
    const thread = this.idle.pop() ?? new Thread();
    // A thread that fails has stopped itself, and is not used again.
    const { tallies } = await thread.run(job, order);
    this.idle.push(thread);
    const keys = [keyOf(run, "job"), keyOf(run, "results")];
    await this.redis.eval(STORE_RESULT, keys.length, ...keys, batch, packTallies(tallies), KEEP_SECONDS);
  }

  stop(): void {
    for (const thread of this.idle.splice(0)) thread.stop();
  }

  /** None if the run's submitter is gone. */
  private async jobOf(run: string): Promise<Job | undefined> {
    const { redis, latest } = this;
    if (latest?.run === run) return (await redis.exists(keyOf(run, "job"))) ? latest.job : undefined;
    const text = await redis.get(keyOf(run, "job"));
    if (text === null) return undefined;
    const job: Job = JSON.parse(text);
    // Threads take a model on trust.
    resolveSystem(job.model);
    this.latest = { run, job };
    return job;
  }
}

/** Starts to run the batches of any submitter, and resolves once it is listening. It outlasts a restart of Redis. */
export async function serveQueue(options: QueueWorkerOptions): Promise<QueueWorker> {
  const schema = fields({
    queue: queueField(),
    workers: workersField(),
    onError: callback<(error: Error) => void>(),
  });
  const { queue, workers = await countCores(), onError } = validateOptions(schema, options);
  const { bullmq, redis, label } = await connect(queue, Infinity);
  const processor = new Processor(redis);
  const worker = new bullmq.Worker(QUEUE_NAME, ({ data }: QueueJob<Order>) => processor.process(data), {
    connection: redis,
    concurrency: workers,
    lockDuration: LOCK_MILLISECONDS,
    lockRenewTime: LOCK_MILLISECONDS / 4,
    stalledInterval: STALL_CHECK_MILLISECONDS,
    maxStalledCount: MAX_STALLS,
  });
  const onFault = (error: unknown) => onError?.(new Error(`Redis at ${label}: ${describeFault(error)}`));
  worker.on("error", onFault);
  worker.on("failed", (_job, error) => onError?.(new Error(`a batch failed: ${error.message}`)));
  await worker.waitUntilReady();
  const beat = () => {
    if (redis.status === "ready")
      redis.set(HEARTBEAT_KEY, "", "PX", 3 * HEARTBEAT_MILLISECONDS).catch(onFault);
  };
  beat();
  const heartbeat = setInterval(beat, HEARTBEAT_MILLISECONDS);

  return {
    address: label,
    workers,
    async close() {
      await worker.close(redis.status !== "ready");
      clearInterval(heartbeat);
      processor.stop();
      redis.disconnect();
    },
  };
}
