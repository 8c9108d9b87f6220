// The scenarios of one branch: one for each of its likely cuts, and a broad one, in which all its events occur more
// often, for the cuts that are too many to list. Each has a mass, the probability of the failures that it stands for.
import type { Branch } from "./branches.js";
import { clustersOf } from "./clusters.js";
import { type Cut, CutSearch, missedShare } from "./cuts.js";
import { boundChance, type Fit, fitScenario } from "./fit.js";
import type { Pilot } from "./pilot.js";
import { type Bias, naturalShape } from "./proposal.js";
import { StateVectors } from "./states.js";
import { tiltedChances } from "./tilt.js";

const MAX_FIXED_CUTS = 2000;
const MAX_TIMED_CUTS = 48;
const MAX_CLUSTERS = 12;
const CUTS_PER_CLUSTER = 50;
const FIT_TRIALS = { most: 16_384, rounds: 20 };
/** The share of a branch's mass that goes to its cuts, if they account for it all. */
const CUT_SHARE = 0.7;
/** With this many effective failures, the broad scenario's estimate of the branch is believed over the cuts' sum. */
const CONVINCING = 50;
/**
 * A cut is left to the broad scenario below `share` of the branch, or below `amongMany` where all the cuts together
 * explain less than `explained`.
 */
const NEGLIGIBLE = { share: 1e-8, amongMany: 1e-3, explained: 0.03 };
/** A broad scenario counts as at least this share of its branch, since its mass may be put far too low. */
const LEAST_CLAIM = 0.01;
/** Nothing is known of what was missed if it seems to pass this share, or a broad scenario finds so many times the cuts. */
const UNKNOWN = { share: 0.5, excess: 100 };

export interface Candidate {
  readonly mass: number;
  readonly biases: readonly Bias[];
  readonly parts?: readonly number[];
  /** The probability of the failures that no scenario leads to, as a share of the mass. */
  readonly missed?: number;
}

function biasesOf({ events }: Branch, chances: ArrayLike<number>): Bias[] {
  return events.map((event, i) => ({
    event: i,
    chance: boundChance(chances[i]!, event),
    shape: naturalShape(event),
  }));
}

export function massOf(candidates: readonly Candidate[]): number {
  return candidates.reduce((sum, { mass }) => sum + mass, 0);
}

/** The share of their whole mass that the candidates miss. */
export function missedBy(candidates: readonly Candidate[]): number {
  const whole = massOf(candidates);
  return candidates.reduce((sum, { mass, missed = 0 }) => sum + missed * (mass / whole), 0);
}

/** Shares the mass of a branch between its cuts and its broad scenarios, the even one first. */
function divide(cuts: readonly Candidate[], broad: readonly Fit[]): Candidate[] {
  const sum = massOf(cuts);
  if (sum === 0) return [...broad];
  // One stray failure of great weight must not outvote the cuts.
  const believed = broad.map(({ mass, effectiveFailures }) =>
    effectiveFailures > CONVINCING ? mass : Math.min(mass, sum * (1 + effectiveFailures ** 2)),
  );
  const convincing = broad[0]!.effectiveFailures > CONVINCING;
  const whole = convincing ? believed[0]! : Math.min(Math.max(sum, ...believed), 1);
  const explained = convincing ? Math.min(sum / whole, 1) : 1;
  const toCuts = (broad.length > 1 ? CUT_SHARE / 2 : CUT_SHARE) * explained * whole;
  const least = whole * (explained < NEGLIGIBLE.explained ? NEGLIGIBLE.amongMany : NEGLIGIBLE.share);
  const kept = cuts
    .filter(({ mass }) => mass > least)
    .map(({ mass, biases }) => ({ mass: toCuts * (mass / sum), biases }));
  const claims = believed.map((mass) => Math.sqrt(mass / whole + LEAST_CLAIM));
  const unit = (whole - massOf(kept)) / claims.reduce((total, claim) => total + claim);
  return [...kept, ...broad.map(({ biases }, i) => ({ mass: unit * claims[i]!, biases }))];
}

/** Fits a scenario, as one of so many that share the budget. */
type Fitter = (biases: readonly Bias[], among: number) => Fit;

/** A timed cut that cannot be brought to fail in time is left out. */
function listCuts({ events }: Branch, cuts: readonly Cut[], fit: Fitter): Candidate[] {
  const timed = cuts.filter((cut) => cut.timed).length;
  return cuts.flatMap((cut): Candidate[] => {
    const biases = cut.events.map((event) => ({ event, chance: 1, shape: naturalShape(events[event]!) }));
    return cut.timed
      ? [fit(biases, timed)].filter(({ effectiveFailures }) => effectiveFailures > 0)
      : [{ mass: cut.chance, biases }];
  });
}

/** Each cluster both as fitted and as found, since a fit forgets the events that its trials did not meet. */
function fitClusters(branch: Branch, cuts: readonly Cut[], fit: Fitter): Fit[] {
  const count = Math.min(MAX_CLUSTERS, Math.floor(cuts.length / CUTS_PER_CLUSTER));
  if (count === 0) return [];
  return clustersOf(cuts, branch.events.length, count).flatMap((chances) => {
    const biases = biasesOf(branch, chances);
    const fitted = fit(biases, Math.sqrt(count));
    return [fitted, { ...fitted, biases }];
  });
}

/** `missed` is as for a candidate, or Infinity if unknown. The budget counts evaluations of one event in one trial. */
export function scenariosOf(pilot: Pilot, branch: Branch, budget: number) {
  const size = branch.events.length;
  if (size === 0) {
    const [fails] = new StateVectors(pilot.trials, branch, 1).fail();
    return { candidates: fails ? [{ mass: 1, biases: [] }] : [], missed: 0 };
  }
  const fit: Fitter = (biases, among) =>
    fitScenario(pilot, branch, biases, Math.min(budget / size / among / FIT_TRIALS.rounds, FIT_TRIALS.most));
  const { cuts, complete } = new CutSearch(pilot, branch, budget).run();
  const likeliest = (timed: boolean, most: number) =>
    cuts.filter((cut) => cut.timed === timed).slice(0, most);
  const chosen = [...likeliest(false, MAX_FIXED_CUTS), ...likeliest(true, MAX_TIMED_CUTS)];
  const listed = listCuts(branch, chosen, fit);
  const onlyCut = listed[0]?.biases.length === size && pilot.trials.survey.monotone;
  if (onlyCut) return { candidates: listed, missed: 0 };

  const even = fit(biasesOf(branch, tiltedChances(pilot, branch, cuts[0]?.events.length)), 1);
  if ((complete && chosen.length === cuts.length) || even.effectiveFailures >= CONVINCING)
    return { candidates: divide(listed, [even]), missed: 0 };
  const broad = [even, ...fitClusters(branch, cuts, fit)];
  const missed = missedShare(cuts, chosen);
  const outweighed = broad.some(
    ({ mass, effectiveFailures }) => effectiveFailures > 0 && mass > UNKNOWN.excess * massOf(listed),
  );
  return {
    candidates: divide(listed, broad),
    missed: missed < UNKNOWN.share && !outweighed ? missed : Infinity,
  };
}
