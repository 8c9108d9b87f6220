import { formatJson } from "../views/json.js";
import { formatText, printable } from "../views/text.js";
import type { View } from "../views/view.js";
import type { OutputFlags } from "./flags.js";

/** Prints a result in the form that the flags ask for. */
export async function printResult(result: object, toView: () => View, flags: OutputFlags): Promise<void> {
  if (flags.json) {
    process.stdout.write(formatJson(result));
  } else if (flags.csv) {
    const { formatCsv } = await import("../views/csv.js");
    const { tables, facts, doubts = [], notes } = toView();
    process.stdout.write(formatCsv(tables[0] ?? { columns: ["Measure", "Value"], rows: facts }));
    for (const note of [...doubts, ...notes]) process.stderr.write(`Note: ${printable(note)}\n`);
  } else {
    process.stdout.write(formatText(toView()));
  }
}
