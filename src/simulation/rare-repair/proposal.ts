// The strata of a run, and the proposal that each starts from.
import { Goal, OF_KIND } from "../../kernels/events/rare/layout.js";
import type { System, UnitType } from "../../model/system.js";
import { countAtMost, sortedDistinct } from "../../numerics/search.js";
import type { Kind } from "./kinds.js";
import {
  downtimeOf,
  failureRateOf,
  favourLong,
  goesDownUnforced,
  type Lengths,
  momentOf,
  plannedWindows,
} from "./outages.js";
import type { Proposal, RareProgram, Stratum } from "./program.js";
import type { Regime } from "./regimes.js";

const PLAIN_SHARE = 0.1;
const EVEN_BINS = 8;
/** The first interval has further bins, each this many times narrower, for what follows the start. */
const EARLY_BINS = { count: 8, ratio: 4 };
/** The least chance that a unit is left to itself, and the share of the chance that is spread over all its ways. */
const LEAST_UNFORCED = 0.02;
const SPREAD = 0.04;

export const sumOf = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0);

export function normalised(values: readonly number[]): number[] {
  const total = sumOf(values);
  return values.map((value) => (total > 0 ? value / total : 0));
}

function windowsIn(kinds: readonly Kind[], from: number, to: number): [number, number][] {
  return kinds.flatMap(({ type }) => (type ? plannedWindows(type, from, to) : []));
}

/** That of the first failures between two times. Planned outages have bins of their own. */
export function firstFailureStratum(kinds: readonly Kind[], from: number, to: number): Stratum {
  const even = Array.from({ length: EVEN_BINS }, (_, i) => from + ((to - from) * i) / EVEN_BINS);
  const early = Array.from(
    { length: EARLY_BINS.count },
    (_, i) => to / EVEN_BINS / EARLY_BINS.ratio ** (i + 1),
  );
  const inner = [...even, ...early, ...windowsIn(kinds, from, to).flat()].filter(
    (time) => time > from && time < to,
  );
  return { goal: Goal.FirstFailure, edges: sortedDistinct([from, ...inner, to]) };
}

function binChances(kinds: readonly Kind[], { edges }: Stratum, { isPlanned, isBroad }: Regime): number[] {
  const widths = edges.slice(1).map((edge, i) => edge - edges[i]!);
  const planned = widths.map(() => 0);
  for (const [from, to] of isPlanned ? windowsIn(kinds, edges[0]!, edges.at(-1)!) : []) {
    for (let bin = Math.max(countAtMost(edges, from) - 1, 0); bin < widths.length && edges[bin]! < to; bin++)
      planned[bin] = widths[bin]!;
  }
  const [byWidth, inWindows] = [normalised(widths), normalised(planned)];
  const evenly = (isBroad ? 0.5 : 0.1) / widths.length;
  return normalised(byWidth.map((chance, bin) => chance + evenly + 8 * inWindows[bin]!));
}

/** For each way: about the probability that the unit is down by a failure of that sort. */
function wayWeights(kind: Kind, regime: Regime, { goal, edges }: Stratum, pace: number) {
  const { ways, branches } = kind;
  const type = kind.type as UnitType;
  const time = edges.at(-1)!;
  const weights = ways.map(() => 0);
  const waits = regime.waitOf?.(type, time);
  let failureRate = 0;
  branches.forEach((sort, branch) => {
    let lengths: Lengths = downtimeOf(type, sort, time, goal === Goal.Down && !regime.isBroad);
    const mean = momentOf(lengths, 1);
    if (waits)
      lengths = [...lengths, ...waits.map(({ length, chance }) => ({ length: length + mean, chance }))];
    if (regime.isBroad) lengths = [...lengths, ...favourLong(lengths, 3)];
    const rate = sort.share * failureRateOf(type, time, mean, pace);
    failureRate += rate;
    for (const { length, chance } of lengths) {
      const within = Math.min(length, time);
      const way = ways.findIndex((way) => way.branch === branch && !way.isEarly && way.width >= within);
      if (way >= 0) weights[way]! += rate * chance * within;
    }
    // A unit that is down from the start matters for as long as it stays so.
    const lasting = goal === Goal.Down ? time : Math.max(edges[0]!, time / 4);
    const stays = sumOf(lengths.map(({ length, chance }) => chance * Math.min(length / lasting, 1) ** 2));
    const atStart = ways.findIndex((way) => way.branch === branch && way.width === 0);
    if (atStart >= 0) weights[atStart] = sort.share * kind.chance * (time > 0 ? stays : 1);
  });
  return { weights, failureRate };
}

function numbersOf(kind: Kind, regime: Regime, stratum: Stratum, pace: number): number[] {
  const { type, ways } = kind;
  const numbers = Array<number>(OF_KIND.unforced + 1).fill(0);
  const evened = (weight: number) => (regime.isBroad ? Math.sqrt(weight) : weight);
  numbers[OF_KIND.weight] = evened(kind.chance);
  if (!type) return numbers;

  const time = stratum.edges.at(-1)!;
  const { weights, failureRate } = wayWeights(kind, regime, stratum, pace);
  const down = Math.min(sumOf(weights), 1);
  const isPlanned = regime.isPlanned && time > 0 && goesDownUnforced(type, time);
  const unforced = down === 0 ? 1 : Math.min(Math.max(isPlanned ? 0.5 : LEAST_UNFORCED, down), 0.9);
  const extras = time > 0 ? regime.extras?.(type, time) : undefined;
  numbers[OF_KIND.weight] = isPlanned ? Math.sqrt(down) || 1 : evened(down);
  numbers[OF_KIND.lastWeight] = evened(failureRate * time);
  numbers[OF_KIND.extras] = extras?.window ? extras.mean : 0;
  numbers[OF_KIND.window] = extras?.window ?? 0;
  numbers[OF_KIND.unforced] = unforced;
  const spread = (regime.isBroad ? 4 : 1) * (SPREAD / ways.length);
  const chances = normalised(weights).map(
    (chance, i) => chance + (failureRate > 0 || ways[i]!.width === 0 ? spread : 0),
  );
  return [...numbers, ...normalised(chances).map((chance) => chance * (1 - unforced))];
}

export function firstProposal(
  { nodes }: System,
  { kinds, regimes, firstBin }: RareProgram,
  stratum: Stratum,
): Proposal {
  const factors = nodes.flatMap((node) => (node.kind === "loadSharing" ? node.factors : []));
  const pace = factors.reduce((most, factor) => Math.max(most, factor), 1);
  const shares = normalised(regimes.map(({ share }) => share));
  const plain = [PLAIN_SHARE, ...Array<number>(firstBin + stratum.edges.length - 2).fill(0)];
  const blocks = regimes.map((regime, i) => [
    (1 - PLAIN_SHARE) * shares[i]!,
    ...kinds.flatMap((kind) => numbersOf(kind, regime, stratum, pace)),
    ...binChances(kinds, stratum, regime),
  ]);
  return { ...stratum, blocks: [plain, ...blocks], scale: 1 };
}
