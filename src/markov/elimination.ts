// Sparse Gaussian elimination of a generator after Grassmann, Taksar and Heyman (GTH). Each pivot is the sum of
// the rates that leave its state, so nothing is subtracted and every entry keeps its relative accuracy however
// stiff the chain is. Classes are eliminated one by one, so fill stays inside them.
import { getOrMake } from "../collections/maps.js";
import { LimitError } from "../errors.js";
import { BATCH, SMALLEST_FLOW } from "../kernels/matrix/panels.js";
import type { MatrixKernels } from "../kernels/matrix.js";
import type { Budget } from "../numerics/budget.js";
import type { Chain } from "./chain.js";
import {
  type EliminationWork,
  eliminationWork,
  MAX_SLICES,
  SOLVE_WORK,
  STATE_WORK,
} from "./elimination-work.js";
import { PanelFactors, panelsFor } from "./panel-factors.js";

/** It takes this share of the budget to show how much of the envelope fills. */
const SAMPLE_SHARE = 0.15;

export class Elimination {
  private readonly factors: PanelFactors;
  /** At the first state of each class: its first panel or, if it has one state and needs none, its pivot. */
  private readonly places: Float64Array;
  private readonly estimates = new Map<number, EliminationWork>();
  private rate: Float64Array;

  constructor(
    private readonly chain: Chain,
    kernels: MatrixKernels,
  ) {
    this.factors = new PanelFactors(chain, kernels);
    this.places = new Float64Array(chain.size);
    this.rate = chain.rate;
  }

  /** What it costs to solve with all the factors, in multiply-adds. */
  get solveWork(): number {
    return SOLVE_WORK * this.factors.slices;
  }

  /** What it costs to factor a class. */
  workFor(from: number, to: number): EliminationWork {
    return getOrMake(this.estimates, from, () => eliminationWork(this.chain, from, to));
  }

  /** Factors I − Q, where Q has these rates in place of the chain's, for `resolve`. */
  factorStep(rate: Float64Array, budget: Budget): void {
    const { classStart } = this.chain;
    this.restart(rate);
    for (let i = 1; i < classStart.length; i++) this.append(classStart[i - 1]!, classStart[i]!, 1, budget);
  }

  /** Replaces x by x (I − Q)⁻¹: the distribution after an exponential time of mean 1. */
  resolve(x: Float64Array, budget: Budget): void {
    const { classStart } = this.chain;
    budget.spend(this.solveWork + STATE_WORK * x.length);
    for (let i = 1; i < classStart.length; i++) {
      this.solve(x, classStart[i - 1]!, classStart[i]!);
      passOn(this.chain, this.rate, x, classStart[i - 1]!, classStart[i]!);
    }
  }

  /** Factors one class alone, each of whose states is also left at the rate `shift`. */
  factor(from: number, to: number, shift: number, budget: Budget): void {
    this.restart(this.chain.rate);
    this.append(from, to, shift, budget);
  }

  private restart(rate: Float64Array): void {
    this.rate = rate;
    this.factors.clear();
  }

  private append(from: number, to: number, shift: number, budget: Budget): void {
    const { rowStart } = this.chain;
    if (to - from === 1) {
      budget.spend(STATE_WORK);
      for (let edge = rowStart[from]!; edge < rowStart[to]!; edge++) shift += this.rate[edge]!;
      this.places[from] = shift;
      return;
    }
    const panels = panelsFor(to - from);
    const estimate = panels > BATCH ? this.workFor(from, to) : undefined;
    budget.require(estimate?.least ?? 0);
    this.places[from] = this.factors.panels;
    for (let panel = 0, spent = 0; panel < panels; ) {
      if (this.factors.slices > MAX_SLICES)
        throw new LimitError("eliminating its states takes too much memory");
      const end = Math.min(panel + BATCH, panels);
      const work = this.factors.addBatch(this.rate, from, to, shift, panel, end);
      panel = end;
      budget.spend(work);
      spent += work;
      if (!estimate || spent <= SAMPLE_SHARE * budget.left) continue;
      // Gives up early where the rest is too much, if its envelope fills as it has so far.
      const done = estimate.likelyBy[panel - 1]! / estimate.likely;
      budget.require(Math.min(spent / done, estimate.likely) * (1 - done));
    }
  }

  /** Replaces what enters each state of a factored class by the time that is spent there. */
  solve(x: Float64Array, from: number, to: number): void {
    if (to - from > 1) this.factors.solve(x, from, to, this.places[from]!);
    else x[from] = Math.abs(x[from]!) < SMALLEST_FLOW ? 0 : x[from]! / this.places[from]!;
  }

  /** Overwrites x with a multiple of the stationary distribution of the closed class that `factor` took. */
  stationary(x: Float64Array): void {
    this.factors.stationary(x);
  }
}

/** Adds to later classes what flows out of one, given the time x that is spent in each of its states. */
export function passOn(chain: Chain, rate: Float64Array, x: Float64Array, from: number, to: number): void {
  const { rowStart, target } = chain;
  if (to === chain.size) return;
  for (let i = from; i < to; i++) {
    for (let edge = rowStart[i]!; edge < rowStart[i + 1]!; edge++) {
      if (target[edge]! >= to) x[target[edge]!]! += x[i]! * rate[edge]!;
    }
  }
}
