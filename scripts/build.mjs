// Builds dist/. Name steps to run only those: `node scripts/build.mjs wasm cli`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { THRIFTY } from "./thrifty.mjs";

/** These write src/generated, which all the others read. */
const FIRST = ["version", "wasm", "worker"];
/** No list needs another, so a whole build runs them side by side. */
const LISTS = [["browser"], ["library", "commonjs", "schema", "playground", "cli"]];
const STEPS = [...FIRST, ...LISTS.flat()];

async function run(steps) {
  for (const step of steps) {
    const { build } = await import(`./build/${step}.mjs`);
    await build();
  }
}

async function runApart(steps) {
  const child = spawn(process.execPath, [...THRIFTY, process.argv[1], ...steps], { stdio: "inherit" });
  const [status] = await once(child, "exit");
  if (status !== 0) process.exitCode = 1;
}

const asked = process.argv.slice(2);
const unknown = asked.filter((step) => !STEPS.includes(step));
if (unknown.length > 0) throw new Error(`no build step ${unknown}; the steps are ${STEPS.join(", ")}`);

if (asked.length > 0) {
  await run(asked);
} else {
  rmSync("dist", { recursive: true, force: true });
  await runApart(FIRST);
  if (!process.exitCode) LISTS.forEach(runApart);
}
