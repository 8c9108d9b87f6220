// One life hands over to another. The first ends at S. The second, of length X, has by then used up wear · S of
// itself; if more is left, it ends at T = carry · S + X. For a spare, wear is its dormancy and carry = 1 − wear.
import type { Budget } from "../../../numerics/budget.js";
import { logSum } from "../../../numerics/logarithms.js";
import { type Handover, logConvolution } from "./convolution.js";
import { edgesOf, type Instant, sameTime, since } from "./instant.js";
import type { LifeTable } from "./life-table.js";
import { type Atom, type Measure, thinned } from "./measure.js";
import type { Peak } from "./piece.js";

/** Listing and sorting a breakpoint, an atom or a peak costs about as much as this many evaluations. */
const SORTING_COST = 40;
/** The least that a piece costs between two breakpoints of T: a few samples, each an integral of 21 evaluations. */
const OVERLAP_COST = 100;

/** The density of T from the pairs in which one life or both end at an atom. */
function logFromAtoms(first: LifeTable, second: LifeTable, { carry, wear }: Handover, at: Instant): number {
  let sum = -Infinity;
  const pace = carry + wear;
  for (const { time, mass } of first.atoms) {
    if (since(at, pace * time) > 0) sum = logSum(sum, Math.log(mass) + second.logDensity(at, carry * time));
  }
  for (const { time, mass } of second.atoms) {
    const sound = time > 0 && (wear === 0 || Math.sign(carry) * since(at, (pace * time) / wear) < 0);
    if (sound) sum = logSum(sum, Math.log(mass) + first.logDensity(at, time, carry));
  }
  return sum;
}

/** The breakpoints and peaks of a life whose times are all multiplied by one factor, and divided by another. */
function stretched(
  { breakpoints, peaks }: LifeTable,
  by: number,
  over = 1,
): Pick<Measure, "breakpoints" | "peaks"> {
  return {
    breakpoints: breakpoints.map((time) => (by * time) / over),
    peaks: peaks.map(({ time, spread }) => ({ time: (by * time) / over, spread: (by * spread) / over })),
  };
}

/** The part of the distribution of T in which the second life was not used up in waiting. */
export function afterHandover(
  first: LifeTable,
  second: LifeTable,
  handover: Handover,
  budget: Budget,
): Measure {
  const { carry, wear } = handover;
  // With no carry, the wear is 1, and T is X itself, provided that S came strictly before it.
  if (carry === 0) return thinned(second, (at) => first.massBefore(at), first, -Number.MIN_VALUE);
  const pace = carry + wear;
  const outlasts = (s: number, x: number) => x > wear * s && !sameTime(x, wear * s);
  const pairs = <A, B, C>(as: readonly A[], bs: readonly B[], join: (a: A, b: B) => C[]) => {
    budget.spend(SORTING_COST * as.length * bs.length);
    return as.flatMap((a) => bs.flatMap((b) => join(a, b)));
  };
  const landmarks = ({ peaks, atoms }: LifeTable) => [
    ...peaks,
    ...atoms.map(({ time }) => ({ time, spread: 0 })),
  ];
  // Where the second life is only just sound, T is pace · S and also pace · X / wear.
  const alongCut = wear > 0 ? [stretched(first, pace), stretched(second, pace / wear)] : [];

  const breakpoints = edgesOf([
    ...pairs([0, ...first.breakpoints], [0, ...second.breakpoints], (s, x) =>
      x >= wear * s ? [carry * s + x] : [],
    ),
    ...alongCut.flatMap((cut) => cut.breakpoints),
  ]);
  budget.require(OVERLAP_COST * breakpoints.length * (first.pieces.length + second.pieces.length));

  return {
    logDensity: (at) =>
      logSum(logConvolution(first, second, handover, at, budget), logFromAtoms(first, second, handover, at)),
    atoms: pairs(first.atoms, second.atoms, (s, x): Atom[] =>
      outlasts(s.time, x.time) ? [{ time: carry * s.time + x.time, mass: s.mass * x.mass }] : [],
    ),
    breakpoints,
    peaks: [
      ...pairs(landmarks(first), landmarks(second), (s, x): Peak[] => {
        const spread = Math.hypot(carry * s.spread, x.spread);
        return spread > 0 ? [{ time: carry * s.time + x.time, spread }] : [];
      }),
      ...alongCut.flatMap((cut) => cut.peaks),
    ],
    error: first.error + second.error,
  };
}

/** The part of the distribution of S in which the second life is still `sound` at S, or else in which it is not. */
export function atHandover(first: LifeTable, second: LifeTable, wear: number, sound: boolean): Measure {
  const chance = ({ anchor, offset }: Instant) => {
    const age = { anchor: wear * anchor, offset: wear * offset };
    return sound ? second.massAfter(age) : second.massBefore(age);
  };
  return thinned(first, chance, { ...stretched(second, 1, wear), error: second.error });
}
