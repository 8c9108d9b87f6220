// The library for `require`, where that cannot load ES modules: in Jest, and in Node before 20.19.
import { readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import * as esbuild from "esbuild";

const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
const ENTRIES = Object.entries(exports).filter(([, files]) => files.require);

function pathFrom(file, target) {
  const path = posix.relative(posix.dirname(file), target);
  return path.startsWith(".") ? path : `./${path}`;
}

/** One bundle serves all entries, so that they share classes and state. Each runs only the modules that it needs. */
export async function build() {
  const bundle = "dist/cjs/library.js";
  const loaders = ENTRIES.map(([name, files]) => `exports["${name}"] = () => require("${files.default}");`);
  await esbuild.build({
    stdin: { contents: loaders.join("\n"), resolveDir: "." },
    outfile: bundle,
    bundle: true,
    packages: "external",
    platform: "node",
    target: "node20",
    // Jest has no import(), and Node has getBuiltinModule only since 20.16.
    supported: { "dynamic-import": false },
    define: { "globalThis.process.getBuiltinModule": "require" },
    banner: { js: '"use strict";' },
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200, // Node prints the line at which an error was thrown
    logLevel: "warning",
  });
  for (const [name, { require: file, types }] of ENTRIES) {
    writeFileSync(file, `module.exports = require("${pathFrom(file, bundle)}")["${name}"]();\n`);
    // The types are there once, as CommonJS, which an ES module can import but not the other way round.
    writeFileSync(types.import, `export * from "${pathFrom(types.import, file)}";\n`);
  }
  writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
  writeFileSync("dist/bathtub.min.d.ts", 'declare const bathtub: typeof import("./cjs/index.js");\n');
}
