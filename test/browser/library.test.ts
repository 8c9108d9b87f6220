// The library in a page: from a script tag, and through bundlers that are given no configuration.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { afterAll, expect, test } from "vitest";
import * as library from "../../src/index.js";
import { host, inChromium } from "./chromium.js";

const SCRIPT = "dist/bathtub.min.js";
const kilobytes = (code) => gzipSync(code, { level: 9 }).length / 1024;

const model = {
  components: { pump: { count: 3, life: { type: "weibull", shape: 1.25, scale: 2000 } } },
  system: { kOutOfN: { k: 2, of: ["pump"] } },
};
const options = { times: [500], trials: 3e5, seed: 7 };

/** What a page computes, given the library as `bathtub`. */
const USE = `globalThis.results = bathtub.simulateParallel(${JSON.stringify(model)}, ${JSON.stringify({ ...options, workers: 2 })})
  .then(({ reliability, backend, notes }) => ({
    reliability, backend, notes,
    exact: bathtub.analyze(${JSON.stringify(model)}, { times: [500] }).reliability[0],
    exponential: bathtub.expm([[0, 1], [0, 0]]).mul(2).to2DArray(),
    eigenvalues: bathtub.eigen([[2, 1], [1, 2]]).realEigenvalues,
  }));`;

const SCRIPT_TAGS = '<script src="lib.js"></script><script src="use.js"></script>';

function expectedOn(backend) {
  const p = Math.exp(-((500 / 2000) ** 1.25));
  const { reliability, notes } = library.simulate(model, options);
  const near = (...values) => values.map((value) => expect.closeTo(value, 12));
  const [exact] = near(3 * p ** 2 - 2 * p ** 3);
  return {
    reliability,
    backend,
    notes,
    exact,
    exponential: [near(2, 2), near(0, 2)],
    eigenvalues: near(1, 3),
  };
}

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

test("the script does not grow past 335 kB gzipped", () => {
  expect(kilobytes(readFileSync(SCRIPT))).toBeLessThanOrEqual(335);
});

test.each(Object.keys(BUNDLERS))("with %s, an app that only samples is small", async (bundler) => {
  const code = await BUNDLERS[bundler]('import { sample } from "bathtub"; console.log(sample);');
  expect(kilobytes(code)).toBeLessThan(25);
});

inChromium("the library in Chromium", (open) => {
  /** The policy allows no eval and no connection, and WASM only if `wasm` says so. */
  async function openWith(files, tags, wasm = true) {
    const policy = `default-src 'none'; script-src 'self'${wasm ? " 'wasm-unsafe-eval'" : ""}; worker-src blob:`;
    // A page in a legacy code page must not garble the script.
    const page = `<!doctype html><meta charset="windows-1252">${tags}`;
    return open(`${await host({ ...files, "/index.html": page }, policy)}/index.html`);
  }
  const withScript = (wasm) =>
    openWith({ "/lib.js": readFileSync(SCRIPT), "/use.js": USE }, SCRIPT_TAGS, wasm);

  test("the script gives Node's bits, on WASM and Web Workers", async () => {
    const page = await withScript(true);
    expect(await page.evaluate("results")).toEqual(expectedOn("wasm"));
  });

  test("each WASM module of the script starts, and agrees with JS", async () => {
    const life = { type: "exponential", rate: 1 };
    const repaired = {
      components: { a: { count: 150, life, repair: life } },
      crews: 2,
      system: { parallel: ["a"] },
    };
    const shared = {
      components: { a: { count: 3, life } },
      system: {
        series: [{ parallel: ["a.1", "a.2"] }, { parallel: ["a.2", "a.3"] }, { parallel: ["a.1", "a.3"] }],
      },
    };
    const compute = ([bathtub, backend, models]) =>
      models.flatMap((input) => [
        bathtub.analyze(input, { times: [5], backend }).unreliability[0],
        bathtub.simulate(input, { times: [5], trials: 100, backend }).unreliability[0],
      ]);
    const page = await withScript(true);
    const found = await page.evaluate(
      `(${compute})([bathtub, "wasm", ${JSON.stringify([repaired, shared])}])`,
    );
    expect(found).toEqual(
      compute([library, "js", [repaired, shared]]).map((value) => expect.closeTo(value, 9)),
    );
  });

  test("where WASM is forbidden, all of the library is there and runs on JS", async () => {
    const page = await withScript(false);
    expect(await page.evaluate("results")).toEqual(expectedOn("js"));
    expect((await page.evaluate("Object.keys(bathtub)")).sort()).toEqual(Object.keys(library).sort());
  });

  test("where workers are forbidden, a run keeps to the page and says so", async () => {
    const files = {
      "/lib.js": readFileSync(SCRIPT),
      "/use.js": USE,
      "/index.html": SCRIPT_TAGS,
    };
    const page = await open(`${await host(files, "script-src 'self'")}/index.html`);
    const notes = [expect.stringContaining("without worker threads")];
    expect(await page.evaluate("results")).toEqual({ ...expectedOn("js"), notes });
  });

  test.each(Object.keys(BUNDLERS))("it can be imported through %s", async (bundler) => {
    const code = await BUNDLERS[
      bundler
    ](`import * as bathtub from "bathtub"; import { parseModel } from "bathtub/formats";
      globalThis.parsed = parseModel("components: { a: { reliability: 1 } }\\nsystem: a"); ${USE}`);
    const page = await openWith({ "/app.js": code }, '<script type="module" src="app.js"></script>');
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
