// Raises the log of the odds of every event by one amount, the tilt. For a vote, no independent bias does better.
import { findRoot } from "../../numerics/roots.js";
import type { Branch } from "./branches.js";
import type { Pilot } from "./pilot.js";
import { chanceOf } from "./proposal.js";
import { StateVectors } from "./states.js";

/** Near the log of the largest number. */
const MOST_TILT = 700;
const BISECTION_STATES = 32;

function tilted(chances: readonly number[], tilt: number): number[] {
  const factor = Math.exp(-tilt);
  return chances.map((chance) => chance / (chance + (1 - chance) * factor));
}

function tiltForCount(chances: readonly number[], count: number): number {
  const excess = (tilt: number) => tilted(chances, tilt).reduce((sum, chance) => sum + chance, -count);
  if (excess(0) >= 0) return 0;
  return excess(MOST_TILT) <= 0 ? MOST_TILT : findRoot(excess, 0, MOST_TILT, 1e-6);
}

/**
 * The chances at which so many of some independent events happen on average, and roughly the natural probability
 * that so many do: Chernoff's bound, less the spread of the tilted count.
 */
export function tiltVote(natural: readonly number[], needed: number): { chances: number[]; mass: number } {
  const tilt = tiltForCount(natural, needed);
  const chances = tilted(natural, tilt);
  const logBound = natural.reduce(
    (sum, chance) => sum + Math.log1p(chance * Math.expm1(tilt)),
    -tilt * needed,
  );
  const variance = chances.reduce((sum, chance) => sum + chance * (1 - chance), 0);
  return { chances, mass: Math.exp(logBound) / Math.sqrt(1 + 2 * Math.PI * variance) };
}

/** By bisection, the tilt at which half of the states fail. For a branch whose cuts are too large to find. */
function tiltForFailures(pilot: Pilot, branch: Branch): number {
  const states = new StateVectors(pilot.trials, branch, Math.min(pilot.trials.width, BISECTION_STATES));
  let [low, high] = [0, MOST_TILT];
  while (high - low > 0.1 / Math.sqrt(branch.events.length)) {
    const middle = (low + high) / 2;
    const chances = tilted(branch.events.map(chanceOf), middle);
    states.occurred.set(
      states.occurred.map((_, i) => Number(pilot.random() < chances[Math.floor(i / states.lanes)]!)),
    );
    if (2 * states.fail().filter(Boolean).length < states.lanes) low = middle;
    else high = middle;
  }
  return high;
}

/** The chances at which so many events occur on average, or else at which the branch fails half the time. */
export function tiltedChances(pilot: Pilot, branch: Branch, count: number | undefined): number[] {
  const natural = branch.events.map(chanceOf);
  return tilted(natural, count === undefined ? tiltForFailures(pilot, branch) : tiltForCount(natural, count));
}
