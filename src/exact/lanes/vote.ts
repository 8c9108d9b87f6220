// A large vote over a block of lanes, by the inversion of solvers/tilted-count.ts. With z = e^(iθ) − 1, an input adds
// ln(1 + p·z) to the logarithm of the characteristic function. That is a series in p·z, so a few sums of the powers
// of p serve every frequency. A lane in which the series is too slow is given as NaN.
import type { LaneBlock } from "../../kernels/lanes/types.js";
import { outOfReach, smallerTail, type Tilted, TiltSearch, tiltedCount } from "../solvers/tilted-count.js";

const MAX_TERMS = 48;
export const VOTE_ROWS = 2 + 4 * MAX_TERMS;
/** Of a sum over the frequencies, whose first term is 1. */
const MAX_TRUNCATION = 1e-13;
/** A rate that is less than this share of its first term has lost too many digits. */
const CANCELLATION = 1e-3;

export interface LaneVote {
  readonly threshold: number;
  /** Where its inputs are in the code, and how many. */
  readonly inputs: number;
  readonly count: number;
  readonly output: number;
}

/** Enough terms where every p is a half, the worst case. The first that is left out peaks at σ·θ = √terms. */
function termsFor(variance: number): number {
  const peak = (terms: number) => 4 * variance * (terms / (4 * Math.E * variance)) ** (terms / 2);
  let terms = 6;
  while (terms < MAX_TERMS && !(peak(terms - 1) < MAX_TRUNCATION / 100)) terms++;
  return terms;
}

/** Σ coefficient(k)·(−z)^k over k under `terms`. */
function series(
  coefficient: (k: number) => number,
  terms: number,
  versine: number,
  sine: number,
): [number, number] {
  let re = 0;
  let im = 0;
  for (let k = terms - 1; k >= 0; k--) {
    const next = re * versine + im * sine + coefficient(k);
    im = im * versine - re * sine;
    re = next;
  }
  return [re, im];
}

/** The sums of `LaneBlock.powerSums` in one lane. */
class PowerSums {
  constructor(
    private readonly row: (index: number) => number,
    private readonly terms: number,
  ) {}

  /** Undefined if the terms do not suffice. */
  tilted(search: TiltSearch): Tilted | undefined {
    if (search.isOutOfReach) return outOfReach(search);
    const { row, terms } = this;
    const all = (k: number) => (k === 0 ? 0 : -row(2 + 2 * k) / k);
    // A flipped input adds the conjugate.
    const signed = (k: number) => (k === 0 ? 0 : (2 * row(3 + 2 * k) - row(2 + 2 * k)) / k);
    let truncation = 0;
    const tilted = tiltedCount(search, row(3), row(1), (versine, sine) => {
      const [logSize] = series(all, terms, versine, sine);
      truncation += Math.exp(logSize) * row(2 * terms) * (2 * versine) ** ((terms - 1) / 2);
      return [1, 0, logSize, series(signed, terms, versine, sine)[1]];
    });
    return truncation <= MAX_TRUNCATION && search.variance >= 0 ? tilted : undefined;
  }

  /** The sum of the inputs' rates, each times the chance that exactly k − 1 of the others are true. */
  rate({ logScale, period, spectrum }: Tilted): number {
    if (spectrum.length === 0) return 0;
    const { row, terms } = this;
    const flipped = (k: number) => row(3 + 2 * (terms + k));
    const plain = (k: number) => row(2 + 2 * (terms + k)) - flipped(k);
    const first = plain(0) + flipped(0);
    let sum = first;
    for (const { versine, sine, re, im } of spectrum) {
      const [a, b] = series(plain, terms, versine, sine);
      const [c, d] = series(flipped, terms, versine, -sine);
      const cosine = 1 - versine;
      sum += 2 * (re * (a + c * cosine + d * sine) - im * (b + d * cosine - c * sine));
    }
    if (Math.abs(sum) < CANCELLATION * Math.abs(first)) return Number.NaN;
    return Math.sign(sum) * Math.exp(logScale + Math.log(Math.abs(sum) / period));
  }
}

/** `work` is the number of the first work row. */
export function solveVote(
  vote: LaneVote,
  block: LaneBlock,
  lanes: number,
  work: number,
  withRates: boolean,
): void {
  const { rows } = block;
  const readerOf = (lane: number) => (index: number) => rows[(work + index) * lanes + lane]!;
  const searches = Array.from({ length: lanes }, () => new TiltSearch(vote.threshold));
  for (let open = [...searches.keys()]; open.length > 0; ) {
    for (const lane of open) rows[work * lanes + lane] = Math.exp(searches[lane]!.tilt);
    block.tiltedCounts(vote.inputs, vote.count);
    open = open.filter((lane) => {
      const row = readerOf(lane);
      return !searches[lane]!.take(row(1), row(2), row(3));
    });
  }

  const variances = searches.filter((search) => !search.isOutOfReach).map(({ variance }) => variance);
  const terms = termsFor(Math.min(...variances));
  if (variances.length > 0) block.powerSums(vote.inputs, vote.count, terms);
  searches.forEach((search, lane) => {
    const sums = new PowerSums(readerOf(lane), terms);
    const tilted = sums.tilted(search);
    const smaller = tilted ? smallerTail(tilted) : Number.NaN;
    const at = 1.5 * vote.output * lanes + lane;
    rows[at] = search.tilt >= 0 ? smaller : 1 - smaller;
    rows[at + lanes] = search.tilt >= 0 ? 1 - smaller : smaller;
    rows[at + 2 * lanes] = tilted && withRates ? sums.rate(tilted) : Number.NaN;
  });
}
