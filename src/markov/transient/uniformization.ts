// Jensen's uniformization: each measure at time t is the mean, over the Poisson number of jumps, of its value
// after that many. Those values are recorded in one pass, which then serves all times. Every term is positive, and
// the sums go on until the rest cannot touch the smallest. The cost grows with Λt, until the tail is reached.
import { withRoom } from "../../collections/growing.js";
import { once } from "../../collections/remembering.js";
import type { SparseIteration } from "../../kernels/matrix.js";
import type { Budget } from "../../numerics/budget.js";
import { scaled, sum } from "../vectors.js";
import { CALL_WORK, LEAST_WEIGHT, poissonWeights, SCALE, type UniformizedChain } from "./jumps.js";
import type { Checkpoint, Moment, TransientSolver } from "./moment.js";
import type { Tail } from "./tail.js";

/** The record of one jump: up, down, flow over Λ, and the sums so far of up, of down and of each reward. */
const [UP, DOWN, FLOW, UP_SUM, DOWN_SUM, REWARD_SUMS] = [0, 1, 2, 3, 4, 5];
/** Rounding adds up to 1e-16 a jump. */
const MAX_JUMPS = 4_000_000;
/** The mean number of jumps at the first checkpoint. Squaring relies on all earlier times being answered here. */
const FIRST_CHECKPOINT = 1000;
/** A smaller jump stays in the cache, and takes half the time for its work. */
const CACHED_WORK = 2e5;
/** What may go on the search for the tail, where the time itself is out of reach. */
const TAIL_SEARCH_WORK = 6e9;
/** The share of a sum that may be left out, where the growth of its terms is bounded. */
const TRUNCATION = 1e-12;
/** A chain that settles earlier than this is not worth solving for its long run. */
const FIRST_CHECK = 64;
/** While so much probability still moves to other up states in one jump, the tail is at least two checks away. */
const UNSETTLED = 1e-7;
/** The total drifts by rounding alone. While the up states hold most of it, they are summed only once in so many jumps. */
const SUM_EVERY = 8;

/** The mean number of jumps at which `jumps` or fewer have a probability under 1e-300. */
const safelyPast = (jumps: number) => jumps + 38 * Math.sqrt(jumps) + 1500;

function turnTo(mean: number) {
  // A little further than any mean at that time can reach.
  const { first, weights } = poissonWeights(mean, LEAST_WEIGHT / 100);
  return { mean, first, weights, end: first + weights.length };
}

const firstTurn = /* @__PURE__ */ once(() => turnTo(FIRST_CHECKPOINT));

export class Uniformization implements TransientSolver {
  readonly method = "uniformization";
  readonly accuracy = 1e-9;
  /** It goes on in turns, each of which ends when the probabilities at one more time are known. */
  checkpoint: Checkpoint | undefined;
  /** In multiply-adds: what all jumps have cost, and the last one. */
  spent = 0;
  jumpWork = 0;
  private turn = firstTurn();
  private count = 0;
  /** Of all probabilities, as they are carried. */
  private total = 0;
  private records = new Float64Array(0);
  /** Each reward at the last jump. */
  private readonly earnings: number[];
  private readonly width: number;
  private readonly iteration: SparseIteration;
  private nextCheck = FIRST_CHECK;
  /** The first check that could find the tail. */
  private earliestTail = FIRST_CHECK;
  /** Once the tail is reached: the share of the up states that each further jump takes. */
  private drain: number | undefined;
  /** From this jump on, no probability grows by more than this factor in one: a positive matrix keeps such a bound. */
  private growth = { from: Infinity, factor: Infinity };
  private last: Checkpoint | undefined;

  constructor(
    private readonly jumps: UniformizedChain,
    private readonly tail: Tail,
    private readonly budget: Budget,
    /** Whether a checkpoint is of any use. */
    private readonly checkpoints: boolean,
  ) {
    const { initial, down, rewards = [] } = jumps.chain;
    this.earnings = rewards.map(() => 0);
    this.width = REWARD_SUMS + rewards.length;
    this.iteration = jumps.load({
      start: scaled(initial, SCALE),
      sums: 1,
      rewards: [
        down.map((flag) => 1 - flag),
        down,
        scaled(jumps.failureRates, 1 / jumps.rate),
        ...rewards.map(({ rates }) => rates),
      ],
    });
  }

  momentAt(t: number): Moment | undefined {
    const mean = this.jumps.rate * t;
    while (this.count <= mean && this.drain === undefined) {
      const goal = this.spent > TAIL_SEARCH_WORK ? mean : Math.min(mean, this.earliestTail);
      this.budget.require((goal - this.count) * this.price);
      if (!this.record()) return undefined;
    }
    return t > this.tail.from ? undefined : this.average(t);
  }

  /** False if the last turn was not finished, or there can be no more. */
  nextTurn(): boolean {
    const { count, turn } = this;
    if (count !== turn.end || count > MAX_JUMPS) return false;
    this.turn = turnTo(Math.max(safelyPast(count), Math.min(1.5 * count, MAX_JUMPS)));
    this.iteration.sum(0).fill(0);
    return true;
  }

  /** Quickest for times that ascend. */
  probabilitiesAt(t: number): Float64Array {
    const start = { time: 0, position: { probabilities: this.jumps.chain.initial, upTime: 0, downTime: 0 } };
    const { time, position } = this.last && this.last.time <= t ? this.last : start;
    this.last = { time: t, position: this.jumps.advance(position, t - time) };
    return this.last.position.probabilities;
  }

