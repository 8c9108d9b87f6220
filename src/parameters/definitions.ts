// What stands under `parameters`: a figure, a distribution or another's name, each read into a number in `timeUnit`.

import * as v from "valibot";
import { createLifetime } from "../distributions/create.js";
import { type FieldPath, InputError } from "../errors.js";
import { uncertainSchema } from "../model/distribution-schema.js";
import { finite, isMapping, named } from "../model/fields.js";
import { asTimeOrRate, type Dimension, dimensionOf } from "../model/figures.js";
import { hasUnit, isName } from "../model/numerals.js";
import { quote, suggest } from "../model/suggest.js";
import type { Uncertain } from "../model/types.js";
import { validate } from "../model/validate.js";
import { roundToDigits } from "../numerics/rounding.js";
import { fillerOf, type Slot } from "./places.js";

export interface Parameter {
  readonly name: string;
  /** In `timeUnit`. For an uncertain one, its mean. */
  readonly value: number;
  /** Absent unless it is written with a unit. */
  readonly dimension: Dimension | undefined;
  readonly uncertain?: Uncertain;
  /** Where the model names it. */
  readonly slots: Slot[];
}

const figure = /* @__PURE__ */ asTimeOrRate(finite);

export function meanOf(spec: Uncertain): number {
  return spec.type === "beta" ? spec.alpha / (spec.alpha + spec.beta) : createLifetime(spec).mean();
}

/** Refuses a time where a rate belongs, and the like. A number without a unit fits anywhere. */
export function checkDimension({ name, dimension }: Parameter, path: FieldPath, wanted?: Dimension): void {
  if (!dimension || dimension === wanted) return;
  const reason = `must be a ${wanted ?? "number without a unit"}, but the parameter ${quote(name)} is a ${dimension}`;
  throw new InputError(reason, { path });
}

export class Definitions {
  /** In the order of writing. */
  readonly names: string[];
  /** The names that have been looked up. */
  readonly used = new Set<string>();
  readonly written: Record<string, unknown>;
  /** Undefined while it is being read. */
  private readonly known = new Map<string, Parameter | undefined>();

  constructor(private readonly input: Record<string, unknown>) {
    this.written = validate(named(v.unknown()), input.parameters ?? {}, ["parameters"]);
    this.names = Object.keys(this.written);
    const odd = this.names.find((name) => !isName(name));
    if (odd !== undefined) {
      throw new InputError("the name of a parameter must begin with a letter", { path: ["parameters", odd] });
    }
  }

  /** The parameter that is named at `path`. One that is only another's name is that other. */
  lookUp(name: string, path: FieldPath): Parameter {
    if (!Object.hasOwn(this.written, name)) throw new InputError(noSuchParameter(name, this.names), { path });
    this.used.add(name);
    return this.get(name);
  }

  /** As `lookUp`, for a place that takes no uncertain one. */
  lookUpCertain(name: string, path: FieldPath): Parameter {
    const parameter = this.lookUp(name, path);
    if (!parameter.uncertain) return parameter;
    throw new InputError(`must be known exactly, but the parameter ${quote(name)} is uncertain`, { path });
  }

  get(name: string): Parameter {
    const path = ["parameters", name];
    if (!this.known.has(name)) {
      this.known.set(name, undefined);
      this.known.set(name, this.read(name, this.written[name], path));
    }
    const parameter = this.known.get(name);
    if (!parameter) throw new InputError("is defined by itself; give it a value", { path });
    return parameter;
  }

  private read(name: string, written: unknown, path: FieldPath): Parameter {
    if (typeof written === "string" && isName(written)) return this.lookUp(written, path);
    if (isMapping(written)) return this.readUncertain(name, written, path);
    return { name, ...this.readFigure(written, path), slots: [] };
  }

  private readFigure(written: unknown, path: FieldPath) {
    const value = validate(hasUnit(written) ? figure : finite, written, path, this.input);
    return { value, dimension: dimensionOf(written) };
  }

  /** Where a life's distribution has times, that of a parameter has whatever the parameter is. */
  private readUncertain(name: string, written: Record<string, unknown>, path: FieldPath): Parameter {
    let dimension: Dimension | undefined;
    const text = (text: string, slot: Slot) => {
      if (!isName(text) && slot.dimension === undefined) return undefined;
      const part = isName(text) ? this.lookUpCertain(text, slot.path) : this.readFigure(text, slot.path);
      if (!slot.dimension) checkDimension(part as Parameter, slot.path);
      const implied = part.dimension && (part.dimension === slot.dimension ? "time" : "rate");
      if (implied && dimension && implied !== dimension)
        throw new InputError("mixes times and rates", { path });
      dimension ??= implied;
      return () => part.value;
    };
    const plain = fillerOf(uncertainSchema, written, path, { text })?.(undefined) ?? written;
    const uncertain = validate(uncertainSchema, plain, path, this.input);
    if (uncertain.type === "normal" && uncertain.mean < 0) {
      const reason =
        "is below 0, where an uncertain parameter is cut off; for an uncertain `mu`, give the life a `median`";
      throw new InputError(reason, { path: [...path, "mean"] });
    }
    // A mean that is given keeps all its digits.
    const given = uncertain.type === "normal" ? undefined : (plain as { mean?: number }).mean;
    const value = given ?? meanOf(uncertain);
    if (!Number.isFinite(value)) throw new InputError("has no finite mean, so it has no value", { path });
    return { name, value, dimension, ...(uncertain.type !== "fixed" && { uncertain }), slots: [] };
  }
}

export function noSuchParameter(name: string, names: readonly string[]): string {
  if (/[*/+^()]/.test(name)) return `no parameter is named ${quote(name)}, and a model has no formulas`;
  const advice =
    names.length > 0
      ? suggest(name, names)
      : "; the model has no `parameters`: name the figure there, and write that name in its place";
  return `no parameter is named ${quote(name)}${advice}`;
}

/** A normal distribution is cut off at 0, which may move its mean from the one that is written. */
export function noteCutOff({ name, value, uncertain }: Parameter): string[] {
  if (uncertain?.type !== "normal" || Math.abs(value / uncertain.mean - 1) < 1e-3) return [];
  return [`The normal distribution of ${name} is cut off at 0, so its mean is ${roundToDigits(value, 5)}.`];
}
