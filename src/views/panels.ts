// A table that is too wide to read, as several that follow each other and repeat its first column.
import { formatCell, type Table } from "./view.js";

/** In characters: a table up to the first width stays whole, and a wider one is cut to the second. */
const WIDTH = { whole: 140, panel: 110 };
const GAP = 3;
/** The rows by which a column's width is judged. */
const SAMPLED_ROWS = 50;

/** A complement and a standard error stay beside their value. */
const followsItsValue = (heading: string) => /^un|\berror\b/i.test(heading);

/** `headingLines` is how many lines a heading may wrap to. */
export function panelsOf(table: Table, headingLines = 1): Table[] {
  const { columns, rows } = table;
  const sample = rows.slice(0, SAMPLED_ROWS);
  const widths = columns.map(
    (heading, i) =>
      GAP +
      sample.reduce((most, row) => Math.max(most, formatCell(row[i]!).length), heading.length / headingLines),
  );
  const widthOf = (some: readonly number[]) => some.reduce((sum, i) => sum + widths[i]!, 0);
  const isOfNumbers = sample.every((row) => row.slice(1).every((cell) => typeof cell !== "string"));
  if (!isOfNumbers || widthOf([...columns.keys()]) <= WIDTH.whole) return [table];

  const panels = [[0]];
  for (let i = 1; i < columns.length; ) {
    const together = [i++];
    while (i < columns.length && followsItsValue(columns[i]!)) together.push(i++);
    const last = panels.at(-1)!;
    if (last.length > 1 && widthOf([...last, ...together]) > WIDTH.panel) panels.push([0, ...together]);
    else last.push(...together);
  }
  return panels.map((panel, i) => ({
    title: i === 0 ? table.title : undefined,
    columns: panel.map((column) => columns[column]!),
    rows: rows.map((row) => panel.map((column) => row[column]!)),
  }));
}
