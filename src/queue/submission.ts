// A run's batches on the queue. Only so many are on order as keep the workers busy. Those that come back are counted
// in order and folded into a checkpoint, and only then removed, so that Redis holds little however long the run is.
import type { Queue } from "bullmq";
import { range } from "../collections/range.js";
import type { Run } from "../parallel/run.js";
import { shareCount } from "../simulation/job.js";
import type { Connection } from "./connection.js";
import {
  BUILD,
  HEARTBEAT_KEY,
  KEEP_SECONDS,
  keyOf,
  LEASE_SECONDS,
  nameRun,
  type Order,
  packTallies,
  QUEUE_NAME,
  unpackTallies,
} from "./protocol.js";

/** A run has at least so many batches if it has the shares, and a batch at most so many shares: about a second. */
const MIN_BATCHES = 64;
const MAX_BATCH_SHARES = 128;
/** On order are two batches for each busy thread, and these shares more, by which idle threads find work. */
const SPARE_SHARES = 256;
/** No batch is ordered that is so far past the checkpoint. */
const WINDOW = 512;
/** For its first shares, a run goes before those that have had more. From then on, runs take turns. */
const HEAD_START_SHARES = 1024;
/** The orders that are asked after at a time, in case they have failed or been lost. */
const POLLED = 32;

export class Submission {
  private readonly redis: Connection["redis"];
  private readonly queue: Queue<Order>;
  private readonly jobText: string;
  private readonly name: string;
  private readonly batchShares: number;
  /** Batches before the first are in the checkpoint, and none from the second on has been ordered. */
  private saved = 0;
  private ordered = 0;
  private readonly received = new Set<number>();
  private readonly retried = new Set<number>();

  constructor(
    private readonly run: Run,
    { bullmq, redis }: Connection,
  ) {
    this.redis = redis;
    // Nothing reads BullMQ's stream of events.
    const streams = { events: { maxLen: 0 } };
    this.queue = new bullmq.Queue(QUEUE_NAME, { connection: redis, streams });
    // A fault of the connection also fails the command that meets it.
    this.queue.on("error", () => {});
    this.jobText = JSON.stringify(run.job);
    this.name = nameRun(this.jobText);
    this.batchShares = Math.min(Math.ceil(shareCount(run.job) / MIN_BATCHES), MAX_BATCH_SHARES);
  }

  /** Takes up what an earlier submitter of the job has counted. */
  async open(): Promise<void> {
    const checkpoint = await this.redis.get(keyOf(this.name, "checkpoint"));
    if (checkpoint) this.run.ledger.resume(unpackTallies(checkpoint)[0]!);
    this.saved = this.ordered = this.run.ledger.nextShare / this.batchShares;
    this.run.add(0, []);
  }

  /** Counts what has come back and orders what is due. Tells whether anything has come back. */
  async advance(): Promise<boolean> {
    await this.renewLease();
    const polled = this.awaited().slice(0, POLLED);
    // In this order, since a worker stores its result before the order goes.
    const orders = await Promise.all(polled.map((batch) => this.queue.getJob(this.idOf(batch))));
    const arrived = await this.receive();
    if (this.run.ledger.done) return true;
    await this.save();

    for (const [i, batch] of polled.entries()) {
      if (batch < this.saved || this.received.has(batch)) continue;
      const order = orders[i];
      if (!order) await this.order([batch]);
      else if (order.finishedOn !== undefined) await this.retry(batch, order.failedReason);
    }
    await this.orderMore();
    return arrived;
  }

  async isBeingServed(): Promise<boolean> {
    return (await this.redis.exists(HEARTBEAT_KEY)) > 0;
  }

  /** Ends the lease and withdraws the orders. Unless the run is done, what is finished stays for the next submitter. */
  async withdraw(): Promise<void> {
    const finished = this.run.ledger.done
      ? [keyOf(this.name, "checkpoint"), keyOf(this.name, "results")]
      : [];
    await this.redis.del(keyOf(this.name, "job"), ...finished);
    await Promise.all(range(this.saved, this.ordered).map((batch) => this.queue.remove(this.idOf(batch))));
    await this.queue.trimEvents(0);
    await this.queue.close();
  }

  private idOf(batch: number): string {
    return `${this.name}-${batch}`;
  }

  private awaited(): number[] {
    return range(this.saved, this.ordered).filter((batch) => !this.received.has(batch));
  }

  private async renewLease(): Promise<void> {
    if (await this.redis.expire(keyOf(this.name, "job"), LEASE_SECONDS)) return;
    await this.redis.set(keyOf(this.name, "job"), this.jobText, "EX", LEASE_SECONDS);
  }

  /** Takes every result that is there, whether this submitter ordered it or another of the same job. */
  private async receive(): Promise<boolean> {
    const stored = (await this.redis.hkeys(keyOf(this.name, "results"))).map(Number);
    const fresh = stored.filter((batch) => batch >= this.saved && !this.received.has(batch));
    if (fresh.length === 0) return false;
    const results = await this.redis.hmget(keyOf(this.name, "results"), ...fresh.map(String));
    for (const [i, batch] of fresh.entries()) {
      const result = results[i];
      if (!result) continue;
      this.received.add(batch);
      this.run.add(batch * this.batchShares, unpackTallies(result));
    }
    return true;
  }

  private async save(): Promise<void> {
    const counted = range(this.saved, this.run.ledger.nextShare / this.batchShares);
    if (counted.length === 0) return;
    const checkpoint = packTallies([this.run.ledger.total]);
    await this.redis.set(keyOf(this.name, "checkpoint"), checkpoint, "EX", KEEP_SECONDS);
    this.saved += counted.length;
    this.ordered = Math.max(this.ordered, this.saved);
    for (const batch of counted) this.received.delete(batch);
    await this.redis.hdel(keyOf(this.name, "results"), ...counted.map(String));
  }

  private async orderMore(): Promise<void> {
    const wanted = 2 * (await this.queue.getActiveCount()) + Math.ceil(SPARE_SHARES / this.batchShares);
    const batches = Math.ceil(shareCount(this.run.job) / this.batchShares);
    const end = Math.min(this.ordered + wanted - this.awaited().length, this.saved + WINDOW, batches);
    if (end <= this.ordered) return;
    const due = range(this.ordered, end).filter((batch) => !this.received.has(batch));
    this.ordered = end;
    await this.order(due);
  }

  /** BullMQ ignores an order whose id it already holds, and serves the lowest `priority` first, then the oldest. */
  private async order(batches: readonly number[]): Promise<void> {
    const orders = batches.map((batch) => {
      const first = batch * this.batchShares;
      const count = Math.min(this.batchShares, shareCount(this.run.job) - first);
      const opts = {
        jobId: this.idOf(batch),
        priority: Math.min(first + count, HEAD_START_SHARES),
        removeOnComplete: true,
        removeOnFail: { age: LEASE_SECONDS },
      };
      return { name: "shares", data: { version: BUILD, run: this.name, batch, first, count }, opts };
    });
    await this.queue.addBulk(orders);
  }

  /** A batch that has failed gets a second chance, as the failure may be older than this submitter. */
  private async retry(batch: number, reason: string): Promise<void> {
    if (this.retried.has(batch)) throw new Error(`a worker failed: ${reason}`);
    this.retried.add(batch);
    await this.queue.remove(this.idOf(batch));
    await this.order([batch]);
  }
}
