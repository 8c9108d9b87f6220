// Runs a compiled structure over any number of lanes, a block at a time.
import { EVENT_ROWS, LANE_GROUP, MAX_LANES, RATE_ROW, RATE_SCALE } from "../../kernels/lanes/constants.js";
import type { OpenBlock } from "../../kernels/lanes/types.js";
import { PartReader } from "../part-reader.js";
import type { CompiledStructure } from "./compile.js";
import { ChanceSets } from "./lives.js";

/** A block's rows should fit the nearest cache, if that leaves it a group of lanes. */
const BLOCK_BYTES = 2 ** 15;
/** Where most of the work is to copy rows, long ones pay more than the nearest cache does. */
const GIVEN_BLOCK_BYTES = 2 ** 18;
/** Up to so many lanes, a loop copies faster than a call does. */
const SHORT_ROW = 32;

/** By lane. */
export interface LaneResults {
  readonly unreliability: Float64Array;
  readonly reliability: Float64Array;
  /** RATE_SCALE times the slope of Q in ln t, or NaN where the program has lost digits. */
  readonly rates: Float64Array;
}

function copyLanes(
  from: Float64Array,
  first: number,
  count: number,
  to: Float64Array,
  at: number,
  lanes: number,
) {
  if (count > SHORT_ROW) to.set(from.subarray(first, first + count), at);
  for (let lane = count > SHORT_ROW ? count : 0; lane < lanes; lane++)
    to[at + lane] = from[first + (lane < count ? lane : count - 1)]!;
}

export class LaneRunner {
  private readonly reader: PartReader;
  private readonly chances: Float64Array;
  private readonly hazards: Float64Array;
  /** The lives that are read, if they are all rows already. */
  private readonly given: readonly ChanceSets[] | undefined;

  constructor(
    private readonly program: CompiledStructure,
    private readonly open: OpenBlock,
  ) {
    this.reader = new PartReader(program.read);
    this.chances = new Float64Array(2 * program.read.length);
    this.hazards = new Float64Array(program.read.length);
    if (program.read.every((life) => life instanceof ChanceSets)) this.given = program.read;
  }

  run(times: readonly number[], withRates: boolean): LaneResults {
    const { program } = this;
    const { events, read, sets, votes, root } = program;
    const group = withRates ? LANE_GROUP / 2 : LANE_GROUP;
    const most = Math.min(
      Math.ceil(
        (this.given?.length ? GIVEN_BLOCK_BYTES : BLOCK_BYTES) / (8 * EVENT_ROWS * events * LANE_GROUP),
      ) * LANE_GROUP,
      MAX_LANES,
    );
    const results = [times.length, times.length, withRates ? times.length : 0].map(
      (n) => new Float64Array(n),
    );
    // Reading a life may run another program, so it is done before the block is opened.
    const inputs = !this.given && new Float64Array(EVENT_ROWS * (1 + read.length + sets.length) * most);

    for (let first = 0; first < times.length; first += most) {
      const count = Math.min(most, times.length - first);
      const lanes = Math.ceil(count / group) * group;
      if (inputs) this.writeInputs(inputs, times, first, count, lanes, withRates);
      const block = this.open(program, lanes, withRates);
      if (inputs) block.rows.set(inputs.subarray(0, (inputs.length / most) * lanes));
      else
        this.writeInputs(
          first === 0 ? block.rows.fill(0) : block.rows,
          times,
          first,
          count,
          lanes,
          withRates,
        );
      let done = 0;
      for (const vote of votes) {
        block.run(done, vote.start);
        vote.solve(block, lanes, EVENT_ROWS * events, withRates);
        done = vote.end;
      }
      block.run(done, program.code.length);
      for (let row = 0; row < (withRates ? EVENT_ROWS : RATE_ROW); row++) {
        const start = (EVENT_ROWS * root + row) * lanes;
        results[row]!.set(block.rows.subarray(start, start + count), first);
      }
    }
    return { unreliability: results[0]!, reliability: results[1]!, rates: results[2]! };
  }

  /** The lanes past `count` repeat the last. */
  private writeInputs(
    inputs: Float64Array,
    times: readonly number[],
    first: number,
    count: number,
    lanes: number,
    withRates: boolean,
  ): void {
    const { chances, hazards, given } = this;
    const { read, sets } = this.program;
    const copy = (values: Float64Array, row: number) =>
      copyLanes(values, first, count, inputs, row * lanes, lanes);
    for (let lane = 0; lane < lanes; lane++) inputs[lane] = times[first + Math.min(lane, count - 1)]!;
    given?.forEach(({ unreliability, reliability }, i) => {
      copy(unreliability, EVENT_ROWS * (1 + i));
      copy(reliability, EVENT_ROWS * (1 + i) + 1);
    });
    for (let lane = 0; lane < lanes && !given; lane++) {
      const t = inputs[lane]!;
      if (lane < count) this.reader.read(t, first + lane, chances, withRates ? hazards : undefined);
      for (let i = 0, at = EVENT_ROWS * lanes + lane; i < read.length; i++, at += EVENT_ROWS * lanes) {
        const reliability = chances[2 * i + 1]!;
        inputs[at] = chances[2 * i]!;
        inputs[at + lanes] = reliability;
        inputs[at + RATE_ROW * lanes] = reliability === 0 ? 0 : RATE_SCALE * reliability * (t * hazards[i]!);
      }
    }
    sets.forEach(({ shapes, scales }, i) => {
      copy(scales, EVENT_ROWS * (1 + read.length + i));
      copy(shapes, EVENT_ROWS * (1 + read.length + i) + RATE_ROW);
    });
  }
}
