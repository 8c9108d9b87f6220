// The count of true inputs in a vote of at least k, by Fourier inversion.
//
// The odds of every input are multiplied by one factor, chosen so that the mean count of true inputs is k − ½.
// Under those tilted odds the counts near k are the likely ones, however rare they really are, so a discrete Fourier
// inversion of the characteristic function gives them with full relative accuracy; some 30 frequencies suffice.
// Undoing the tilt is one multiplication. The smaller tail is found this way, and the larger is its complement.

/** Of the logarithm of the odds factor: past it, the smaller tail has underflowed. */
const MAX_TILT = 700;
/** The tilted count lies within this many standard deviations, plus MARGIN, of its mean but for 1e-18 (Bernstein). */
const DEVIATIONS = 9.2;
const MARGIN = 28;
/** The logarithm of a size at which the characteristic function is negligible. */
const NEGLIGIBLE = -42;
/** A tilted probability that matters is about 0.4 over the standard deviation. One below this is a rounded 0. */
export const NOISE = 1e-11;
const LOG_UNDERFLOW = -760;

interface Harmonic {
  readonly angle: number;
  /** 1 − cos(angle). */
  readonly versine: number;
  readonly sine: number;
  readonly re: number;
  readonly im: number;
}

/** The distribution of the count of true inputs under tilted odds. */
export interface Tilted {
  readonly tilt: number;
  /** The true probability of the count k − 1 over its tilted one, as a logarithm. */
  readonly logScale: number;
  /** The counts are told apart modulo this odd number. */
  readonly period: number;
  /** The characteristic function of the count less (k − 1), at the frequencies 2πm / period for m = 1, 2, … */
  readonly spectrum: readonly Harmonic[];
}

/** Seeks the logarithm of the odds factor that brings the mean count near k − ½: Newton's method in a bracket. */
export class TiltSearch {
  tilt = 0;
  variance = 0;
  /** Whether the counts near k are sure to underflow. `tilt` then gives only their side. */
  isOutOfReach = false;
  private below = -MAX_TILT;
  private above = MAX_TILT;

  constructor(readonly threshold: number) {}

  /** Takes the mean counts and their variance at `tilt`. True if that will do; else `tilt` is the next to try. */
  take(trues: number, falses: number, variance: number): boolean {
    const mean = this.threshold - 0.5;
    this.variance = variance;
    // Bernstein's inequality, with room for the counts beside k.
    const distance = Math.max(Math.abs(trues - mean) - 2, 0);
    if (this.tilt === 0 && -(distance ** 2) / (2 * (variance + distance / 3)) < LOG_UNDERFLOW) {
      this.tilt = Math.sign(mean - trues);
      this.isOutOfReach = true;
      return true;
    }
    if (Math.abs(trues - mean) <= 0.1 * Math.sqrt(variance) || !(this.above - this.below > 1e-3)) return true;
    if (trues < mean) this.below = this.tilt;
    else this.above = this.tilt;
    // The step is taken on the log odds of the mean, which is linear in the tilt where the inputs are alike.
    const gap = Math.log(mean / (trues + falses - mean)) - Math.log(trues) + Math.log(falses);
    const next = this.tilt + (gap * trues * falses) / (variance * (trues + falses));
    this.tilt = next > this.below && next < this.above ? next : (this.below + this.above) / 2;
    return false;
  }
}

/** A characteristic function at one frequency, as (re + i·im)·exp(logSize + i·phase). */
export type Characteristic = (
  versine: number,
  sine: number,
) => [re: number, im: number, logSize: number, phase: number];

/**
 * Each input is counted from its likelier outcome, which keeps the logarithms and the angles small: `flipped` of
 * them are likelier true, and `characteristic` is that of the count less `flipped`. `logWeight` is the sum of the
 * logarithms of what each input's two chances add up to, once that of the rarer outcome is tilted.
 */
export function tiltedCount(
  { tilt, variance, threshold }: TiltSearch,
  flipped: number,
  logWeight: number,
  characteristic: Characteristic,
): Tilted {
  const offset = 1 - threshold + flipped;
  const logScale = logWeight + offset * tilt;
  const period = 2 * Math.ceil(DEVIATIONS * Math.sqrt(variance) + MARGIN) + 1;
  const spectrum: Harmonic[] = [];
  const reachable = logScale + Math.abs(tilt) > LOG_UNDERFLOW;
  for (let m = 1; reachable && 2 * m < period; m++) {
    const angle = (2 * Math.PI * m) / period;
    const [versine, sine] = [2 * Math.sin(angle / 2) ** 2, Math.sin(angle)];
    if (-variance * versine < NEGLIGIBLE) break;
    const [re, im, logSize, phase] = characteristic(versine, sine);
    const turn = phase + angle * (((m * offset) % period) / m);
    const [x, y] = [Math.exp(logSize) * Math.cos(turn), Math.exp(logSize) * Math.sin(turn)];
    spectrum.push({ angle, versine, sine, re: re * x - im * y, im: re * y + im * x });
  }
  return { tilt, logScale, period, spectrum };
}

/** The chance of k or more where the tilt is upwards, and else of k − 1 or fewer. */
export function smallerTail({ tilt, logScale, period, spectrum }: Tilted): number {
  if (spectrum.length === 0) return 0;
  const upwards = tilt >= 0;
  const terms = (period - 1) / 2;
  const decay = Math.abs(tilt);
  // Each frequency adds a geometric series over the counts of the tail, with the ratio exp(−decay ∓ i · angle).
  let sum = decay === 0 ? terms : Math.expm1(-decay * terms) / Math.expm1(-decay);
  const [ratio, last] = [Math.exp(-decay), Math.exp(-decay * terms)];
  for (const { angle, re, im } of spectrum) {
    const turn = upwards ? -angle : angle;
    const [a, b] = [1 - last * Math.cos(turn * terms), -last * Math.sin(turn * terms)];
    const [c, d] = [2 * ratio * Math.sin(turn / 2) ** 2 - Math.expm1(-decay), -ratio * Math.sin(turn)];
    const [cos, sin] = upwards ? [Math.cos(turn), Math.sin(turn)] : [1, 0];
    const [x, y] = [re * cos - im * sin, re * sin + im * cos];
    sum += (2 * (x * (a * c + b * d) - y * (b * c - a * d))) / (c * c + d * d);
  }
  return sum > NOISE * period ? Math.exp(logScale - (upwards ? tilt : 0) + Math.log(sum / period)) : 0;
}
