// How the errors of independent parts carry over to their structure.
import type { SurvivalCurve } from "../../distributions/survival.js";
import { ifPossible } from "../../errors.js";
import { combinedError } from "../parts/combined-error.js";
import type { Criticality } from "./criticality.js";
import type { IndependentParts } from "./independent-parts.js";

/** The relative error is judged at the first so many times at which levels are given. */
const JUDGED_TIMES = 32;
/** That of the structure itself. */
const LEAST_ERROR = 1e-9;

/** `curves` are in the order of the sources. */
export function independentErrors(
  { structure, sources, placeOf }: IndependentParts,
  curves: readonly SurvivalCurve[],
  criticality: () => Criticality,
) {
  const histories = sources.map(({ history }) => history);
  const judged = new Set<number>();
  const worstOfParts = () => histories.reduce((worst, history) => Math.max(worst, history.accuracy()), 0);

  function judgeAt(t: number): void {
    if (judged.size < JUDGED_TIMES) judged.add(t);
  }

  function accuracy(): number {
    const worst = worstOfParts();
    if (worst === 0) return LEAST_ERROR;
    const errors = histories.map((history) => history.accuracy());
    const places = structure.parts.map(placeOf);
    const errorAt = (t: number) => {
      const points = curves.map((each) => each.at(t));
      return combinedError(
        structure,
        places.map((place) => points[place]!),
        (i) => errors[places[i]!]!,
      );
    };
    return Math.max(LEAST_ERROR, worst, ...Array.from(judged, (t) => ifPossible(() => errorAt(t)) ?? 0));
  }

  /** 0 where the relative error covers it. */
  function absoluteErrorAt(t: number, down: number): number {
    const errors = histories.map((history) => history.absoluteErrorAt?.(t) ?? 0);
    const allowed = Math.max(worstOfParts(), LEAST_ERROR) * down;
    if (sources.reduce((sum, { count }, i) => sum + count * errors[i]!, 0) <= allowed) return 0;
    const { of, kinds, birnbaum } = criticality();
    of(
      histories.map((history) => history.levelAt(t)),
      t,
    );
    const error = kinds.reduce((sum, kind, i) => sum + Math.abs(birnbaum[i]!) * errors[placeOf(kind)]!, 0);
    return error > allowed ? error : 0;
  }

  return { judgeAt, accuracy, absoluteErrorAt };
}
