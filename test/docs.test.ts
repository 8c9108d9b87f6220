// Runs every example in the README and the manual. A block that cannot run by itself is opened with "skip".
import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { transformSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { parseModel } from "../src/formats/index.js";
import { COMMAND } from "./run-command.js";

const inFolder = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`);
const cwd = mkdtempSync(join(tmpdir(), "bathtub-docs-"));

// The examples run in a copy of the project's layout, so that the files they write go nowhere.
beforeAll(() => {
  cpSync("examples", join(cwd, "examples"), { recursive: true });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(resolve("."), join(cwd, "node_modules/bathtub"), "junction");
});
afterAll(() => rmSync(cwd, { recursive: true }));

function expectToRun(program, args) {
  const { status, stderr } = spawnSync(program, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
  expect(status, stderr).toBe(0);
}

let scripts = 0;

/** In this process, which has the library loaded. Vitest leaves a file in node_modules to Node. */
async function runScript(code) {
  const [root, file] = [process.cwd(), join(cwd, `node_modules/script-${scripts++}.mjs`)];
  writeFileSync(file, code);
  for (const method of ["log", "table"]) vi.spyOn(console, method).mockImplementation(() => {});
  process.chdir(cwd);
  await import(file).finally(() => process.chdir(root));
}

describe.each(["README.md", ...inFolder("docs", ".md")])("%s", (page) => {
  const text = readFileSync(page, "utf8");
  const blocks = (language) =>
    [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);
  const commands = blocks("sh").flatMap(
    (code) => code.replaceAll("\\\n", "").match(/(?<=^|^npx )bathtub .*|^node .*/gm) ?? [],
  );

  test.each(commands)("%s", (line) =>
    expectToRun("sh", ["-c", line.replace(/^bathtub/, `node "${COMMAND}"`)]),
  );
  const stripped = blocks("ts").map((code) => transformSync(code, { loader: "ts" }).code);
  test.each([...blocks("js"), ...stripped])("script %#", runScript);
  test.each(blocks("yaml"))("model %#", (code) => expect(() => parseModel(code)).not.toThrow());

  test("has no broken link", () => {
    const targets = [...text.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) =>
      join(dirname(page), target),
    );
    expect(targets.filter((target) => !existsSync(target))).toEqual([]);
  });
});

test.each(inFolder("examples", ".yaml"))("%s is valid", (file) => {
  expect(() => parseModel(readFileSync(file))).not.toThrow();
});

test.each(inFolder("examples", ".mjs"))("%s runs", (file) => expectToRun(process.execPath, [file]));
