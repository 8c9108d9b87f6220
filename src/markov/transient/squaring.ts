// The matrix exponential of a stiff generator, without subtraction. e^(Q/Λ) comes from uniformization and is
// squared again and again, with each row scaled back to a sum of 1, which keeps rounding from doubling each time.
// Every entry keeps its relative accuracy, and any time is a product of the powers that its binary digits name.
import type { Budget } from "../../numerics/budget.js";
import { dot, scaled } from "../vectors.js";
import type { UniformizedChain } from "./jumps.js";
import { type Moment, momentOf, type Position, type TransientSolver } from "./moment.js";
import type { Tail } from "./tail.js";

export const MAX_DENSE_STATES = 1100;
/** Of all powers together: 480 MB. */
const MAX_ENTRIES = 60_000_000;
/** Times are at least a thousand first steps long, so no path that counts has thirty jumps in one of them. */
const LEAST_WEIGHT = 1e-32;
const TERMS = 30;
/** Entries are carried this much larger through a product, which keeps it clear of the slow subnormal numbers. */
const SCALE = 2 ** 500;
const SMALLEST = 1e-305;

/** The transition matrix over some time, and from each state the expected times up and down and rewards in it. */
interface Power {
  readonly matrix: Float64Array;
  readonly upTime: Float64Array;
  readonly downTime: Float64Array;
  readonly earned: readonly Float64Array[] | undefined;
}

/** A dense product runs about four times as fast as the sparse one that work is measured in. */
const productWork = (size: number) => size ** 3 / 4 + 10 * size ** 2;

/** About what it costs to reach a time. */
export function squaringWork({ chain, work, rate }: UniformizedChain, t: number): number {
  return TERMS * chain.size * work + Math.min(40, Math.log2(2 + rate * t)) * productWork(chain.size);
}

function apply({ matrix, upTime, downTime, earned }: Power, from: Position): Position {
  const n = upTime.length;
  const probabilities = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    const share = from.probabilities[i]!;
    if (share > 0) for (let j = 0; j < n; j++) probabilities[j]! += share * matrix[i * n + j]!;
  }
  return {
    probabilities,
    upTime: from.upTime + dot(from.probabilities, upTime),
    downTime: from.downTime + dot(from.probabilities, downTime),
    earned: earned?.map((amounts, k) => (from.earned?.[k] ?? 0) + dot(from.probabilities, amounts)),
  };
}

function normaliseRows(matrix: Float64Array, n: number): Float64Array {
  for (let start = 0; start < n * n; start += n) {
    let total = 0;
    for (let j = start; j < start + n; j++) total += matrix[j]!;
    for (let j = start; j < start + n; j++)
      matrix[j] = matrix[j]! < SMALLEST * total ? 0 : matrix[j]! / total;
  }
  return matrix;
}

export class Squaring implements TransientSolver {
  readonly method = "the matrix exponential, by scaling and squaring without subtraction";
  readonly accuracy = 1e-9;
  private readonly powers: Power[] = [];
  private readonly start: Position;

  constructor(
    private readonly jumps: UniformizedChain,
    private readonly tail: Tail,
    private readonly budget: Budget,
  ) {
    this.start = { probabilities: jumps.chain.initial, upTime: 0, downTime: 0 };
  }

  momentAt(t: number): Moment | undefined {
    while (t <= this.tail.from && this.spanOf(this.powers.length) <= t) this.addPower();
    return t > this.tail.from ? undefined : this.summarise(this.positionAt(t));
  }

  probabilitiesAt(t: number): Float64Array {
    return this.positionAt(t).probabilities;
  }

  private spanOf(level: number): number {
    return 2 ** level / this.jumps.rate;
  }

  private summarise(position: Position): Moment {
    return momentOf(position, this.jumps.chain.down, this.jumps.failureRates);
  }

  private positionAt(t: number): Position {
    let position = this.start;
    let left = t;
    for (let level = this.powers.length - 1; level >= 0 && left > Number.EPSILON * t; level--) {
      if (left < this.spanOf(level)) continue;
      left -= this.spanOf(level);
      position = apply(this.powers[level]!, position);
    }
    return left > Number.EPSILON * t ? this.jumps.advance(position, left, LEAST_WEIGHT) : position;
  }

  private addPower(): void {
    const { powers, tail } = this;
    const { size } = this.jumps.chain;
    const fits = (powers.length + 1) * size ** 2 <= MAX_ENTRIES && powers.length < 1020;
    this.budget.spend(fits ? productWork(size) : Infinity);
    const power = powers.length > 0 ? this.square(powers.at(-1)!) : this.firstPower();
    const time = this.spanOf(powers.push(power) - 1);
    if (time * this.jumps.rate < 1000) return;
    const position = apply(power, this.start);
    const decay = tail.recognise(this, position.probabilities, position.upTime);
    if (decay !== undefined) tail.begin(time, this.summarise(position), decay);
  }

  private firstPower(): Power {
    const n = this.jumps.chain.size;
    const power = {
      matrix: new Float64Array(n * n),
      upTime: new Float64Array(n),
      downTime: new Float64Array(n),
      earned: this.jumps.chain.rewards?.map(() => new Float64Array(n)),
    };
    for (let i = 0; i < n; i++) {
      const probabilities = new Float64Array(n).fill(1, i, i + 1);
      const row = this.jumps.advance({ ...this.start, probabilities }, this.spanOf(0), LEAST_WEIGHT);
      power.matrix.set(row.probabilities, i * n);
      power.upTime[i] = row.upTime;
      power.downTime[i] = row.downTime;
      for (const [k, amounts] of power.earned?.entries() ?? []) amounts[i] = row.earned![k]!;
    }
    return power;
  }

  private square({ matrix, upTime, downTime, earned }: Power): Power {
    const n = upTime.length;
    const twice = (times: Float64Array) =>
      times.map((time, i) => time + dot(matrix.subarray(i * n, (i + 1) * n), times));
    const large = scaled(matrix, SCALE);
    return {
      matrix: normaliseRows(this.jumps.kernels.multiply(large, large, n, n, n), n),
      upTime: twice(upTime),
      downTime: twice(downTime),
      earned: earned?.map(twice),
    };
  }
}
