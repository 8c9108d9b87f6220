// What a factor is solved on: a measure of the system's variants, and of the differences between them.
import type { Integral } from "../../numerics/quadrature.js";
import type { Variant } from "./decomposed-system.js";

/** A value with its absolute error. */
export type Estimate = Integral;

export interface Score {
  readonly value: number;
  /** 1 − value, where that is a probability. */
  readonly complement?: number;
  /** The relative error of both. */
  readonly accuracy: number;
}

export interface Criterion {
  score(variant: Variant): Score;
  /** score(to) − score(from). With `careful`, a rise that is tiny beside the scores keeps its digits too. */
  rise(from: Variant, to: Variant, careful: boolean): Estimate;
}

/** to − from, by whichever of the values and their complements are the smaller. */
export function difference(from: Score, to: Score): Estimate {
  const nearOne = from.complement! + to.complement! < 1;
  const [a, b] = nearOne ? [-from.complement!, -to.complement!] : [from.value, to.value];
  const error = Math.abs(a) * from.accuracy + Math.abs(b) * to.accuracy;
  return { value: a === b ? 0 : b - a, error: Number.isFinite(error) ? error : 0 };
}

export function minus(a: Estimate, b: Estimate): Estimate {
  return { value: a.value === b.value ? 0 : a.value - b.value, error: a.error + b.error };
}
