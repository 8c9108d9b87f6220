// Reads failure records from the text of a table. Every row becomes pairs of bounds with their counts, or the file is
// refused at that row.
import { InputError } from "../../errors.js";
import { type LifeData, MODEL_FOR_DATA } from "../../model/life-data.js";
import type { Rows } from "./cells.js";
import { chooseAges, chooseCount } from "./columns.js";
import { readLabels, refuseRecurrence, settleRecurrence } from "./labels.js";
import { type Add, countAt, type Layout, layoutOfAges } from "./layouts.js";
import type { LifeDataOptions } from "./options.js";
import { Reading } from "./reading.js";
import { SpanLayout, takeSpan } from "./spans.js";
import { outcomeAt, type Status } from "./status.js";
import { readStatuses } from "./status-columns.js";
import { findSums } from "./summaries.js";
import { type Column, describeSkipped, readTable } from "./table.js";

/** A key that opens a mapping in YAML or JSON, or the root of a fault tree. */
const MODEL =
  /(^|^\{.*[{,]|^\{)[ \t]{0,8}"?(components|markov|replacement|allocation)"? ?: *(\{|(#.*)?\n+[ \t])|<opsa-mef/m;

function eachRow(rows: Rows, read: (row: number) => void): void {
  let row = 0;
  try {
    for (; row < rows.length; row++) read(row);
  } catch (error) {
    throw error instanceof InputError ? error.at({ line: rows.lineOf(row) }) : error;
  }
}

/** The lives of all rows, each with the number of its `row`. */
function readLives(
  reading: Reading,
  layout: Layout,
  statuses: readonly Status[],
  counts: Column | undefined,
) {
  const { rows } = reading.table;
  // A row gives two lives at most.
  const list = () => new Float64Array(2 * rows.length);
  const [lower, upper, count, row] = [list(), list(), list(), list()];
  const entry = reading.named.has("entry") ? list() : undefined;
  let length = 0;
  const add: Add = (at, from, to, units) => {
    lower[length] = from;
    upper[length] = to;
    count[length] = units ?? (counts ? countAt(reading, layout.numbers, at, counts) : 1);
    row[length] = at;
    if (entry) entry[length] = layout.entryAt(at);
    if (entry && entry[length]! > (from === 0 && to < Infinity ? to : from)) {
      throw new InputError(
        `this unit came under observation at age ${entry[length]}, which is after its age of ${from || to}; --entry counts from the same start as the age`,
      );
    }
    length++;
  };
  eachRow(rows, (at) => layout.read(at, outcomeAt(reading, at, statuses), add));
  layout.finish?.(add);
  const cut = (values: Float64Array) => values.subarray(0, length);
  return {
    lower: cut(lower),
    upper: cut(upper),
    count: cut(count),
    entry: entry && cut(entry),
    row: cut(row),
  };
}

export function readRecords(text: string, options: LifeDataOptions): LifeData {
  if (MODEL.test(text.slice(0, 100_000))) throw new InputError(MODEL_FOR_DATA);
  const table = readTable(text, options);
  const { rows } = table;
  const reading = new Reading(table, options);
  const chosen = chooseAges(reading);
  const entry = reading.named.get("entry");
  if (entry) reading.takeWhole(entry, "start of observation");
  const ofAges = chosen.kind === "span" ? void takeSpan(reading, chosen) : layoutOfAges(reading, chosen);
  const statuses = readStatuses(reading, chosen);
  const counts = chosen.kind === "tallies" ? undefined : chooseCount(reading);
  const count = counts && reading.take(counts, "number of units");
  const labels = {
    group: readLabels(reading, "by"),
    mode: readLabels(reading, "mode"),
    unit: readLabels(reading, "recurrent"),
  };

  let layout: Layout;
  if (chosen.kind === "span") {
    refuseRecurrence(reading, chosen);
    const spans = new SpanLayout(reading, chosen, count, labels.unit);
    if (labels.unit) eachRow(rows, (row) => spans.survey(row));
    layout = spans;
  } else layout = ofAges!(count);
  const lives = readLives(reading, layout, statuses, count);

  const { sums, notes } = chosen.kind === "ages" ? findSums(rows, lives.lower) : { sums: [], notes: [] };
  if (chosen.kind === "ages") {
    settleRecurrence(reading, chosen.time, labels.unit, lives.lower, lives.upper);
    if (statuses.length === 0 && reading.uses.get(chosen.time) === "age") {
      const isSigned = layout.numbers.hasSigns(chosen.time);
      reading.take(
        chosen.time,
        isSigned ? "age (with + or >: a survivor)" : "age at failure (no status column: all failed)",
      );
    }
  }
  const doubts = [...reading.doubts, ...notes];
  const dropped = new Set(sums);
  const kept = (values: Float64Array) =>
    sums.length > 0 ? values.filter((_, row) => !dropped.has(row)) : values;
  const summaries = sums.map((row) => ({ line: rows.lineOf(row), reason: "a summary", row: rows.at(row) }));
  const named = Object.entries(labels).flatMap(([key, names]) =>
    names ? [[key, Array.from(kept(lives.row), (row) => names[row])]] : [],
  );
  return {
    lower: kept(lives.lower),
    upper: kept(lives.upper),
    count: kept(lives.count),
    ...(lives.entry && { entry: kept(lives.entry) }),
    ...Object.fromEntries(named),
    ...(layout.timeUnit && { timeUnit: layout.timeUnit }),
    columns: reading.columns.map((column) => ({
      name: column.name,
      readAs: reading.uses.get(column) ?? "not used",
    })),
    notes: [...describeSkipped([...table.skipped, ...summaries]), ...reading.notes, ...doubts],
    doubts,
  };
}
