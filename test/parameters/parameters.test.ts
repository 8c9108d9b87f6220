import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { parseModel } from "../../src/formats/index.js";
import * as library from "../../src/index.js";
import { schemaOf } from "../../src/model/input-schemas.js";
import { hasUnit } from "../../src/model/numerals.js";
import { validate } from "../../src/model/validate.js";
import { templateOf } from "../../src/parameters/template.js";
import { expectClose } from "../close.js";
import { bathtub } from "../run-command.js";

const functions = { ...library };
const { analyze, fit } = library;
const unit = (component, parameters?, timeUnit = "h") => ({
  timeUnit,
  parameters,
  components: { a: component },
  system: "a",
});

/** The input with a parameter for each of its numbers and figures, but for those that are names or labels. */
function withNames(input) {
  const parameters = {};
  const visit = (value, key) => {
    if (["version", "edges", "from", "to", "initial", "down", "name", "description"].includes(key))
      return value;
    if (key === "transitions") return value.map(([from, to, rate]) => [from, to, visit(rate, "rate")]);
    if (Array.isArray(value)) return value.map((item) => visit(item, key));
    if (typeof value === "object")
      return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, visit(v, k)]));
    if (typeof value !== "number" && !hasUnit(value)) return value;
    const name = `p${Object.keys(parameters).length}`;
    parameters[name] = value;
    return name;
  };
  return { ...visit(input, ""), parameters };
}

const example = (name) => parseModel(readFileSync(`examples/${name}`));
const plainExamples = readdirSync("examples").filter(
  (name) => name.endsWith(".yaml") && !example(name).parameters,
);

test.each(plainExamples)("a name can stand for every number of %s", (name) => {
  const input = example(name);
  const named = withNames(input);
  const template = templateOf(schemaOf(named), named);
  expect(template.parameters).toHaveLength(Object.keys(named.parameters).length);
  const checked = (value) => validate(schemaOf(value), value);
  expect(checked(template.fill())).toEqual(checked(input));
});

test("every function takes `set`, and gives what it does for the number itself", async () => {
  const model = (count, parameters?) => ({
    parameters,
    missionTime: 100,
    components: { a: { count, mtbf: 1000 }, b: { mtbf: 9000 } },
    system: { series: ["b", { parallel: ["a"] }] },
  });
  const life = { type: "weibull", shape: 3, scale: 100 };
  const replacement = (plannedCost, parameters?) => ({
    parameters,
    replacement: { plannedCost, major: { life, replacementCost: 50 } },
  });
  const options = [{ name: "x", reliability: 0.9, uses: { cost: 1 } }];
  const allocation = (cost, parameters?) => ({
    parameters,
    allocation: { limits: { cost }, subsystems: [{ name: "s", options }] },
  });
  const chain = (rate, parameters?) => ({
    parameters,
    markov: { initial: "n", down: ["d"], transitions: [["n", "d", rate]] },
  });
  for (const [call, input, given] of [
    ["analyze", model],
    ["analyze", chain],
    ["simulate", model, { trials: 1000 }],
    ["simulateParallel", model, { trials: 1000, workers: 2 }],
    ["importance", model],
    ["cutsets", model],
    ["sil", model],
    ["equivalence", model, { spare: "b" }],
    ["replace", replacement],
    ["sweepReplacement", replacement, { sweep: "replacementCost", values: [20, 40] }],
    ["allocate", allocation],
  ]) {
    const named = await functions[call](input("n", { n: 1 }), { ...given, set: { n: 3 } });
    expect(named, call).toEqual(await functions[call](input(3), given));
  }
});

test("a name stays a name where a component or text is expected", () => {
  const model = {
    parameters: { a: 2 },
    name: "a",
    components: { a: { count: "a", reliability: 0.9, description: "a" } },
    system: { parallel: ["a"] },
  };
  expectClose(analyze(model).unreliability[0], 0.01);
});

