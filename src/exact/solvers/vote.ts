// At least k of many independent inputs, alike or not, in time linear in the number of unlike ones.
import type { Chances, Solver, Wiring } from "./solver.js";
import {
  type Characteristic,
  NOISE,
  smallerTail,
  type Tilted,
  TiltSearch,
  tiltedCount,
} from "./tilted-count.js";

export class VoteSolver implements Solver {
  private latest: Tilted | undefined;

  constructor(readonly threshold: number) {}

  evaluate(wiring: Wiring, chances: Chances): void {
    const tilted = this.tilted(wiring, chances);
    this.latest = tilted;
    const smaller = wiring.output ^ (tilted.tilt >= 0 ? 0 : 1);
    chances[smaller] = smallerTail(tilted);
    chances[smaller ^ 1] = 1 - chances[smaller]!;
  }

  /** The slope is the chance that exactly k − 1 of the others are true: the input is divided out of the spectrum. */
  differentiate(wiring: Wiring, chances: Chances, slopes: Float64Array): void {
    const { tilt, logScale, period, spectrum } = this.latest!;
    const factor = Math.exp(tilt);
    for (let i = 0; i < wiring.inputs.length; i++) {
      const literal = wiring.inputs[i]!;
      const weight = chances[literal ^ 1]! + factor * chances[literal]!;
      const q = (factor * chances[literal]!) / weight;
      let sum = 1;
      for (let m = 0; m < spectrum.length; m++) {
        const { versine, sine, re, im } = spectrum[m]!;
        const x = 1 - q * versine;
        const y = q * sine;
        sum += (2 * (re * x + im * y)) / (x * x + y * y);
      }
      const known = spectrum.length > 0 && sum > NOISE * period;
      slopes[i] = known ? Math.exp(logScale + Math.log(sum / period / weight)) : 0;
    }
  }

  private tilted(wiring: Wiring, chances: Chances): Tilted {
    const { inputs, counts } = wiring;
    const search = findTilt(wiring, chances, this.threshold);
    if (search.isOutOfReach) return { tilt: search.tilt, logScale: -Infinity, period: 1, spectrum: [] };
    const factor = Math.exp(search.tilt);
    const rarer = new Float64Array(inputs.length);
    let flipped = 0;
    let logWeight = 0;
    for (let i = 0; i < inputs.length; i++) {
      const copies = counts ? counts[i]! : 1;
      const yes = factor * chances[inputs[i]!]!;
      const no = chances[inputs[i]! ^ 1]!;
      rarer[i] = (yes > no ? -no : yes) / (yes + no);
      if (yes > no) flipped += copies;
      logWeight += copies * Math.log(yes > no ? (yes + no) / factor : yes + no);
    }
    return tiltedCount(search, flipped, logWeight, (versine, sine) => product(rarer, counts, versine, sine));
  }
}

function findTilt({ inputs, counts }: Wiring, chances: Chances, threshold: number): TiltSearch {
  const search = new TiltSearch(threshold);
  for (;;) {
    const factor = Math.exp(search.tilt);
    let trues = 0;
    let falses = 0;
    let variance = 0;
    for (let i = 0; i < inputs.length; i++) {
      const copies = counts ? counts[i]! : 1;
      const yes = factor * chances[inputs[i]!]!;
      const no = chances[inputs[i]! ^ 1]!;
      const share = 1 / (yes + no);
      trues += copies * yes * share;
      falses += copies * no * share;
      variance += copies * (yes * share) * (no * share);
    }
    if (search.take(trues, falses, variance)) return search;
  }
}

/** The characteristic function of a count that goes up or down by 1 with each signed chance in `rarer`. */
function product(
  rarer: Float64Array,
  counts: Wiring["counts"],
  versine: number,
  sine: number,
): ReturnType<Characteristic> {
  let re = 1;
  let im = 0;
  let logSize = 0;
  let phase = 0;
  for (let i = 0; i < rarer.length; i++) {
    const chance = Math.abs(rarer[i]!);
    const x = 1 - chance * versine;
    const y = rarer[i]! * sine;
    if (counts && counts[i]! > 1) {
      logSize += 0.5 * counts[i]! * Math.log1p(-2 * chance * (1 - chance) * versine);
      phase += counts[i]! * Math.atan2(y, x);
    } else {
      const next = re * x - im * y;
      im = re * y + im * x;
      re = next;
    }
  }
  return [re, im, logSize, phase];
}
