// Long steps for a stiff chain with constant rates. With R = (I − γQ)⁻¹ and the Laguerre polynomials Lₖ,
//   p(t + γτ) = Σ Lₖ(τ) p(t) R (I − R)ᵏ,
// and the terms fall quickly once all that is faster than 1/γ has died away. One GTH elimination serves every term
// of several steps, and the sums of each term give any time within a step. Terms have either sign, so a step is
// taken only if the last two are negligible in every state, against that state's own probability.
import type { Budget } from "../../numerics/budget.js";
import { Elimination } from "../elimination.js";
import { dot, scaled } from "../vectors.js";
import type { UniformizedChain } from "./jumps.js";
import { type Checkpoint, type Moment, type Position, type TransientSolver, upAndDown } from "./moment.js";
import type { Tail } from "./tail.js";

/** τ at the end of a step. Up to about 10, the series damps rounding errors when cut after any of these terms. */
const SPAN = 8;
const [MIN_TERMS, MAX_TERMS] = [8, 40];
/** A step that needs no more terms than this will converge with γ so many times larger. */
const FEW_TERMS = 16;
const GROWTH = 4;
/** A step that doubles the time earns so many times its cost, since few such steps reach any time. */
const REWARD = 6;
const TOLERANCE = 1e-12;
/** States with less than this share of the significance floor are held to an absolute error. */
const MINOR_SHARE = 1e-8;
const SMALLEST = 1e-280;
/** Past this many jumps in γ, elimination could overflow. */
const MAX_JUMPS = 1e100;

interface Step extends Checkpoint {
  readonly gamma: number;
  /** Up, down and the flow of each term, and then the rate of each reward. */
  readonly terms: (readonly [number, number, number, ...number[]])[];
}

function laguerre(tau: number): number[] {
  const values = [1, 1 - tau];
  for (let k = 1; k < MAX_TERMS; k++)
    values.push(((2 * k + 1 - tau) * values[k]! - k * values[k - 1]!) / (k + 1));
  return values;
}

function momentIn({ time, position, gamma, terms }: Step, t: number): Moment {
  const weights = laguerre((t - time) / gamma);
  let [up, down, flow, { upTime, downTime }] = [0, 0, 0, position];
  const earned = terms[0]!.slice(3).map((_, i) => position.earned?.[i] ?? 0);
  terms.forEach((term, k) => {
    const integral = gamma * (weights[k]! - weights[k + 1]!);
    up += weights[k]! * term[0];
    down += weights[k]! * term[1];
    flow += weights[k]! * term[2];
    upTime += integral * term[0];
    downTime += integral * term[1];
    for (let i = 0; i < earned.length; i++) earned[i]! += integral * term[3 + i]!;
  });
  const shareOf = (value: number) => Math.max(0, value) / (Math.max(0, up) + Math.max(0, down));
  return { up: shareOf(up), down: shareOf(down), flow: shareOf(flow), upTime, downTime, earned };
}

export class Resolvent implements TransientSolver {
  readonly method = "Laguerre series in the resolvent";
  readonly accuracy = 1e-9;
  /** It may spend what it is granted, what its steps earn, and the work that they spare uniformization. */
  private readonly credit: Budget;
  private workPerTime = 0;
  private readonly elimination: Elimination;
  private factoredFor = 0;
  private gamma = Infinity;
  private origin!: Checkpoint;
  private steps: Step[] = [];
  private end: Checkpoint | undefined;
  /** The sum of the floors under minor states so far. If a measure falls near it, all steps are done again without. */
  private slack = 0;
  private nextCheck = 0;

  constructor(
    private readonly jumps: UniformizedChain,
    private readonly tail: Tail,
    private readonly budget: Budget,
    private eachState: boolean | undefined,
  ) {
    this.credit = budget.share(0);
    this.elimination = new Elimination(jumps.chain, jumps.kernels);
  }

