// The package as a user gets it: packed, and unpacked outside the checkout beside its run-time dependencies alone.
import { execFileSync } from "node:child_process";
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
import { join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { appendHash } from "../scripts/build/cli.mjs";

const app = mkdtempSync(join(tmpdir(), "bathtub-app-"));
const installed = join(app, "node_modules/bathtub");
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const manifest = readJson("package.json");
const node = (...args) => execFileSync(process.execPath, args, { cwd: app, encoding: "utf8" });

function copyWithDependencies(name) {
  const target = join(app, "node_modules", name);
  if (existsSync(target)) return;
  cpSync(join("node_modules", name), target, { recursive: true });
  Object.keys(readJson(join(target, "package.json")).dependencies ?? {}).forEach(copyWithDependencies);
}

beforeAll(() => {
  // Some versions of npm run `prepare` even with --ignore-scripts, so a copy without scripts is packed.
  const source = join(app, "source");
  for (const folder of ["dist", "docs", "examples"])
    cpSync(folder, join(source, folder), { recursive: true });
  writeFileSync(join(source, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  const [{ filename }] = JSON.parse(execFileSync("npm", ["pack", "--json"], { cwd: source }));
  mkdirSync(installed, { recursive: true });
  execFileSync("tar", ["-xzf", join(source, filename), "-C", installed, "--strip-components=1"]);
  Object.keys(manifest.dependencies).forEach(copyWithDependencies);
});
afterAll(() => rmSync(app, { recursive: true }));

test("every file that the manifest names is there", () => {
  const exported = Object.values(manifest.exports).flatMap((to) => (to.default ? Object.values(to) : to));
  expect([manifest.bin.bathtub, ...exported].filter((path) => !existsSync(join(installed, path)))).toEqual(
    [],
  );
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

test("a strict TypeScript program sees the types", () => {
  const program = `
    import { analyze, type Model, type Quoted, simulate } from "bathtub";
    import { parseModel, parseOpenPsa } from "bathtub/formats";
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
      system: { parallel: ["train"] },
    };
    analyze(quoted, { times: [1, "5 y"] });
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
  writeFileSync(join(app, "program.mts"), program);
  const options = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  expect(node(resolve("node_modules/typescript/bin/tsc"), ...options, "program.mts")).toBe("");
});
