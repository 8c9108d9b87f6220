import { createHash } from "node:crypto";
import { appendFileSync, chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import * as esbuild from "esbuild";
import { writeNotices } from "./notices.mjs";

const COMMON_JS = { bundle: true, format: "cjs", platform: "node", target: "node20", logLevel: "warning" };

/** What the report and the reader of workbooks take from their libraries: a file each, which no other work has to read. */
const LIBRARY_FILES = {
  "report-libraries.js": {
    "@observablehq/plot": "*",
    "@dagrejs/dagre": "{ Graph, layout }",
    linkedom: "{ parseHTML }",
  },
  "workbook-libraries.js": {
    "hucre/xlsx": "{ readXlsx, streamXlsxRows }",
    fflate: "{ strFromU8, unzipSync, zipSync }",
  },
};

const librariesApart = {
  name: "libraries-apart",
  setup(bundler) {
    for (const [file, libraries] of Object.entries(LIBRARY_FILES)) {
      const filter = new RegExp(`^(${Object.keys(libraries).join("|")})$`);
      bundler.onResolve({ filter }, () => ({ path: `./${file}`, external: true }));
    }
  },
};

/** Commander loads child_process, and all of Node's networking with it, for a feature that the command does not use. */
const lateChildProcess = {
  name: "late-child-process",
  setup(bundler) {
    const contents = 'exports.spawn = (...args) => require("node:child_process").spawn(...args);';
    bundler.onResolve({ filter: /^node:child_process$/, namespace: "file" }, ({ path, importer }) =>
      importer.includes("commander") ? { path, namespace: "late" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "late" }, () => ({ contents }));
  },
};

function buildLibraries([file, libraries]) {
  const lines = Object.entries(libraries).map(([name, taken]) => `export ${taken} from "${name}";`);
  return esbuild.build({
    ...COMMON_JS,
    stdin: { contents: lines.join("\n"), resolveDir: "." },
    outfile: `dist/cli/${file}`,
    external: ["canvas"], // linkedom does without it
    minify: true,
    legalComments: "none",
    metafile: true,
  });
}

/** Ends a bundle with its hash, by which src/cli/launch.ts names the cache of its bytecode. */
export function appendHash(bundle) {
  const hash = createHash("sha256").update(readFileSync(bundle)).digest("hex").slice(0, 16);
  appendFileSync(bundle, `// ${hash}\n`);
}

/** The command is one function in one script, since Node 20 can keep the bytecode of a script but not of a module. */
export async function build() {
  rmSync("dist/cli", { recursive: true, force: true });
  const { metafile } = await esbuild.build({
    ...COMMON_JS,
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/cli/command.js",
    external: ["bullmq", "ioredis"],
    plugins: [librariesApart, lateChildProcess],
    loader: { ".css": "text" },
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: "none",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "__url" },
    banner: { js: '(function (require, __url) { "use strict"; const module = {};' },
    footer: { js: "return module.exports; })" },
    metafile: true,
  });
  appendHash("dist/cli/command.js");
  await esbuild.build({ ...COMMON_JS, entryPoints: ["src/cli/launch.ts"], outfile: "dist/cli/main.js" });
  await esbuild.build({
    ...COMMON_JS,
    entryPoints: ["src/cli/analysis-worker.ts"],
    outfile: "dist/cli/analysis-worker.js",
    format: "iife",
    globalName: "bathtubWorker",
    minify: true,
    legalComments: "none",
  });
  chmodSync("dist/cli/main.js", 0o755);
  writeFileSync("dist/cli/package.json", '{ "type": "commonjs" }\n');
  const libraries = await Promise.all(Object.entries(LIBRARY_FILES).map(buildLibraries));
  const inputs = Object.assign({}, metafile.inputs, ...libraries.map((built) => built.metafile.inputs));
  writeNotices({ inputs }, "dist/cli/LICENSES.txt");
}
