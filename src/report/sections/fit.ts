// The section on life data: the fit, on probability paper and beside the data's own estimate.
import { type FitOptions, type FitResult, fit } from "../../fitting/fit.js";
import { type BandPoint, heightOn, type ProbabilityPlot, TICKS } from "../../fitting/plot.js";
import type { LifeData } from "../../model/life-data.js";
import { sortedDistinct } from "../../numerics/search.js";
import { fitView, partsOf } from "../../views/fit.js";
import { isOfRepairs } from "../../views/fit-answer.js";
import { capitalised } from "../../views/phrases.js";
import { inUnit } from "../../views/view.js";
import { answerOf, brief, shorten } from "../labels.js";
import { LINE_COLOURS, MUTED } from "../palette.js";
import { type Chart, chartOf, type Section, sectionOf, type Trace } from "../section.js";

/** A fit in a chart. Among several, each has a name and a colour, and none has its band. */
type Shown = readonly [fit: FitResult, name?: string];

/** The share that has failed when a Weibull life reaches its scale. */
const AT_SCALE = 1 - 1 / Math.E;
const MAX_TICKS = 10;
const NAME_LENGTH = 24;

const CURVES = ["value", "low", "high"] as const;

function mapBand(band: readonly BandPoint[], y: (value: number) => number): BandPoint[] {
  return band.map(({ time, value, low, high }) => ({ time, value: y(value), low: y(low), high: y(high) }));
}

/** A rising band between two heights, with a point wherever one of its curves crosses either. */
function cutOff(band: readonly BandPoint[], bottom: number, top: number, log: boolean): BandPoint[] {
  const clamp = (y: number) => Math.min(Math.max(y, bottom), top);
  return band.flatMap((to, i) => {
    const from = band[i - 1] ?? to;
    const shares = CURVES.flatMap((key) => [bottom, top].map((y) => (y - from[key]) / (to[key] - from[key])));
    return sortedDistinct([...shares.filter((share) => share > 0 && share < 1), 1]).flatMap((share) => {
      const at = (key: keyof BandPoint) => from[key] + share * (to[key] - from[key]);
      if (at("high") < bottom - 1e-9 || at("low") > top + 1e-9) return [];
      const time = log ? from.time * (to.time / from.time) ** share : at("time");
      const value = Math.abs(clamp(at("value")) - at("value")) < 1e-9 ? at("value") : Number.NaN;
      return { time, value, low: clamp(at("low")), high: clamp(at("high")) };
    });
  });
}

function fittedTraces(
  [result, name]: Shown,
  colour: string | undefined,
  band: readonly BandPoint[],
): Trace[] {
  const along = (key: keyof BandPoint) => band.map((point) => point[key]);
  const [x, y] = [along("time"), along("value")];
  if (name !== undefined) return [{ mark: "line", name: shorten(name, NAME_LENGTH), colour, x, y }];
  return [
    {
      mark: "band",
      name: `${brief(100 * result.confidence, 6)}% band`,
      x,
      y: along("low"),
      upper: along("high"),
    },
    { mark: "line", name: "Fit", x, y },
  ];
}

