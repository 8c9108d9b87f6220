// The library in a page: from a script tag, and through bundlers that are given no configuration.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { afterAll, describe, expect, test } from "vitest";
import * as library from "../../src/index.js";
import { host, inChromium } from "./chromium.js";
import { expectedOn, model, openWith, options, SCRIPT, testScript, USE } from "./script.js";
import { testWebWorkers } from "./web-workers.js";

const kilobytes = (code) => gzipSync(code, { level: 9 }).length / 1024;

const app = mkdtempSync(join(tmpdir(), "bathtub-page-"));
mkdirSync(join(app, "node_modules"));
symlinkSync(resolve("."), join(app, "node_modules/bathtub"), "junction");
afterAll(() => rmSync(app, { recursive: true }));

const BUNDLERS = {
  async esbuild(contents) {
    const { outputFiles, warnings } = await esbuild.build({
      stdin: { contents, resolveDir: app },
      bundle: true,
      minify: true,
      write: false,
    });
    expect(warnings).toEqual([]);
    return outputFiles[0].text;
  },
  async vite(contents) {
    writeFileSync(join(app, "main.js"), contents);
    writeFileSync(join(app, "index.html"), '<script type="module" src="./main.js"></script>');
    const { output } = await vite.build({
      root: app,
      configFile: false,
      logLevel: "silent",
      build: { write: false },
    });
    expect(output[0].code).not.toContain("browser-external"); // what Vite puts for a built-in of Node
    return output[0].code;
  },
};

test("the script does not grow past 329 kB gzipped", () => {
  expect(kilobytes(readFileSync(SCRIPT))).toBeLessThanOrEqual(329);
});

describe.each(Object.keys(BUNDLERS))("with %s", (bundler) => {
  test.each([
    ["sample", 20],
    ["simulate", 144],
  ])("an app that imports only %s stays within %i kB gzipped", async (name, most) => {
    const code = await BUNDLERS[bundler](`import { ${name} } from "bathtub"; console.log(${name});`);
    expect(kilobytes(code)).toBeLessThanOrEqual(most);
  });
});

inChromium("the library in Chromium", (open) => {
  testScript(open);
  testWebWorkers(open);

  test.each(Object.keys(BUNDLERS))("it can be imported through %s", async (bundler) => {
    const code = await BUNDLERS[
      bundler
    ](`import * as bathtub from "bathtub"; import { parseModel } from "bathtub/formats";
      globalThis.parsed = parseModel("components: { a: { reliability: 1 } }\\nsystem: a"); ${USE}`);
    const page = await openWith(open, { "/app.js": code }, '<script type="module" src="app.js"></script>');
    expect(await page.evaluate("results")).toEqual(expectedOn("wasm"));
    expect(await page.evaluate("parsed.system")).toBe("a");
  });

  test("the embedding example shows both answers", async () => {
    const paths = ["examples/embed.html", "dist/bathtub.min.js"];
    const origin = await host(Object.fromEntries(paths.map((path) => [`/${path}`, readFileSync(path)])));
    const page = await open(`${origin}/examples/embed.html`);
    const simulated = await page.locator("#simulated", { hasText: "±" }).textContent();
    const exact = Number(await page.textContent("#exact"));
    expect(exact).toBeCloseTo(library.analyze(model, options).reliability[0], 5);
    expect(Number.parseFloat(simulated)).toBeCloseTo(exact, 2);
  });
});
