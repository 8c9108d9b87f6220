// The sliders of a model's parameters, and the values at which each one stops.
import { getOrMake } from "../../collections/maps.js";
import type { FieldPath } from "../../errors.js";
import { isMapping } from "../../model/fields.js";
import { NUMERAL, splitUnit } from "../../model/numerals.js";
import { roundToDigits } from "../../numerics/rounding.js";
import { valueAt } from "../edit/data.js";
import { type Format, isNumber, type Shape, takesFigure } from "./format.js";

export interface Scale {
  readonly path: FieldPath;
  readonly label: string;
  readonly amount: number;
  /** As it is written, or empty. */
  readonly unit: string;
  /** In order, with `amount` among them. */
  readonly stops: readonly number[];
  /** The same for as long as the same numbers are allowed. */
  readonly bounds: string;
}

const MAX_PARAMETERS = 50;
const DECADE = [1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9];

/** Round numbers from a tenth of the amount to ten times it. */
function around(amount: number): number[] {
  const size = Math.abs(amount);
  const power = Math.floor(Math.log10(size));
  const round = [-1, 0, 1].flatMap((shift) => DECADE.map((digits) => Number(`${digits}e${power + shift}`)));
  return round
    .filter((stop) => stop > size / 10.01 && stop < size * 10.01)
    .map((stop) => stop * Math.sign(amount));
}

const steps = (count: number, divisor: number) => Array.from({ length: count + 1 }, (_, i) => i / divisor);

/** `shapes` are those of the numbers that it stands for. */
function stopsFor(amount: number, shapes: readonly Shape[]): number[] {
  const isShare = shapes.some(({ maximum = Infinity }) => maximum <= 1);
  const isWhole = shapes.some(({ type }) => type === "integer");
  let stops = around(amount);
  if (isWhole) stops = amount <= 30 ? steps(Math.max(10, 3 * amount), 1) : stops.map(Math.round);
  else if (isShare && amount > 0.95 && amount < 1)
    stops = around(1 - amount).map((stop) => roundToDigits(1 - stop, 15));
  else if (isShare && !(amount > 0 && amount < 0.05)) stops = steps(100, 100);
  else if (amount === 0) stops = steps(100, 1);
  const fits = (stop: number) =>
    shapes.every(
      ({ minimum = -Infinity, exclusiveMinimum = -Infinity, maximum = Infinity }) =>
        stop >= minimum && stop > exclusiveMinimum && stop <= maximum,
    );
  return [...new Set([amount, ...stops.filter(fits)])].sort((a, b) => a - b);
}

/** An uncertain parameter has one for each figure of its distribution. */
export function scalesOf(format: Format, model: unknown): Scale[] {
  const parameters = valueAt(model, ["parameters"]);
  if (!isMapping(parameters)) return [];
  const uses = new Map<string, FieldPath[]>();
  const find = (value: unknown, path: FieldPath) => {
    if (typeof value === "string" && Object.hasOwn(parameters, value))
      getOrMake(uses, value, () => []).push(path);
    if (typeof value !== "object" || value === null) return;
    for (const [key, inner] of Array.isArray(value) ? value.entries() : Object.entries(value))
      find(inner, [...path, key]);
  };
  find(model, []);

  const numbersAt = (path: FieldPath, seen: readonly unknown[] = []): Shape[] => {
    const shapes = format.shapesAt(model, path);
    const own = takesFigure(shapes) ? shapes.filter(isNumber).slice(0, 1) : [];
    const [top, name] = path;
    const standsForIt = top === "parameters" && (path.length === 2 || own[0]?.centre) && !seen.includes(name);
    const places = (standsForIt && uses.get(String(name))) || [];
    return [...own, ...places.flatMap((place) => numbersAt(place, [...seen, name]))];
  };
  const scale = (path: FieldPath): Scale[] => {
    const value = valueAt(model, path);
    if (isMapping(value) && path.length === 2)
      return Object.keys(value).flatMap((key) => scale([...path, key]));
    const [digits, unit] = splitUnit(typeof value === "object" ? "" : String(value));
    const amount = Number(digits);
    if (!NUMERAL.test(digits) || !Number.isFinite(amount)) return [];
    const shapes = numbersAt(path);
    const bounds = JSON.stringify(shapes, ["type", "minimum", "maximum"]);
    return [{ path, label: path.slice(1).join(" "), amount, unit, stops: stopsFor(amount, shapes), bounds }];
  };
  return Object.keys(parameters)
    .slice(0, MAX_PARAMETERS)
    .flatMap((name) => scale(["parameters", name]));
}
