// Lets the AssemblyScript compiler read the portable kernels of src/kernels, which are plain TypeScript as well.
import { existsSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const IMPORT = /^(import|export) (?:type )?(\{[^}]*\}|\*) from "(\.[^"]*)\.js";$/gm;
/** Its names, such as `i32`, are built into AssemblyScript. */
const NUMBER_TYPES = "src/kernels/numbers";

/** Where JS takes a file of src/kernels/js, WASM takes its twin in assembly/. */
function translateImport(file, keyword, names, specifier) {
  const target = posix.join(posix.dirname(file), specifier);
  if (target === NUMBER_TYPES) return "";
  const twin = posix.relative(posix.dirname(file), target.replace(/^src\/kernels\/js\//, "assembly/"));
  return `${keyword} ${names.replaceAll("type ", "")} from "./${twin}";`;
}

/** The text of a source file for the compiler, or null if there is none. */
export function readSource(file) {
  if (!existsSync(file)) return null;
  const text = readFileSync(file, "utf8");
  return text
    .replace(IMPORT, (_, keyword, names, specifier) => translateImport(file, keyword, names, specifier))
    .replaceAll("// @inline", "@inline");
}

/** The files that a module is compiled from. */
export function sourcesOf(entry) {
  const files = new Set([entry]);
  for (const file of files) {
    for (const [, specifier] of readSource(file).matchAll(/ from "(\.[^"]*)";/g)) {
      files.add(`${posix.join(posix.dirname(file), specifier)}.ts`);
    }
  }
  return [...files];
}
