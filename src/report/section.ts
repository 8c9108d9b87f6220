// What the report and the playground show, as plain data: a worker can compute it and a page can draw it.
// All strings are plain text.
import type { View } from "../views/view.js";

type Series = readonly (number | null)[];

export interface Axis {
  readonly label: string;
  readonly log?: boolean;
  /** Values that a linear axis must show, whatever the data. */
  readonly including?: readonly number[];
  /** Marks of its own, as on probability paper. The scale is then fixed. */
  readonly ticks?: readonly (readonly [position: number, label: string])[];
  /** The range of such a scale, if it is not that of the data. */
  readonly within?: readonly [number, number];
}

export interface Trace {
  /**
   * `points` are joined by a line, and `steps` hold each value until the next. A `reference` is a dashed line to compare
   * with. A `band` lies between `y` and `upper`. A `rug` is short strokes that stand on `y`.
   */
  readonly mark: "line" | "points" | "reference" | "dots" | "band" | "steps" | "rug";
  /** For the legend. */
  readonly name?: string;
  readonly x: Series;
  readonly y: Series;
  readonly upper?: Series;
  /** Where it is one of several that are compared. */
  readonly colour?: string | undefined;
}

/** A named range of heights, which is shaded across a chart. */
export interface Zone {
  readonly name: string;
  readonly low: number;
  readonly high: number;
}

export interface Chart {
  readonly kind: "chart";
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly traces: readonly Trace[];
  /** Those that the data reach into are shown whole. */
  readonly zones?: readonly Zone[];
  /** Never one of a pair. */
  readonly wide?: boolean;
}

export interface Bars {
  readonly kind: "bars";
  readonly title: string;
  readonly label: string;
  /** A value that the axis must reach. */
  readonly including?: number;
  readonly bars: readonly (readonly [name: string, value: number])[];
}

/** An SVG element. */
export interface Shape {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | number>>;
  readonly children: readonly (Shape | string)[];
}

export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly shapes: readonly Shape[];
}

export interface Drawing extends Picture {
  readonly kind: "drawing";
  readonly title: string;
  readonly caption: string;
  /** The same, laid out for a phone. */
  readonly narrow?: Picture;
  /** The same, cut up for printing, if it is too tall for one sheet of paper. */
  readonly sheets?: readonly Picture[];
}

export type Figure = Chart | Bars | Drawing;

/** One that is only a diagram has no title. */
export interface Section extends View {
  readonly figures: readonly Figure[];
}

const MAX_BARS = 12;

export function chartOf(title: string, x: Axis, y: Axis, traces: readonly Trace[]): Chart {
  return { kind: "chart", title, x, y, traces };
}

/** A figure of the first few values that are known, or no figure if none is. */
export function barsOf(
  title: string,
  label: string,
  values: readonly (readonly [name: string, value: number | null])[],
  including?: number,
): Bars[] {
  const known = values.filter((bar): bar is [string, number] => bar[1] !== null);
  const bars = known.slice(0, MAX_BARS);
  const cut = bars.length < known.length ? `: ${bars.length} of ${known.length}` : "";
  return bars.length > 0 ? [{ kind: "bars", title: title + cut, label, including, bars }] : [];
}

/** `tableTitles` go to the tables that have none, in order. */
export function sectionOf(title: string, parts: Partial<Section>, ...tableTitles: string[]): Section {
  const tables = (parts.tables ?? []).map((table) => ({
    ...table,
    title: table.title ?? tableTitles.shift(),
  }));
  return { facts: [], method: "", notes: [], figures: [], ...parts, tables, title };
}

export const leftOut = (title: string, reason: string) =>
  sectionOf(title, { notes: [`This section is left out: ${reason}.`] });