test.each([
  ["120 FIT", 1.2e-7],
  [
    { type: "lognormal", median: "120 FIT", errorFactor: 3 },
    1.2e-7 * Math.exp((Math.log(3) / 1.6448536269514722) ** 2 / 2),
  ],
  [{ type: "Uniform", min: "1 /y", max: "3 /y" }, 2 / 8760],
  [{ type: "gamma", shape: "two", scale: "base" }, 2e-6],
  [{ type: "beta", alpha: "two", beta: 98 }, 0.02],
  ["base", 1e-6],
])("the parameter %j counts as %d", (rate, mean) => {
  expectClose(
    analyze(unit({ failureRate: "rate" }, { rate, two: 2, base: "1000 FIT" })).mttf,
    1 / mean,
    1e-9,
  );
});

test.each([
  [{ failureRate: "x" }, { x: "1 y" }, /failureRate: must be a rate, but the parameter "x" is a time/],
  [{ mtbf: "x" }, { x: { type: "uniform", min: "1 FIT", max: "2 FIT" } }, /must be a time, but .* is a rate/],
  [{ mtbf: 1, count: "x" }, { x: "2 h" }, /count: must be a number without a unit/],
  [{ mtbf: 1, count: "x" }, { x: 2.5 }, /count: must be a whole number .* not 2.5 \(the parameter "x"\)/],
  [
    { mtbf: "x" },
    { x: { type: "uniform", min: "1 FIT", max: "2 y" } },
    /parameters.x: mixes times and rates/,
  ],
  [{ mtbf: "x" }, { x: "y", y: "x" }, /defined by itself/],
  [
    { mtbf: "x" },
    { x: { type: "exponential", mean: "y" }, y: { type: "exponential", mean: 1 } },
    /must be known exactly/,
  ],
  [{ mtbf: "x" }, { x: { type: "lognormal", mu: 1, sigma: 100 } }, /no finite mean/],
  [{ mtbf: 1 }, { "2nd": 1 }, /must begin with a letter/],
  [{ mtbf: "toString" }, {}, /no parameter is named "toString"/],
  [{ life: { type: "weibull", data: "seals.csv" } }, undefined, /life.data: .*only the command opens/],
  [{ life: { type: "weibull", data: { failures: [1, -2] } } }, undefined, /life.data.failures\[1\]/],
  [{ life: { type: "weibull", data: { survivors: [5] } } }, undefined, /no unit failed/],
  [{ life: { type: "weibull", data: { failures: [1, 2], timeUnit: "km" } } }, undefined, /ages are in "km"/],
])("%j with %j is refused", (component, parameters, message) => {
  expect(() => analyze(unit(component, parameters))).toThrow(message);
});

test("an unused parameter gets a note, and so does a normal one that is cut off", () => {
  const { notes, mttf } = analyze(unit({ mtbf: "x" }, { x: { type: "normal", mean: 0, sd: 1 }, spare: 1 }));
  expectClose(mttf, Math.sqrt(2 / Math.PI), 1e-8);
  expect(notes.join()).toMatch(/cut off at 0, so its mean is 0.79788.*does not use: spare/);
});

describe("a life with data", () => {
  const data = { failures: [410, 980, 1320, 1750], survivors: [2000, 2000] };

  test("needs its ages in the model's unit, where the two cannot be converted", () => {
    const life = { type: "weibull", data: { ...data, timeUnit: "miles" } };
    expect(() => analyze({ ...unit({ life }), timeUnit: "km" })).toThrow(
      /ages are in "miles", but `timeUnit` is "km"/,
    );
    expectClose(
      analyze({ ...unit({ life }), timeUnit: "Mile" }).mttf,
      fit(data, { distribution: "weibull" }).meanLife,
      1e-8,
    );
  });

  test.each(["weibull", "lognormal", "gamma", "normal", "exponential"])(
    "is the %s that `fit` finds",
    (type) => {
      const { mttf, notes } = analyze(unit({ life: { type, data } }));
      expectClose(mttf, fit(data, { distribution: type }).meanLife, 1e-8);
      expect(notes.join()).toContain("a.life is fitted to 4 failures and 2 survivors");
    },
  );

  test("gets no note on a mistaken mu, however long its ages", () => {
    const life = { type: "lognormal", data: { failures: [4e9, 9e9, 2e10] } };
    expect(analyze(unit({ life })).notes).toEqual([expect.stringContaining("is fitted to 3 failures")]);
  });

  test("may hold its shape, have ages in another unit, and be a repair", () => {
    const life = { type: "weibull", shape: "one", data: { ...data, timeUnit: "days" } };
    const repair = { type: "exponential", data: { failures: [10, 30] } };
    const { steadyState } = analyze(unit({ life, repair }, { one: 1 }));
    expectClose(steadyState.unavailability, 20 / (20 + 2115 * 24), 1e-6);
  });
});

