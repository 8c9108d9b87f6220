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
