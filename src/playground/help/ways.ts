// A choice between the ways to say one thing, such as a life: by a quoted figure, or by one family or another.
import type { FieldPath } from "../../errors.js";
import { isMapping } from "../../model/fields.js";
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

/** The typical time of what is written in this way. */
function centreOf({ path, shape }: Way, model: unknown): unknown {
  const paths = keysOf(shape).flatMap(([key, { centre }]) => (centre ? [[...path, key]] : []));
  return (shape.centre ? [path] : paths).map((path) => valueAt(model, path)).find(Boolean);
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
  return set([path, format.starter(shape, taken && centreOf(taken, model))], ...removals);
}
