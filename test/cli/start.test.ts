// What a new user runs first, in an empty folder.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { COMMAND } from "../run-command.js";

let cwd: string;
beforeEach(() => {
  cwd = mkdtempSync(join(tmpdir(), "bathtub-start-"));
});
afterEach(() => rmSync(cwd, { recursive: true }));

const run = (line) => spawnSync(process.execPath, [COMMAND, ...line.split(" ")], { cwd, encoding: "utf8" });
const linesIn = (text) => text.match(/(?<=^ {2}bathtub ).*/gm);
/** These run until they are stopped. */
const serves = (line) => /^worker|^playground(?! --copy)/.test(line);

function expectToRun(lines) {
  expect(lines).not.toBeNull();
  for (const line of lines.filter((each) => !serves(each))) {
    const { status, stderr } = run(line);
    expect(status, `${line}: ${stderr}`).toBe(0);
  }
}

const commands = readdirSync("src/cli/commands").map((name) => `${name.replace(".ts", "")} --help`);
test.each(["--help", ...commands])("the examples of %s run", (line) =>
  expectToRun(linesIn(run(line).stdout)),
);

test.each(["plant.yaml", "chain.tra --example two-servers", "--example pump-register"])(
  "what init %s says to run next works",
  (words) => expectToRun(linesIn(run(`init ${words}`).stdout)),
);

test("init writes nothing if one of its files is in the way", () => {
  for (const name of ["m.yaml", "c.lab"]) writeFileSync(join(cwd, name), "mine");
  for (const line of ["init m.yaml", "init c.tra --example two-servers"])
    expect(run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining("exists already") });
  expect(readdirSync(cwd).map((name) => readFileSync(join(cwd, name), "utf8"))).toEqual(["mine", "mine"]);
});

test("init lists the examples for a wrong name, and refuses an ending that would be misread", () => {
  expect(run("init --example brige").stderr).toMatch(/did you mean "bridge".*cooling-loop/);
  expect(run("init m.yaml --example ballast-pumps").stderr).toMatch(/must end in \.dft/);
  expect(readdirSync(cwd)).toEqual([]);
});
