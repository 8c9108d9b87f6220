// What the columns of pasted rows hold: by their headings or, without any, by their figures.
import { InputError } from "../../../errors.js";
import { isMissing } from "../../../formats/life-data/words.js";
import { dimensionOf } from "../../../model/figures.js";
import { hasUnit } from "../../../model/numerals.js";
import { quote } from "../../../model/suggest.js";
import { secondsIn } from "../../../model/time-units.js";
import { readingsOf } from "./cells.js";

/** How the heading of each column begins. What follows is its unit. */
const HEADINGS = Object.entries({
  description: "(?:item |part |equipment )?descr(?:iption)?|desc|comments?|notes?|remarks?",
  count: "count|qty|quantity|(?:number|no\\.?) of (?:units|items)|units|n",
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
export const isFigure = (key: string | undefined) =>
  key !== undefined && key !== "name" && key !== "description";
const isNumeric = (cell: string) => readingsOf(cell).some(Number.isFinite);
const isRateUnit = (unit: string) => hasUnit(`1 ${unit}`) && dimensionOf(`1 ${unit}`) === "rate";

export const isHeadings = (row: readonly string[]) =>
  !row.some(isNumeric) && row.some((cell) => HEADINGS.some(({ pattern }) => pattern.test(cell)));

interface Column {
  readonly heading: string;
  /** None where it is left out. */
  key?: string;
  readonly unit?: string;
}

function columnOf(heading: string, timeUnit: unknown): Column {
  const words = heading.slice(0, 100).replace(/[_\s]+/g, " ");
  const { key, pattern } = HEADINGS.find(({ pattern }) => pattern.test(words)) ?? {};
  const rest = pattern?.exec(words)?.[1] ?? "";
  const unit = rest
    .replace(/[()[\],:]|\bin\b|\bf(ailures)?(?= ?(\/|per))|λ|\.$/gi, "")
    .replace(/10(?:\^|(?=[-−⁻⁶]))([-−⁻]?\d+|⁻?[³⁶⁹])/, (_, power) => `1e${power.normalize("NFKC")}`)
    .replace(/^ *[x×]? ?1?e[-−]0?(\d+) ?(?:\/|per) ?/i, "/1e$1 ")
    .trim();
  if (!key || unit === "") return { heading, key };
  if (!isFigure(key) || key === "count") return { heading };
  const isTime = TIMES.includes(key) && (secondsIn(unit) || unit === timeUnit);
  const isKnown =
    isTime || (key === "failureRate" ? isRateUnit(unit) : /reliability/.test(key) && unit === "%");
  // As in "Repair cost".
  if (!isKnown && /^ \p{L}/u.test(rest)) return { heading };
  if (!isKnown)
    throw new InputError(`In the heading ${quote(heading)}, ${quote(unit)} is not a unit that fits.`);
  return { heading, key, unit: isTime && secondsIn(unit) === secondsIn(`${timeUnit}`) ? undefined : unit };
}

/** Without headings, the columns are those of the table. The count and the repair may be missing, where that shows. */
export function guessColumns(rows: readonly string[][]): Column[] {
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

export function readHeadings(top: readonly string[], rows: readonly string[][], timeUnit: unknown): Column[] {
  const columns = top.map((heading, i): Column => {
    const cells = rows.flatMap((row) => row[i] || []);
    const isUnit = (cell: string) => secondsIn(cell) || isRateUnit(cell);
    if (i === 0 || !/unit|uom|^$/i.test(heading) || !cells.some(isUnit)) return columnOf(heading, timeUnit);
    if (cells.every((cell) => secondsIn(cell) && secondsIn(cell) === secondsIn(`${timeUnit}`)))
      return { heading };
    throw new InputError(
      `Column ${i + 1} holds units. Put a unit in the heading of its figures, as in MTBF (y), or in their cells, as in 5 y.`,
    );
  });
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
