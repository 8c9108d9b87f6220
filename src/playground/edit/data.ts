// Plain data, reached by paths.
import type { FieldPath } from "../../errors.js";

export type Mapping = Record<string, unknown>;

export function valueAt(root: unknown, path: FieldPath): unknown {
  let value = root;
  for (const key of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Mapping)[key];
  }
  return value;
}

export const isCollection = (value: unknown): value is Mapping => typeof value === "object" && value !== null;

/** A deep copy. Its mappings have no prototype, so that any name can be a key. */
export function copyOf<Value>(value: Value): Value {
  if (!isCollection(value)) return value;
  if (Array.isArray(value)) return value.map(copyOf) as Value;
  const copy = Object.create(null);
  for (const key of Object.keys(value)) if (value[key] !== undefined) copy[key] = copyOf(value[key]);
  return copy;
}

export function areEqual(a: unknown, b: unknown): boolean {
  if (!isCollection(a) || !isCollection(b)) return Object.is(a, b) || a === b;
  const keys = Object.keys(a);
  const isAlike = Array.isArray(a) === Array.isArray(b) && keys.length === Object.keys(b).length;
  return isAlike && keys.every((key) => areEqual(a[key], b[key]));
}

/** Adds a key before the one that is now at `index`. */
export function insertKey(mapping: Mapping, index: number, key: string, value: unknown): void {
  const later = Object.entries(mapping).slice(index);
  for (const [other] of later) delete mapping[other];
  for (const [other, its] of [[key, value] as const, ...later]) mapping[other] = its;
}

/** Makes the mappings on the way. A value that is undefined removes its key, or its item of a list. */
export function setAt(holder: Mapping, [key, ...rest]: FieldPath, value: unknown): void {
  if (rest.length > 0) {
    if (!isCollection(holder[key!])) {
      if (value === undefined) return;
      holder[key!] = copyOf(typeof rest[0] === "number" ? [] : {});
    }
    setAt(holder[key!] as Mapping, rest, value);
  } else if (value !== undefined) holder[key!] = copyOf(value);
  else if (Array.isArray(holder)) holder.splice(Number(key), 1);
  else delete holder[key!];
}
