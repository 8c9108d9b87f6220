// Numbers as people write them, and how to write each so that it is read.
import { roundToDigits } from "../numerics/rounding.js";

export const NUMERAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** Digits in groups of three, or of two and three as in India, and then any decimals. */
const GROUPED = /^([-+]?[1-9]\d{0,2}([,.'’_\s])(?:\d{2,3}\2)*\d{3})(?:(?!\2)[.,](\d+))?$/;
const MAX_LENGTH = 40;

/** The number at the start of a text, however it is written, and the unit after it. Either may be empty. */
export function splitUnit(written: string): [amount: string, unit: string] {
  const text = written.length > 2 * MAX_LENGTH ? "" : written.trim().replace(/\s+/g, " ");
  const [, amount = text, unit = ""] =
    /^(.*?[\d.])( 1 ?\/.*| ?(?:[%/]|(?![ex] ?[-+−–]?\d)\p{L}).*)$/iu.exec(text) ?? [];
  return [amount, unit.trim()];
}

/** Whether it is a plain number followed by a unit, known or not. A percentage has none. */
export function hasUnit(value: unknown): boolean {
  const [amount, unit] = splitUnit(typeof value === "string" ? value : "");
  return unit !== "" && unit !== "%" && NUMERAL.test(amount);
}

/** The way to write a number that has marks or signs which are not read. `unit` follows it. */
function respell(text: string, unit: string): string | undefined {
  const pointed = text.replace(",", ".");
  const decimal = NUMERAL.test(pointed) ? pointed + unit : undefined;
  const [, whole, , decimals] = GROUPED.exec(text) ?? [];
  if (whole) {
    const plain = whole.replace(/[^-\d]/g, "") + (decimals ? `.${decimals}` : "") + unit;
    const other = decimal && !pointed.endsWith("00") ? ` (or ${decimal}, if the comma marks decimals)` : "";
    return `write ${plain}, with no thousands mark${other}`;
  }
  if (decimal) return `write decimals with a point: ${decimal}`;
  const isTypeset = /^[−–]\d|\d\s*[×x*·]\s*10|\d[eE][−–]|^10\^/.test(text);
  return isTypeset ? "write it in plain characters, as in -2.5e-6" : undefined;
}

/** What to write in place of a text that was meant as a number, if that can be told. */
export function numeralAdvice(written: string): string | undefined {
  if (written.trim().length > MAX_LENGTH) return undefined;
  const [amount, unit] = splitUnit(written);
  const share = unit === "%" && Number(amount.replace(",", ".")) / 100;
  if (share || share === 0) return `write a percentage as a fraction: ${roundToDigits(share, 15)}`;
  if (!NUMERAL.test(amount)) return respell(amount, unit && ` ${unit}`);
  return unit ? "write the number without a unit" : `that is text, so write ${amount} without quotes`;
}

/** Whether it could be the name of a parameter. No figure begins so. */
export const isName = (text: string) => /^[\p{L}_]/u.test(text);
