// Each assembly/NAME/index.ts is one WASM module, embedded as src/generated/NAME-wasm.ts.
// Separate modules let a bundler drop the kernels that an app never calls.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { writeGenerated } from "./generated.mjs";
import { pack } from "./pack.mjs";
import { readSource, sourcesOf } from "./portable.mjs";

/** These modules are built a second time with relaxed SIMD, for its fused multiply-add. */
const ALSO_RELAXED = ["matrix"];

const entryOf = (name) => `assembly/${name}/index.ts`;

/** A digest of all that the module depends on: its sources, and the compiler. */
function digestOf(name) {
  const hash = createHash("sha256");
  for (const path of [
    ...sourcesOf(entryOf(name)),
    "asconfig.json",
    "scripts/build/wasm.mjs",
    "scripts/build/pack.mjs",
    "scripts/build/portable.mjs",
    "node_modules/assemblyscript/package.json",
  ]) {
    hash.update(readFileSync(path));
  }
  return hash.digest("hex");
}

async function compile(name, flags = []) {
  const { default: asc } = await import("assemblyscript/asc");
  let binary;
  const { error, stderr } = await asc.main([entryOf(name), "--outFile", "module.wasm", ...flags], {
    readFile: (path, folder) => readSource(posix.join(folder, path)),
    writeFile: (_path, contents) => {
      binary = contents;
    },
  });
  if (error) throw new Error(`${entryOf(name)} does not compile:\n${stderr}`);
  return pack(binary);
}

export async function build() {
  for (const name of readdirSync("assembly").filter((folder) => existsSync(entryOf(folder)))) {
    const digest = digestOf(name);
    const output = `src/generated/${name}-wasm.ts`;
    if (existsSync(output) && readFileSync(output, "utf8").includes(digest)) continue;
    const strings = { digest, packedWasm: await compile(name) };
    if (ALSO_RELAXED.includes(name))
      strings.packedRelaxedWasm = await compile(name, ["--enable", "relaxed-simd"]);
    writeGenerated(`${name}-wasm`, strings);
  }
}
