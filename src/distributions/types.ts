/** A life or repair time, as it is written in a model. */
export type Distribution =
  | { type: "exponential"; rate: number; mean?: undefined }
  | { type: "exponential"; mean: number; rate?: undefined }
  | { type: "weibull"; shape: number; scale: number; location?: number }
  /** Two Weibull populations, of which the first has this `share` of the units. */
  | { type: "mixture"; share: number; shape1: number; scale1: number; shape2: number; scale2: number }
  /** `mu` and `sigma` are those of the natural logarithm. */
  | { type: "lognormal"; mu: number; sigma: number }
  | { type: "gamma"; shape: number; scale: number }
  /** Conditioned on being positive. */
  | { type: "normal"; mean: number; sd: number }
  | { type: "uniform"; min: number; max: number }
  | { type: "fixed"; value: number }
  /** `[t, rate]` from t = 0, joined by straight lines and constant after the last. */
  | { type: "hazard"; points: readonly (readonly [number, number])[]; rate?: undefined }
  | { type: "hazard"; rate: (t: number) => number; points?: undefined };
