import * as esbuild from "esbuild";
import { writeGenerated } from "./generated.mjs";
import { minified } from "./minify.mjs";
import { SHAKEABLE } from "./shakeable.mjs";

/** The worker is embedded as a string, so that no bundler or page has to know where a second file lies. */
export async function build() {
  const { outputFiles } = await esbuild.build({
    entryPoints: ["src/parallel/worker.ts"],
    alias: SHAKEABLE,
    bundle: true,
    minifySyntax: true,
    format: "iife",
    globalName: "bathtubWorker",
    target: "es2022",
    legalComments: "none",
    write: false,
    logLevel: "warning",
  });
  writeGenerated("worker", { workerSource: await minified("worker.js", outputFiles[0].text) });
}

const OWN_SOURCE = `
  import { serve } from "./src/parallel/worker.ts";
  bathtubScript.serve = serve;
  export const workerSource = \`var bathtubWorker = \${bathtubScript}; bathtubWorker();\`;`;

/**
 * The esbuild options for a script that defines the global `name`. It holds all that a worker needs already,
 * so it is wrapped in a function whose own text stands in for the embedded worker.
 */
export function scriptThatIsItsOwnWorker(name) {
  const setup = (bundler) =>
    bundler.onLoad({ filter: /generated[\\/]worker\.ts$/ }, () => ({
      contents: OWN_SOURCE,
      resolveDir: ".",
    }));
  return {
    format: "iife",
    globalName: name,
    banner: { js: `var ${name}=(function bathtubScript(){` },
    footer: { js: `return ${name}})();` },
    plugins: [{ name: "own-worker", setup }],
  };
}
