import * as v from "valibot";
import { InputError } from "../../errors.js";
import { schemaOf } from "../../model/input-schemas.js";
import { NUMERAL } from "../../model/numerals.js";
import type { SystemModel } from "../../model/types.js";
import { roundToDigits } from "../../numerics/rounding.js";
import { templateOf } from "../../parameters/template.js";
import type { Section } from "../../report/section.js";
import { sweepSection } from "../../report/sections/sweep.js";
import type { Settings } from "../messages.js";
import { timeIn } from "./settings.js";

/** Where no values are given: these multiples of its own, or for a whole number these steps from it. */
const FACTORS = [0.5, 0.75, 1, 1.5, 2];
const STEPS = [-1, 0, 1, 2];

export function sweepOf(model: SystemModel, settings: Settings): Section {
  const { definitions } = templateOf(schemaOf(model), model);
  const usualValues = (name: string) => {
    if (!definitions.names.includes(name)) return [0]; // The sweep refuses the name.
    const { value, slots } = definitions.get(name);
    const fits = (each: number) => slots.every(({ schema }) => v.is(schema, each));
    const isWhole = Number.isInteger(value) && !fits(value + 0.5) && !fits(value - 0.5);
    const values =
      isWhole || value === 0 ? STEPS.map((step) => value + step) : FACTORS.map((factor) => factor * value);
    return values.map((each) => roundToDigits(each, 12)).filter(fits);
  };
  const valuesIn = (text: string) =>
    text.split(",").map((item) => (NUMERAL.test(item.trim()) ? Number(item) : item));
  const first = settings.first?.trim() || definitions.names.find((name) => definitions.used.has(name));
  const second = settings.second?.trim();
  if (!first) throw new InputError("the model uses no parameter", { option: "vary" });
  if (first === second) throw new InputError("the two parameters must differ", { option: "vary" });
  const vary = [[first, settings.firstValues], ...(second ? [[second, settings.secondValues]] : [])].map(
    ([name, text]) => [name, text?.trim() ? valuesIn(text) : usualValues(name!)],
  );
  const time = timeIn(settings, "time", model);
  return sweepSection(model, {
    vary: Object.fromEntries(vary),
    times: time === undefined ? undefined : [time],
  });
}
