// The strata of a run, and the proposal that each starts from.
import { Goal, OF_KIND, Prolonged } from "../../kernels/events/rare/layout.js";
import type { Way } from "../../kernels/events/rare/records.js";
import type { System, UnitType } from "../../model/system.js";
import { countAtMost, sortedDistinct } from "../../numerics/search.js";
import { branchesOf, type Kind } from "./kinds.js";
import { downtimeOf, failureRateOf, favourLong, type Lengths, momentOf } from "./outages.js";
import { plannedShare, plannedWindows } from "./planned.js";
import type { Proposal, RareProgram, Stratum } from "./program.js";
import type { Regime } from "./regimes.js";

const PLAIN_SHARE = 0.1;
const EVEN_BINS = 8;
/** The first interval has further bins, each this many times narrower, for what follows the start. */
const EARLY_BINS = { count: 8, ratio: 4 };
/** The least chance that a unit is left to itself, and the share of the chance that is spread over all its ways. */
const LEAST_UNFORCED = 0.02;
const MOST_UNFORCED = 0.9;
const SPREAD = 0.04;
const UNLUCKY = 1e-6;

export const sumOf = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0);

export function normalised(values: readonly number[]): number[] {
  const total = sumOf(values);
  return values.map((value) => (total > 0 ? value / total : 0));
}

