// Several integrals from the same samples, carried on from one time to the next. The integrand is smooth between its
// dates, and after each of them a transient may die away. Each stretch between two dates is integrated by itself, so the
// work is in proportion to their number.
import type { Budget } from "./budget.js";
import { SAME_DATE } from "./lateness.js";
import { visitKronrodNodes } from "./quadrature.js";

export interface Integrand {
  /** The number of values, and how many of the first ones decide the panels. The others must be no rougher. */
  readonly size: number;
  readonly checked: number;
  /** The next call may overwrite the answer. */
  valuesAt(t: number): Float64Array;
  /** Those strictly between two times, in ascending order. */
  datesBetween(from: number, to: number): number[];
  /** The width of the first panel after the start, or after a date. */
  firstWidth(date: number): number;
  /** Set to space the samples after a date evenly in log(this + the time since), which suits exponential transients. */
  readonly logScale?: number | undefined;
  /** The relative error to aim at, in each panel after the start or a date. */
  tolerance(date: number): number;
}

/** The integrals, and after them the estimated errors of those that are checked. */
export type Integrals = Float64Array;

/** Panels grow by this factor, so that no transient, however short, falls between the samples. */
const GROWTH = 8;
const SAMPLES = 21;
const MAX_SPLITS = 600;

interface Panel {
  readonly from: number;
  readonly to: number;
  readonly sums: Integrals;
}

function addTo(total: Integrals, { sums }: Panel): Integrals {
  for (let i = 0; i < total.length; i++) total[i]! += sums[i]!;
  return total;
}

/** `budget` counts samples. The function that is returned is quickest for times that ascend. */
export function runningIntegral(integrand: Integrand, budget: Budget, start = 0): (t: number) => Integrals {
  const { size, checked } = integrand;
  const zeros = () => new Float64Array(size + checked);

  function panelOf(date: number, from: number, to: number): Panel {
    const sums = zeros();
    budget.spend(SAMPLES);
    const add = (t: number, weight: number, excess: number) => {
      const values = integrand.valuesAt(t);
      for (let i = 0; i < size; i++) sums[i]! += weight * values[i]!;
      for (let i = 0; i < checked; i++) sums[size + i]! += excess * values[i]!;
    };
    const inset = SAME_DATE * from;
    const scale = date > 0 ? from - date + (integrand.logScale ?? Infinity) : Infinity;
    if (Math.max(scale, 4 * inset) > to - from) visitKronrodNodes(from, to, inset, add);
    else {
      visitKronrodNodes(0, Math.log1p((to - from) / scale), 0, (u, weight, excess) => {
        const since = scale * Math.expm1(u);
        const t = Math.min(from + Math.max(since, inset), to - inset);
        add(t, weight * (scale + since), excess * (scale + since));
      });
    }
    for (let i = size; i < sums.length; i++) sums[i] = Math.abs(sums[i]!);
    return { from, to, sums };
  }

  /** Adds the stretch from `from` to `to`, which follows `date`. */
  function addStretch(total: Integrals, date: number, from: number, to: number): void {
    let panels: Panel[] = [];
    for (let width = integrand.firstWidth(date), edge = from; edge < to; width *= GROWTH) {
      const next = Math.min(date + width, to);
      if (next < to && next <= edge * (1 + 1000 * SAME_DATE)) continue;
      panels.push(panelOf(date, edge, next));
      edge = next;
    }
    const share = (to - from) / (to - start);
    const tolerance = integrand.tolerance(date);
    for (let splits = 0, before = -1; splits > before && splits < MAX_SPLITS; ) {
      before = splits;
      const whole = panels.reduce(addTo, zeros());
      const allowed = (i: number) => tolerance * (Math.abs(whole[i]!) + share * Math.abs(total[i]!)) + 1e-300;
      panels = panels.flatMap((panel) => {
        const middle = (panel.from + panel.to) / 2;
        const isRough = panel.sums.subarray(size).some((error, i) => error > allowed(i));
        if (!isRough || middle <= panel.from * (1 + 100 * SAME_DATE)) return panel;
        splits++;
        return [panelOf(date, panel.from, middle), panelOf(date, middle, panel.to)];
      });
    }
    panels.reduce(addTo, total);
  }

  const origin = { time: start, date: start, total: zeros() };
  let last = origin;
  return (t) => {
    let { time, date, total } = last.time <= t ? last : origin;
    if (t === time) return total;
    total = total.slice();
    const dates = integrand.datesBetween(time * (1 - SAME_DATE), t * (1 - SAME_DATE));
    for (const next of dates) {
      if (next > time * (1 + SAME_DATE)) {
        addStretch(total, date, time, next);
        time = next;
      }
      date = next;
    }
    addStretch(total, date, time, t);
    last = { time: t, date, total };
    return total;
  };
}
