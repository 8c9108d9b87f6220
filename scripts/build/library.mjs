import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as esbuild from "esbuild";
import { writeNotices } from "./notices.mjs";

/** What an installed package cannot import: style sheets, and the report's libraries, which are no dependencies of it. */
const BUILT_IN = / from "(.*\.css|@observablehq\/plot|@dagrejs\/dagre|linkedom)"/;

const othersStayApart = {
  name: "others-stay-apart",
  setup(bundler) {
    // linkedom looks for a native canvas, and does without.
    bundler.onResolve({ filter: /\/canvas\.cjs$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path.replace("canvas", "canvas-shim")),
    }));
    bundler.onResolve({ filter: /./ }, ({ path, kind, importer }) => {
      const isOurs = kind !== "entry-point" && !importer.includes("node_modules");
      return isOurs && !BUILT_IN.test(` from "${path}"`) ? { path, external: true } : undefined;
    });
  },
};

/** Writes anew each file of the report that imports such a thing, with what it takes from there inside it. */
async function buildIn() {
  const sources = readdirSync("src/report", { recursive: true }).map((path) => `src/report/${path}`);
  const { metafile } = await esbuild.build({
    entryPoints: sources.filter((path) => path.endsWith(".ts") && BUILT_IN.test(readFileSync(path, "utf8"))),
    outbase: "src",
    outdir: "dist/lib",
    bundle: true,
    format: "esm",
    target: "es2022",
    plugins: [othersStayApart],
    loader: { ".css": "text" },
    minify: true,
    legalComments: "none",
    metafile: true,
    logLevel: "warning",
  });
  writeNotices(metafile, "dist/lib/report/LICENSES.txt");
}

/** One output file for each source file, with types, so that bundlers can drop whole modules. */
export async function build() {
  const compiler = ["node_modules/typescript/bin/tsc", "--project", "scripts/build/tsconfig.library.json"];
  execFileSync(process.execPath, compiler, { stdio: "inherit" });
  await buildIn();
}
