// Fails unless imports point one way, between layers and between files, and Node's built-ins stay out of code that runs
// in a browser. An import of types counts like any other.
import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";

/** A folder may import from itself and from earlier rows, never from its own row or a later one. */
const LAYERS = [
  ["errors", "generated", "host"],
  ["collections", "numerics", "kernels"],
  ["distributions"],
  ["model"],
  ["behaviour", "fitting"],
  ["parameters"],
  ["exact", "markov", "matrices"],
  ["simulation"],
  ["analysis", "formats", "parallel"],
  ["design", "safety", "maintenance", "uncertainty", "queue"],
  ["views"],
  ["report"],
  ["cli", "playground", "index"],
];
const MAY_USE_NODE = ["cli", "parallel", "queue"];

/** The only circles allowed, as `{ files, reason }`: the files of a true recursion, and what makes it one. */
const RECURSIONS = [];

const folderOf = (path) => path.split("/")[1].replace(/\.ts$/, "");
const layerOf = (folder) => LAYERS.findIndex((row) => row.includes(folder));

/** A file of the project is given by its path, and anything else by its name. */
function importsOf(path) {
  const matches = readFileSync(path, "utf8").matchAll(/(?:from |import ?\(?)"([^"]+)"/g);
  return [...matches].map(([, name]) =>
    name.startsWith(".") ? `${posix.join(posix.dirname(path), name).replace(/\.js$/, "")}.ts` : name,
  );
}

const imports = new Map(
  ["src", "assembly"]
    .flatMap((root) => readdirSync(root, { recursive: true }).map((path) => `${root}/${path}`))
    .map((path) => path.replaceAll(sep, "/"))
    .filter((path) => path.endsWith(".ts") && !path.startsWith("src/generated/"))
    .sort()
    .map((path) => [path, importsOf(path)]),
);
const files = [...imports.keys()];

function mayImport(path, target) {
  if (path.startsWith("assembly/")) return /^(assembly|src\/kernels)\//.test(target);
  const folder = folderOf(path);
  if (target.startsWith("node:")) return MAY_USE_NODE.includes(folder);
  if (!target.startsWith("src/")) return !target.endsWith(".ts");
  return folderOf(target) === folder || layerOf(folderOf(target)) < layerOf(folder);
}

function layerFaults(path) {
  if (path.startsWith("src/") && layerOf(folderOf(path)) < 0) return [`${path} belongs to no layer`];
  const refused = imports.get(path).filter((target) => !mayImport(path, target));
  return refused.map((target) => `${path} may not import ${target}`);
}

function reachedFrom(path) {
  const reached = new Set(imports.get(path));
  for (const file of reached) for (const target of imports.get(file) ?? []) reached.add(target);
  return reached;
}

/** Each largest set of files that all lead to each other, as a list in text. */
function circles() {
  const reached = new Map(files.map((path) => [path, reachedFrom(path)]));
  const leads = (from, to) => reached.get(from).has(to);
  const circleOf = (path) => files.filter((other) => leads(path, other) && leads(other, path)).join(", ");
  return [...new Set(files.filter((path) => leads(path, path)).map(circleOf))];
}

function circleFaults() {
  const found = circles();
  const allowed = RECURSIONS.map((recursion) => recursion.files.toSorted().join(", "));
  const unlisted = found.filter((circle) => !allowed.includes(circle));
  const outdated = allowed.filter((circle) => !found.includes(circle));
  return [
    ...unlisted.map((circle) => `these files import each other in a circle: ${circle}`),
    ...outdated.map((circle) => `RECURSIONS lists a circle that is not there: ${circle}`),
  ];
}

const faults = [...files.flatMap(layerFaults), ...circleFaults()];
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
