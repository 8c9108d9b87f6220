// From the text of a form's fields to values. The library checks their range.
import { InputError } from "../../errors.js";
import { fields } from "../../model/fields.js";
import type { SystemModel } from "../../model/types.js";
import { timeOption, validateOptions } from "../../model/validate.js";
import type { Settings } from "../messages.js";

/** Undefined where the field is empty. */
export function numberIn(settings: Settings, option: string): number | undefined {
  const text = settings[option]?.trim();
  if (!text) return undefined;
  if (!Number.isFinite(Number(text)))
    throw new InputError("must be a number, such as 250 or 1e4", { option });
  return Number(text);
}

/** As `numberIn`, but it may have a unit, and is given in the `timeUnit` of `input`. */
export function timeIn(settings: Settings, option: string, input: unknown): number | undefined {
  const text = settings[option];
  if (!text?.trim()) return undefined;
  const time = Number.isFinite(Number(text)) ? Number(text) : text;
  return validateOptions(fields({ [option]: timeOption }), { [option]: time }, input)[option];
}

/** Names with commas between them, unless the whole is the name of a component. */
export function namesIn(
  settings: Settings,
  option: string,
  { components }: SystemModel,
): string[] | undefined {
  const text = settings[option]?.trim();
  if (!text) return undefined;
  return Object.hasOwn(components, text) ? [text] : text.split(",").map((name) => name.trim());
}
