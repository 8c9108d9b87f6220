// The library for a script tag, as small as it can be made without changing what it does.
import { mkdirSync, writeFileSync } from "node:fs";
import * as esbuild from "esbuild";
import { minified } from "./minify.mjs";
import { writeNotices } from "./notices.mjs";
import { SHAKEABLE } from "./shakeable.mjs";
import { scriptThatIsItsOwnWorker } from "./worker.mjs";

const NAME = "bathtub.min.js";
const CREDIT = "/*! Bathtub, under the MIT licence. For what it bundles, see LICENSES.txt. */";

/** Makes a browser read the script as UTF-8, whatever the page and the server say. */
const BYTE_ORDER_MARK = "\uFEFF";

export async function build() {
  const wrapping = scriptThatIsItsOwnWorker("bathtub");
  const { outputFiles, metafile } = await esbuild.build({
    ...wrapping,
    entryPoints: ["src/index.ts"],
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
