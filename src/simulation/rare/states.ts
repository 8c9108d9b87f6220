// Evaluates the structure function of a branch for many state vectors at once.
import type { Row } from "../../kernels/rows.js";
import type { Trials } from "../lifetime/trials.js";
import type { Branch } from "./branches.js";

/** The most extreme tail probability that a random stream gives. */
const EXTREME = 2 ** -52;

/** States of a branch, side by side, in which each event either occurs as early as it can or does not occur. */
export class StateVectors {
  /** By event, then by lane. */
  readonly occurred: Uint8Array;
  private readonly places: Map<number, number>;

  constructor(
    private readonly trials: Trials,
    private readonly branch: Branch,
    readonly lanes: number,
  ) {
    this.occurred = new Uint8Array(branch.events.length * lanes);
    this.places = new Map(branch.events.map(({ stream }, index) => [stream, index]));
  }

  /** For each lane, whether the branch has failed. */
  fail(): boolean[] {
    const { trials, branch } = this;
    const lives = trials.livesIn(this.lanes, (stream) => this.tailsOf(stream), branch.time, branch.node);
    const edge = trials.encode(branch.time);
    return Array.from(lives, (life) => life <= edge);
  }

  private tailsOf(stream: number): Row {
    const { occurred, lanes } = this;
    const { space } = this.trials;
    const index = this.places.get(stream);
    // A stream that has no basic event gives the same outcome anywhere but in its furthest tails.
    if (index === undefined) return space.filled(-0.25);
    const event = this.branch.events[index]!;
    const side = event.mirrored ? -1 : 1;
    const outcomes = Float64Array.of(-side * EXTREME, side * Math.min(event.edges[0]! / 2, 0.25));
    const row = space.filled(outcomes[0]!);
    const tails = space.view(row);
    for (let lane = 0; lane < lanes; lane++) tails[lane] = outcomes[occurred[index * lanes + lane]!]!;
    return row;
  }
}
