// The check of imports, run on small projects of its own.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

function faultsOf(files, recursions = []) {
  const root = mkdtempSync(join(tmpdir(), "bathtub-layers-"));
  const check = readFileSync("scripts/check-layers.mjs", "utf8").replace(
    /const RECURSIONS = \[.*?\];$/ms,
    `const RECURSIONS = ${JSON.stringify(recursions)};`,
  );
  const project = { "check.mjs": check, "src/errors.ts": "", "assembly/empty.ts": "", ...files };
  for (const [path, text] of Object.entries(project)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const { status, stderr } = spawnSync(process.execPath, ["check.mjs"], { cwd: root, encoding: "utf8" });
  rmSync(root, { recursive: true });
  expect(status).toBe(stderr ? 1 : 0);
  return stderr.split("\n").filter(Boolean);
}

const CIRCLE = {
  "src/model/a.ts": 'import { b } from "./b.js";',
  "src/model/b.ts": 'export * from "./c.js";',
  "src/model/c.ts": 'import type { A } from "./a.js";',
};

test("a circle is refused, even where a type closes it, and also in assembly/", () => {
  const kernel = { "assembly/x/a.ts": 'import { b } from "./b";', "assembly/x/b.ts": 'import "./a";' };
  expect(faultsOf({ ...CIRCLE, ...kernel, "src/exact/user.ts": 'import "../model/a.js";' })).toEqual([
    "these files import each other in a circle: assembly/x/a.ts, assembly/x/b.ts",
    "these files import each other in a circle: src/model/a.ts, src/model/b.ts, src/model/c.ts",
  ]);
});

test("a listed recursion passes, until it grows or goes", () => {
  const listed = [{ files: Object.keys(CIRCLE).reverse(), reason: "blocks hold blocks" }];
  const grown = { "src/model/c.ts": 'import "./d.js";', "src/model/d.ts": 'import "./a.js";' };
  expect(faultsOf(CIRCLE, listed)).toEqual([]);
  expect(faultsOf({ ...CIRCLE, ...grown }, listed)[0]).toMatch(/in a circle: .*d\.ts$/);
  expect(faultsOf({}, listed)).toEqual([expect.stringMatching(/^RECURSIONS lists a circle that is not/)]);
});

test("imports stay within their layers", () => {
  expect(
    faultsOf({
      "assembly/x/a.ts": 'import "../../src/kernels/a"; import "../../src/model/a";',
      "src/cli/a.ts": 'import "node:fs"; import "../model/a.js"; import "yaml";',
      "src/model/a.ts": 'import "node:fs"; import "../exact/a.js"; import "../errors.js";',
      "src/other/a.ts": "",
    }),
  ).toEqual([
    "assembly/x/a.ts may not import src/model/a.ts",
    "src/model/a.ts may not import node:fs",
    "src/model/a.ts may not import src/exact/a.ts",
    "src/other/a.ts belongs to no layer",
  ]);
});
