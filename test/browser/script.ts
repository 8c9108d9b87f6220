// The tests of the library's script, which every browser must pass.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as library from "../../src/index.js";
import { host } from "./chromium.js";

export const SCRIPT = "dist/bathtub.min.js";

export const model = {
  components: { pump: { count: 3, life: { type: "weibull", shape: 1.25, scale: 2000 } } },
  system: { kOutOfN: { k: 2, of: ["pump"] } },
};
export const options = { times: [500], trials: 3e5, seed: 7 };

/** What a page computes, given the library as `bathtub`. */
export const USE = `globalThis.results = bathtub.simulateParallel(${JSON.stringify(model)}, ${JSON.stringify({ ...options, workers: 2 })})
  .then(({ reliability, backend, notes }) => ({
    reliability, backend, notes,
    exact: bathtub.analyze(${JSON.stringify(model)}, { times: [500] }).reliability[0],
    exponential: bathtub.expm([[0, 1], [0, 0]]).mul(2).to2DArray(),
    eigenvalues: bathtub.eigen([[2, 1], [1, 2]]).realEigenvalues,
  }));`;

const SCRIPT_TAGS = '<script src="lib.js"></script><script src="use.js"></script>';

export function expectedOn(backend) {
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

const pump = model.components.pump;
const VARIED = [
  model,
  { ...model, components: { pump: { count: 3, life: { type: "gamma", shape: 2.5, scale: 300 }, age: 100 } } },
  {
    ...model,
    components: { pump: { ...pump, repair: { type: "lognormal", median: 90, sigma: 1 } } },
    crews: 1,
  },
];

/** Runs in the page. The results come without the name of their back end. */
async function simulateEachWay(bathtub, models) {
  const ways = [
    { backend: "wasm", workers: 1 },
    { backend: "js", workers: 1 },
    { backend: "wasm", workers: 2 },
  ];
  const run = (input, way) => bathtub.simulateParallel(input, { times: [500], trials: 2e4, seed: 3, ...way });
  const results = await Promise.all(ways.map((way) => Promise.all(models.map((input) => run(input, way)))));
  return JSON.parse(JSON.stringify(results, (key, value) => (key === "backend" ? undefined : value)));
}

/** The policy allows no eval and no connection, and WASM only if `wasm` says so. */
export async function openWith(open, files, tags, wasm = true) {
  const policy = `default-src 'none'; script-src 'self'${wasm ? " 'wasm-unsafe-eval'" : ""}; worker-src blob:`;
  // A page in a legacy code page must not garble the script.
  const page = `<!doctype html><meta charset="windows-1252">${tags}`;
  return open(`${await host({ ...files, "/index.html": page }, policy)}/index.html`);
}

export function testScript(open) {
  const withScript = (wasm) =>
    openWith(open, { "/lib.js": readFileSync(SCRIPT), "/use.js": USE }, SCRIPT_TAGS, wasm);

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

  test("one seed gives the same bits on WASM, JS and workers, and Node's estimates to 12 digits", async () => {
    const page = await withScript(true);
    const [wasm, js, workers] = await page.evaluate(
      `(${simulateEachWay})(bathtub, ${JSON.stringify(VARIED)})`,
    );
    expect(js).toEqual(wasm);
    expect(workers).toEqual(wasm);
    // Engines differ in the last bit of Math's functions. Counts of trials do not show that.
    const inNode = VARIED.map((input) => library.simulate(input, { times: [500], trials: 2e4, seed: 3 }));
    const near = (value) => expect.toSatisfy((found) => Math.abs(found - value) <= 1e-12 * Math.abs(value));
    const loosely = (key, value) =>
      key === "backend" ? undefined : typeof value === "number" ? near(value) : value;
    expect(wasm).toEqual(JSON.parse(JSON.stringify(inNode), loosely));
    expect(wasm.map(({ reliability }) => reliability)).toEqual(inNode.map(({ reliability }) => reliability));
  });
}
