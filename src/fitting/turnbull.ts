// Turnbull's estimate of the share failed, for data with any kind of censoring. The ages in the data cut time
// into cells, and each unit's mass is shared among the cells that it could have failed in, over and over (EM).
// A unit that entered late stands also for those like it that failed before, unseen.
// Data with many distinct ages are rounded to a grid of some of them, which bounds the work.
import type { Observations } from "../model/life-data.js";
import { countAtMost, sortedDistinct } from "../numerics/search.js";
import type { Steps } from "./ranks.js";

const MAX_CUTS = 300;
/** The grid is picked from about this many rows. */
const SAMPLED_ROWS = 20_000;
/** Spans visited, over all rounds. */
const MAX_WORK = 2e7;
const CONVERGED = 1e-10;

/** Units that failed in one of the cells from `first` to `last`. Cell i ends at cut i, and the last never does. */
interface Span {
  readonly first: number;
  readonly last: number;
  readonly units: number;
}

function cutsOf({ lower, upper, entry }: Observations): number[] {
  const ages = new Set<number>();
  for (let i = 0; i < lower.length; i++) {
    if (ages.size < SAMPLED_ROWS || i % Math.ceil(lower.length / SAMPLED_ROWS) === 0)
      ages
        .add(lower[i]!)
        .add(upper[i]!)
        .add(entry?.[i] ?? 0);
  }
  const all = sortedDistinct(ages.add(0)).filter(Number.isFinite);
  if (all.length <= MAX_CUTS) return all;
  // Closer together in the tails, which probability paper stretches.
  const rankOf = (i: number) => Math.round(((all.length - 1) * (1 - Math.cos((Math.PI * i) / MAX_CUTS))) / 2);
  return sortedDistinct(Array.from({ length: MAX_CUTS + 1 }, (_, i) => all[rankOf(i)]!));
}

/** Where the units failed, and how many could have been seen to fail only from each cell on. */
function spansOf({ lower, upper, count, entry }: Observations, cuts: number[]) {
  const cells = cuts.length + 1;
  const halfway = cuts.slice(1).map((cut, i) => cut / 2 + cuts[i]! / 2);
  const units = new Float64Array(cells * cells);
  const entered = new Float64Array(cells);
  for (let i = 0; i < count.length; i++) {
    let first = countAtMost(halfway, lower[i]!) + 1;
    let last = upper[i] === Infinity ? cuts.length : countAtMost(halfway, upper[i]!);
    if (last < first) {
      const middle = lower[i]! / 2 + upper[i]! / 2;
      first = last = middle > cuts[last]! ? last + 1 : last;
    }
    units[first * cells + last]! += count[i]!;
    if (entry?.[i]) entered[Math.min(countAtMost(halfway, entry[i]!) + 1, first)]! += count[i]!;
  }
  const spans: Span[] = [];
  units.forEach((sum, i) => {
    if (sum > 0) spans.push({ first: Math.floor(i / cells), last: i % cells, units: sum });
  });
  return { spans, entered };
}

/** Equal masses in the cells that end a span or precede an entry, with no other such since the last start: only they can keep any. */
function startingMasses(spans: Span[], entered: Float64Array): Float64Array {
  const cells = entered.length;
  const starts = new Set(spans.map(({ first }) => first));
  const ends = new Set(spans.map(({ last }) => last));
  const masses = new Float64Array(cells);
  for (let cell = 0, isOpen = false; cell < cells; cell++) {
    isOpen ||= starts.has(cell);
    if (isOpen && (ends.has(cell) || entered[cell + 1])) [masses[cell], isOpen] = [1, false];
  }
  return masses;
}

export function turnbullShares(observations: Observations, units: number): Steps {
  const cuts = cutsOf(observations);
  const { spans, entered } = spansOf(observations, cuts);
  const masses = startingMasses(spans, entered);
  const below = new Float64Array(masses.length + 1);
  const ratioSteps = new Float64Array(masses.length + 1);
  const accumulate = () => {
    for (let cell = 0; cell < masses.length; cell++) below[cell + 1] = below[cell]! + masses[cell]!;
  };
  let change = 1;
  for (let work = 0; change > CONVERGED && work < MAX_WORK; work += spans.length + masses.length) {
    accumulate();
    ratioSteps.fill(0);
    let total = units;
    for (let cell = 1; observations.entry && cell < entered.length; cell++) {
      const ratio = entered[cell]! / Math.max(below.at(-1)! - below[cell]!, 1e-18);
      ratioSteps[0]! += ratio;
      ratioSteps[cell]! -= ratio;
      total += ratio * below[cell]!;
    }
    for (const span of spans) {
      const ratio = span.units / Math.max(below[span.last + 1]! - below[span.first]!, 1e-18);
      ratioSteps[span.first]! += ratio;
      ratioSteps[span.last + 1]! -= ratio;
    }
    change = 0;
    for (let cell = 0, ratio = 0; cell < masses.length; cell++) {
      ratio += ratioSteps[cell]! / total;
      change = Math.max(change, masses[cell]! * Math.abs(ratio - 1));
      masses[cell]! *= ratio;
    }
  }
  accumulate();
  const least = 1e-3 / units;
  const shown = [...cuts.keys()].filter((cell) => masses[cell]! > least && below[cell + 1]! < 1 - least);
  return { times: shown.map((cell) => cuts[cell]!), values: shown.map((cell) => below[cell + 1]!) };
}
