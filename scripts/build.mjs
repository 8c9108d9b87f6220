// Builds dist/. Name steps to run only those: `node scripts/build.mjs wasm cli`.
import { rmSync } from "node:fs";

const STEPS = ["version", "wasm", "worker", "library", "commonjs", "schema", "browser", "playground", "cli"];

const asked = process.argv.slice(2);
const unknown = asked.filter((step) => !STEPS.includes(step));
if (unknown.length > 0) throw new Error(`no build step ${unknown}; the steps are ${STEPS.join(", ")}`);
if (asked.length === 0) rmSync("dist", { recursive: true, force: true });

for (const step of asked.length > 0 ? asked : STEPS) {
  const { build } = await import(`./build/${step}.mjs`);
  await build();
}
