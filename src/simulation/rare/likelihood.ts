// The weight of a trial: its natural density over that of the whole mixture, whichever scenario it followed.
// Few events occur in a trial, so the work follows those and not the size of the model.
import { type BasicEvent, type Bias, chanceOf, type Proposal, widthOf } from "./proposal.js";

/** A scenario in which every biased event occurs. It adds nothing to the density of a trial in which one did not. */
interface CutScenario {
  readonly mixture: number;
  readonly logShare: number;
  readonly events: readonly number[];
  readonly gains: readonly Float64Array[];
}

interface BroadScenario {
  readonly mixture: number;
  /** The log of its share and its density where nothing occurs. */
  readonly logBase: number;
  /** What the occurrences of the current trial add to that. */
  gain: number;
}

/** The log of the density of an occurrence in each bin over its natural density, less `offset`. */
function gainsOf({ chance, shape }: Bias, event: BasicEvent, offset = 0): Float64Array {
  return Float64Array.from(shape, (share, bin) => Math.log((chance * share) / widthOf(event, bin)) - offset);
}

export class Likelihood {
  /** Each cut is listed under its first event. */
  private readonly cuts: CutScenario[][];
  private readonly broad: BroadScenario[] = [];
  /** What the occurrence of each event adds to the logs of the broad scenarios. */
  private readonly terms: { scenario: BroadScenario; gains: Float64Array }[][];
  private readonly products: { mixture: number; share: number; parts: readonly number[] }[] = [];
  /** Of each mixture, over the natural density. */
  private readonly densities: Float64Array;
  private readonly bins: Int16Array;
  private readonly events: readonly BasicEvent[];

  constructor({ events, mixtures }: Proposal) {
    this.events = events;
    this.cuts = events.map(() => []);
    this.terms = events.map(() => []);
    mixtures.forEach((scenarios, mixture) => {
      for (const { share, biases, parts } of scenarios) {
        if (parts) this.products.push({ mixture, share, parts });
        else if (biases.length > 0 && biases.every(({ chance }) => chance === 1))
          this.addCut(mixture, share, biases);
        else this.addBroad(mixture, share, biases);
      }
    });
    this.densities = new Float64Array(mixtures.length);
    this.bins = new Int16Array(events.length).fill(-1);
  }

  /** `occurrences` holds an event and its bin for each occurrence. */
  weightOf(occurrences: readonly number[]): number {
    const { densities, bins } = this;
    for (let i = 0; i < densities.length; i++) densities[i] = 0;
    for (let i = 0; i < occurrences.length; i += 2) {
      const bin = occurrences[i + 1]!;
      bins[occurrences[i]!] = bin;
      for (const { scenario, gains } of this.terms[occurrences[i]!]!) scenario.gain += gains[bin]!;
    }
    for (const scenario of this.broad) {
      densities[scenario.mixture]! += Math.exp(scenario.logBase + scenario.gain);
      scenario.gain = 0;
    }
    for (let i = 0; i < occurrences.length; i += 2) {
      for (const cut of this.cuts[occurrences[i]!]!) densities[cut.mixture]! += this.densityUnder(cut);
    }
    for (const { mixture, share, parts } of this.products) {
      let product = share;
      for (const part of parts) product *= densities[part]!;
      // A part of density 0 rules the product out, even beside one that has overflowed.
      densities[mixture]! += product || 0;
    }
    for (let i = 0; i < occurrences.length; i += 2) bins[occurrences[i]!] = -1;
    return 1 / densities[densities.length - 1]!;
  }

  private addCut(mixture: number, share: number, biases: readonly Bias[]): void {
    this.cuts[biases[0]!.event]!.push({
      mixture,
      logShare: Math.log(share),
      events: biases.map(({ event }) => event),
      gains: biases.map((bias) => gainsOf(bias, this.events[bias.event]!)),
    });
  }

  private addBroad(mixture: number, share: number, biases: readonly Bias[]): void {
    const scenario = { mixture, logBase: Math.log(share), gain: 0 };
    for (const bias of biases) {
      const event = this.events[bias.event]!;
      const spared =
        bias.chance === chanceOf(event) ? 0 : Math.log1p(-bias.chance) - Math.log1p(-chanceOf(event));
      scenario.logBase += spared;
      this.terms[bias.event]!.push({ scenario, gains: gainsOf(bias, event, spared) });
    }
    this.broad.push(scenario);
  }

  private densityUnder({ logShare, events, gains }: CutScenario): number {
    const { bins } = this;
    for (let i = 1; i < events.length; i++) if (bins[events[i]!]! < 0) return 0;
    let log = logShare;
    for (let i = 0; i < events.length; i++) log += gains[i]![bins[events[i]!]!]!;
    return Math.exp(log);
  }
}
