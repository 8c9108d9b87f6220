// The keys of a YAML document, where typos show that the parser lets pass.
import { type Document, isNode, isScalar, isSeq, type Pair, visit } from "yaml";
import { InputError } from "../errors.js";
import { numeralAdvice } from "../model/numerals.js";
import { quote } from "../model/suggest.js";
import { NO_BREAK_SPACE } from "./typos.js";

/** Why the key at `index` stands without a value. Within braces, that is valid YAML but surely a typo. */
function causeOfLoneKey(name: string, pairs: readonly Pair[], index: number): string | undefined {
  if (/^\w+:[!-~]/.test(name)) return `${quote(name)} needs a space after its colon`;
  const before = pairs[index - 1]?.value;
  if (!/^\d/.test(name) || !isScalar(before) || typeof before.value !== "number") return undefined;
  let written = before.source!;
  for (const { key, value } of pairs.slice(index)) {
    if (value !== null || !isScalar(key) || !/^\d/.test(key.source!)) break;
    written += `,${key.source}`;
  }
  return `the comma in ${written} ends the value; ${numeralAdvice(written) ?? "write decimals with a point, and no thousands mark"}`;
}

/** In `[1, 1,5]` the spacing shows a decimal comma. Of all lists of numbers, only `factors` has no length to show it. */
function noteDecimalComma(list: unknown, notes: Set<string>): void {
  const items = isSeq(list) && list.flow ? list.items.filter((item) => isScalar(item)) : [];
  const isTight = items.slice(1).map((item, i) => item.range![0] - items[i]!.range![1] === 1);
  const at = isTight.indexOf(true);
  if (at < 0 || !isTight.includes(false)) return;
  const written = `${items[at]!.source},${items[at + 1]!.source}`;
  notes.add(`In \`factors\`, ${written} is read as two numbers. Write decimals with a point.`);
}

/** Refuses keys that are repeated or are typos. A key that looks like a number is kept as it is written. */
export function readKeys(document: Document, lineAt: (offset: number) => number, notes: Set<string>): void {
  visit(document, {
    Map(_, map) {
      const seen = new Set<string>();
      for (const [i, { key, value }] of map.items.entries()) {
        const refuse = (reason: string) =>
          new InputError(reason, { line: lineAt((isNode(key) ? key : map).range?.[0] ?? 0) });
        if (!isScalar(key)) throw refuse("a key must be a plain name");
        if (typeof key.value === "number") key.value = key.source;
        const name = typeof key.value === "symbol" ? "<<" : String(key.value);
        if (name.startsWith("\u00a0")) throw refuse(NO_BREAK_SPACE);
        const cause = value === null && map.flow && causeOfLoneKey(name, map.items, i);
        if (cause) throw refuse(cause);
        if (seen.has(name)) {
          const advice = name === "<<" ? "; merge several as in `<<: [*first, *second]`" : "";
          throw refuse(`the key ${quote(name)} is given twice${advice}`);
        }
        seen.add(name);
        if (name === "factors") noteDecimalComma(value, notes);
      }
    },
  });
}
