export const LABELS = {
  unreliability: "Unreliability",
  unavailability: "Unavailability",
  meanUnavailability: "Mean unavailability",
};
export type Measure = keyof typeof LABELS;
export const MEASURES = /* @__PURE__ */ Object.keys(LABELS) as Measure[];

/** How a measure is spread over the samples. Each array follows `times`. */
export interface UncertaintyBand {
  mean: number[];
  meanStandardError: number[];
  p05: number[];
  median: number[];
  p95: number[];
  /** Where samples were simulated: the share of the variance that is their noise, which widens the band. */
  noiseShare?: number[];
}

export interface Driver {
  /** Of a parameter, or of the component whose life is fitted to data. */
  name: string;
  /** The share of the variance that would go, on average, if this one were known: Sobol's first-order index. */
  share: number;
}

export interface UncertaintyResult {
  times: number[];
  unreliability: UncertaintyBand;
  /** With repair. */
  unavailability?: UncertaintyBand;
  meanUnavailability?: UncertaintyBand;
  /** The largest first. What their shares leave of 1 comes of several acting together. */
  drivers: Driver[];
  /** Whose variance they share. */
  driversOf: { measure: Measure; time: number };
  samples: number;
  /** In each sample, if any had to be simulated. */
  trials?: number;
  seed: number;
  method: string;
  notes: string[];
}
