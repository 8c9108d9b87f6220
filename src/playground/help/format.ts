// The format of a model, as its JSON Schema tells it: what may stand at each place of a text that need not be valid.
import { type SchemaOptions, stringify, type ToStringOptions } from "yaml";
import type { FieldPath } from "../../errors.js";
import { isMapping } from "../../model/fields.js";
import type { Dimension } from "../../model/figures.js";
import { type Mapping, valueAt } from "../edit/data.js";

/** A part of the JSON Schema. model/descriptions.yaml explains the words from `title` on. */
export interface Shape {
  readonly $defs?: Readonly<Record<string, Shape>>;
  readonly $ref?: string;
  readonly anyOf?: readonly Shape[];
  readonly not?: object;
  readonly type?: string;
  readonly const?: unknown;
  readonly enum?: readonly string[];
  readonly pattern?: string;
  readonly minimum?: number;
  readonly exclusiveMinimum?: number;
  readonly maximum?: number;
  readonly properties?: Readonly<Record<string, Shape>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: Shape | false;
  readonly items?: Shape | readonly Shape[];
  readonly dimension?: Dimension;
  readonly title?: string;
  readonly description?: string;
  readonly default?: unknown;
  readonly examples?: readonly unknown[];
  readonly common?: boolean;
  readonly choice?: string;
  readonly synonym?: string;
  readonly optional?: boolean;
  readonly usual?: boolean;
  readonly centre?: boolean;
  readonly typical?: number;
  readonly names?: readonly string[];
  readonly textOnly?: boolean;
}

export const keysOf = ({ properties = {} }: Shape) =>
  Object.entries(properties).filter(([, { not }]) => !not);

/** The `type` of the distribution that has this shape. A life that is fitted to records has none of its own. */
export const familyOf = (shape: Shape) => shape.properties?.type?.anyOf?.[0]?.const as string | undefined;

export const isNumber = ({ type }: Shape) => type === "number" || type === "integer";

/** The words that it is known to take. */
export function wordsOf(shape: Shape): readonly unknown[] {
  if (shape.type === "boolean") return [true, false];
  if (shape.const !== undefined) return [shape.const];
  return shape.enum ?? (shape.type === "string" && !shape.pattern ? (shape.examples ?? []) : []);
}

export const inFlowStyle = (value: unknown, options?: SchemaOptions & ToStringOptions) =>
  stringify(value, { collectionStyle: "flow", lineWidth: 0, ...options }).trim();

/** Whether a number is meant. Where any text will do, a number is only a name. */
export const takesFigure = (shapes: readonly Shape[]) =>
  shapes.some(isNumber) && !shapes.some(({ type, pattern }) => type === "string" && !pattern);

/** The names that the model defines for a place of these shapes, each with the key that they are under. */
export function namesFor(shapes: readonly Shape[], model: unknown): [name: string, under: string][] {
  const keys = takesFigure(shapes) ? ["parameters"] : (shapes[0]?.names ?? []);
  return keys.flatMap((key) => {
    const named = valueAt(model, [key]);
    return Object.keys(isMapping(named) ? named : {}).map((name): [string, string] => [name, key]);
  });
}

/** How badly a mapping goes with a shape: another `type` is worse than any number of unknown keys. */
function misfit(shape: Shape, value: Mapping): number {
  const { properties } = shape;
  if (!properties) return 0;
  const types = properties.type?.anyOf?.[1]?.pattern;
  const unknown = Object.keys(value).filter((key) => !Object.hasOwn(properties, key) || properties[key]!.not);
  return unknown.length + (types && !new RegExp(types).test(String(value.type)) ? 1000 : 0);
}

/** Those of the shapes that are mappings, and suit this value best. */
export function mappingsFor(shapes: readonly Shape[], value: unknown): Shape[] {
  const mappings = shapes.filter(({ type }) => type === "object");
  const misfits = mappings.map((shape) => misfit(shape, isMapping(value) ? value : {}));
  return mappings.filter((_, i) => misfits[i] === Math.min(...misfits));
}

export class Format {
  constructor(private readonly root: Shape) {}

  /** The plain shapes that it allows, each with what was said of it on the way. */
  shapesOf({ $ref, anyOf, ...said }: Shape): Shape[] {
    const inner = $ref ? [this.root.$defs![$ref.slice("#/$defs/".length)]!] : anyOf;
    return inner?.flatMap((shape) => this.shapesOf({ ...shape, ...said })) ?? [said];
  }

  shapesAt(model: unknown, path: FieldPath): Shape[] {
    return path.reduce((shapes: Shape[], key, depth) => {
      const inner =
        typeof key === "number"
          ? shapes.map(
              ({ items, names }) =>
                items && { ...(names && { names }), ...(Array.isArray(items) ? items[key] : items) },
            )
          : mappingsFor(shapes, valueAt(model, path.slice(0, depth))).map(
              (shape) => shape.additionalProperties || (valueAt(shape.properties, [key]) as Shape),
            );
      return inner.flatMap((shape) => (shape ? this.shapesOf(shape) : []));
    }, this.shapesOf(this.root));
  }

  /** A value of this shape to start from. `centre` is the typical time of what it replaces. */
  starter(shape: Shape, centre: unknown = shape.typical): unknown {
    if (shape.centre && centre !== undefined) return centre;
    if (shape.type === "object") {
      const keys = keysOf(shape).filter(([key, { choice }]) =>
        choice ? key === usualKey(shape, choice) : shape.required?.includes(key),
      );
      return Object.fromEntries(
        keys.map(([key, inner]) => [key, this.starter(this.shapesOf(inner)[0]!, centre)]),
      );
    }
    return shape.const ?? shape.examples?.[0] ?? (shape.type === "array" ? [] : 1);
  }
}

function usualKey(shape: Shape, choice: string): string | undefined {
  const keys = keysOf(shape).filter(([, inner]) => inner.choice === choice);
  return (keys.find(([, { centre, usual }]) => centre || usual) ?? keys[0])?.[0];
}
