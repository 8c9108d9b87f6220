// Runs trials from the proposal of a stage, and sums the weights of those that have failed by each of its times.

import { countAtMost } from "../../numerics/search.js";
import type { Trials } from "../lifetime/trials.js";
import type { Source } from "../workspace.js";
import type { Stage } from "./proposal.js";
import { Sampler } from "./sampler.js";

/** A run gives the sum of the weights and of their squares, in turn, for each time from the first. */
export function stageRunner(trials: Trials, stage: Stage, times: readonly number[]) {
  const sampler = new Sampler(trials, stage);
  // The encoded times from the last to the first, negated so that they ascend.
  const edges = times
    .slice(stage.first, stage.last + 1)
    .map((t) => -trials.encode(t))
    .reverse();
  return (nextStreams: () => Source, count: number): Float64Array => {
    const sums = new Float64Array(2 * edges.length);
    for (let done = 0; done < count; done += trials.width) {
      const length = Math.min(trials.width, count - done);
      const lives = sampler.run(nextStreams(), length, times[stage.last]!);
      for (let trial = 0; trial < length; trial++) {
        const first = edges.length - countAtMost(edges, -lives[trial]!);
        if (first === edges.length) continue;
        const weight = sampler.weightOf(trial) / stage.scale;
        sums[2 * first]! += weight;
        sums[2 * first + 1]! += weight * weight;
      }
    }
    for (let i = 2; i < sums.length; i++) sums[i]! += sums[i - 2]!;
    return sums;
  };
}

/** The number of equally weighted failures that would tell as much. */
export function effectiveFailures(sum: number, squares: number): number {
  return squares > 0 ? sum * (sum / squares) : 0;
}
