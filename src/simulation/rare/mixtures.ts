// Builds the proposal for one time along the structure of the system. Branches in series are alternatives in one
// mixture. Independent parts of a vote each get a mixture of their own, and are drawn side by side, so that the
// cuts that they multiply into never have to be listed. What splits neither way is studied as a whole.
import { getOrMake, numberIn } from "../../collections/maps.js";
import { seriesMembers } from "../../model/members.js";
import type { Node } from "../../model/system.js";
import { type Branch, EventFinder } from "./branches.js";
import type { Pilot } from "./pilot.js";
import type { BasicEvent, Scenario, Stage } from "./proposal.js";
import { type Candidate, massOf, missedBy, scenariosOf } from "./scenarios.js";
import { tiltVote } from "./tilt.js";

/** The share of trials that are not biased. No weight can pass its inverse. */
const UNBIASED = 0.05;
/** The share of a mixture that goes by a root of its scenarios' masses, in case a mass was put too low. */
const HEDGE = 0.05;
/** Evaluations of each event that a branch gets, however large the rest of the model is. */
const LEAST_BUDGET = 1e3;
/** A mass near 1 may be a sum of overlapping chances, so a part of a vote is never taken to be sure to fail. */
const MOST_MASS = 0.9;

interface Mixture {
  readonly mixture: number;
  readonly mass: number;
  readonly missed: number;
}

function sharesOf(candidates: readonly Candidate[], whole: number): Scenario[] {
  const masses = massOf(candidates);
  const roots = candidates.reduce((sum, { mass }) => sum + mass ** 0.25, 0);
  return candidates.map(({ mass, biases, parts }) => ({
    share: whole * ((1 - HEDGE) * (mass / masses) + HEDGE * (mass ** 0.25 / roots)),
    biases,
    parts,
  }));
}

class Builder {
  readonly mixtures: Scenario[][] = [];
  readonly places = new Map<BasicEvent, number>();
  /** Whether some branch may have any probability beyond what was found of it. */
  unbounded = false;
  private readonly built = new Map<Node, Mixture>();

  constructor(
    private readonly pilot: Pilot,
    private readonly finder: EventFinder,
  ) {}

  candidatesFor(node: Node, budget: number): Candidate[] {
    const branches = seriesMembers(node).map((branch) => this.finder.branchAt(branch));
    return divideBudget(branches, budget, (branch, share) => this.study(branch, share))
      .flat()
      .filter(({ mass }) => mass > 0);
  }

  private study(branch: Branch, budget: number): Candidate[] {
    const { node } = branch;
    const parts = this.finder.independentParts(node);
    if (parts.length > 1 && parts.some(({ events }) => events.length > 1)) {
      const built = divideBudget(parts, budget, (part, share) => this.mixtureFor(part.node, share));
      if (node.kind === "vote" && node.k > 1) return [this.vote(built, built.length - node.k + 1)];
      const mass = built.reduce((product, part) => product * part.mass, 1);
      const missed = built.reduce((sum, part) => sum + part.missed, 0);
      return [{ mass, missed, biases: [], parts: built.map(({ mixture }) => mixture) }];
    }
    const { candidates, missed } = scenariosOf(this.pilot, branch, budget);
    this.unbounded ||= missed === Infinity;
    return candidates.map(({ mass, biases }) => ({
      mass,
      missed,
      biases: biases.map((bias) => ({ ...bias, event: numberIn(this.places, branch.events[bias.event]!) })),
    }));
  }

  /** Each part is made to fail, or left alone, by a chance of its own, so that `needed` fail on average. */
  private vote(built: readonly Mixture[], needed: number): Candidate {
    const failing = built.filter(({ mass }) => mass > 0);
    const { chances, mass } = tiltVote(
      failing.map((part) => Math.min(part.mass, MOST_MASS)),
      needed,
    );
    const parts = failing.map(({ mixture }, i) => {
      const fails = { share: chances[i]!, biases: [], parts: [mixture] };
      return this.mixtures.push([fails, { share: 1 - fails.share, biases: [] }]) - 1;
    });
    const missed = failing.reduce((sum, part, i) => sum + chances[i]! * part.missed, 0);
    return { mass: failing.length < needed ? 0 : mass, missed, biases: [], parts };
  }

  private mixtureFor(node: Node, budget: number): Mixture {
    return getOrMake(this.built, node, () => {
      const candidates = this.candidatesFor(node, budget);
      const mixture = this.mixtures.push(sharesOf(candidates, 1)) - 1;
      return { mixture, mass: Math.min(massOf(candidates), 1), missed: missedBy(candidates) };
    });
  }
}

function divideBudget<T>(
  branches: readonly Branch[],
  budget: number,
  spend: (branch: Branch, budget: number) => T,
): T[] {
  const size = branches.reduce((sum, { events }) => sum + events.length, 1);
  return branches.map((branch) =>
    spend(branch, Math.max(budget / size, LEAST_BUDGET) * branch.events.length),
  );
}

/** The budget counts evaluations of one event in one trial. */
export function proposalFor(pilot: Pilot, time: number, budget: number): Omit<Stage, "first" | "last"> {
  const builder = new Builder(pilot, new EventFinder(pilot.trials, time));
  const candidates = builder.candidatesFor(pilot.trials.system.root, budget);
  const mass = massOf(candidates);
  const whole = [...sharesOf(candidates, 1 - UNBIASED), { share: mass > 0 ? UNBIASED : 1, biases: [] }];
  const { places, mixtures, unbounded } = builder;
  const missed = unbounded ? null : missedBy(candidates);
  return { events: [...places.keys()], mixtures: [...mixtures, whole], scale: mass || 1, missed };
}
