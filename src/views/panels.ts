// A table that is too wide to read, as several that follow each other and repeat its first columns.
import { formatCell, type Table } from "./view.js";

/** In characters: a table up to the first width stays whole, and a wider one is cut to the second. */
const WIDTH = { whole: 140, panel: 110 };
const GAP = 3;
/** The rows by which a column's width is judged. */
const SAMPLED_ROWS = 50;

/** A complement stays beside its value, and the one risk worth beside the other. */
const followsItsValue = (heading = "") => /^(un|RRW)/i.test(heading);

/** The columns of each panel, given the width of each column with its gap. */
export function cutInto({ columns, keys = 1 }: Table, widths: readonly number[], room: number): number[][] {
  const widthOf = (some: readonly number[]) => some.reduce((sum, i) => sum + widths[i]!, 0);
  const wanted = [...Array(keys).keys()];
  const repeated = widthOf(wanted) > room / 2 ? [0] : wanted;
  const panels = [[...repeated]];
  for (let i = repeated.length; i < columns.length; i++) {
    const last = panels.at(-1)!;
    const together = followsItsValue(columns[i + 1]) ? [i, i + 1] : [i];
    if (last.length > repeated.length && widthOf([...last, ...together]) > room)
      panels.push([...repeated, i]);
    else last.push(i);
  }
  return panels;
}

/** For a page. `headingLines` is how many lines a heading may wrap to. */
export function panelsOf(table: Table, headingLines = 1): Table[] {
  const { columns, rows } = table;
  const sample = rows.slice(0, SAMPLED_ROWS);
  const widths = columns.map(
    (heading, i) =>
      GAP +
      sample.reduce((most, row) => Math.max(most, formatCell(row[i]!).length), heading.length / headingLines),
  );
  const isOfNumbers = sample.every((row) => row.slice(1).every((cell) => typeof cell !== "string"));
  if (!isOfNumbers || widths.reduce((sum, width) => sum + width, 0) <= WIDTH.whole) return [table];
  return cutInto(table, widths, WIDTH.panel).map((panel, i) => ({
    title: i === 0 ? table.title : undefined,
    columns: panel.map((column) => columns[column]!),
    rows: rows.map((row) => panel.map((column) => row[column]!)),
  }));
}
