// The library as ES modules: one output file for each source file, so that bundlers can drop whole modules.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as esbuild from "esbuild";
import { writeNotices } from "./notices.mjs";

const { dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const INSTALLED = { ...dependencies, ...peerDependencies };

/**
 * What an installed package cannot import: style sheets, and libraries that are no dependencies of it. Those are the
 * ones that are large, or that as published fail in CommonJS, under jsdom or in a bundle.
 */
const isBuiltIn = (path) => path.endsWith(".css") || !(/^(\.|node:)/.test(path) || path in INSTALLED);

const othersStayApart = {
  name: "others-stay-apart",
  setup(bundler) {
    // linkedom looks for a native canvas, and does without.
    bundler.onResolve({ filter: /\/canvas\.cjs$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path.replace("canvas", "canvas-shim")),
    }));
    bundler.onResolve({ filter: /./ }, ({ path, kind, importer }) => {
      const isOurs = kind !== "entry-point" && !importer.includes("node_modules");
      return isOurs && !isBuiltIn(path) ? { path, external: true } : undefined;
    });
  },
};

function importsBuiltIn(file) {
  const imports = readFileSync(`dist/lib/${file}`, "utf8").matchAll(/^(?:im|ex)port .* from "(.*)";$/gm);
  return [...imports].some(([, path]) => isBuiltIn(path));
}

/** Writes anew each file that imports such a thing, with what it takes from there inside it. */
async function buildIn() {
  const files = readdirSync("dist/lib", { recursive: true }).filter((file) => file.endsWith(".js"));
  const { metafile } = await esbuild.build({
    entryPoints: files.filter(importsBuiltIn).map((file) => `src/${file.replace(/js$/, "ts")}`),
    outbase: "src",
    outdir: "dist/lib",
    chunkNames: "shared/[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    target: "es2022",
    plugins: [othersStayApart],
    inject: ["src/host.ts"],
    loader: { ".css": "text" },
    legalComments: "none",
    metafile: true,
    logLevel: "warning",
  });
  writeNotices(metafile, "dist/lib/LICENSES.txt");
}

export async function build() {
  const compiler = ["node_modules/typescript/bin/tsc", "--project", "scripts/build/tsconfig.library.json"];
  execFileSync(process.execPath, compiler, { stdio: "inherit" });
  await buildIn();
  writeFileSync("dist/lib/package.json", '{ "type": "module", "sideEffects": false }\n');
}