function windowsIn(kinds: readonly Kind[], from: number, to: number): [number, number][] {
  return kinds.flatMap(({ types }) => types.flatMap((type) => plannedWindows(type, from, to)));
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

/** Each length's chance times that length, at the narrowest way of the branch that holds it. */
function spreadOver({ ways }: Kind, branch: number, lengths: Lengths, time: number): number[] {
  const weights = ways.map(() => 0);
  for (const { length, chance } of lengths) {
    const within = Math.min(length, time);
    const way = ways.findIndex((way) => way.branch === branch && !way.isEarly && way.width >= within);
    if (way >= 0) weights[way]! += chance * within;
  }
  return weights;
}

/** Moves half of the time in these outages into briefer ones. */
function halfWithin(lengths: Lengths, brief: Lengths): Lengths {
  const ratio = momentOf(lengths, 1) / momentOf(brief, 1);
  const times = (factor: number) => (one: Lengths[0]) => ({ ...one, chance: one.chance * factor });
  return ratio > 1 ? [...lengths.map(times(0.5)), ...brief.map(times(ratio / 2))] : lengths;
}

/** For each way: about the probability that the unit is down by a failure of that sort. */
function wayWeights(kind: Kind, type: UnitType, regime: Regime, { goal, edges }: Stratum, pace: number) {
  const time = edges.at(-1)!;
  const weights = kind.ways.map(() => 0);
  const waits = regime.waitOf?.(type);
  let failureRate = 0;
  kind.branches.forEach((sort, branch) => {
    const isExact = goal === Goal.Down && !regime.isBroad;
    const ofEffect = (effect: UnitType, _: number, { length: count }: readonly UnitType[]) =>
      branchesOf(effect).flatMap((own) =>
        downtimeOf(effect, own, time, isExact).map(({ length, chance }) => ({
          length,
          chance: (chance * own.share) / count,
        })),
      );
    let lengths = kind.effects?.flatMap(ofEffect) ?? downtimeOf(type, sort, time, isExact);
    const mean = momentOf(lengths, 1);
    if (waits) lengths = waits.map(({ length, chance }) => ({ length: Math.max(length, mean), chance }));
    if (regime.isBroad) lengths = [...lengths, ...favourLong(lengths, 3)];
    if (regime.within) lengths = halfWithin(lengths, regime.within);
    const rate = sort.share * failureRateOf(type, time, mean, pace);
    failureRate += rate;
    for (const [way, weight] of spreadOver(kind, branch, lengths, time).entries())
      weights[way]! += rate * weight;
    // A unit that is down from the start matters for as long as it stays so.
    const lasting = goal === Goal.Down ? time : Math.max(edges[0]!, time / 4);
    const stays = sumOf(lengths.map(({ length, chance }) => chance * Math.min(length / lasting, 1) ** 2));
    const atStart = kind.ways.findIndex((way) => way.branch === branch && way.width === 0);
    if (atStart >= 0) weights[atStart] = sort.share * type.life.at(0).unreliability * (time > 0 ? stays : 1);
  });
  return { weights, failureRate };
}

const evened = (weight: number, { isBroad, isFlat }: Regime) =>
  isFlat ? Math.sign(weight) : isBroad ? Math.sqrt(weight) : weight;

function numbersOfUnit(kind: Kind, type: UnitType, regime: Regime, stratum: Stratum, pace: number): number[] {
  const { ways } = kind;
  const time = stratum.edges.at(-1)!;
  const { weights, failureRate } = wayWeights(kind, type, regime, stratum, pace);
  const down = Math.min(sumOf(weights), 1);
  // Without extras, a cut set has a long wait only if one of its own units has a long repair.
  const mayWait = regime.waitOf && !regime.extras;
  const likely = mayWait
    ? Math.sqrt(down * sumOf(wayWeights(kind, type, { share: 0 }, stratum, pace).weights)) || down
    : down;
  const planned = regime.isPlanned && time > 0 ? plannedShare(type, stratum.edges[0]!, time) : 0;
  const unforced =
    down === 0 ? 1 : Math.min(Math.max(planned > 0 ? 0.5 : LEAST_UNFORCED, down), MOST_UNFORCED);
  const spreadTo = ({ isEarly, width }: Way) => {
    const spread = (regime.isBroad ? 4 : 1) * (SPREAD / ways.length);
    return width === 0 ? spread : failureRate > 0 ? (isEarly ? 4 : 1) * spread : 0;
  };
  const chances = normalised(normalised(weights).map((chance, i) => chance + spreadTo(ways[i]!)));
  const extras = kind.isPassing ? undefined : regime.extras?.(type);
  const ofExtras = normalised(spreadOver(kind, 0, extras?.lengths ?? [], time));
  const reach = ways[ofExtras.findLastIndex((chance) => chance > 0)]?.width ?? 0;

  const numbers: number[] = [];
  // Of staggered units one is down for sure and the next with the chance `down`, so each counts with their geometric mean.
  const staggered = regime.isStaggered && planned > 0 && down > 0 ? Math.sqrt(down) : undefined;
  numbers[OF_KIND.weight] = staggered ?? evened(likely, regime) + planned;
  numbers[OF_KIND.lastWeight] =
    evened(failureRate * time, regime) * (staggered ? (1 - unforced) / staggered : 1);
  if (kind.isPassing) numbers[OF_KIND.lastWeight] = 0;
  numbers[OF_KIND.extras] = reach > 0 ? extras!.mean : 0;
  numbers[OF_KIND.reach] = reach;
  numbers[OF_KIND.unforced] = unforced;
  return [...numbers, ...chances.map((chance) => chance * (1 - unforced)), ...ofExtras];
}

/** Luck is a draw with no way to force it. */
function numbersOfDraw({ chance = 0, ways }: Kind, regime: Regime): number[] {
  const isLuck = ways.length === 0;
  const unforced = isLuck ? 1 : Math.min(Math.max(chance, LEAST_UNFORCED), MOST_UNFORCED);
  const weight = regime.isFlat ? 1 : evened(isLuck && regime.isUnlucky ? UNLUCKY * chance : chance, regime);
  const numbers = Array<number>(OF_KIND.unforced).fill(0).with(OF_KIND.weight, weight);
  const chances = normalised(ways.map(({ isEarly }) => (isEarly ? ways.length : 1)));
  return [...numbers, unforced, ...chances.map((share) => share * (1 - unforced)), ...ways.map(() => 0)];
}

function numbersOf(kind: Kind, regime: Regime, stratum: Stratum, pace: number): number[] {
  const ofTypes = kind.types.map((type) => numbersOfUnit(kind, type, regime, stratum, pace));
  if (ofTypes.length === 0) return numbersOfDraw(kind, regime);
  const merged = ofTypes[0]!.map((_, place) => {
    const values = ofTypes.map((numbers) => numbers[place]!);
    if (place === OF_KIND.reach) return Math.max(...values);
    if (place !== OF_KIND.weight && place !== OF_KIND.lastWeight) return sumOf(values) / values.length;
    // Weights are multiplied, so their geometric mean keeps that of a cut set.
    const positive = values.filter((value) => value > 0);
    return positive.length > 0 ? Math.exp(sumOf(positive.map(Math.log)) / positive.length) : 0;
  });
  const ofExtras = merged.splice(merged.length - kind.ways.length);
  return [...merged, ...normalised(ofExtras)];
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
    regime.prolongs ?? Prolonged.Nothing,
    ...kinds.flatMap((kind) => numbersOf(kind, regime, stratum, pace)),
    ...binChances(kinds, stratum, regime),
  ]);
  return { ...stratum, blocks: [plain, ...blocks], scale: 1 };
}
