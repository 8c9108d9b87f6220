// Finds the places in an input where a name stands. The input's schema shows the way, so a new key or kind of block
// needs nothing here.

import { componentName, isMapping, label, text } from "../model/fields.js";
import { schemaOf } from "../model/input-schemas.js";
import { withinStack } from "../model/limits.js";
import { blockSchema } from "../model/schema.js";
import { innerSchema, type Schema, schemaAt } from "../model/schema-walk.js";

export type Mapping = Record<string, unknown>;

export interface Mention {
  readonly holder: Mapping;
  readonly key: string | number;
  /** What the name is known in: the input itself, a network or a chain. Free text, such as a title, has none. */
  readonly scope?: Mapping;
  /** Whether a path comes to the node or state here, or goes from it. It comes to the start, and goes from the goal. */
  readonly direction?: "in" | "out";
}

/** The schema that applies to this value, from within one that is optional or chosen by its input. */
function unwrap(schema: Schema, value: unknown): Schema {
  if (schema === blockSchema && typeof value !== "object") return componentName;
  const inner = innerSchema(schema, value);
  return inner ? unwrap(inner, value) : schema;
}

/** The start and the goal are fields of their network or chain, and the ends of a link are its first two items. */
function directionAt(holder: Mapping, key: string | number, scope: Mapping): Mention["direction"] {
  if (holder === scope.down || key === "to" || key === 0) return "out";
  return key === "from" || key === "initial" || key === 1 ? "in" : undefined;
}

/** The input is not yet checked, so whatever has the wrong shape is passed over. */
export function visitMentions(input: unknown, visitor: (mention: Mention) => void): void {
  const visit = (given: Schema | undefined, holder: Mapping, key: string | number, owner: Mapping): void => {
    const value = holder[key];
    if (!given || value === undefined) return;
    const schema = unwrap(given, value);
    if (Array.isArray(value)) {
      for (const i of value.keys()) visit(schemaAt(schema, i), value as object as Mapping, i, owner);
    } else if (isMapping(value)) {
      for (const name of Object.keys(value)) visit(schemaAt(schema, name), value, name, value);
    } else if (typeof value === "string" || typeof value === "number") {
      if (schema === componentName) visitor({ holder, key, scope: input as Mapping });
      if (schema === label)
        visitor({ holder, key, scope: owner, direction: directionAt(holder, key, owner) });
      if (schema === text && key === "name") visitor({ holder, key });
    }
  };
  withinStack(() => visit(schemaOf(input), { input }, "input", {}));
}
