// The library for a script tag, as small as it can be made without changing what it does.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import * as esbuild from "esbuild";
import { minified } from "./minify.mjs";
import { writeNotices } from "./notices.mjs";
import { SHAKEABLE } from "./shakeable.mjs";
import { scriptThatIsItsOwnWorker } from "./worker.mjs";

const NAME = "bathtub.min.js";
const CREDIT = "/*! Bathtub, under the MIT licence. For what it bundles, see LICENSES.txt. */";

/** Makes a browser read the script as UTF-8, whatever the page and the server say. */
const BYTE_ORDER_MARK = "\uFEFF";

/** Naming the WASM modules first puts them side by side, where gzip finds what they have in common. */
function entry() {
  const modules = readdirSync("src/generated").filter((file) => file.endsWith("-wasm.ts"));
  const imports = modules.sort().map((file) => `import {} from "./generated/${file}";`);
  return { contents: `${imports.join("")} export * from "./index.ts";`, resolveDir: "src" };
}

export async function build() {
  const { outputFiles, metafile } = await esbuild.build({
    ...scriptThatIsItsOwnWorker("bathtub"),
    stdin: entry(),
    alias: SHAKEABLE,
    bundle: true,
    minifySyntax: true,
    target: "es2022",
    legalComments: "none",
    metafile: true,
    write: false,
    logLevel: "warning",
  });
  const code = await minified(NAME, outputFiles[0].text);
  mkdirSync("dist", { recursive: true });
  writeFileSync(`dist/${NAME}`, `${BYTE_ORDER_MARK}${CREDIT}\n${code}\n`);
  writeNotices(metafile, "dist/LICENSES.txt");
}
