// Reads failure records from CSV and TSV, as spreadsheets and people save them. Every row becomes a pair of
// bounds and a count, or the file is refused at that row.
import { InputError } from "../../errors.js";
import {
  isCount,
  type LifeData,
  MAX_COUNT,
  MODEL_FOR_DATA,
  type Observations,
  REPAIR_TIME,
} from "../../model/life-data.js";
import { quote } from "../../model/suggest.js";
import { validateOptions } from "../../model/validate.js";
import { decodeText, inFile, textOrBytes } from "../text.js";
import { namesRepairTime } from "./ages.js";
import { type ChosenColumns, chooseColumns } from "./columns.js";
import { type DecimalMark, findDecimalMark, isNumber, numberIn } from "./numbers.js";
import { type LifeDataOptions, optionsSchema } from "./options.js";
import { describeStatus, readStatus, type Status } from "./status.js";
import { findSums } from "./summaries.js";
import { type Column, describeSkipped, readTable, type Table } from "./table.js";
import { isMissing, type Outcome } from "./words.js";

/** How .xlsx and .ods files begin, and .xls. */
const WORKBOOK_MARKS = ["PK\x03\x04", "\xd0\xcf\x11\xe0"];
/** A key that opens a mapping in YAML or JSON, or the root of a fault tree. */
const MODEL =
  /(^|^\{.*[{,]|^\{)[ \t]{0,8}"?(components|markov|replacement|allocation)"? ?: *(\{|(#.*)?\n+[ \t])|<opsa-mef/m;

/** The cell of the row in hand that stands in a column. */
type CellIn = (column: Column) => string;

function readNumber(cellIn: CellIn, column: Column, mark: DecimalMark): number {
  const { name } = column;
  const cell = cellIn(column);
  const value = numberIn(cell, mark);
  if (value >= 0 && value < Infinity) return value;
  if (Number.isNaN(value) && isNumber(cell)) {
    throw new InputError(
      `${quote(cell)} in ${quote(name)} does not have the decimal ${mark} of the other numbers (--decimal)`,
    );
  }
  throw new InputError(`${quote(name)} must be a finite number of at least 0, not ${quote(cell || null)}`);
}

function readOutcome(cellIn: CellIn, statuses: readonly Status[]): Outcome | undefined {
  let agreed: Outcome | undefined;
  for (const { column, outcomes } of statuses) {
    const outcome = outcomes.get(cellIn(column));
    if (agreed && outcome !== agreed) {
      throw new InputError(
        `${quote(statuses[0]!.column.name)} and ${quote(column.name)} disagree; choose one with --status`,
      );
    }
    agreed = outcome;
  }
  return agreed;
}

function readBounds(
  cellIn: CellIn,
  chosen: ChosenColumns,
  outcome: Outcome | undefined,
  mark: DecimalMark,
): [number, number] {
  if (chosen.time) {
    const time = readNumber(cellIn, chosen.time, mark);
    return [outcome === "failedBefore" ? 0 : time, outcome === "survived" ? Infinity : time];
  }
  const bound = (column: Column, open: RegExp) => {
    const cell = cellIn(column);
    const plain = numberIn(cell, mark);
    if (plain >= 0 && plain < Infinity) return plain;
    return isMissing(cell) || open.test(cell) ? undefined : readNumber(cellIn, column, mark);
  };
  const [lower, upper] = [
    bound(chosen.lower, /^-(inf|infinity|∞)$/i),
    bound(chosen.upper, /^\+?(inf|infinity|∞)$/i),
  ];
  if (lower === undefined && upper === undefined) throw new InputError("both bounds are missing");
  if (lower! > upper!) throw new InputError(`the lower bound ${lower} is above the upper bound ${upper}`);
  if (lower === upper && outcome === "survived") return [lower!, Infinity];
  if (lower === upper && outcome === "failedBefore") return [0, upper!];
  if (outcome && (outcome === "survived") !== (upper === undefined)) {
    throw new InputError("the status and the bounds disagree; to go by the bounds alone, give --status none");
  }
  return [lower ?? 0, upper ?? Infinity];
}

function readRows(
  { rows }: Table,
  chosen: ChosenColumns,
  statuses: readonly Status[],
  mark: DecimalMark,
): Observations {
  const [lower, upper] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  const count = new Float64Array(rows.length).fill(1);
  let row = 0;
  const cellIn: CellIn = ({ index }) => rows.cell(row, index);
  try {
    for (; row < rows.length; row++) {
      const bounds = readBounds(cellIn, chosen, readOutcome(cellIn, statuses), mark);
      lower[row] = bounds[0];
      upper[row] = bounds[1];
      if (chosen.count) count[row] = readNumber(cellIn, chosen.count, mark);
      if (!isCount(count[row])) {
        throw new InputError(
          `${quote(chosen.count!.name)} must be a whole number up to ${MAX_COUNT}, not ${count[row]}; if it is no count of units, give --count none`,
        );
      }
    }
  } catch (error) {
    throw error instanceof InputError ? error.at({ line: rows.lineOf(row) }) : error;
  }
  return { lower, upper, count };
}

/** Takes out the rows that sum up others, and says which lines were not read. */
function withoutSums({ rows, skipped }: Table, chosen: ChosenColumns, all: Observations): LifeData {
  const { sums, notes } = chosen.time ? findSums(rows, all.lower) : { sums: [], notes: [] };
  const dropped = new Set(sums);
  const kept = (values: Float64Array) =>
    sums.length > 0 ? values.filter((_, row) => !dropped.has(row)) : values;
  const summaries = sums.map((row) => ({ line: rows.lineOf(row), reason: "a summary", row: rows.at(row) }));
  return {
    lower: kept(all.lower),
    upper: kept(all.upper),
    count: kept(all.count),
    notes: [...describeSkipped([...skipped, ...summaries]), ...notes],
  };
}

function describeColumns(chosen: ChosenColumns, statuses: readonly Status[]): LifeData["columns"] {
  const age = statuses.length > 0 ? "age" : "age at failure (no status column: all failed)";
  const uses = new Map<Column | undefined, string>([
    [chosen.time, chosen.time && namesRepairTime(chosen.time) ? REPAIR_TIME : age],
    [chosen.lower, "last age seen working"],
    [chosen.upper, "first age seen failed (none: a survivor)"],
    [chosen.count, "number of units"],
    ...statuses.map((status) => [status.column, describeStatus(status)] as const),
  ]);
  return chosen.all.map((column) => ({ name: column.name, readAs: uses.get(column) ?? "not used" }));
}

/** The text of a file that could be a table. */
function textOf(content: string | Uint8Array, encoding?: string): string {
  const start = typeof content === "string" ? content : String.fromCharCode(...content.subarray(0, 4));
  if (WORKBOOK_MARKS.some((mark) => start.startsWith(mark))) {
    throw new InputError("this is a workbook or an archive; save the sheet of records as CSV");
  }
  const text = decodeText(content, encoding);
  if (MODEL.test(text.slice(0, 100_000))) throw new InputError(MODEL_FOR_DATA);
  return text;
}

function read(content: string | Uint8Array, options: LifeDataOptions): LifeData {
  const table = readTable(textOf(content, options.encoding), options);
  const chosen = chooseColumns(table, options);
  if (options.failed && chosen.statuses.length !== 1) {
    throw new InputError("needs one status column; name it with --status", { option: "failed" });
  }
  const statuses = chosen.statuses.map((column) => readStatus(table, column, options.failed?.map(String)));
  const numeric = [chosen.time, chosen.lower, chosen.upper, chosen.count].flatMap(
    (column) => column?.index ?? [],
  );
  const mark = options.decimal ?? findDecimalMark(table.rows, numeric, table.delimiter);
  const { notes = [], ...data } = withoutSums(table, chosen, readRows(table, chosen, statuses, mark));
  const dated = statuses.find(({ isDated }) => isDated)?.column;
  const assumed = [
    dated &&
      `A row with a date in ${quote(dated.name)} was read as a failure, and one without as a survivor.`,
    mark === "comma" && "Numbers were read with a decimal comma.",
  ].filter((note) => typeof note === "string");
  return {
    ...data,
    columns: describeColumns(chosen, statuses),
    notes: [...chosen.notes, ...notes, ...assumed],
  };
}

/** Reads life data for `fit` from the text or the bytes of a CSV or TSV file. */
export function parseLifeData(content: string | Uint8Array, options?: LifeDataOptions): LifeData {
  const checked = validateOptions(optionsSchema, options);
  return inFile(checked.file, () => read(textOrBytes(content), checked));
}
