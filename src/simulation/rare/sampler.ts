// Draws blocks of trials from a proposal. It biases the tail probabilities on their way from the random streams to
// the lives, so the system itself is evaluated just as in plain simulation.

import { append } from "../../collections/maps.js";
import type { Node } from "../../model/system.js";
import { countAtMost } from "../../numerics/search.js";
import type { Trials } from "../lifetime/trials.js";
import type { Source } from "../workspace.js";
import { Likelihood } from "./likelihood.js";
import { type BasicEvent, chanceOf, type Proposal, type Scenario, widthOf } from "./proposal.js";

/** The streams from this one down pick the scenario in each mixture. No event has them. */
const SCENARIO_STREAM = 2 ** 32 - 1;
const BELOW_ONE = 1 - Number.EPSILON / 2;

interface BiasedVariate {
  readonly scenario: Scenario;
  readonly chance: number;
  /** The running total of the shape, from 0 to 1. */
  readonly totals: Float64Array;
}

function runningShares(shares: readonly number[]): Float64Array {
  const totals = new Float64Array(shares.length + 1);
  for (let i = 0; i < shares.length; i++) totals[i + 1] = totals[i]! + shares[i]!;
  return totals.map((total) => total / totals[shares.length]!);
}

const uniformOf = (tail: number) => (tail > 0 ? tail : 1 + tail);
const tailOf = (uniform: number) =>
  uniform <= 0.5 ? Math.max(uniform, Number.MIN_VALUE) : Math.min(uniform, BELOW_ONE) - 1;

/** The inverse CDF of an event's biased variate. */
function biasedQuantile(uniform: number, event: BasicEvent, { chance, totals }: BiasedVariate): number {
  const natural = chanceOf(event);
  if (uniform >= chance) return natural + ((1 - natural) * (uniform - chance)) / (1 - chance);
  const place = uniform / chance;
  if (totals.length === 2) return natural * place;
  const bin = Math.min(countAtMost(totals, place), event.edges.length) - 1;
  return (
    event.edges[bin]! - (widthOf(event, bin) * (totals[bin + 1]! - place)) / (totals[bin + 1]! - totals[bin]!)
  );
}

export class Sampler {
  /** For each trial of the current block, an event and its bin for each occurrence. */
  occurrences: number[][] = [];

  private readonly likelihood: Likelihood;
  private readonly totals: Float64Array[];
  private readonly places: Map<number, number>;
  private readonly variates: BiasedVariate[][];

  constructor(
    private readonly trials: Trials,
    private readonly proposal: Proposal,
  ) {
    const { events, mixtures } = proposal;
    this.likelihood = new Likelihood(proposal);
    this.totals = mixtures.map((scenarios) => runningShares(scenarios.map(({ share }) => share)));
    this.places = new Map(events.map(({ stream }, index) => [stream, index]));
    this.variates = events.map(() => []);
    for (const scenario of mixtures.flat()) {
      for (const { event, chance, shape } of scenario.biases) {
        this.variates[event]!.push({ scenario, chance, totals: runningShares(shape) });
      }
    }
  }

  /** Runs a block, and returns the encoded lives of the node, which is by default the system. */
  run(streams: Source, length: number, time: number, node?: Node): Float64Array {
    const { trials } = this;
    const { space } = trials;
    const followers = space.use(trials, length, () => this.assignScenarios(streams, length));
    const noted = new Uint8Array(this.variates.length);
    this.occurrences = Array.from({ length }, () => []);
    const source = (stream: number) => {
      const row = streams(stream);
      const event = this.places.get(stream);
      if (event === undefined) return row;
      this.bias(space.view(row), event, followers);
      if (!noted[event]) this.note(space.view(row, length), event);
      noted[event] = 1;
      return row;
    };
    return trials.livesIn(length, source, time, node);
  }

  weightOf(trial: number): number {
    return this.likelihood.weightOf(this.occurrences[trial]!);
  }

  /** The trials that follow each scenario. */
  private assignScenarios(streams: Source, length: number): Map<Scenario, number[]> {
    const { space } = this.trials;
    const { mixtures } = this.proposal;
    const followers = new Map<Scenario, number[]>();
    const entrants = new Map([[mixtures.length - 1, Array.from({ length }, (_, trial) => trial)]]);
    for (let mixture = mixtures.length - 1; mixture >= 0; mixture--) {
      if (!entrants.has(mixture)) continue;
      const tails = space.take(streams(SCENARIO_STREAM - mixture));
      for (const trial of entrants.get(mixture)!) {
        const scenario = mixtures[mixture]![countAtMost(this.totals[mixture]!, tails[trial]! + 0.5) - 1]!;
        append(followers, scenario, trial);
        if (scenario.parts) for (const part of scenario.parts) append(entrants, part, trial);
      }
    }
    return followers;
  }

  private bias(tails: Float64Array, index: number, followers: Map<Scenario, number[]>): void {
    const event = this.proposal.events[index]!;
    const side = event.mirrored ? -1 : 1;
    for (const variate of this.variates[index]!) {
      for (const trial of followers.get(variate.scenario) ?? []) {
        tails[trial] = side * tailOf(biasedQuantile(uniformOf(side * tails[trial]!), event, variate));
      }
    }
  }

  private note(tails: Float64Array, index: number): void {
    const event = this.proposal.events[index]!;
    const { edges } = event;
    const side = event.mirrored ? -1 : 1;
    const chance = chanceOf(event);
    for (let trial = 0; trial < tails.length; trial++) {
      const tail = side * tails[trial]!;
      const uniform = tail + Number(tail < 0);
      if (uniform <= chance)
        this.occurrences[trial]!.push(index, Math.min(countAtMost(edges, uniform), edges.length - 1));
    }
  }
}
