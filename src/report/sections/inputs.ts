// Every input of a model as it was written, so that a reader can check it against its source. No key is named here, so
// none can be missed.
import { declaredKind } from "../../model/kind.js";
import type { Header } from "../../model/types.js";
import type { Table } from "../../views/view.js";
import { type Section, sectionOf } from "../section.js";

/** The mappings from names of the user's choice: the title of each, and what one of its entries is. */
const LISTS = {
  parameters: ["Parameters", "Parameter"],
  components: ["Components", "Component"],
  blocks: ["Blocks", "Block"],
  commonCause: ["Common causes", "Common cause"],
  spares: ["Spare parts", "Pool"],
} as const;

/** Of one table. */
const MAX_ROWS = 2000;

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;
const entriesOf = (value: object) => Object.entries(value).filter(([, inner]) => inner !== undefined);

/** With all its digits, in the notation of a model file. */
function spell(value: unknown, isInner = false): string {
  if (!isObject(value)) return String(value);
  if (ArrayBuffer.isView(value)) return `${(value as Float64Array).length} numbers`;
  // Records may run to millions, and the note on their fit counts them.
  if (isInner && ("failures" in value || "lower" in value)) return "failure records";
  const items = entriesOf(value).map(
    ([key, inner]) => `${Array.isArray(value) ? "" : `${key}: `}${spell(inner, true)}`,
  );
  if (!isInner) return items.join(", ");
  return Array.isArray(value) ? `[${items.join(", ")}]` : `{ ${items.join(", ")} }`;
}

/** A row for each key, and for each item of a list of tests, transitions or subsystems. */
function rowsOf(entry: unknown): string[][] {
  if (!isObject(entry)) return [["is", spell(entry)]];
  return entriesOf(entry).flatMap(([key, value]) =>
    ["tests", "transitions", "subsystems"].includes(key) && Array.isArray(value)
      ? value.map((item, i) => [`${key.slice(0, -1)} ${i + 1}`, spell(item)])
      : [[key, spell(value)]],
  );
}

export function inputsSection(model: Header): Section {
  const kind = declaredKind(model);
  const general = entriesOf(model)
    .filter(([key]) => !(key in LISTS) && key !== "$schema")
    .flatMap(([key, value]) => rowsOf(key === kind && kind !== "system" ? value : { [key]: value }));
  const tables: Table[] = [{ title: "Model", columns: ["Input", "Value"], rows: general }];
  for (const [key, [title, heading]] of Object.entries(LISTS)) {
    const entries = Object.entries((model as Record<string, object>)[key] ?? {});
    const rows = entries.flatMap(([name, entry]) =>
      rowsOf(key === "parameters" ? spell(entry, true) : entry).map((row, i) => [
        i === 0 ? name : "",
        ...row,
      ]),
    );
    if (rows.length > 0) tables.push({ title, columns: [heading, "Input", "Value"], rows });
  }
  return sectionOf("Inputs", {
    tables: tables.map((table) => ({ ...table, mostRows: MAX_ROWS })),
    notes: [
      ...(model.timeUnit ? [`Times and rates without a unit of their own are in ${model.timeUnit}.`] : []),
      "What is not listed has its default.",
    ],
  });
}
