// The benchmark: a table for each subject, from one run.
// `npm run bench -- [SUITE]... [--json] [--aralia FOLDER] [--galileo FOLDER]`
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { formatTable } from "./table.mjs";

/** The files of bench/suites, under the heading of their table. */
const SUBJECTS = {
  "Simulation without repair": ["sampling", "simulation", "weibull-paper"],
  "Plants and safety functions": ["events", "renewal", "safety"],
  "Rare failures": ["rare"],
  "Two threads": ["parallel"],
  "Exact analysis": ["curves", "structures", "dependent"],
  "Phased missions": ["phases"],
  "Fault trees": ["aralia", "galileo"],
  "Markov chains": ["markov"],
  Matrices: ["matrices"],
  "Design and maintenance": ["allocation", "equivalence", "replacement"],
  "Records and uncertainty": ["fitting", "uncertainty"],
  "The command and the browser": ["command", "chromium"],
  "Ten times the size": ["scaling"],
};

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { json: { type: "boolean" }, aralia: { type: "string" }, galileo: { type: "string" } },
});
const suites = Object.values(SUBJECTS).flat();
const unknown = positionals.filter((name) => !suites.includes(name));
if (unknown.length > 0) {
  console.error(`no suite ${unknown}; the suites are ${suites.join(", ")}`);
  process.exit(2);
}

/** A suite that fails keeps the rows that it has, and lets the others run. */
async function rowsOf(suite) {
  const [rows, start] = [[], performance.now()];
  try {
    const { run } = await import(`./suites/${suite}.mjs`);
    for await (const row of run(options)) {
      rows.push({ suite, ...row });
      console.error(`  ${row.job}`);
    }
    console.error(`${suite} took ${Math.round((performance.now() - start) / 1000)} s`);
  } catch (error) {
    console.error(`${suite} failed:`, error);
    process.exitCode = 1;
  }
  return rows;
}

const isWanted = (suite) => positionals.length === 0 || positionals.includes(suite);
const machine = `${cpus()[0]?.model.trim()}, ${cpus().length} cores, Node ${process.versions.node}`;
if (!options.json) console.log(machine);
const all = [];
for (const [subject, members] of Object.entries(SUBJECTS)) {
  const rows = [];
  for (const suite of members.filter(isWanted)) rows.push(...(await rowsOf(suite)));
  if (!options.json && rows.length > 0) console.log(`\n### ${subject}\n\n${formatTable(rows)}`);
  all.push(...rows);
}
if (options.json) console.log(JSON.stringify({ machine, rows: all }, null, 2));
