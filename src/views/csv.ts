import Papa from "papaparse";
import { plainOf } from "./cell.js";
import type { Table } from "./view.js";

/** A table as CSV, with numbers in full. Text that a spreadsheet would run as a formula gets a leading quote. */
export function formatCsv(table: Table): string {
  const { columns, rows } = table.csv ?? table;
  return `${Papa.unparse([columns, ...rows.map((row) => row.map(plainOf))], { escapeFormulae: /^[=+\-@\t\r]/, newline: "\n" })}\n`;
}
