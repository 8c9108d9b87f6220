// Vitest's own loader reads every import through a getter, which slows the engines by a quarter. So the tests run
// on the source with its types taken out, which Node loads as it would for a user.
import { readdirSync, rmSync } from "node:fs";
import * as esbuild from "esbuild";

export const COMPILED = "test/.compiled";

const importsStay = {
  name: "imports-stay",
  setup: (build) =>
    build.onResolve({ filter: /./ }, ({ kind, path }) =>
      kind === "entry-point" || path.endsWith(".css") ? undefined : { external: true },
    ),
};

export async function setup() {
  rmSync(COMPILED, { recursive: true, force: true });
  const sources = readdirSync("src", { recursive: true }).filter((path) => /(?<!\.d)\.ts$/.test(path));
  await esbuild.build({
    entryPoints: sources.map((path) => `src/${path}`),
    outdir: COMPILED,
    format: "esm",
    target: "es2022",
    sourcemap: true,
    bundle: true,
    treeShaking: false,
    loader: { ".css": "text" },
    plugins: [importsStay],
  });
}
