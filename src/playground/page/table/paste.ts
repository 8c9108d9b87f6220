// Rows from a spreadsheet, as one edit of the components. Either all of them are taken, or none.
import Papa from "papaparse";
import { type FieldPath, InputError } from "../../../errors.js";
import type { DecimalMark } from "../../../formats/life-data/numbers.js";
import { isMissing } from "../../../formats/life-data/words.js";
import { LIFE_KEYS } from "../../../model/component-schema.js";
import { dimensionOf } from "../../../model/figures.js";
import { hasUnit } from "../../../model/numerals.js";
import { listSome, quote } from "../../../model/suggest.js";
import { secondsIn } from "../../../model/time-units.js";
import { type Mapping, valueAt } from "../../edit/data.js";
import { mappingOf } from "../../edit/outline.js";
import { decimalMarkOf, type Fields, faultFrom, figureIn, readingsOf } from "./cells.js";

/** How the heading of each column begins. What follows is its unit. */
const HEADINGS = Object.entries({
  description: "(?:item |part |equipment )?descr(?:iption)?|desc|comments?|notes?|remarks?",
  count: "count|qty|quantity|(?:number|no\\.?) of (?:units|items)|units|n|number",
  name: "(?:component|part|item|unit|equipment|asset|tag)s?(?: (?:name|id|tag|no|number))?|name|id",
  mtbf: "mtbf|mean time between failures?",
  mttf: "mttf|mean time to fail(?:ure)?|mean life",
  failureRate: "failure ?rate|lambda|λ|rate|failures(?= ?(?:/|per))|(?=fits?$|fpmh$)",
  reliability: "reliability",
  unreliability: "unreliability|failure probability|probability of failure",
  shape: "(?:weibull )?(?:shape|beta|β)(?: \\(?(?:β|beta)\\)?)?",
  scale: "(?:weibull )?(?:scale|eta|η|characteristic life)(?: \\(?(?:η|eta)\\)?)?",
  mttr: "mttr|mean time to repair|(?:mean )?repair(?: time)?",
}).map(([key, words]) => ({
  key,
  pattern: new RegExp(`^(?:${words})(?:(?<!\\p{L})|(?!\\p{L}))(.*)`, "isu"),
}));

const TIMES = ["mtbf", "mttf", "scale", "mttr"];
const isFigure = (key: string | undefined) => key !== undefined && key !== "name" && key !== "description";
const isNumeric = (cell: string) => readingsOf(cell).some(Number.isFinite);

interface Column {
  readonly heading: string;
  /** None where it is left out. */
  key?: string;
  readonly unit?: string;
}

function columnOf(heading: string, timeUnit: unknown): Column {
  const words = heading.slice(0, 100).replace(/[_\s]+/g, " ");
  const { key, pattern } = HEADINGS.find(({ pattern }) => pattern.test(words)) ?? {};
  const unit = (pattern?.exec(words)?.[1] ?? "")
    .replace(/[()[\],:]|\bin\b|\bf(ailures)?(?= ?(\/|per))|λ|\.$/gi, "")
    .replace(/10\^(?=\d)/, "1e")
    .replace("10⁶", "1e6")
    .trim();
  if (!key || unit === "") return { heading, key };
  if (!isFigure(key) || key === "count") return { heading };
  const isTime = TIMES.includes(key) && (secondsIn(unit) || unit === timeUnit);
  const isKnown =
    isTime ||
    (key === "failureRate" ? dimensionOf(`1 ${unit}`) === "rate" : /reliability/.test(key) && unit === "%");
  if (!isKnown)
    throw new InputError(`In the heading ${quote(heading)}, ${quote(unit)} is not a unit that fits.`);
  return { heading, key, unit: isTime && secondsIn(unit) === secondsIn(`${timeUnit}`) ? undefined : unit };
}

