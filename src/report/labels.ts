// Short text for figures.
import type { Distribution } from "../distributions/types.js";
import { roundToDigits } from "../numerics/rounding.js";
import { capitalised } from "../views/phrases.js";
import { printable } from "../views/text.js";

export function brief(value: number, digits = 3): string {
  const rounded = roundToDigits(value, digits);
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential().replace("+", "") : `${rounded}`;
}

/** What a view that is titled "name: answer" answers. The name heads the page, so it is given an empty one. */
export function answerOf({ title }: { title: string }): string {
  return capitalised(title.replace(/^: /, ""));
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Keeps both ends, since names that are alike tend to differ in the last few characters. */
export function shorten(text: string, most: number): string {
  const characters = [...printable(text)];
  if (characters.length <= most) return characters.join("");
  return `${characters.slice(0, most - 5).join("")}…${characters.slice(-4).join("")}`;
}

function emsOf(character: string): number {
  if (character >= "\u2e80" || "mwMW%…".includes(character)) return 1;
  return " .,:()[]fijlrtI".includes(character) ? 0.38 : /[A-Z<≥×=+]/.test(character) ? 0.72 : 0.62;
}

/** A figure is laid out where no font can be measured, so this errs on the wide side. */
export function textWidth(text: string, fontSize: number): number {
  return Math.ceil(fontSize * [...text].reduce((sum, character) => sum + emsOf(character), 0));
}

export function describeDistribution(life: Distribution): string {
  if (life.type === "hazard") return "hazard curve";
  if (life.type === "exponential") return `λ = ${brief(life.rate ?? 1 / life.mean!, 4)}`;
  // A checked distribution has its parameters in the order of its schema.
  const values = Object.values(life).filter((value) => typeof value === "number");
  return `${life.type === "weibull" ? "Weibull" : life.type} ${values.map((value) => brief(value, 4)).join(", ")}`;
}
