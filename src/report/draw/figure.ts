// Draws a figure as one SVG element that can stand alone in a file.
import * as Plot from "@observablehq/plot";
import { formatCell } from "../../views/view.js";
import { label, shape } from "../diagram/shapes.js";
import { brief, shorten, textWidth } from "../labels.js";
import { BLUE, FONT, INK, MUTED, ORANGE } from "../palette.js";
import type { Bars, Chart, Drawing, Figure, Picture, Shape, Trace } from "../section.js";
import { drawShape } from "./elements.js";
import { canShow, cutAt, scaleOf } from "./scale.js";

export interface Canvas {
  readonly document: Document;
  /** Of a plot, in pixels. A diagram has its own. */
  readonly width: number;
  /** Shows the values under the pointer. */
  readonly interactive?: boolean;
}

interface Datum {
  readonly x: number;
  readonly y: number;
  readonly upper: number;
}

const FONT_SIZE = 12;
const STYLE = `font: ${FONT_SIZE}px ${FONT}; color: ${MUTED}; font-variant-numeric: tabular-nums`;
const AXIS = { labelAnchor: "center", labelArrow: "none", tickSize: 0, tickPadding: 8 } as const;
const GRID = { stroke: INK, strokeOpacity: 0.09 };
const DASHES = "5 4";
const BAND_OPACITY = 0.2;
const ZONE_OPACITIES = [0.03, 0.08];
const ZONE_LABEL = { frameAnchor: "right", textAnchor: "start", dx: 6, fill: INK } as const;
const LEGEND_ROW = 16;
const DRAWING_MARGIN = 6;
/** A canvas narrower than this is that of a phone. */
const NARROW = 560;

/** A point that the axes cannot show is NaN, which leaves a gap in a line. */
function dataOf({ x, y, upper }: Trace, chart: Chart): Datum[] {
  const height = (value: number | null | undefined) => (canShow(chart.y, value) ? value : Number.NaN);
  return x.flatMap((at, i) =>
    canShow(chart.x, at) ? [{ x: at, y: height(y[i]), upper: height(upper?.[i]) }] : [],
  );
}

const AT = { x: "x", y: "y" };
const stroke = (x: number, style: Shape["attributes"]) =>
  shape("path", { d: `M${x} 9h15`, "stroke-width": 2, ...style });

/** How each kind of trace is plotted, and its key in the legend. */
const MARKS: Record<
  Trace["mark"],
  {
    colour: string;
    plot(data: Datum[], colour: string): Plot.Markish;
    key(x: number, colour: string): Shape;
  }
> = {
  line: {
    colour: BLUE,
    plot: (data, colour) => Plot.line(data, { ...AT, stroke: colour, strokeWidth: 2 }),
    key: (x, colour) => stroke(x, { stroke: colour }),
  },
  points: {
    colour: BLUE,
    plot: (data, colour) => [
      Plot.line(data, { ...AT, stroke: colour, strokeWidth: 2 }),
      Plot.dot(data, { ...AT, r: data.length > 40 ? 0 : 2.5, fill: colour }),
    ],
    key: (x, colour) => stroke(x, { stroke: colour }),
  },
  reference: {
    colour: ORANGE,
    plot: (data, colour) =>
      Plot.line(data, { ...AT, stroke: colour, strokeWidth: 1.5, strokeDasharray: DASHES }),
    key: (x, colour) => stroke(x, { stroke: colour, "stroke-dasharray": DASHES }),
  },
  steps: {
    colour: ORANGE,
    plot: (data, colour) =>
      Plot.line(data, { ...AT, stroke: colour, strokeWidth: 1.25, curve: "step-after" }),
    key: (x, colour) => stroke(x, { stroke: colour, "stroke-width": 1.25 }),
  },
  dots: {
    colour: ORANGE,
    plot: (data, fill) =>
      Plot.dot(data, {
        ...AT,
        fill,
        ...(data.length > 40 ? { r: 2 } : { r: 4, stroke: "#fff", strokeWidth: 1 }),
      }),
    key: (x, fill) => shape("circle", { cx: x + 10, cy: 9, r: 4, fill }),
  },
  rug: {
    colour: MUTED,
    plot: (data, colour) =>
      Plot.vector(data, { ...AT, length: 9, r: 0, anchor: "start", stroke: colour, strokeWidth: 1 }),
    key: (x, colour) => shape("path", { d: `M${x + 12} 4v10`, stroke: colour }),
  },
  band: {
    colour: BLUE,
    plot: (data, fill) => Plot.areaY(data, { x: "x", y1: "y", y2: "upper", fill, fillOpacity: BAND_OPACITY }),
    key: (x) => shape("rect", { x, y: 4, width: 16, height: 10, fill: BLUE, opacity: BAND_OPACITY }),
  },
};

/** Its rows, each of which ends at the right. */
function legendOf(traces: readonly Trace[], right: number): Shape[][] {
  const rows: Shape[][] = [[]];
  let x = right;
  for (const { name, mark, colour = MARKS[mark].colour } of traces.toReversed()) {
    if (!name) continue;
    const width = textWidth(name, 11) + 32;
    if (x < width && x < right) {
      rows.unshift([]);
      x = right;
    }
    x -= width;
    rows[0]!.push(MARKS[mark].key(x, colour), label(name, { x: x + 21, y: 13 }, { "text-anchor": "start" }));
  }
  return rows;
}

