// Runs every example in the README and the manual. A block that cannot run by itself is opened with "skip".
// A `text` block is an excerpt of what the commands before it print. A `yaml` block that opens with a file's name is
// that file: an excerpt of it if it is there, and else written out.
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
import { drawDiagram } from "../src/report/index.js";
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

function expectToRun(program, args, folder = cwd) {
  const options = { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 };
  const { status, stdout, stderr } = spawnSync(program, args, options);
  expect(status, stderr).toBe(0);
  return stdout;
}

const wordsOf = (text) => ` ${text.trim().split(/\s+/).join(" ")} `;
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");
const anchorsIn = (page) =>
  (
    readFileSync(page, "utf8")
      .replace(/^```.*?^```/gms, "")
      .match(/(?<=^#+ ).*/gm) ?? []
  ).map(anchorOf);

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

  // The start and the guides must work outside a clone, so each begins in an empty folder.
  const folder = /start|guides/.test(page) ? mkdtempSync(join(cwd, "page-")) : cwd;
  let printed = "";
  const steps = {
    sh(code) {
      const commands = code.replaceAll("\\\n", "").match(/(?<=^|^npx )bathtub .*|^node .*/gm) ?? [];
      const run = (line) => expectToRun("sh", ["-c", line.replace(/^bathtub/, `node "${COMMAND}"`)], folder);
      printed = commands.map(run).join("");
    },
    text(code) {
      const missing = code.split("\n").filter((line) => line && !wordsOf(printed).includes(wordsOf(line)));
      expect(missing, printed).toEqual([]);
    },
    yaml(code) {
      const [model, name] = [parseModel(code), /^# (\S+\.yaml)\n/.exec(code)?.[1]];
      if (!name) return;
      const file = join(folder, name);
      if (existsSync(file)) expect(parseModel(readFileSync(file))).toMatchObject(model);
      else writeFileSync(file, code);
    },
  };

  test("has commands and models that work in order, and print what it shows", () => {
    for (const [, language, code] of text.matchAll(/^```(sh|text|yaml)\n(.*?)^```/gms)) steps[language](code);
  });
  const stripped = blocks("ts").map((code) => transformSync(code, { loader: "ts" }).code);
  test.each([...blocks("js"), ...stripped])("script %#", runScript);

  test("has no broken link", () => {
    const broken = [...text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || (anchor && !anchorsIn(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test("the README pictures the model that it and `npm start` solve", async () => {
  const [command, file] = /analyze (\S+)$/.exec(
    JSON.parse(readFileSync("package.json", "utf8")).scripts.start,
  );
  expect(readFileSync("README.md", "utf8")).toContain(`npx bathtub ${command}\n`);
  // `npx vitest run test/docs.test.ts -t pictures --update` draws it anew.
  const picture = drawDiagram(parseModel(readFileSync(file)), { time: "5 y" });
  await expect(picture).toMatchFileSnapshot("../docs/pumping-station.svg");
});

test.each(inFolder("examples", ".yaml"))("%s is valid", (file) => {
  expect(() => parseModel(readFileSync(file))).not.toThrow();
});

test.each(inFolder("examples", ".mjs"))("%s runs", (file) => expectToRun(process.execPath, [file]));
