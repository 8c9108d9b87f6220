// Tunes a proposal by the cross-entropy method (Rubinstein, 1997), in damped steps: a choice grows likelier if the pilot
// trials that made it weighed more than the others. No choice is ever lost, so the estimate is unbiased whatever is found.
import { FIRST_CHOICE, OF_KIND, SUM } from "../../kernels/events/rare/layout.js";
import { endOf } from "./kinds.js";
import type { Proposal, RareProgram } from "./program.js";
import { normalised, sumOf } from "./proposal.js";

export const ROUNDS = 5;
/** Each choice is taken to have been made by so many more trials, of the mean weight. */
const IMAGINED_TRIALS = 8;
/** A round goes this part of the way, on a log scale. */
const DAMPING = 0.75;
/** With this many hits in effect, a regime takes half that step. With fewer, it would fit the noise. */
const FEW_HITS = 30;
/** The mean number of extras grows at most so many times. */
const MOST_GROWTH = 16;
/** The most that one round multiplies or divides a number by. */
const LARGEST_STEP = 4;
/** A choice within a regime keeps this share of its first chance, and so does a regime. */
const KEPT = { choice: 0.1, regime: 0.25 };
/** A regime also keeps so many trials of a round, if it had them. With fewer, it could not show what it has to give. */
const KEPT_TRIALS = 100;

interface Outcome {
  readonly trials: number;
  readonly weight: number;
}

const together = (outcomes: readonly Outcome[]): Outcome => ({
  trials: sumOf(outcomes.map(({ trials }) => trials)),
  weight: sumOf(outcomes.map(({ weight }) => weight)),
});

function stepFor({ trials, weight }: Outcome, all: Outcome, power: number): number {
  if (!(all.weight > 0)) return 1;
  const ratio = ((weight / all.weight) * all.trials + IMAGINED_TRIALS) / (trials + IMAGINED_TRIALS);
  return Math.min(Math.max(ratio ** power, 1 / LARGEST_STEP), LARGEST_STEP);
}

/** The next chances of some alternatives. */
function refit(
  chances: readonly number[],
  least: readonly number[],
  outcomes: readonly Outcome[],
  power: number,
) {
  const all = together(outcomes);
  const stepped = normalised(chances.map((chance, i) => chance * stepFor(outcomes[i]!, all, power)));
  return normalised(stepped.map((chance, i) => Math.max(chance, least[i]!)));
}

function refitBlock(
  { kinds, firstBin }: RareProgram,
  block: readonly number[],
  first: readonly number[],
  outcomes: readonly Outcome[],
  hits: number,
) {
  const next = [...block];
  const power = (DAMPING * hits) / (hits + FEW_HITS);
  const refitRun = (from: number, to: number) => {
    const run = <Item>(items: readonly Item[]) => items.slice(from, to);
    const least = run(first).map((chance) => KEPT.choice * chance);
    for (const [i, chance] of refit(run(block), least, run(outcomes), power).entries())
      next[from + i] = chance;
  };
  const places = kinds.flatMap(({ at }) => [at + OF_KIND.weight, at + OF_KIND.lastWeight]);
  // The chance of a cut set moves with the product of its events' steps.
  const order = Math.max(
    together(places.map((place) => outcomes[place]!)).trials / outcomes[0]!.trials || 0,
    1,
  );
  for (const place of places) next[place]! *= stepFor(outcomes[place]!, outcomes[0]!, power / order);
  for (const kind of kinds) {
    const ofExtras = endOf(kind) - kind.ways.length;
    refitRun(kind.at + OF_KIND.unforced, ofExtras);
    refitRun(ofExtras, endOf(kind));
    const place = kind.at + OF_KIND.extras;
    const mean = block[place]! * stepFor(outcomes[place]!, outcomes[0]!, power);
    next[place] = Math.min(Math.max(mean, KEPT.regime * first[place]!), MOST_GROWTH * first[place]!);
  }
  refitRun(firstBin, block.length);
  return next;
}

/** `pilot` runs a round, and returns its sums with those of the choices. */
export function tune(
  program: RareProgram,
  first: Proposal,
  pilot: (proposal: Proposal, round: number) => number[],
): Proposal {
  let proposal = first;
  for (let round = 0; round < ROUNDS; round++) {
    const sums = pilot(proposal, round);
    if (!(sums[SUM.weights]! > 0)) continue;
    const hits = Math.min(sums[SUM.scaled]! * (sums[SUM.scaled]! / sums[SUM.squares]!), sums[SUM.batches]!);
    const outcomes = proposal.blocks.map((block, regime) =>
      block.map((_, i) => {
        const at = FIRST_CHOICE + 2 * (regime * block.length + i);
        return { trials: sums[at]!, weight: sums[at + 1]! };
      }),
    );
    const heads = <Item>(blocks: readonly (readonly Item[])[]) => blocks.map((block) => block[0]!);
    const all = together(heads(outcomes));
    const least = heads(first.blocks).map((chance) =>
      Math.max(KEPT.regime * chance, Math.min(KEPT_TRIALS / all.trials, chance)),
    );
    const chances = refit(heads(proposal.blocks), least, heads(outcomes), DAMPING);
    const blocks = proposal.blocks.map((block, i) => {
      const isTuned = i > 0 && !program.regimes[i - 1]!.isBroad;
      const ownHits = (hits * outcomes[i]![0]!.weight) / all.weight;
      const next = isTuned ? refitBlock(program, block, first.blocks[i]!, outcomes[i]!, ownHits) : block;
      return next.with(0, chances[i]!);
    });
    proposal = {
      ...proposal,
      blocks,
      scale: Math.min(all.trials / sums[SUM.weights]!, 1e300),
    };
  }
  return proposal;
}
