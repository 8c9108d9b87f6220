// Vitest's own loader reads every import through a getter, which slows the engines by a quarter. So the tests run
// on the source with its types taken out, which Node loads as it would for a user.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import * as esbuild from "esbuild";

export const COMPILED = "test/.compiled";

const onlyStylesBuiltIn = {
  name: "only-styles-built-in",
  setup: (build) =>
    build.onResolve({ filter: /./ }, ({ kind, path }) =>
      kind === "entry-point" || path.endsWith(".css") ? undefined : { external: true },
    ),
};

/** In one step, since another run may be reading the file. */
function replace({ path, text }) {
  if (existsSync(path) && readFileSync(path, "utf8") === text) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, text);
  renameSync(`${path}.${process.pid}`, path);
}

export async function setup() {
  const sources = readdirSync("src", { recursive: true }).filter((path) => /(?<!\.d)\.ts$/.test(path));
  const { outputFiles } = await esbuild.build({
    entryPoints: sources.map((path) => `src/${path}`),
    outdir: COMPILED,
    format: "esm",
    target: "es2022",
    sourcemap: true,
    sourcesContent: false,
    bundle: true,
    treeShaking: false,
    loader: { ".css": "text" },
    plugins: [onlyStylesBuiltIn],
    write: false,
  });
  outputFiles.forEach(replace);
}
