// Fails unless imports in src/ point one way, and Node's built-ins stay out of code that runs in a browser.
import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";

/** A folder may import from itself and from earlier rows, never from its own row or a later one. */
const LAYERS = [
  ["errors", "generated"],
  ["collections", "numerics", "kernels"],
  ["distributions"],
  ["model"],
  ["behaviour"],
  ["exact", "markov", "matrices", "simulation"],
  ["analysis", "formats", "parallel"],
  ["design", "maintenance", "fitting", "queue"],
  ["views"],
  ["report"],
  ["cli", "playground", "index"],
];
const MAY_USE_NODE = ["cli", "parallel", "queue"];

const folderOf = (path) => path.split("/")[0].replace(/\.[jt]s$/, "");
const layerOf = (folder) => LAYERS.findIndex((row) => row.includes(folder));

function faultsOf(path) {
  const folder = folderOf(path);
  if (layerOf(folder) < 0) return [`${folder} belongs to no layer`];
  const imports = readFileSync(`src/${path}`, "utf8").matchAll(/(?:from |import ?\(?)"([^"]+)"/g);
  return [...imports].flatMap(([, specifier]) => {
    if (specifier.startsWith("node:")) return MAY_USE_NODE.includes(folder) ? [] : [`uses ${specifier}`];
    if (!specifier.startsWith(".")) return [];
    const target = folderOf(posix.join(posix.dirname(path), specifier));
    return target === folder || layerOf(target) < layerOf(folder) ? [] : [`may not import ${specifier}`];
  });
}

const faults = readdirSync("src", { recursive: true })
  .map((path) => path.replaceAll(sep, "/"))
  .filter((path) => path.endsWith(".ts") && folderOf(path) !== "generated")
  .flatMap((path) => faultsOf(path).map((fault) => `src/${path}: ${fault}`));

for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