  /** Goes on from where uniformization has got to, if that is further. */
  grant(work: number, jumpWork: number, checkpoint: Checkpoint): void {
    this.credit.left += work;
    this.workPerTime = jumpWork * this.jumps.rate;
    if (this.end && this.end.time >= checkpoint.time) return;
    this.gamma = Math.min(checkpoint.time / 2 / SPAN, 2 * GROWTH * this.gamma);
    this.startAt(checkpoint);
  }

  momentAt(t: number): Moment | undefined {
    while (this.end!.time < t && t <= this.tail.from) this.advance(this.end!);
    const step = t <= this.tail.from ? this.stepAt(t) : undefined;
    return step && momentIn(step, t);
  }

  probabilitiesAt(t: number): Float64Array {
    const { time, position, gamma, terms } = this.stepAt(t)!;
    const floorOf = (k: number) => (k < terms.length - 2 ? -1 : Infinity);
    return this.expand(position, gamma, (t - time) / gamma, floorOf, this.budget)!.probabilities;
  }

  private stepAt(t: number): Step | undefined {
    return this.steps.findLast(({ time }) => time <= t);
  }

  private startAt(origin: Checkpoint): void {
    [this.origin, this.end, this.steps, this.slack, this.nextCheck] = [origin, origin, [], 0, 0];
  }

  private advance({ time, position }: Checkpoint): void {
    const { gamma, tail } = this;
    const floor = this.eachState ? 0 : MINOR_SHARE * tail.significanceFloor(position.probabilities);
    const before = this.credit.left;
    const series = this.expand(position, gamma, SPAN, () => floor + SMALLEST, this.credit);
    if (!series) {
      this.gamma /= GROWTH;
      return;
    }
    const { probabilities, terms } = series;
    this.slack += floor;
    if (this.slack > tail.significanceFloor(probabilities)) {
      this.eachState = true;
      this.startAt(this.origin);
      return;
    }
    const step = { time, position, gamma, terms };
    const end = time + SPAN * gamma;
    const moment = momentIn(step, end);
    this.steps.push(step);
    this.end = { time: end, position: { ...moment, probabilities } };
    this.credit.left += (end - time) * (this.workPerTime + (REWARD * (before - this.credit.left)) / time);
    if (terms.length <= FEW_TERMS) this.gamma *= GROWTH;
    if (end < this.nextCheck) return;
    this.nextCheck = 1.25 * end;
    const decay = tail.recognise(this, probabilities, moment.upTime);
    if (decay !== undefined) tail.begin(end, moment, decay);
  }

  /** Sums the series at τ, or gives up. */
  private expand(from: Position, gamma: number, tau: number, floorOf: (k: number) => number, budget: Budget) {
    const { chain, rate, failureRates } = this.jumps;
    const { elimination } = this;
    if (gamma !== this.factoredFor) {
      this.factoredFor = 0;
      budget.spend(gamma * rate < MAX_JUMPS ? 10 * chain.rate.length : Infinity);
      elimination.factorStep(scaled(chain.rate, gamma), budget);
      this.factoredFor = gamma;
    }
    const start = from.probabilities;
    const [term, resolved, total] = [start.slice(), start.slice(), new Float64Array(chain.size)];
    const weights = laguerre(tau);
    const terms: Step["terms"] = [];
    for (let k = 0, negligible = 0; k < MIN_TERMS || negligible < 2; k++) {
      if (k === MAX_TERMS) return undefined;
      resolved.set(term);
      elimination.resolve(resolved, budget);
      const [weight, floor] = [weights[k]!, floorOf(k)];
      negligible++;
      for (let i = 0; i < term.length; i++) {
        term[i] = k === 0 ? resolved[i]! : term[i]! - resolved[i]!;
        total[i]! += weight * term[i]!;
        if (!(Math.abs(term[i]!) <= TOLERANCE * (Math.min(start[i]!, Math.abs(total[i]!)) + floor)))
          negligible = 0;
      }
      const earnings = chain.rewards?.map(({ rates }) => dot(term, rates)) ?? [];
      terms.push([...upAndDown(term, chain.down), dot(term, failureRates), ...earnings]);
    }
    return { terms, probabilities: total.map((share) => Math.max(0, share)) };
  }
}
