// One step of the forward equations by implicit Euler with extrapolation. An Euler step is a GTH elimination, so
// it is stable however stiff the chain is and gives small probabilities to their relative accuracy. A rate that
// varies with age enters by its cumulative hazard over the step, so it may be infinite at an end.
import type { MatrixKernels } from "../../kernels/matrix.js";
import type { Budget } from "../../numerics/budget.js";
import { integrate } from "../../numerics/quadrature.js";
import type { Chain } from "../chain.js";
import { Elimination } from "../elimination.js";
import { dot } from "../vectors.js";
import { type Position, upAndDown } from "./moment.js";

/** Bulirsch's sequence of substeps, which amplifies rounding less than 200 times. */
const SUBSTEPS = [1, 2, 3, 4, 6, 8, 12, 16, 24];
export const ORDER = SUBSTEPS.length;
/** Stands for an infinite cumulative hazard. */
const CERTAIN = 1e140;
/** Up to this size, the factor on such a hazard holds, so that the transition is taken as often as its reward is earned. */
const MAX_FACTOR = 1e10;
/** States with less than this share of the smaller of up and down are held to an absolute error. */
const MINOR_SHARE = 1e-6;
/** Smaller probabilities are held to an absolute error, and those under the second number are dropped. */
const SMALLEST = 1e-300;
export const UNDERFLOW = 1e-315;
/** Within a step probabilities are carried this much larger, so that elimination drops only what is below that. */
const CARRIED = 2 ** 66;
/** Times spent up or down that are shorter than this lose digits to underflow, however short the step is. */
const SHORTEST = 1e-305;
/** What a cumulative hazard and the calls of a substep cost, in multiply-adds. */
const CALL_WORK = 1000;

export class Euler {
  private readonly elimination: Elimination;
  private readonly rate: Float64Array;

  constructor(
    private readonly chain: Chain,
    kernels: MatrixKernels,
    private readonly budget: Budget,
  ) {
    this.elimination = new Elimination(chain, kernels);
    this.rate = new Float64Array(chain.rate.length);
  }

  /** A single Euler step, which is accurate only if next to nothing happens in it, or all happens at once. */
  plain(from: Position, start: number, end: number): Position {
    return this.unpack(from, this.march(from, start, end, 1));
  }

  /** Makes the transitions whose lives cannot last past this age. */
  forcedTransitions(from: Position, age: number): Position {
    const hazards = this.chain.ageing!.lives.map((life) =>
      life.cumulativeHazard(age) === Infinity ? CERTAIN : 0,
    );
    const probabilities = from.probabilities.slice();
    this.factor(0, hazards);
    this.elimination.resolve(probabilities, this.budget);
    const earned = this.earnings(probabilities, 0, hazards).map((more, i) => (from.earned?.[i] ?? 0) + more);
    return { ...from, probabilities, earned };
  }

  /** The position at `end`, and an estimate of its greatest relative error. */
  extrapolated(from: Position, start: number, end: number, tolerance: number) {
    const roughness = this.roughness(start, end);
    if (roughness > tolerance) return { position: from, error: roughness, early: false };
    const table: Float64Array[] = [];
    let error = Infinity;
    while (table.length < ORDER && (table.length < 4 || !(error < 0.01 * tolerance))) {
      const row = table.length;
      table.push(this.march(from, start, end, SUBSTEPS[row]!));
      for (let j = row - 1; j >= 0; j--) {
        const [finer, coarser] = [table[j + 1]!, table[j]!];
        const weight = 1 / (SUBSTEPS[row]! / SUBSTEPS[j]! - 1);
        for (let i = 0; i < finer.length; i++) coarser[i] = finer[i]! + (finer[i]! - coarser[i]!) * weight;
      }
      if (row >= 3) error = this.difference(table[0]!, table[1]!, from);
    }
    return { position: this.unpack(from, table[0]!), error, early: table.length < ORDER };
  }

