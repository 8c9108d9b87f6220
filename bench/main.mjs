// The benchmark: one table from one run. `npm run bench -- [SUITE]... [--json] [--aralia FOLDER] [--galileo FOLDER]`
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { formatTable } from "./table.mjs";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { json: { type: "boolean" }, aralia: { type: "string" }, galileo: { type: "string" } },
});
const suites = readdirSync(new URL("suites", import.meta.url))
  .filter((file) => file.endsWith(".mjs"))
  .map((file) => file.slice(0, -4));
const unknown = positionals.filter((name) => !suites.includes(name));
if (unknown.length > 0) {
  console.error(`no suite ${unknown}; the suites are ${suites.join(", ")}`);
  process.exit(2);
}

const rows = [];
for (const suite of positionals.length > 0 ? positionals : suites) {
  console.error(`running ${suite}`);
  const { run } = await import(`./suites/${suite}.mjs`);
  for await (const row of run(options)) rows.push({ suite, ...row });
}

const machine = `${cpus()[0]?.model.trim()}, ${cpus().length} cores, Node ${process.versions.node}`;
console.log(options.json ? JSON.stringify({ machine, rows }, null, 2) : `${machine}\n\n${formatTable(rows)}`);
