// Fits a scenario to the failures of a branch by the cross-entropy method (Rubinstein and Kroese): it draws from the
// scenario, and moves each bias towards how often and how early that event occurs in the weighted failures. While
// few trials fail by the time wanted, the earliest fifth stand in for them.
import type { Branch } from "./branches.js";
import type { Pilot } from "./pilot.js";
import { type BasicEvent, type Bias, chanceOf } from "./proposal.js";
import { Sampler } from "./sampler.js";
import { StateVectors } from "./states.js";

const ELITE = 0.2;
/** A fit ends after so many rounds in all, or with enough failures in time, or in a row without progress. */
const ROUNDS = { most: 100, settled: 3, stalled: 4 };
/** Progress is to bring the stand-in time at least this much closer to the one wanted. */
const PROGRESS = 0.95;
const LEAST_TRIALS = 512;
const ENOUGH_FAILURES = 100;
/** The share of trials in which some occurrence falls outside what was learnt, to keep the weights bounded. */
const EXPLORATION = 0.3;
const MOST_CHANCE = 0.995;

export interface Fit {
  readonly biases: readonly Bias[];
  /** The probability of the failures that the scenario leads to. */
  readonly mass: number;
  /** The number of equally weighted failures that would tell as much as those behind `mass`. At 0, it is only a bound. */
  readonly effectiveFailures: number;
}

interface Failure {
  readonly life: number;
  readonly weight: number;
  readonly occurrences: readonly number[];
}

/** The trials in which the biased events would fail the branch, if they occurred early enough. */
function drawCandidates(pilot: Pilot, branch: Branch, biases: readonly Bias[], count: number): Failure[] {
  const { trials } = pilot;
  const sampler = new Sampler(trials, { events: branch.events, mixtures: [[{ share: 1, biases }]] });
  const biased = new Set(biases.map(({ event }) => event));
  const candidates: Failure[] = [];
  for (let done = 0; done < count; done += trials.width) {
    const lanes = Math.min(trials.width, count - done);
    const lives = sampler.run(pilot.nextStreams(), lanes, branch.time, branch.node);
    const states = new StateVectors(trials, branch, lanes);
    sampler.occurrences.forEach((occurrences, lane) => {
      for (let i = 0; i < occurrences.length; i += 2)
        states.occurred[occurrences[i]! * lanes + lane] = Number(biased.has(occurrences[i]!));
    });
    states.fail().forEach((fails, lane) => {
      const occurrences = sampler.occurrences[lane]!;
      if (fails) candidates.push({ life: lives[lane]!, weight: sampler.weightOf(lane), occurrences });
    });
  }
  return candidates;
}

/** Mixes what was seen with its neighbours, with the shape before, and with a little of every bin. */
function refitShape(
  before: readonly number[],
  seen: readonly number[],
  trust: number,
  floor: number,
): number[] {
  const smooth = seen.map((mass, bin) => 10 * mass + (seen[bin - 1] ?? mass) + (seen[bin + 1] ?? mass));
  const total = smooth.reduce((sum, mass) => sum + mass, 0);
  if (!(total > 0)) return [...before];
  return smooth.map(
    (mass, bin) => (1 - floor) * ((trust * mass) / total + (1 - trust) * before[bin]!) + floor / seen.length,
  );
}

/** Few failures for the number of events move the biases only a little, since noise in them multiplies up. */
function refit(
  events: readonly BasicEvent[],
  biases: readonly Bias[],
  elite: readonly Failure[],
  total: number,
  effectiveFailures: number,
): Bias[] {
  const chances = new Float64Array(events.length);
  const shapes = new Map(
    biases.map(({ event }) => [events[event]!.edges, events[event]!.edges.map(() => 0)]),
  );
  for (const { weight, occurrences } of elite) {
    for (let i = 0; i < occurrences.length; i += 2) {
      chances[occurrences[i]!]! += weight / total;
      const shape = shapes.get(events[occurrences[i]!]!.edges);
      if (shape) shape[occurrences[i + 1]!]! += weight / total;
    }
  }
  const expected = biases.reduce((sum, { chance }) => sum + chance, 0);
  const trust = effectiveFailures / (effectiveFailures + biases.length + 10);
  const shapeTrust = effectiveFailures / (effectiveFailures + 10);
  return biases.map(({ event, chance, shape }) => {
    const { edges } = events[event]!;
    const moved = Math.max(trust * chances[event]! + (1 - trust) * chance, 0.1 / biases.length);
    return {
      event,
      chance: chance === 1 ? 1 : boundChance(moved, events[event]!),
      shape:
        edges.length > 1
          ? refitShape(shape, shapes.get(edges)!, shapeTrust, EXPLORATION / (expected + 2))
          : shape,
    };
  });
}

/** A chance short of certainty, and no less than the natural one. */
export function boundChance(chance: number, event: BasicEvent): number {
  return Math.max(Math.min(chance, MOST_CHANCE), chanceOf(event));
}

/** A round takes more trials while it has few effective failures, up to `most`. */
export function fitScenario(pilot: Pilot, branch: Branch, start: readonly Bias[], most: number): Fit {
  const wanted = pilot.trials.encode(branch.time);
  let fit: Fit = { biases: start, mass: 0, effectiveFailures: 0 };
  let count = LEAST_TRIALS;
  let lowest = Infinity;
  for (
    let round = 0, settled = 0, stalled = 0;
    round < ROUNDS.most && settled < ROUNDS.settled && stalled < ROUNDS.stalled;
    round++
  ) {
    const candidates = drawCandidates(pilot, branch, fit.biases, count).sort((a, b) => a.life - b.life || 0);
    const level = Math.max(wanted, candidates[Math.floor(ELITE * candidates.length)]?.life ?? wanted);
    const elite = candidates.filter(({ life }) => life <= level);
    const total = elite.reduce((sum, { weight }) => sum + weight, 0);
    const effectiveFailures =
      total > 0 ? 1 / elite.reduce((sum, { weight }) => sum + (weight / total) ** 2, 0) : 0;
    if (total > 0)
      fit = {
        biases: refit(branch.events, fit.biases, elite, total, effectiveFailures),
        mass: total / count,
        effectiveFailures: level === wanted ? effectiveFailures : 0,
      };
    if (effectiveFailures < ENOUGH_FAILURES && 2 * count <= most) count *= 2;
    else if (level === wanted) settled++;
    else stalled = level - wanted < PROGRESS * (lowest - wanted) ? 0 : stalled + 1;
    lowest = Math.min(lowest, level);
  }
  return fit;
}
