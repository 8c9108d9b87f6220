// Rows from a spreadsheet, as one edit of the components. Either all of them are taken, or none.
import Papa from "papaparse";
import { type FieldPath, InputError } from "../../../errors.js";
import type { DecimalMark } from "../../../formats/life-data/numbers.js";
import { isMissing } from "../../../formats/life-data/words.js";
import { LIFE_KEYS } from "../../../model/component-schema.js";
import { listSome, quote } from "../../../model/suggest.js";
import { type Mapping, valueAt } from "../../edit/data.js";
import { mappingOf } from "../../edit/outline.js";
import { decimalMarkOf, type Fields, faultFrom, figureIn } from "./cells.js";
import { guessColumns, isFigure, isHeadings, readHeadings } from "./columns.js";

/** A new life or repair replaces the old, however that was written. */
function fieldsOf(old: Mapping, { shape, scale, ...given }: Mapping): [FieldPath, unknown][] {
  const life = mappingOf(old.life);
  if ((shape ?? scale) !== undefined) {
    const kept = /^weibull$/i.test(`${life.type}`) && !life.data ? life : { type: "weibull" };
    const figures = [
      ["beta" in kept ? "beta" : "shape", shape],
      ["eta" in kept ? "eta" : "scale", scale],
    ];
    given.life = { ...kept, ...Object.fromEntries(figures.filter(([, value]) => value !== undefined)) };
  }
  if (given.count === 1 && old.count === undefined) delete given.count;
  const replaced = [
    ...(LIFE_KEYS.some((key) => key in given) ? LIFE_KEYS : []),
    ...("mttr" in given ? ["repair"] : []),
  ];
  const entries = [
    ...replaced.filter((key) => key in old && !(key in given)).map((key) => [key] as const),
    ...Object.entries(given),
  ];
  return entries.map(([key, value]) => [[key], value]);
}

/** `mark` is the user's answer, where an InputError with choices has asked for it. */
export function readPaste(
  text: string,
  model: Mapping,
  mark?: DecimalMark,
): { fields: Fields; summary: string } {
  const { data, errors } = Papa.parse<string[]>(text, { delimiter: text.includes("\t") ? "\t" : "" });
  const unclosed = errors.find(({ type }) => type === "Quotes");
  if (unclosed) throw new InputError(`Row ${unclosed.row! + 1} has a quotation mark that is not closed.`);
  const all = data.map((row) => row.map((cell) => cell.trim()));
  const filled = all.filter((row) => row.some(Boolean));
  // A title may stand above the headings.
  const start = filled.findIndex((row) => row.filter(Boolean).length > 1);
  const top = filled[Math.max(start, 0)] ?? [];
  const hasHeadings = isHeadings(top);
  const rows = hasHeadings ? filled.slice(filled.indexOf(top) + 1) : filled;
  if (rows.length === 0) throw new InputError("There is no row under the headings.");

  const isFirst = Object.keys(mappingOf(model.components)).length === 0;
  const timeUnit = model.timeUnit ?? (isFirst ? "h" : undefined);
  const columns = hasHeadings ? readHeadings(top, rows, timeUnit) : guessColumns(rows);
  const unread = columns.flatMap(({ key, heading }, i) =>
    key || !rows.some((row) => row[i]) ? [] : heading || `column ${i + 1}`,
  );
  const leftOut = unread.length > 0 ? `These columns were not read: ${listSome(unread, 10)}.` : "";
  const decimal =
    mark ?? decimalMarkOf(rows.flatMap((row) => row.filter((_, i) => isFigure(columns[i]?.key))));
  const fields: [FieldPath, unknown][] = timeUnit === model.timeUnit ? [] : [[["timeUnit"], timeUnit]];
  const numbers = new Map(all.map((row, i) => [row, i + 1]));
  const places = new Map<unknown, string>();
  for (const row of rows) {
    const place = `Row ${numbers.get(row)}`;
    const stray = row.slice(columns.length).find(Boolean);
    if (stray) throw new InputError(`${place}: ${quote(stray)} is under no heading.`);
    const cells = columns.flatMap(({ key, unit }, i) => {
      if (!key || !row[i] || (isFigure(key) && isMissing(row[i]))) return [];
      return [[key, isFigure(key) ? figureIn(row[i], key, decimal, timeUnit, unit) : row[i]]];
    });
    const { name, ...given } = Object.fromEntries(cells);
    if (name === undefined) throw new InputError(`${place} has no name.`);
    if (places.has(name))
      throw new InputError(`${place} names ${quote(name)} again. Give like units one row, with a count.`);
    places.set(name, `${place} (${name})`);
    const old = valueAt(model, ["components", name]);
    if (!old && !["shape", "scale", ...LIFE_KEYS].some((key) => key in given))
      throw new InputError(
        `${places.get(name)} is new, and needs an MTBF, a failure rate or a reliability. ${leftOut}`.trim(),
      );
    for (const [path, value] of fieldsOf(mappingOf(old), given))
      fields.push([["components", name, ...path], value]);
  }
  const startsSystem = !model.system && !model.phases;
  if (startsSystem) fields.push([["system"], { series: [...places.keys()] }]);

  const fault = faultFrom(model, fields);
  if (fault) {
    const [section, name, ...keys] = fault.place.path ?? [];
    const column = columns.find(({ key }) => key && key === keys.at(-1));
    const place = section === "components" && places.get(name);
    throw new InputError(
      place
        ? `${[place, column?.heading ?? keys.at(-1)].filter(Boolean).join(", ")}: ${fault.reason}.`
        : `${fault.message}.`,
    );
  }
  const known = [...places.keys()].filter((name) => valueAt(model, ["components", `${name}`])).length;
  const replaced = new Set(
    fields.flatMap(([path, value]) =>
      value === undefined && /^(life|repair)$/.test(`${path[2]}`) ? `${path[1]}` : [],
    ),
  );
  const remarks = [
    `Added ${places.size - known} and updated ${known}.`,
    !hasHeadings && `The columns were read as ${columns.map(({ heading }) => heading).join(", ")}.`,
    leftOut,
    replaced.size > 0 && `The figures replace a distribution of ${listSome([...replaced], 5)}.`,
    timeUnit !== model.timeUnit && "Plain times are in hours.",
    startsSystem && "All are in series, until you arrange them.",
  ];
  return { fields, summary: remarks.filter(Boolean).join(" ") };
}