describe("the command", () => {
  const text = (data) => `timeUnit: h
parameters: { units: 1 }
components:
  a: { count: units, life: { type: exponential, data: ${data} } }
system: { series: [a] }
`;
  const table = "hours,status\n100,failed\n300,failed\n600,running\n";

  test("reads a table beside the model, wherever it is run, and takes --set", () => {
    const folder = mkdtempSync(join(tmpdir(), "bathtub-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, "m.yaml"), text("a.csv"));
    writeFileSync(join(folder, "a.csv"), table);
    const { stdout } = bathtub(["analyze", join(folder, "m.yaml"), "--set", "units=2", "--json"]);
    expectClose(JSON.parse(stdout).mttf, 250, 1e-6);
  });

  test("takes the flags that read a table as keys, and never overwrites it", () => {
    const files = { "m.yaml": text("{ file: a.csv, time: second }"), "a.csv": "first,second\n1,10\n2,30\n" };
    expectClose(JSON.parse(bathtub(["analyze", "m.yaml", "--json"], files).stdout).mttf, 20, 1e-6);
    expect(bathtub(["convert", "m.yaml", "-o", "a.csv"], files).stderr).toContain("is also an input");
  });

  test("converts with parameters and paths as they are written", () => {
    const { stdout } = bathtub(["convert", "m.yaml", "--set", "units=3", "--json"], {
      "m.yaml": text("a.csv"),
      "a.csv": table,
    });
    expect(JSON.parse(stdout)).toMatchObject({
      parameters: { units: 3 },
      components: { a: { count: "units", life: { data: "a.csv" } } },
    });
  });

  test.each([
    [text("a.csv").replace("count: units", "count: unit"), [], /m.yaml, line 4: .*did you mean "units"/],
    [text("a.csv"), ["--set", "unit=2"], /--set: no parameter is named "unit"; did you mean "units"/],
    [text("b.csv"), [], /m.yaml, line 4: .*b.csv: cannot be read/],
  ])("names the place of a fault, case %#", (model, flags, message) => {
    const { status, stderr } = bathtub(["analyze", "m.yaml", ...flags], { "m.yaml": model, "a.csv": table });
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

const ages = (timeUnit) => ({ life: { type: "exponential", data: { failures: [1, 3], timeUnit } } });

test("records in different units are converted, or refused where the model has no unit", () => {
  const model = { components: { a: ages("days"), b: ages("h") }, system: { series: ["a", "b"] } };
  const { mttf, notes } = library.analyze({ ...model, timeUnit: "h" });
  expect(notes).toEqual([
    expect.stringContaining("in days, converted to h, by"),
    expect.stringContaining("in h, by"),
  ]);
  expectClose(mttf, 1 / (1 / 48 + 1 / 2), 1e-6);
  expect(() => library.analyze(model)).toThrow(
    /b.life.data: the ages are in "h", but those of a.life are in "days"/,
  );
});

test("long records may stand in many places", () => {
  const life = { type: "exponential", data: { failures: new Float64Array(1e5).fill(600) } };
  const components = Object.fromEntries(Array.from({ length: 60 }, (_, i) => [`u${i}`, { life }]));
  expectClose(library.analyze({ components, system: { series: Object.keys(components) } }).mttf, 10, 1e-6);
});

test.each([
  ["5%", { unreliability: "p" }, /write a percentage as a fraction: 0.05/],
  [1, { mtbf: "p*2" }, /no formulas/],
  ["2 h", { life: { type: "weibull", shape: "p", data: { failures: [1, 2] } } }, /shape: .* is a time/],
  [
    { type: "normal", mean: -2, sd: 0.1 },
    { life: { type: "lognormal", mu: "p", sigma: 1 } },
    /mean: is below 0/,
  ],
])("the parameter %j is refused in %j", (p, a, message) => {
  expect(() => library.analyze({ timeUnit: "h", parameters: { p }, components: { a }, system: "a" })).toThrow(
    message,
  );
});