  private average(t: number): Moment | undefined {
    const mean = this.jumps.rate * t;
    let [up, down, flow, meanUp, meanDown] = [0, 0, 0, 0, 0];
    const earned = this.earnings.map(() => 0);
    let leastEarned = earned.length > 0 ? 0 : Infinity;
    for (const direction of [-1, 1]) {
      let k = Math.floor(mean) + (direction > 0 ? 1 : 0);
      let weight = direction > 0 ? mean / k : 1;
      for (
        ;
        weight > LEAST_WEIGHT && weight > 1e-15 * Math.min(up, down, flow, meanUp, meanDown, leastEarned);
        k += direction
      ) {
        while (k >= this.count) if (!this.record()) return undefined;
        const { records } = this;
        const at = this.width * k;
        up += weight * records[at + UP]!;
        down += weight * records[at + DOWN]!;
        flow += weight * records[at + FLOW]!;
        meanUp += (weight * records[at + UP_SUM]!) / (k + 1);
        meanDown += (weight * records[at + DOWN_SUM]!) / (k + 1);
        for (let i = 0; i < earned.length; i++) {
          earned[i]! += (weight * records[at + REWARD_SUMS + i]!) / (k + 1);
          if (i === 0 || earned[i]! < leastEarned) leastEarned = earned[i]!;
        }
        weight *= direction > 0 ? mean / (k + 1) : k && k / mean;
        const fall = direction > 0 && k >= this.growth.from ? 1 - (this.growth.factor * mean) / (k + 1) : 0;
        if (!(fall > 0) || weight > TRUNCATION) continue;
        const rest = (weight * this.growth.factor) / fall ** 2 / TRUNCATION;
        const totals = [up, down, flow, ...[meanUp, meanDown, ...earned].map((mean) => mean * (k + 1))];
        if (totals.every((total, field) => rest * records[at + field]! <= total)) break;
      }
    }
    const total = up + down;
    return {
      up: up / total,
      down: down / total,
      flow: (flow / total) * this.jumps.rate,
      upTime: (meanUp / total) * t,
      downTime: (meanDown / total) * t,
      earned: earned.map((mean) => (mean / total) * t),
    };
  }

  private get price(): number {
    return this.jumpWork < CACHED_WORK ? this.jumpWork / 2 : this.jumpWork;
  }

  private previous(field: number): number {
    return this.count > 0 ? this.records[this.width * (this.count - 1) + field]! : 0;
  }

  private append(up: number, down: number, flow: number): void {
    const at = this.width * this.count;
    const records = withRoom(this.records, at + this.width);
    records[at + UP] = up;
    records[at + DOWN] = down;
    records[at + FLOW] = flow;
    records[at + UP_SUM] = this.previous(UP_SUM) + up;
    records[at + DOWN_SUM] = this.previous(DOWN_SUM) + down;
    for (let i = REWARD_SUMS; i < this.width; i++)
      records[at + i] = this.previous(i) + this.earnings[i - REWARD_SUMS]!;
    this.records = records;
    this.count++;
  }

  /** Records one more jump, if it may. */
  private record(): boolean {
    const { iteration, drain, turn } = this;
    if (drain !== undefined) {
      const up = this.previous(UP);
      this.append(up * (1 - drain), this.previous(DOWN) + up * drain, this.previous(FLOW) * (1 - drain));
      return true;
    }
    if (this.count === turn.end) return false;
    this.budget.spend(this.price);
    const before = this.count + 1 === this.nextCheck && iteration.vector().slice();
    if (this.count > 0) {
      const work = iteration.step();
      this.jumpWork = work + CALL_WORK + this.earnings.length * Math.min(work / 3, this.jumps.chain.size);
    }
    this.spent += this.jumpWork;
    if (this.checkpoints && this.count >= turn.first)
      iteration.accumulate(0, turn.weights[this.count - turn.first]!);
    const upTime = this.previous(UP_SUM) / this.jumps.rate;
    const down = iteration.reward(1);
    const summed = this.count % SUM_EVERY === 0 || down > this.total / 2;
    const up = summed ? iteration.reward(0) : this.total - down;
    if (summed) this.total = up + down;
    for (let i = 0; i < this.earnings.length; i++) this.earnings[i] = iteration.reward(3 + i) / this.total;
    this.append(up / this.total, down / this.total, iteration.reward(2) / this.total);
    if (before) this.checkForTail(before, upTime);
    if (this.checkpoints && this.count === turn.end) this.markCheckpoint(turn.mean / this.jumps.rate);
    return true;
  }

  private markCheckpoint(time: number): void {
    const total = this.iteration.sum(0);
    this.checkpoint = {
      time,
      position: { ...this.average(time)!, probabilities: scaled(total, 1 / sum(total)) },
    };
  }

  private checkForTail(before: Float64Array, upTime: number): void {
    const { rate, chain } = this.jumps;
    this.nextCheck = Math.ceil(1.25 * this.count);
    const now = this.iteration.vector();
    let factor = 1;
    let rising = 0;
    for (let i = 0; i < now.length; i++) {
      if (now[i]! > factor * before[i]!) factor = now[i]! / before[i]!;
      if (!chain.down[i]) rising += Math.max(0, now[i]! - before[i]!);
    }
    const unsettled = rising > UNSETTLED * SCALE;
    this.earliestTail = unsettled ? Math.ceil(1.25 * this.nextCheck) : this.nextCheck;
    this.growth = { from: this.count - 1, factor };
    const decay = unsettled ? undefined : this.tail.recognise(this, now, upTime);
    if (decay === undefined) return;
    this.drain = decay / rate;
    const time = safelyPast(this.count) / (rate - decay);
    this.tail.begin(time, this.average(time)!, decay);
  }
}
