// What a new user runs first, in an empty folder.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { runInThisContext } from "node:vm";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { COMMAND } from "../run-command.js";

// The built command is loaded once, here, since a process for each of a hundred lines would take a minute.
const url = new URL("command.js", pathToFileURL(COMMAND));
const command = runInThisContext(readFileSync(url, "utf8"))(createRequire(url), url.href);
const root = process.cwd();

let cwd: string;
beforeEach(() => {
  cwd = mkdtempSync(join(tmpdir(), "bathtub-start-"));
  process.chdir(cwd);
});
afterEach(() => {
  process.chdir(root);
  rmSync(cwd, { recursive: true });
});

async function run(line) {
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, "write").mockReturnValue(true),
  );
  const status = await command.run(line.split(" "));
  const [stdout, stderr] = spies.map(({ mock }) => mock.calls.map(([text]) => text).join(""));
  for (const spy of spies) spy.mockRestore();
  return { status, stdout, stderr };
}

const linesIn = (text) => text.match(/(?<=^ {2}bathtub ).*/gm);
/** These run until they are stopped. */
const serves = (line) => /^worker|^playground(?! --copy)/.test(line);

async function expectToRun(lines) {
  expect(lines).not.toBeNull();
  for (const line of lines.filter((each) => !serves(each))) {
    const { status, stderr } = await run(line);
    expect(status, `${line}: ${stderr}`).toBe(0);
  }
}

const commands = readdirSync("src/cli/commands").map((name) => `${name.replace(".ts", "")} --help`);
test.each(["--help", ...commands])("the examples of %s run", async (line) =>
  expectToRun(linesIn((await run(line)).stdout)),
);

test.each(["plant.yaml", "chain.tra --example two-servers", "--example pump-register"])(
  "what init %s says to run next works",
  async (words) => expectToRun(linesIn((await run(`init ${words}`)).stdout)),
);

test("init writes nothing if one of its files is in the way", async () => {
  for (const name of ["m.yaml", "c.lab"]) writeFileSync(join(cwd, name), "mine");
  for (const line of ["init m.yaml", "init c.tra --example two-servers"])
    expect(await run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining("exists already") });
  expect(readdirSync(cwd).map((name) => readFileSync(join(cwd, name), "utf8"))).toEqual(["mine", "mine"]);
});

test("init lists the examples for a wrong name, and refuses an ending that would be misread", async () => {
  expect((await run("init --example brige")).stderr).toMatch(/did you mean "bridge".*cooling-loop/);
  expect((await run("init m.yaml --example ballast-pumps")).stderr).toMatch(/must end in \.dft/);
  expect(readdirSync(cwd)).toEqual([]);
});

test("no example names a file of data, which init would leave behind", () => {
  const models = readdirSync(join(root, "examples")).filter((name) => name.endsWith(".yaml"));
  const textOf = (name) => readFileSync(join(root, "examples", name), "utf8").replace(/#.*/g, "");
  expect(models.filter((name) => /\.(csv|xlsx)/.test(textOf(name)))).toEqual([]);
});

test.each([
  ["plant.yaml", /unknown command 'plant.yaml'; see `bathtub --help`/],
  ["analyze", /missing .*; see `bathtub analyze --help`/],
  ["analyze m.yaml --time 1", /unknown option '--time'; see `bathtub analyze --help`/],
])("the slip %s points to the help", async (line, message) => {
  expect(await run(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
