// Numbers as people write them, and how to write each so that it is read.
import { roundToDigits } from "../numerics/rounding.js";

export const NUMERAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** Digits in groups of three, or of two and three as in India, and then any decimals. */
const GROUPED = /^([-+]?[1-9]\d{0,2}([,.'’_\s])(?:\d{2,3}\2)*\d{3})(?:(?!\2)[.,](\d+))?$/;
const MAX_LENGTH = 40;

/** What to write in place of a text that was meant as a number, if that can be told. */
export function numeralAdvice(written: string): string | undefined {
  const text = written.trim();
  if (text.length > MAX_LENGTH) return undefined;
  if (NUMERAL.test(text)) return `that is text, so write ${text} without quotes`;

  const pointed = text.replace(",", ".");
  const decimal = NUMERAL.test(pointed) ? pointed : undefined;
  const [, whole, , decimals] = GROUPED.exec(text) ?? [];
  if (whole) {
    const plain = whole.replace(/[^-\d]/g, "") + (decimals ? `.${decimals}` : "");
    const other = decimal && !decimal.endsWith("00") ? ` (or ${decimal}, if the comma marks decimals)` : "";
    return `write ${plain}, with no thousands mark${other}`;
  }
  if (decimal) return `write decimals with a point: ${decimal}`;
  if (/^[−–]\d|\d\s*[×x*·]\s*10|\d[eE][−–]|^10\^/.test(text))
    return "write it in plain characters, as in -2.5e-6";

  const [, amount, unit] = /^(\d*\.?\d+(?:e[-+]?\d+)?)\s*(%|\/?\p{L}+)$/iu.exec(pointed) ?? [];
  if (unit === "%") return `write a percentage as a fraction: ${roundToDigits(Number(amount) / 100, 15)}`;
  return unit && "write the number without a unit, as none is converted";
}