  /** Extrapolation is blind to a step in a hazard function, which no breakpoint marks; a quadrature rule is not. */
  private roughness(start: number, end: number): number {
    let worst = 0;
    for (const life of this.chain.ageing!.lives) {
      const { error } = integrate((age) => life.hazard(age), [start, end], { maxSplits: 0 });
      worst = Math.max(worst, (0.01 * error) / (life.cumulativeHazard(end) + SMALLEST) || 0);
    }
    return worst;
  }

  /** The probabilities after so many equal substeps, followed by the times spent up and down, and the rewards. */
  private march(from: Position, start: number, end: number, substeps: number): Float64Array {
    const { size, ageing, down, rewards = [] } = this.chain;
    const values = new Float64Array(size + 2 + rewards.length);
    for (let i = 0; i < size; i++) values[i] = CARRIED * from.probabilities[i]!;
    const probabilities = values.subarray(0, size);
    const length = (end - start) / substeps;
    for (let i = 0; i < substeps; i++) {
      const hazards = ageing!.lives
        .map((life) => life.hazardOver(start + i * length, length))
        .map((hazard) => (Number.isNaN(hazard) ? CERTAIN : Math.min(hazard, CERTAIN)));
      this.factor(length, hazards);
      this.elimination.resolve(probabilities, this.budget);
      const [upShare, downShare] = upAndDown(probabilities, down);
      values[size]! += (upShare / CARRIED) * length;
      values[size + 1]! += (downShare / CARRIED) * length;
      for (const [k, more] of this.earnings(probabilities, length, hazards).entries())
        values[size + 2 + k]! += more / CARRIED;
    }
    for (let i = 0; i < size; i++) values[i]! /= CARRIED;
    return values;
  }

  /** Of each reward, in a substep that ends with these probabilities. */
  private earnings(probabilities: Float64Array, length: number, hazards: readonly number[]): number[] {
    return (this.chain.rewards ?? []).map(({ rates, byLife }) => {
      let earned = dot(probabilities, rates) * length;
      for (const [life, factors] of byLife) earned += dot(probabilities, factors) * hazards[life]!;
      return earned;
    });
  }

  private factor(length: number, hazards: readonly number[]): void {
    const { rate, ageing } = this.chain;
    this.budget.spend(CALL_WORK * (hazards.length + 1) + 10 * rate.length);
    for (let edge = 0; edge < rate.length; edge++) {
      const life = ageing!.lifeOf[edge]!;
      const expected = rate[edge]! * (life < 0 ? length : hazards[life]!);
      this.rate[edge] = Math.min(expected, life < 0 ? CERTAIN : CERTAIN * MAX_FACTOR);
    }
    this.elimination.factorStep(this.rate, this.budget);
  }

  private difference(best: Float64Array, next: Float64Array, from: Position): number {
    const { size, down, ageing } = this.chain;
    const probabilities = best.subarray(0, size);
    const earnings = this.earnings(
      probabilities,
      1,
      ageing!.lives.map(() => 1),
    );
    const masses = [...upAndDown(probabilities, down), ...earnings].map(Math.abs);
    const floor = SMALLEST + MINOR_SHARE * Math.min(...masses.map((mass) => mass || 1));
    const floors = [from.upTime, from.downTime, ...(from.earned ?? [])];
    let worst = 0;
    for (let i = 0; i < best.length; i++) {
      const scale =
        Math.abs(best[i]!) +
        (i < size ? floor : (floors[i - size] ?? 0) + SHORTEST + SMALLEST * (best[size]! + best[size + 1]!));
      worst = Math.max(worst, Math.abs(best[i]! - next[i]!) / scale || 0);
    }
    return worst;
  }

  private unpack(from: Position, values: Float64Array): Position {
    const { size } = this.chain;
    return {
      probabilities: values.slice(0, size).map((share) => (share > UNDERFLOW ? share : 0)),
      upTime: from.upTime + Math.max(0, values[size]!),
      downTime: from.downTime + Math.max(0, values[size + 1]!),
      earned: this.chain.rewards?.map((_, i) => (from.earned?.[i] ?? 0) + Math.max(0, values[size + 2 + i]!)),
    };
  }
}