/** Without headings, the columns are those of the table. The count and the repair may be missing, where that shows. */
function guessColumns(rows: readonly string[][]): Column[] {
  const cellsIn = (i: number) => rows.map((row) => row[i] ?? "").filter((cell) => !isMissing(cell));
  const width = rows.reduce((most, row) => Math.max(most, row.findLastIndex(Boolean) + 1), 0);
  const isDescribed = width > 2 && !cellsIn(width - 1).some(isNumeric);
  const figures = width - 1 - Number(isDescribed);
  const sizeOf = (cell = "") => readingsOf(cell).find(Number.isFinite)!;
  const mayCount = cellsIn(1).every((cell) => /^\d{1,3}$/.test(cell));
  const mayRepair = rows.every(
    ([, life, repair]) =>
      hasUnit(life) || (!hasUnit(repair) && !(sizeOf(repair) >= sizeOf(life))) || !mayCount,
  );
  const isCounted = figures === 3 || (figures === 2 && !mayRepair);
  const lives = cellsIn(isCounted ? 2 : 1);
  const isRate = lives.every((cell) => dimensionOf(cell) === "rate");
  const isDoubtful =
    (isCounted ? !mayCount : figures === 2 && mayCount) ||
    lives.some((cell) => !hasUnit(cell) && sizeOf(cell) < 1);
  if (figures < 1 || figures > 3 || isDoubtful || cellsIn(0).every(isNumeric))
    throw new InputError(
      "It is not clear what the columns are. Copy them with a row of headings, such as Name, Count, MTBF (h) and MTTR (h).",
    );
  const headings = [
    "Name",
    isCounted && "Count",
    isRate ? "Failure rate" : "MTBF",
    figures > 1 + Number(isCounted) && "MTTR",
    isDescribed && "Description",
  ];
  return headings.flatMap((heading) => (heading ? columnOf(heading, undefined) : []));
}

function readHeadings(row: readonly string[], timeUnit: unknown): Column[] {
  const columns = row.map((heading) => columnOf(heading, timeUnit));
  const having = (key: string) => columns.filter((column) => column.key === key);
  // As in "Tag, Equipment".
  for (const column of having("name").slice(1))
    column.key = having("description")[0] ? undefined : "description";
  for (const column of having("description").slice(1)) column.key = undefined;
  if (having("name").length === 0) throw new InputError("No column has the heading Name.");
  const [first, second] = HEADINGS.map(({ key }) => having(key)).find(({ length }) => length > 1) ?? [];
  if (second)
    throw new InputError(
      `The columns ${quote(first!.heading)} and ${quote(second.heading)} say the same. Leave one out.`,
    );
  return columns;
}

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
  const [top = [], ...others] = all.filter((row) => row.some(Boolean));
  const hasHeadings =
    !top.some(isNumeric) && top.some((cell) => HEADINGS.some(({ pattern }) => pattern.test(cell)));
  const rows = hasHeadings ? others : [top, ...others];
  if (rows.length === 0) throw new InputError("There is no row under the headings.");

  const isFirst = Object.keys(mappingOf(model.components)).length === 0;
  const timeUnit = model.timeUnit ?? (isFirst ? "h" : undefined);
  const columns = hasHeadings ? readHeadings(top, timeUnit) : guessColumns(rows);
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
      return [[key, isFigure(key) ? figureIn(row[i], decimal, timeUnit, unit) : row[i]]];
    });
    const { name, ...given } = Object.fromEntries(cells);
    if (name === undefined) throw new InputError(`${place} has no name.`);
    if (places.has(name))
      throw new InputError(`${place} names ${quote(name)} again. Give like units one row, with a count.`);
    places.set(name, `${place} (${name})`);
    const old = valueAt(model, ["components", name]);
    if (!old && !["shape", "scale", ...LIFE_KEYS].some((key) => key in given))
      throw new InputError(`${places.get(name)} is new, and needs an MTBF, a failure rate or a reliability.`);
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
  const unread = columns.flatMap(({ key, heading }, i) =>
    key || !rows.some((row) => row[i]) ? [] : heading || `column ${i + 1}`,
  );
  const replaced = new Set(
    fields.flatMap(([path, value]) =>
      value === undefined && /^(life|repair)$/.test(`${path[2]}`) ? `${path[1]}` : [],
    ),
  );
  const remarks = [
    `Added ${places.size - known} and updated ${known}.`,
    !hasHeadings && `The columns were read as ${columns.map(({ heading }) => heading).join(", ")}.`,
    unread.length > 0 && `Left out, as not known: ${listSome(unread, 10)}.`,
    replaced.size > 0 && `The figures replace a distribution of ${listSome([...replaced], 5)}.`,
    timeUnit !== model.timeUnit && "Plain times are in hours.",
    startsSystem && "All are in series, until you arrange them.",
  ];
  return { fields, summary: remarks.filter(Boolean).join(" ") };
}
