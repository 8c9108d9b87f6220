// An input with parameters and fitted lives, and the plain input that it is for any values of those. No engine sees
// anything but plain inputs.

import { getOrMake } from "../collections/maps.js";
import type { Distribution } from "../distributions/types.js";
import { type FieldPath, InputError, restated } from "../errors.js";
import { isMapping } from "../model/fields.js";
import { checkSize, withinStack } from "../model/limits.js";
import { isName } from "../model/numerals.js";
import type { Schema } from "../model/schema-walk.js";
import { listSome, quote } from "../model/suggest.js";
import type { Settings } from "../model/types.js";
import { checkDimension, Definitions, noSuchParameter, noteCutOff, type Parameter } from "./definitions.js";
import { checkOneUnit, Fits, type FittedLife, fitLife, notesOnFit } from "./fitted-life.js";
import { fillerOf, type Slot } from "./places.js";

/** What is left out keeps its own value. */
export interface Values {
  /** In the order of `Template.parameters`. */
  readonly parameters?: ArrayLike<number>;
  /** In the order of `Template.lives`. */
  readonly lives?: readonly Distribution[];
}

export interface Template<Input> {
  /** Those that stand in the model, in the order of their first places. */
  readonly parameters: readonly Parameter[];
  readonly lives: readonly FittedLife[];
  readonly definitions: Definitions;
  /** The input without parameters and data, not yet checked. Its `notes` have those on them too. */
  fill(values?: Values): Input;
  /** A refusal of what `fill` gave, with the name of the parameter that stands in its place. */
  explain(error: unknown): unknown;
}

/** The input with other definitions of some of its parameters. */
export function withSettings<Input>(input: Input, set: Settings | undefined, option = "set"): Input {
  if (!set || Object.keys(set).length === 0 || !isMapping(input)) return input;
  const before = new Definitions(input);
  const changed = { ...input, parameters: { ...before.written, ...set } };
  for (const name of Object.keys(set)) {
    if (!before.names.includes(name)) throw new InputError(noSuchParameter(name, before.names), { option });
  }
  const after = new Definitions(changed);
  for (const name of Object.keys(set)) {
    try {
      after.get(name);
    } catch (error) {
      if (!(error instanceof InputError) || error.place.path?.[1] !== name) throw error;
      throw error.at({ option, path: error.place.path.slice(1) });
    }
  }
  return changed;
}

/** `schema` is that of the input's kind. Lives that are in `fits` are not fitted again. */
export function templateOf<Input>(schema: Schema, input: Input, fits = new Fits()): Template<Input> {
  checkSize(input);
  const written: Record<string, unknown> = isMapping(input) ? input : {};
  const { parameters: _, ...body } = written;
  const definitions = new Definitions(written);
  const parameters = new Map<Parameter, number>();
  const lives = new Map<string, FittedLife & { index: number }>();

  const text = (name: string, slot: Slot) => {
    if (!isName(name)) return undefined;
    const parameter = definitions.lookUp(name, slot.path);
    checkDimension(parameter, slot.path, slot.dimension);
    parameter.slots.push(slot);
    const index = getOrMake(parameters, parameter, () => parameters.size);
    return (values: Values) => values.parameters?.[index] ?? parameter.value;
  };
  const data = (given: Record<string, unknown>, path: FieldPath) => {
    const life = { ...given };
    if (typeof life.shape === "string" && isName(life.shape)) {
      const shape = definitions.lookUpCertain(life.shape, [...path, "shape"]);
      checkDimension(shape, [...path, "shape"]);
      life.shape = shape.value;
    }
    const key = fits.keyOf(life);
    const { paths, index, distribution } = getOrMake(lives, key, () => ({
      ...getOrMake(fits.lives, key, () => fitLife(life, path, body.timeUnit)),
      paths: [],
      index: lives.size,
    }));
    paths.push(path);
    return (values: Values) => values.lives?.[index] ?? distribution;
  };
  const filler = withinStack(() => {
    for (const name of definitions.names) definitions.get(name);
    return fillerOf(schema, body, [], { text, data });
  });

  if (body.timeUnit === undefined) checkOneUnit([...lives.values()]);

  const unused = definitions.names.filter((name) => !definitions.used.has(name));
  const notes = [...lives.values()].flatMap((life) => notesOnFit(life, body.timeUnit));
  notes.push(...[...parameters.keys()].flatMap(noteCutOff));
  if (unused.length > 0) notes.push(`Parameters that the model does not use: ${listSome(unused, 5)}.`);
  const { notes: own = [] } = body;
  const remarks = notes.length > 0 && Array.isArray(own) && [...own, ...notes];
  return {
    parameters: [...parameters.keys()],
    lives: [...lives.values()],
    definitions,
    fill: (values = {}) =>
      isMapping(input)
        ? ({ ...(filler?.(values) ?? body), ...(remarks && { notes: remarks }) } as Input)
        : input,
    explain(error) {
      if (!(error instanceof InputError) || error.place.option) return error;
      const place = String(error.place.path);
      const culprit = [...parameters.keys()].find(({ slots }) =>
        slots.some(({ path }) => `${path}` === place),
      );
      return culprit ? restated(error, `${error.reason} (the parameter ${quote(culprit.name)})`) : error;
    },
  };
}

/** What `read` makes of the plain input. It must check that input before it does any work. */
export function readPlain<Input, Result>(
  schema: Schema,
  input: Input,
  set: Settings | undefined,
  read: (plain: Input) => Result,
): Result {
  const changed = withSettings(input, set);
  if (!isMapping(changed) || changed.parameters === undefined) {
    // A search for data would slow every model, and the check of a plain one comes upon them anyway.
    try {
      return read(changed);
    } catch (error) {
      if (!(error instanceof InputError) || !error.place.path?.includes("data")) throw error;
    }
  }
  const template = templateOf(schema, changed);
  try {
    return read(template.fill());
  } catch (error) {
    throw template.explain(error);
  }
}
