// The extent and the marks of an axis. They are chosen before plotting, as the margin must fit the labels:
// an availability may need eight nines.
import { range } from "../../collections/range.js";
import { roundStep, roundToDigits } from "../../numerics/rounding.js";
import { printable } from "../../views/text.js";
import { brief } from "../labels.js";
import type { Axis } from "../section.js";

export interface Scale {
  readonly type: "log" | "linear";
  readonly label: string;
  readonly domain: [number, number];
  readonly ticks: number[];
  tickFormat(tick: number): string;
}

/** Values closer than this, for their size, differ by rounding alone. */
const FLAT = 1e-11;

export function canShow({ log }: Axis, value: number | null | undefined): value is number {
  return typeof value === "number" && Math.abs(value) < 1e300 && (!log || value > 1e-300);
}

function linearTicks(low: number, high: number, count: number): number[] {
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (size < 1e-300) return [0, 0.5, 1];
  if (high - low <= FLAT * size) return linearTicks(Math.min(0, low), Math.max(0, high), count);
  const step = roundStep(high - low, count, 0.999);
  return range(Math.floor(low / step + 1e-6), Math.ceil(high / step - 1e-6) + 1).map((i) => i * step);
}

function logTicks(low: number, high: number, count: number): number[] {
  const [first, last] = [Math.floor(Math.log10(low) + 1e-9), Math.ceil(Math.log10(high) - 1e-9)];
  if (high / low > 100) {
    const step = Math.ceil((last - first) / (count + 1));
    return range(Math.floor(first / step), Math.ceil(last / step) + 1).map((i) =>
      Number(`1e${Math.max(-307, i * step)}`),
    );
  }
  if (high < 4 * low && high - low > FLAT * high) {
    const even = linearTicks(low, high, count);
    if (even[0]! > 0) return even;
  }
  const marks = range(first - 1, last + 2).flatMap((power) =>
    [1, 2, 5].map((digit) => Number(`${digit}e${power}`)),
  );
  const from = marks.findLastIndex((mark) => mark <= low);
  const to = marks.findIndex((mark) => mark >= high);
  return marks.slice(from, Math.max(from + 1, to) + 1);
}

/** `values` are those that the axis can show, and `count` about how many steps there is room for. */
export function scaleOf(axis: Axis, values: readonly number[], count: number): Scale {
  const shown = [...values, ...(axis.log ? [] : (axis.including ?? []))];
  const [low, high] = shown.length > 0 ? [Math.min(...shown), Math.max(...shown)] : [1, 1];
  const common = { type: axis.log ? "log" : "linear", label: printable(axis.label) } as const;
  if (axis.ticks) {
    const labels = new Map(axis.ticks);
    return {
      ...common,
      domain: [...(axis.within ?? [low, high])],
      ticks: [...labels.keys()],
      tickFormat: (tick) => labels.get(tick)!,
    };
  }
  const ticks = (axis.log ? logTicks : linearTicks)(low, high, count);
  // One notation for the whole axis.
  const needsExponent = ticks.some((tick) => brief(tick, 14).includes("e"));
  const tickFormat = (tick: number) =>
    needsExponent && tick !== 0 && tick !== 1
      ? roundToDigits(tick, 14).toExponential().replace("+", "")
      : brief(tick, 14);
  return { ...common, domain: [ticks[0]!, ticks.at(-1)!], ticks, tickFormat };
}

/** The same scale, ending where the values do. */
export function cutAt(scale: Scale, high: number): Scale {
  const [low] = scale.domain;
  if (scale.type === "log" || !(high > low)) return scale;
  return { ...scale, domain: [low, high], ticks: scale.ticks.filter((tick) => tick <= high * (1 + FLAT)) };
}