function drawChart(chart: Chart, { document, width, interactive }: Canvas): Element {
  const data = chart.traces.map((trace) => dataOf(trace, chart));
  const points = data.flat();
  const heights = points.flatMap(({ y, upper }) => [y, upper]).filter(Number.isFinite);
  const along = points.map((point) => point.x);
  const x = cutAt(scaleOf(chart.x, along, Math.max(4, Math.floor(width / 66))), Math.max(...along));
  const zones = (chart.zones ?? []).filter(
    ({ low, high }) => heights.some((height) => height >= low) && heights.some((height) => height < high),
  );
  const y = scaleOf(chart.y, [...heights, ...zones.flatMap(({ low, high }) => [low, high])], 5);
  const marginLeft = 34 + Math.max(12, ...y.ticks.map((tick) => textWidth(y.tickFormat(tick), FONT_SIZE)));
  const marginRight = Math.max(
    4 + textWidth(x.tickFormat(x.ticks.at(-1)!), FONT_SIZE) / 2,
    ...zones.map(({ name }) => ZONE_LABEL.dx + textWidth(name, FONT_SIZE)),
  );
  const main = data[chart.traces.findIndex(({ mark }) => mark === "line" || mark === "points")] ?? [];
  const title = (point: Datum) => `${x.label}: ${formatCell(point.x)}\n${y.label}: ${formatCell(point.y)}`;
  const legend = legendOf(chart.traces, width);
  const plot = Plot.plot({
    document,
    width,
    height: Math.round(Math.min(360, Math.max(240, 0.55 * width))),
    margin: 44,
    marginTop: 10 + LEGEND_ROW * legend.length,
    marginLeft,
    marginRight,
    x: { ...AXIS, ...x, labelOffset: 38 },
    y: { ...AXIS, ...y },
    marks: [
      zones.map((zone, i) =>
        Plot.rect([zone], { y1: "low", y2: "high", fill: INK, fillOpacity: ZONE_OPACITIES[i % 2] }),
      ),
      zones.map((zone) =>
        Plot.text([zone], { ...ZONE_LABEL, y: Math.sqrt(zone.low * zone.high), text: "name" }),
      ),
      Plot.gridX(x.ticks, GRID),
      Plot.gridY(y.ticks, GRID),
      Plot.frame({ anchor: "bottom", stroke: MUTED }),
      ...chart.traces.map(({ mark, colour = MARKS[mark].colour }, i) => MARKS[mark].plot(data[i]!, colour)),
      interactive && !chart.y.ticks ? Plot.tip(main, Plot.pointerX({ ...AT, title })) : null,
    ],
  });
  for (const [row, keys] of legend.entries())
    plot.append(drawShape(document, shape("g", { transform: `translate(0 ${LEGEND_ROW * row})` }, ...keys)));
  return plot;
}

function drawBars({ label: measure, including = 0, bars }: Bars, { document, width }: Canvas): Element {
  const names = bars.map(([name]) => shorten(name, Math.floor(width / 19)));
  const values = bars.map(([, value]) => value);
  const marginLeft = 14 + Math.max(...names.map((name) => textWidth(name, FONT_SIZE)));
  const x = scaleOf(
    { label: measure, including: [0, including] },
    values,
    Math.max(2, Math.floor((width - marginLeft) / 90)),
  );
  const row = (_: number, i: number) => i;
  return Plot.plot({
    document,
    width,
    height: 52 + 28 * bars.length,
    marginTop: 8,
    marginBottom: 44,
    marginLeft,
    marginRight: 56,
    x: { ...AXIS, ...x, labelOffset: 38 },
    y: { ...AXIS, type: "band", label: null, padding: 0.3, tickFormat: (i: number) => names[i]! },
    marks: [
      Plot.gridX(x.ticks, GRID),
      Plot.barX(values, { x: (value) => value, y: row, fill: BLUE, rx: 2 }),
      Plot.text(values, {
        x: (value) => Math.max(0, value),
        y: row,
        text: (value) => brief(value),
        textAnchor: "start",
        dx: 5,
        fill: INK,
      }),
      Plot.ruleX([0], { stroke: MUTED }),
    ],
  });
}

export function pictureFor(drawing: Drawing, width: number): Picture {
  return (width < NARROW && drawing.narrow) || drawing;
}

function drawDrawing(drawing: Drawing, { document, width: room }: Canvas): Element {
  const { shapes, ...size } = pictureFor(drawing, room);
  const [width, height] = [size.width, size.height].map((length) => Math.ceil(length + 2 * DRAWING_MARGIN));
  const viewBox = `${-DRAWING_MARGIN} ${-DRAWING_MARGIN} ${width} ${height}`;
  return drawShape(document, shape("svg", { width: width!, height: height!, viewBox }, ...shapes));
}

function svgOf(figure: Figure, canvas: Canvas): Element {
  switch (figure.kind) {
    case "chart":
      return drawChart(figure, canvas);
    case "bars":
      return drawBars(figure, canvas);
    case "drawing":
      return drawDrawing(figure, canvas);
  }
}

export function drawFigure(figure: Figure, canvas: Canvas): Element {
  const svg = svgOf(figure, canvas);
  svg.setAttribute("style", STYLE);
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", figure.title);
  return svg;
}
