// A choice between the ways to say one thing, such as a life: by a quoted figure, or by one family or another.
import * as v from "valibot";
import type { FieldPath } from "../../errors.js";
import { isMapping } from "../../model/fields.js";
import { asTimeOrRate, type FigureConfig } from "../../model/figures.js";
import { roundToDigits } from "../../numerics/rounding.js";
import { valueAt } from "../edit/data.js";
import type { Edit } from "../edit/types.js";
import { type Format, familyOf, keysOf, type Shape } from "./format.js";

export interface Way {
  readonly label: string;
  readonly path: FieldPath;
  readonly shape: Shape;
}

export const set = (...fields: (readonly [FieldPath, unknown])[]): Edit => ({ type: "set", fields });

/** The ways to fill one place. It has none if it is for the text alone or, holding blocks, for the diagram. */
export function waysAt(format: Format, path: FieldPath, schema: Shape): Way[] {
  const shapes = format.shapesOf(schema);
  const items = shapes.flatMap(({ items = [] }) => items).flatMap((item) => format.shapesOf(item));
  if (schema.textOnly || [...shapes, ...items].some(({ properties }) => properties?.series)) return [];
  const plain = shapes.filter(({ type }) => type !== "object").slice(0, 1);
  const all = [...plain, ...shapes.filter(({ type, properties }) => type === "object" && !properties?.data)];
  const labelOf = ({ type, properties, title }: Shape) =>
    all.length === 1 ? title! : (properties?.type?.title ?? (type === "object" ? "By name" : "One figure"));
  return all.map((shape) => ({ label: labelOf(shape), path, shape }));
}

export function isTaken({ path, shape }: Way, model: unknown): boolean {
  const value = valueAt(model, path);
  if (!isMapping(value)) return value !== undefined && shape.type !== "object";
  return Boolean(shape.additionalProperties) || familyOf(shape) === String(value.type).toLowerCase();
}

/** A figure or a parameter as a plain number, or else NaN. */
function numberOf(figure: unknown, model: unknown): number {
  const config: FigureConfig = { timeUnit: valueAt(model, ["timeUnit"]) };
  const written = valueAt(model, ["parameters", `${figure}`]) ?? figure;
  const { success, output } = v.safeParse(v.config(asTimeOrRate(v.number()), config), written);
  return success ? output : NaN;
}

/** From a constant rate to its mean time, or back. */
function inverseOf(figure: unknown, model: unknown): number | undefined {
  const inverse = 1 / numberOf(figure, model);
  return Number.isFinite(inverse) ? roundToDigits(inverse, 6) : undefined;
}

/** The typical time of what is written in this way. */
function centreOf({ path, shape }: Omit<Way, "label">, model: unknown): unknown {
  const value = valueAt(model, path);
  if (shape.dimension === "rate") return inverseOf(value, model);
  if (shape.centre) return value;
  return keysOf(shape)
    .map(([key, shape]) => centreOf({ path: [...path, key], shape }, model))
    .find(Boolean);
}

/** What to write in this way, in place of what was written in another. */
function startOf(format: Format, model: unknown, { shape }: Way, old: Way | undefined): unknown {
  // A reliability and an unreliability.
  const chance =
    shape.maximum === 1 && old?.shape.maximum === 1 ? numberOf(valueAt(model, old.path), model) : NaN;
  if (chance >= 0) return Number((1 - chance).toFixed(15));
  const centre = old && centreOf(old, model);
  return (shape.dimension === "rate" && inverseOf(centre, model)) || format.starter(shape, centre);
}

/** Takes one of the ways, or none. The typical time stays, and so do the records of a fitted life. */
export function take(format: Format, model: unknown, ways: readonly Way[], way: Way | undefined): Edit {
  const others = new Set(ways.map(({ path }) => path).filter((path) => path !== way?.path));
  const removals = [...others].flatMap((path) =>
    valueAt(model, path) === undefined ? [] : [[path, undefined] as const],
  );
  if (!way) return set(...removals);
  const { path, shape } = way;
  if (valueAt(model, [...path, "data"]) !== undefined) return set([[...path, "type"], familyOf(shape)]);
  const taken = ways.find((way) => isTaken(way, model));
  return set([path, startOf(format, model, way, taken)], ...removals);
}
