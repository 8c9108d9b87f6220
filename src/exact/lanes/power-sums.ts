// The inversion of solvers/tilted-count.ts, for a vote of many unlike inputs. With z = e^(iθ) − 1, an input adds
// ln(1 + p·z) to the logarithm of the characteristic function. That is a series in p·z, so a few sums of the powers
// of p serve every frequency.
import { LOG_WEIGHT_ROW, sumRow } from "../../kernels/lanes/constants.js";
import { type Tilted, type TiltSearch, tiltedCount } from "../solvers/tilted-count.js";

export const MAX_TERMS = 48;
/** Of a sum over the frequencies, whose first term is 1. */
const MAX_TRUNCATION = 1e-13;
const NEGLIGIBLE_TERM = 1e-17;
/** A rate that is less than this share of its first term has lost too many digits. */
const CANCELLATION = 1e-3;

/** Enough terms where every p is a half, the worst case. The first that is left out peaks at σ·θ = √terms. */
export function termsFor(variance: number): number {
  const peak = (terms: number) => 4 * variance * (terms / (4 * Math.E * variance)) ** (terms / 2);
  let terms = 6;
  while (terms < MAX_TERMS && !(peak(terms - 1) < MAX_TRUNCATION / 100)) terms++;
  return terms;
}

/** Σ coefficients[k]·(−z)^k. */
function series(coefficients: readonly number[], versine: number, sine: number): [re: number, im: number] {
  let re = 0;
  let im = 0;
  for (let k = coefficients.length - 1; k >= 0; k--) {
    const next = re * versine + im * sine + coefficients[k]!;
    im = im * versine - re * sine;
    re = next;
  }
  return [re, im];
}

/** The sums of `LaneBlock.powerSums` in one lane, whose work rows `row` reads. */
export class PowerSums {
  /** The powers that matter in this lane, where |z| is at most 2. */
  private readonly powers: number[] = [];

  constructor(
    private readonly row: (index: number) => number,
    private readonly terms: number,
  ) {
    for (let k = 0, reach = 1; k < terms; k++, reach *= 2) {
      this.powers.push(k);
      if (row(sumRow(k)) * reach < NEGLIGIBLE_TERM) break;
    }
  }

  /** Undefined if the terms do not suffice. */
  tilted(search: TiltSearch): Tilted | undefined {
    const { row, powers } = this;
    const all = powers.map((k) => (k === 0 ? 0 : -row(sumRow(k)) / k));
    // A flipped input adds the conjugate.
    const signed = powers.map((k) => (k === 0 ? 0 : (2 * row(sumRow(k) + 1) - row(sumRow(k))) / k));
    const last = powers.length - 1;
    let truncation = 0;
    const tilted = tiltedCount(search, row(sumRow(0) + 1), row(LOG_WEIGHT_ROW), (versine, sine) => {
      const logSize = series(all, versine, sine)[0];
      truncation += row(sumRow(last)) * Math.exp(logSize + (last / 2) * Math.log(2 * versine));
      return [1, 0, logSize, series(signed, versine, sine)[1]];
    });
    return truncation <= MAX_TRUNCATION ? tilted : undefined;
  }

  /**
   * The sum of the inputs' rates, each times the chance that exactly k − 1 of the others are true. NaN if it has lost
   * digits.
   */
  rate({ logScale, period, spectrum }: Tilted): number {
    if (spectrum.length === 0) return 0;
    const { row, terms, powers } = this;
    const flipped = powers.map((k) => row(sumRow(terms + k) + 1));
    const plain = powers.map((k) => row(sumRow(terms + k)) - flipped[k]!);
    const first = plain[0]! + flipped[0]!;
    let sum = first;
    for (const { versine, sine, re, im } of spectrum) {
      const [a, b] = series(plain, versine, sine);
      const [c, d] = series(flipped, versine, -sine);
      const cosine = 1 - versine;
      sum += 2 * (re * (a + c * cosine + d * sine) - im * (b + d * cosine - c * sine));
    }
    if (Math.abs(sum) < CANCELLATION * Math.abs(first)) return Number.NaN;
    return Math.sign(sum) * Math.exp(logScale + Math.log(Math.abs(sum) / period));
  }
}
