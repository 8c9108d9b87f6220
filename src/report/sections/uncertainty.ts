// The band that uncertain parameters and fitted lives put around a model's curves, and what drives it.

import { ConvergenceError, InputError } from "../../errors.js";
import type { ChainModel } from "../../model/chain-types.js";
import { schemaOf } from "../../model/input-schemas.js";
import { lastOf } from "../../model/time-grid.js";
import type { SystemModel } from "../../model/types.js";
import { templateOf } from "../../parameters/template.js";
import type { UncertaintyResult } from "../../uncertainty/result.js";
import { uncertainty } from "../../uncertainty/uncertainty.js";
import { uncertaintyView } from "../../views/uncertainty.js";
import { inUnit } from "../../views/view.js";
import { barsOf, type Chart, chartOf, leftOut, type Section, sectionOf } from "../section.js";
import { type CurveOptions, timesUpTo } from "./curves.js";

const TITLE = "Uncertainty";

/** The unavailability itself has teeth between the dates of calendars, which a dozen times would not draw truly. */
const PLOTTED = [
  ["meanUnavailability", "Mean unavailability so far", "Mean of 1 − A(t)"],
  ["unreliability", "Unreliability", "1 − R(t)"],
] as const;

function bandCharts(result: UncertaintyResult, timeUnit: string | undefined): Chart[] {
  const order = [...result.times.keys()].sort((a, b) => result.times[a]! - result.times[b]!);
  const sorted = (values: number[]) => order.map((i) => values[i]!);
  const x = sorted(result.times);
  return PLOTTED.flatMap(([measure, title, label]) => {
    const band = result[measure];
    if (!band || x.length < 2) return [];
    return chartOf(
      `${title}, with its uncertainty`,
      { label: inUnit("Time", timeUnit) },
      { label, including: [0] },
      [
        { mark: "band", name: "5% to 95%", x, y: sorted(band.p05), upper: sorted(band.p95) },
        { mark: "line", name: "Median", x, y: sorted(band.median) },
        { mark: "reference", name: "Mean", x, y: sorted(band.mean) },
      ],
    );
  });
}

/** None for a model in which all is known. `plain` says what it is once resolved. */
export function* uncertaintySections(
  written: SystemModel | ChainModel,
  plain: { missionTime?: number | undefined; timeless?: boolean },
  { times: asked, seed, backend }: CurveOptions,
): Generator<Section> {
  const { parameters, lives } = templateOf(schemaOf(written), written);
  if (lives.length === 0 && !parameters.some(({ uncertain }) => uncertain)) return;
  const horizon = asked ? lastOf(asked) : plain.missionTime;
  const isGrid = plain.timeless || horizon === undefined || (asked && asked.length > 2);
  const times = isGrid
    ? asked
    : [...new Set([...timesUpTo(horizon), ...(asked ?? [])])].sort((a, b) => a - b);
  try {
    const result = uncertainty(written, { times, seed, backend });
    const view = uncertaintyView(result, written);
    const shares = result.drivers.map(({ name, share }) => [name, share] as const);
    const bars = shares.length > 1 ? barsOf(view.tables[1]!.title!, "Share of the variance", shares, 1) : [];
    const tables = view.tables.slice(0, bars[0]?.bars.length === shares.length ? 1 : 2);
    yield sectionOf(
      TITLE,
      { ...view, tables, figures: [...bandCharts(result, written.timeUnit), ...bars] },
      "The bands",
    );
  } catch (error) {
    if (!(error instanceof InputError || error instanceof ConvergenceError)) throw error;
    yield leftOut(TITLE, error.message);
  }
}
