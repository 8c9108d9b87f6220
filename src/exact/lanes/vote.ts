// A large vote over a block of lanes. Sums of powers serve where it has many unlike inputs. Where it has few, and in
// a lane whose series is too slow or cancels, the vote's own solver takes the inputs one by one.
import {
  EVENT_ROWS,
  FALSES_ROW,
  RATE_ROW,
  sumRow,
  TRUES_ROW,
  VARIANCE_ROW,
  VOTE_INPUT_WORDS,
} from "../../kernels/lanes/constants.js";
import type { LaneBlock } from "../../kernels/lanes/types.js";
import { eventOf, isNegated } from "../logic/literal.js";
import type { Wiring } from "../solvers/solver.js";
import { smallerTail, TiltSearch } from "../solvers/tilted-count.js";
import { VoteSolver } from "../solvers/vote.js";
import { MAX_TERMS, PowerSums, termsFor } from "./power-sums.js";

export const VOTE_ROWS = /* @__PURE__ */ sumRow(2 * MAX_TERMS);
/** With fewer unlike inputs, a series is more work than a product over them. */
const MIN_SUMMED_INPUTS = 24;

/** The chance that the vote is true, the chance that it is false, and its rate. */
type Outcome = readonly [yes: number, no: number, rate: number];

export class LaneVote {
  readonly end: number;
  private readonly solver: VoteSolver;
  /** The vote alone, with input i as event i. */
  private readonly own: Wiring;
  private readonly chances: Float64Array;
  private readonly slopes: Float64Array;

  /** From `start` to `end`, the code has the pairs `input, copies`. */
  constructor(
    threshold: number,
    private readonly wiring: Wiring,
    readonly start: number,
  ) {
    const { inputs, counts } = wiring;
    this.end = start + VOTE_INPUT_WORDS * inputs.length;
    this.solver = new VoteSolver(threshold);
    this.own = { inputs: inputs.map((_, i) => 2 * i), counts, output: 2 * inputs.length };
    this.chances = new Float64Array(2 * inputs.length + 2);
    this.slopes = new Float64Array(inputs.length);
  }

  /** `work` is the number of the first work row. */
  solve(block: LaneBlock, lanes: number, work: number, withRates: boolean): void {
    const { rows } = block;
    const { inputs, output } = this.wiring;
    const summed = inputs.length < MIN_SUMMED_INPUTS ? [] : this.byPowerSums(block, lanes, work, withRates);
    for (let lane = 0; lane < lanes; lane++) {
      const outcome = summed[lane] ?? this.oneByOne(rows, lanes, lane, withRates);
      for (let row = 0; row < EVENT_ROWS; row++)
        rows[(EVENT_ROWS * eventOf(output) + row) * lanes + lane] = outcome[row]!;
    }
  }

  private byPowerSums(
    block: LaneBlock,
    lanes: number,
    work: number,
    withRates: boolean,
  ): (Outcome | undefined)[] {
    const { rows } = block;
    const count = this.wiring.inputs.length;
    const readerOf = (lane: number) => (index: number) => rows[(work + index) * lanes + lane]!;
    const searches = Array.from({ length: lanes }, () => new TiltSearch(this.solver.threshold));
    for (let open = [...searches.keys()]; open.length > 0; ) {
      for (const lane of open) rows[work * lanes + lane] = Math.exp(searches[lane]!.tilt);
      block.tiltedCounts(this.start, count);
      open = open.filter((lane) => {
        const row = readerOf(lane);
        return !searches[lane]!.take(row(TRUES_ROW), row(FALSES_ROW), row(VARIANCE_ROW));
      });
    }

    const variances = searches.filter((search) => !search.isOutOfReach).map(({ variance }) => variance);
    const terms = termsFor(Math.min(...variances));
    if (variances.length > 0) block.powerSums(this.start, count, terms);
    return searches.map((search, lane) => {
      const outcome = (smaller: number, rate: number): Outcome =>
        search.tilt >= 0 ? [smaller, 1 - smaller, rate] : [1 - smaller, smaller, rate];
      if (search.isOutOfReach) return outcome(0, 0);
      const sums = new PowerSums(readerOf(lane), terms);
      const tilted = sums.tilted(search);
      const rate = tilted && withRates ? sums.rate(tilted) : 0;
      return tilted && !Number.isNaN(rate) ? outcome(smallerTail(tilted), rate) : undefined;
    });
  }

  private oneByOne(rows: Float64Array, lanes: number, lane: number, withRates: boolean): Outcome {
    const { solver, own, chances, slopes } = this;
    const { inputs, counts } = this.wiring;
    const read = (input: number, row: number) => rows[(EVENT_ROWS * eventOf(input) + row) * lanes + lane]!;
    for (let i = 0; i < inputs.length; i++) {
      const input = inputs[i]!;
      chances[2 * i] = read(input, input & 1);
      chances[2 * i + 1] = read(input, ~input & 1);
    }
    solver.evaluate(own, chances);
    let rate = 0;
    if (withRates) {
      solver.differentiate(own, chances, slopes);
      for (let i = 0; i < inputs.length; i++) {
        const input = inputs[i]!;
        rate += (isNegated(input) ? -1 : 1) * (counts?.[i] ?? 1) * slopes[i]! * read(input, RATE_ROW);
      }
    }
    return [chances[own.output]!, chances[own.output + 1]!, rate];
  }
}
