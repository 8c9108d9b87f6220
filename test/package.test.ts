// The package as a user gets it: packed, and unpacked outside the checkout beside its run-time dependencies alone.
import { execFileSync, spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import * as esbuild from "esbuild";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { appendHash } from "../scripts/build/cli.mjs";
import { THRIFTY } from "../scripts/thrifty.mjs";
import { workbook } from "./workbook.js";

const app = mkdtempSync(join(tmpdir(), "bathtub-app-"));
const installed = join(app, "node_modules/bathtub");
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const manifest = readJson("package.json");
const tarball = join(app, `bathtub-${manifest.version}.tgz`);
const write = (name, content) => writeFileSync(join(app, name), content);

/** Runs a program in the app, by the Node that BATHTUB_NODE names or else by this one. */
function node(...args) {
  const program = process.env.BATHTUB_NODE ?? process.execPath;
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: app, encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}
/** Another Node may not know these flags. */
const THRIFTY_HERE = process.env.BATHTUB_NODE ? [] : THRIFTY;
const tool = (name, ...args) => node(...THRIFTY_HERE, resolve("node_modules/.bin", name), ...args);

function copyWithDependencies(name) {
  const target = join(app, "node_modules", name);
  if (existsSync(target)) return;
  cpSync(join("node_modules", name), target, { recursive: true });
  Object.keys(readJson(join(target, "package.json")).dependencies ?? {}).forEach(copyWithDependencies);
}

beforeAll(() => {
  // Some versions of npm run `prepare` even with --ignore-scripts, so a copy without scripts is packed.
  const source = join(app, "source");
  write("package.json", "{}");
  for (const folder of ["dist", "docs", "examples"])
    cpSync(folder, join(source, folder), { recursive: true });
  writeFileSync(join(source, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  execFileSync("npm", ["pack", "--silent", "--offline", "--pack-destination", app], { cwd: source });
  rmSync(source, { recursive: true });
  mkdirSync(installed, { recursive: true });
  execFileSync("tar", ["-xzf", tarball, "-C", installed, "--strip-components=1"]);
  Object.keys(manifest.dependencies).forEach(copyWithDependencies);
});
afterAll(() => rmSync(app, { recursive: true }));

test("publint finds nothing", () => {
  expect(tool("publint", "--strict", tarball)).toContain("All good!");
});

test("every entry has its types, however TypeScript resolves it", () => {
  expect(tool("attw", "--no-definitely-typed", tarball)).toContain("No problems found");
});

describe("every entry works", () => {
  const ENTRIES = ["bathtub", "bathtub/formats", "bathtub/report", "bathtub/queue"];
  const REQUIRED = `const entries = [${ENTRIES.map((name) => `require("${name}")`)}], use = require("./use.cjs");`;
  const IMPORTED = `${ENTRIES.map((name, i) => `import * as entry${i} from "${name}";`).join("")}
    import use from "./use.cjs"; const entries = [${ENTRIES.map((_, i) => `entry${i}`)}];`;
  const EXAMPLES = "cooling-loop.yaml tank-overflow.xml ballast-pumps.dft two-servers.tra two-servers.lab";
  const files = JSON.stringify({
    ...Object.fromEntries(EXAMPLES.split(" ").map((name) => [name, [...readFileSync(`examples/${name}`)]])),
    "records.csv": [...Buffer.from("pump,hours\nGrün,5\nWeiß,7\n", "latin1")],
    "records.xlsx": [...workbook({ Läufe: [["hours"], [5], [7]] })],
  });
  const PRINT = `use(entries, ${files}).then(console.log);`;
  const canRequireModules = () => node("-p", "process.features.require_module") === "true\n";
  let expected: string;

  const run = (name, program, ...flags) => {
    write(name, program);
    return node(...flags, name).trim();
  };
  const testOf = (imports, where) => `${imports}
    test("the package works", async () => {
      expect(typeof document).toBe("${where === "jsdom" ? "object" : "undefined"}");
      expect(await use(entries, ${files})).toBe(${JSON.stringify(expected)});
    }, 100_000);`;

  beforeAll(() => {
    cpSync("test/use-package.cjs", join(app, "use.cjs"));
    expected = run("import.mjs", IMPORTED + PRINT);
  });

  test("by import", () => {
    const { exact, simulated, onThreads, records, report, diagram, refused } = JSON.parse(expected);
    const pump = Math.exp(-((5 / 2000) ** 1.25));
    expect(exact[0]).toBeCloseTo(1 - 0.999 * Math.exp(-1e-5) * (3 * pump ** 2 - 2 * pump ** 3), 12);
    expect(onThreads).toEqual({ reliability: simulated, backend: "wasm", notes: [] });
    expect(records.flatMap(({ upper }) => Object.values(upper))).toEqual([5, 7, 5, 7]);
    expect(report).toEqual(expect.arrayContaining(["<svg", expect.stringContaining("0.9278")]));
    expect(diagram).toMatch(/<svg.*pump\.3/s);
    expect(refused).not.toContain(false);
  });

  test("by require, where that cannot load an ES module", () => {
    const flags = canRequireModules() ? ["--no-experimental-require-module"] : [];
    expect(run("require.cjs", REQUIRED + PRINT, ...flags)).toBe(expected);
  });

  test("as one copy for import and require, where that can", ({ skip }) => {
    skip(!canRequireModules());
    const program =
      'import("bathtub").then((m) => console.log(m.InputError === require("bathtub").InputError));';
    expect(run("both.cjs", program)).toBe("true");
  });

  test("under Jest, with no configuration, in Node and in jsdom", () => {
    for (const where of ["node", "jsdom"])
      write(`${where}.test.js`, `/** @jest-environment ${where} */\n${testOf(REQUIRED, where)}`);
    const report = tool("jest", "--runInBand", "--json", "--cacheDirectory=cache", "test.js");
    expect(JSON.parse(report).numPassedTests).toBe(2);
  });

  test("under Vitest in jsdom, even with no TextDecoder", () => {
    write(
      "bare.mjs",
      "if (process.getBuiltinModule) for (const name of ['TextDecoder', 'TextEncoder']) delete globalThis[name];",
    );
    write("vitest.spec.mjs", testOf(`import "./bare.mjs"; ${IMPORTED}`, "jsdom"));
    const report = tool("vitest", "run", "--globals", "--environment=jsdom", "--reporter=json", "spec.mjs");
    expect(JSON.parse(report).numPassedTests).toBe(1);
  });

  test.each([
    ["esm", "mjs", IMPORTED],
    ["cjs", "cjs", REQUIRED],
  ])("in esbuild's %s bundle for Node", async (format, ending, imports) => {
    const outfile = join(mkdtempSync(join(tmpdir(), "bathtub-bundle-")), `bundle.${ending}`);
    onTestFinished(() => rmSync(dirname(outfile), { recursive: true }));
    const stdin = { contents: imports + PRINT, resolveDir: app };
    const { warnings } = await esbuild.build({ stdin, outfile, format, bundle: true, platform: "node" });
    expect(warnings).toEqual([]);
    expect(node(outfile).trim()).toBe(expected);
  });
});

test("the command and the import both run on WASM, and agree", () => {
  const file = join(installed, "examples/cooling-loop.yaml");
  const flags = ["--at", "500", "--trials", "1e5", "--seed", "1", "--json"];
  const byCommand = JSON.parse(node(join(installed, manifest.bin.bathtub), "simulate", file, ...flags));
  const script = `
    import { readFileSync } from "node:fs";
    import { simulateParallel } from "bathtub";
    import { parseModel } from "bathtub/formats";
    const model = parseModel(readFileSync(${JSON.stringify(file)}));
    console.log(JSON.stringify(await simulateParallel(model, { times: [500], trials: 1e5, seed: 1, workers: 2 })));`;
  writeFileSync(join(app, "run.mjs"), script);
  const byImport = JSON.parse(node("run.mjs"));
  expect(byCommand.backend).toBe("wasm");
  expect(byImport.backend).toBe("wasm");
  expect(byImport.reliability).toEqual(byCommand.reliability);
});

test("init finds its examples in the installed package", () => {
  node(join(installed, "dist/cli/main.js"), "init", "first.yaml");
  expect(readFileSync(join(app, "first.yaml"), "utf8")).toBe(
    readFileSync("examples/first-model.yaml", "utf8"),
  );
});

test("the command keeps one cache of bytecode, which an upgrade of the same length does not run", () => {
  const folder = join(installed, "dist/cli");
  const run = (...args) => node(join(folder, "main.js"), ...args);
  const caches = () => readdirSync(folder).filter((name) => name.includes(".cache"));
  const file = join(installed, "examples/bridge.yaml");
  const first = run("analyze", "--at=0.25", file);
  run("analyze", "--at=0.5", file);
  run("cutsets", file);
  expect(run("analyze", "--at=0.25", file)).toBe(first);
  expect(run("--help")).toContain("How likely");
  const before = caches();
  expect(before).toHaveLength(1);

  const bundle = join(folder, "command.js");
  const old = readFileSync(bundle, "utf8");
  writeFileSync(bundle, old.replace("How likely", "HOW LIKELY").replace(/\/\/ \w+\n$/, ""));
  appendHash(bundle);
  expect(readFileSync(bundle, "utf8").length).toBe(old.length);
  expect(run("--help")).toContain("HOW LIKELY");
  expect(caches()).toHaveLength(1);
  expect(caches()).not.toEqual(before);
});

test("the manual's examples and other strict TypeScript compile, as ES modules and as CommonJS", () => {
  const [example, guide] = ["README.md", "docs/guides/embedding.md"].map(
    (page) => /^```ts\n(.*?)^```/ms.exec(readFileSync(page, "utf8"))[1],
  );
  const program = `
    import { analyze, type Model, type Quoted, simulate } from "bathtub";
    import { parseModel, parseOpenPsa } from "bathtub/formats";
    import { simulateOnQueue } from "bathtub/queue";
    import { renderReport } from "bathtub/report";
    const model: Model = { components: { a: { life: { type: "exponential", rate: 1 } } }, system: "a" };
    export const figures: number[] = [...analyze(model).reliability, ...simulate(parseModel("")).standardError];
    export const plain: number | undefined = model.missionTime ?? model.components.a.age;
    const quoted: Quoted<Model> = {
      timeUnit: "h",
      missionTime: "10 y",
      components: {
        a: { failureRate: "120 FIT", mttr: 8, tests: [{ every: "1 y" }], spare: "kits" },
        b: { life: { type: "Weibull", beta: 2, eta: "1 y" }, service: { every: "6 mo", duration: "8 h" } },
      },
      spares: { kits: { stock: 1, leadTime: { type: "lognormal", median: "30 d", errorFactor: 3 } } },
      blocks: { train: { count: 2, shared: ["a"], description: "", series: ["a", "b"] } },
      system: { parallel: ["train", { standby: ["a", "b"] }] },
    };
    analyze(quoted, { times: [1, "5 y"] });
    export const page: string = renderReport(quoted, { times: ["5 y"] });
    export const queued: Promise<{ trials: number }> = simulateOnQueue(quoted, { queue: "" });
    const seal = { life: { type: "weibull", data: { failures: [1, 2] } } } as const;
    analyze({ parameters: { n: 2, t: "1 y" }, components: { a: { mtbf: "t", count: "n" }, seal }, system: "a" });
    analyze({ components: { seal }, system: "seal" });
    export const tree: Model = parseOpenPsa([]);
    analyze(parseOpenPsa([], { parameters: true }));
    // @ts-expect-error its numbers may be names
    export const uncertainTree: Model = parseOpenPsa([], { parameters: true });
    // @ts-expect-error a count has no unit
    analyze({ components: { a: { mtbf: 1, count: "2 h" } }, system: "a" });
    // @ts-expect-error a Weibull life has no rate
    analyze({ components: { a: { life: { type: "weibull", rate: 1 } } }, system: "a" });`;
  const sources = Object.entries({ example, guide, program }).flatMap(([name, text]) =>
    ["mts", "cts"].map((ending) => [`${name}.${ending}`, text]),
  );
  for (const [name, text] of sources) write(name, text);
  const options = ["--strict", "--module", "node16", "--target", "es2022"];
  expect(tool("tsc", ...options, ...sources.map(([name]) => name))).toBe("");
  const printed = node("example.cjs");
  expect(Number.parseFloat(printed)).toBeCloseTo(0.929744, 5);
  expect(node("example.mjs")).toBe(printed);
});