/** Everything is drawn on the paper of `whole`. */
function probabilityChart(title: string, whole: FitResult, shown: readonly Shown[], label: string): Chart {
  const { paper, timeScale } = whole.plot;
  const height = (share: number) => heightOn(paper, Math.min(Math.max(share, 1e-30), 1 - 1e-16));
  const shares = shown.flatMap(([{ plot }]) => plot.line.map(({ unreliability }) => unreliability));
  const [bottom, top] = [height(Math.min(...shares, 0.1)), height(Math.max(...shares, 0.7))];
  const traces = shown.flatMap(([result, name], i): Trace[] => {
    const colour = LINE_COLOURS[i];
    const { points, estimator, survivors } = result.plot;
    const alone = name === undefined;
    return [
      ...fittedTraces(
        [result, name],
        colour,
        cutOff(mapBand(result.cumulative!.band!, height), bottom, top, timeScale === "log"),
      ),
      {
        mark: "dots",
        ...(alone ? { name: capitalised(estimator) } : { colour }),
        x: points.map(({ time }) => time),
        y: points.map(({ unreliability }) => height(unreliability)),
      },
      ...(alone && survivors.length > 0
        ? [{ mark: "rug" as const, name: "Survivors", x: survivors, y: survivors.map(() => bottom) }]
        : []),
    ];
  });
  if (paper === "weibull") {
    const times = traces.flatMap(({ x }) => x as number[]).filter((time) => time > 0);
    traces.push({
      mark: "reference",
      name: "63.2%",
      colour: MUTED,
      x: [Math.min(...times), Math.max(...times)],
      y: [0, 0],
    });
  }
  const marks: [number, string][] = [];
  for (const share of [paper === "weibull" ? AT_SCALE : 0.5, ...TICKS.toReversed()]) {
    const y = height(share);
    const hasRoom = marks.every(([other]) => Math.abs(y - other) > (top - bottom) / (1.5 * MAX_TICKS));
    if (y >= bottom && y <= top && hasRoom) marks.push([y, brief(100 * share)]);
  }
  const done = isOfRepairs(whole) ? "repaired" : "failed";
  marks.sort(([a], [b]) => a - b);
  const y = { label: `Share ${done} (%)`, ticks: marks, within: [bottom, top] as const };
  return chartOf(title, { label, log: timeScale === "log" }, y, traces);
}

function cumulativeChart(title: string, whole: FitResult, shown: readonly Shown[], label: string): Chart {
  const y = (value: number) => (whole.trend ? value : 1 - value);
  const traces = shown.flatMap(([result, name], i): Trace[] => {
    const colour = LINE_COLOURS[i];
    const { estimator, steps, band: fitted = [], until } = result.cumulative!;
    const band = [{ time: 0, value: 0, low: 0, high: 0 }, ...fitted.filter(({ time }) => time <= until)];
    const levels = [{ time: 0, value: 0 }, ...steps, { time: until, value: steps.at(-1)?.value ?? 0 }];
    return [
      ...fittedTraces([result, name], colour, mapBand(band, y)),
      {
        mark: "steps",
        ...(name === undefined ? { name: `Data (${estimator})` } : { colour }),
        x: levels.map(({ time }) => time),
        y: levels.map(({ value }) => y(value)),
      },
    ];
  });
  const measure = whole.trend
    ? "Failures of one unit"
    : isOfRepairs(whole)
      ? "Share under repair"
      : "Reliability";
  return chartOf(
    title,
    { label, including: [0] },
    { label: measure, including: whole.trend ? [0] : [1] },
    traces,
  );
}

const paperName = ({ paper }: ProbabilityPlot) => `on ${paper === "weibull" ? "Weibull" : paper} paper`;

export function fitSection(data: LifeData, options: FitOptions): Section {
  const result = fit(data, { ...options, band: true });
  const { timeUnit, trend } = result;
  const noun = isOfRepairs(result) ? "Time" : "Age";
  const label = timeUnit ? inUnit(noun, shorten(timeUnit, NAME_LENGTH)) : `${noun}, in the unit of the data`;
  const fitted = partsOf(result).flatMap(([name, part]) =>
    part.distribution ? [[part, name] as const] : [],
  );
  const parts = fitted
    .sort(([a], [b]) => b.counts.failures - a.counts.failures)
    .slice(0, LINE_COLOURS.length);
  const shown: readonly Shown[] = parts.length > 0 ? parts : [[result]];
  const overviews = [
    ...(trend ? [] : [probabilityChart(`Probability plot, ${paperName(result.plot)}`, result, shown, label)]),
    cumulativeChart(trend ? "Mean cumulative function" : "The fit beside the data", result, shown, label),
  ].map((chart) => ({ ...chart, wide: true }));
  const details = parts.map(([part, name]) =>
    trend
      ? cumulativeChart(name, result, [[part]], label)
      : probabilityChart(`${name}, ${paperName(part.plot)}`, { ...result, plot: part.plot }, [[part]], label),
  );
  const view = fitView(result, "");
  const left =
    parts.length < fitted.length ? [`The plots show the ${parts.length} with the most failures.`] : [];
  const first =
    result.groups || result.modes ? ["The fits"] : result.ranking ? ["The families, best first"] : [];
  return sectionOf(
    answerOf(view),
    { ...view, figures: [...overviews, ...details], notes: [...left, ...view.notes] },
    ...first,
    "Estimates",
  );
}
