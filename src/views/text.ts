import { panelsOf } from "./panels.js";
import { type Cell, formatCell, type Table, type View } from "./view.js";

const WIDTH = 100;

/** Users' text with its control characters made visible, so that it cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Columns of text stand to the left, and columns of numbers to the right. */
function align(rows: readonly (readonly Cell[])[], isText: (column: number) => boolean): string {
  const cells = rows.map((row) => row.map((cell) => printable(formatCell(cell))));
  const widths =
    cells[0]?.map((_, column) => cells.reduce((most, row) => Math.max(most, row[column]!.length), 0)) ?? [];
  const toLeft = widths.map((_, column) => isText(column));
  const pad = (cell: string, column: number) =>
    toLeft[column] ? cell.padEnd(widths[column]!) : cell.padStart(widths[column]!);
  return cells.map((row) => row.map(pad).join("   ").trimEnd()).join("\n");
}

function formatTable({ title, columns, rows }: Table): string {
  const body = align([columns, ...rows], (column) => rows.some((row) => typeof row[column] === "string"));
  return title ? `${printable(title)}\n${body}` : body;
}

function wrap(paragraph: string): string {
  const lines = [""];
  for (const word of printable(paragraph).split(" ")) {
    const line = lines.pop()!;
    if (line.length + word.length >= WIDTH) lines.push(line, `  ${word}`);
    else lines.push(line ? `${line} ${word}` : word);
  }
  return lines.join("\n");
}

/** A view as the command prints it: the main table, the single figures, further tables, method and notes. */
export function formatText({ title, lead = [], doubts = [], facts, tables, method, notes }: View): string {
  const [main, ...further] = tables.map((table) => panelsOf(table).map(formatTable).join("\n\n"));
  const remarks = [`Method: ${method}`, ...notes.map((note) => `Note: ${note}`)].map(wrap).join("\n");
  const above = [align(lead, () => true), doubts.map((doubt) => wrap(`Check: ${doubt}`)).join("\n")];
  return `${[printable(title), ...above, main, align(facts, () => true), ...further, remarks].filter(Boolean).join("\n\n")}\n`;
}
