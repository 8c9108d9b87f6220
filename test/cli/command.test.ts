import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { parseModel } from "../../src/formats/index.js";
import { analyze } from "../../src/index.js";
import { formatCsv } from "../../src/views/csv.js";
import { formatCell } from "../../src/views/view.js";
import { bathtub } from "../run-command.js";

const EXAMPLE = "examples/cooling-loop.yaml";
const yaml = readFileSync(EXAMPLE, "utf8");

test("--json prints what the function returns", () => {
  const { stdout } = bathtub(["analyze", EXAMPLE, "--at", "0:0.2:0.1,0.3", "--at", "500", "--json"]);
  expect(JSON.parse(stdout)).toEqual(analyze(parseModel(yaml), { times: [0, 0.1, 0.2, 0.3, 500] }));
});

test("the table names its units, and the CSV holds every digit", () => {
  expect(bathtub(["analyze", EXAMPLE]).stdout).toMatch(
    /MTTF \(h\)[\s\S]*Time \(h\) +Reliability +Unreliability +Hazard \(1\/h\)/,
  );
  const row = bathtub(["analyze", EXAMPLE, "--at", "500", "--csv"]).stdout.split("\n")[1].split(",");
  expect(Number(row[1])).toBe(analyze(parseModel(yaml), { times: [500] }).reliability[0]);
});

test("a refusal names file, line, field and what is allowed, with status 2", () => {
  expect(bathtub(["analyze", "m.yaml"], { "m.yaml": yaml.replace("0.999", "99.9") })).toEqual({
    status: 2,
    stdout: "",
    stderr:
      "bathtub: m.yaml, line 11: components.relay.reliability: must be a number from 0 to 1, not 99.9; write a percentage as a fraction: 0.999\n",
  });
});

test.each([
  [["analyze", "missing.yaml"], /missing.yaml: cannot be read/],
  [["analyze", "examples"], /folder/],
  [["analyze", EXAMPLE, "--at=-5"], /--at.*at least 0/],
  [["analyze", EXAMPLE, "--at", "1,,2"], /--at.*must be a number/],
  [["analyze", EXAMPLE, "--at", "10,000"], /--at.*no thousands mark/],
  [["analyze", EXAMPLE, "--at", "0,05"], /--at.*decimals with a point/],
  [["analyze", EXAMPLE, "--at", "0:1,500:100"], /--at.*no thousands mark/],
  [["simulate", EXAMPLE, "--trials", "1,000,000"], /--trials.*write 1000000/],
  [["analyze", EXAMPLE, "--at", "0:1e12:1"], /--at: .*passes the limit/],
  [["analyze", EXAMPLE, "--renew-every", "0"], /--renew-every: must be/],
  [["analyze", EXAMPLE, "--jsno"], /Did you mean --json/],
  [["analyze", EXAMPLE, "--at", "10", "20"], /commas and no spaces/],
  [["analyze", "examples/pump-failures.csv"], /life data, which `fit` takes/],
  [["analyze", "chain.pexp"], /two files, X.tra and X.lab/],
  [["fit", "examples/pump-failures.csv", "--time", "age"], /--time: no column is named "age"/],
  [["report", "examples/pump-failures.csv", "--time", "age"], /--time: no column is named "age"/],
  [["importance", EXAMPLE, "--at=-5"], /--at.*at least 0/],
  [["cutsets", "examples/tank-overflow.xml", "--top-gate", "Leak"], /--top-gate: no gate is named/],
  [["cutsets", "examples/tank-overflow.xml", "--top", "0.5"], /--top: must be a whole number/],
  [["analyse", EXAMPLE], /Did you mean analyze/],
])("%j is refused", (args, message) => {
  const { status, stderr } = bathtub(args);
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});

test.each([
  ["analyze", EXAMPLE],
  ["simulate", EXAMPLE, "--trials", "100"],
  ["importance", EXAMPLE],
  ["cutsets", EXAMPLE],
  ["sil", "examples/pressure-trip.yaml"],
  ["equivalence", EXAMPLE, "--spare", "valve", "--at", "500"],
  ["allocate", "examples/pump-station-options.yaml"],
  ["replace", "examples/safaei-2a.yaml", "examples/safaei-2b.yaml"],
  ["fit", "examples/pump-failures.csv"],
])("the method of %s is a sentence", (...args) => {
  expect(JSON.parse(bathtub([...args, "--json"]).stdout).method).toMatch(/^[A-Z].*\.$/);
});

test.each([
  ["0,100,200", [0, 100, 200]],
  ["000,050,100", [0, 50, 100]],
])("--at %s is a list", (at, times) => {
  expect(JSON.parse(bathtub(["analyze", EXAMPLE, "--at", at, "--json"]).stdout).times).toEqual(times);
});

test("a second --costs replaces the first", () => {
  const run = (...costs) =>
    bathtub(["equivalence", "examples/radar.yaml", "--target", "0.9", "--at", "0.1", "--json", ...costs])
      .stdout;
  const alone = run("--costs", "c2=10");
  expect(alone).toMatch(/cost/i);
  expect(run("--costs", "c1=1,c2=1,c3=1", "--costs", "c2=10")).toBe(alone);
});

test("convert writes YAML without --json, whatever the name of the file", () => {
  const folder = mkdtempSync(join(tmpdir(), "bathtub-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  bathtub(["convert", EXAMPLE, "-o", join(folder, "m.json")]);
  expect(readFileSync(join(folder, "m.json"), "utf8")).toMatch(/^name: Cooling loop$/m);
});

test("an output file never replaces an input", () => {
  expect(bathtub(["convert", "m.yaml", "-o", "./m.yaml"], { "m.yaml": yaml }).stderr).toMatch(
    /also an input/,
  );
});

test("--version is the package's, and the help lists every command", () => {
  expect(bathtub(["--version"]).stdout.trim()).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
  const commands = [...bathtub(["--help"]).stdout.matchAll(/^ {2}(?!help)(\w+) {2,}/gm)].map(
    ([, name]) => name,
  );
  expect(commands.map((name) => `${name}.ts`).sort()).toEqual(readdirSync("src/cli/commands").sort());
});

test("users' text cannot steer a terminal or a spreadsheet", () => {
  const { stdout } = bathtub(["analyze", "m.yaml"], { "m.yaml": yaml.replace("Cooling loop", '"\\e[2Jx"') });
  expect(stdout).toContain("\\u001b[2Jx");
  expect(formatCsv({ columns: ["Part", "Value"], rows: [["=1+1", -2]] })).toBe(`Part,Value\n"'=1+1",-2\n`);
});

test("a number near 1 is not shown as 1", () => {
  expect([0.99999999123, 0.123456789, 1.5e-12, 1e6, null].map(formatCell)).toEqual([
    "0.9999999912",
    "0.123457",
    "1.5e-12",
    "1000000",
    "n/a",
  ]);
});
