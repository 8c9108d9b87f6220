import { expect, test } from "vitest";
import { bestRun } from "../../src/design/best-run.js";
import { Sweeper } from "../../src/design/sweep.js";
import { analyze, LimitError, sweep } from "../../src/index.js";
import { sectionsOf } from "../../src/report/contents.js";
import { formatJson } from "../../src/views/json.js";
import { expectClose } from "../close.js";
import { bathtub } from "../run-command.js";

const pumps = (component = {}, rest = {}) => ({
  timeUnit: "h",
  parameters: { n: 1, life: "1000 h", idle: 0 },
  components: { a: { count: "n", mtbf: "life", ...component } },
  system: { parallel: ["a"] },
  ...rest,
});

test("each run is the analysis with its values, and the last parameter changes fastest", () => {
  const model = pumps({ mttr: 10 });
  const { runs, best } = sweep(model, { vary: { n: ["1:2:1"], life: ["1 d", 90] } });
  expect(runs.map(({ parameters }) => Object.values(parameters).join())).toEqual([
    "1,24",
    "1,90",
    "2,24",
    "2,90",
  ]);
  for (const { parameters, result } of runs) expect(result).toEqual(analyze(model, { set: parameters }));
  expectClose(runs[3].result.steadyState.unavailability, 0.01);
  expect(best).toEqual({ by: "unavailability", run: 3, tied: [] });
});

test("the best is by cost where there is one", () => {
  // Each unit costs 1 an hour in repairs, and the outages 1000 × 0.1^n.
  const model = pumps({ mtbf: 90, mttr: 10, costs: { repair: 100 } }, { downtimeCost: 1000 });
  const { runs, best } = sweep(model, { vary: { n: [1, 2, 3, 4, 5] } });
  expectClose(
    runs.map(({ result }) => result.steadyState.costRate),
    [101, 12, 4, 4.1, 5.01],
    1e-9,
  );
  expect(best).toEqual({ by: "costRate", run: 2, tied: [] });
});

test("without repair, runs are compared at a time only where one is given", () => {
  const by = (model, times?) => sweep(model, { vary: { life: [100, 200] }, times }).best;
  expect(by(pumps())).toEqual({ by: "mttf", run: 1, tied: [] });
  expect(by(pumps(), [50])).toEqual({ by: "unreliability", run: 1, tied: [] });
  const { system, ...mission } = pumps({ mtbf: 1000 });
  expect(by({ ...mission, phases: [{ name: "only", duration: "life", system }] })).toEqual({
    by: "unreliability",
    run: 0,
    tied: [],
  });
});

test("a difference within the noise of a simulation is no win", () => {
  const reading = (unavailability) => ({
    times: [1],
    steadyState: { unavailability },
    steadyStateStandardError: { unavailability: 0.01 },
  });
  const best = bestRun([reading(0.12), null, reading(0.1), reading(0.13)], ["unavailability"]);
  expect(best).toEqual({ by: "unavailability", run: 2, tied: [0] });
});

test("a run that is refused leaves the others, unless all are", () => {
  const { runs, best } = sweep(pumps(), { vary: { n: [0, 1, 2] } });
  expect(runs[0]).toMatchObject({ result: null, reason: expect.stringContaining('the parameter "n"') });
  expect(best.run).toBe(2);
  expect(() => sweep(pumps(), { vary: { n: [0, 0.5] } })).toThrow(/count: must be a whole number/);
});

test.each([
  [{ vary: { lief: [1] } }, /vary: .*did you mean "life"/],
  [{ vary: { idle: [1] } }, /does not use the parameter "idle"/],
  [{ vary: { life: ["1 y", "1 FIT"] } }, /must be a time, but .* is a rate/],
  [{ vary: { n: [1] }, set: { n: 2 } }, /also set/],
  [{ vary: { n: ["3:1:1"] } }, /vary: n.*start ≤ stop/],
  [{ vary: {} }, /needs a parameter/],
  [{ vary: { n: ["1:101:1"], life: ["1:100:1"] } }, LimitError],
])("%j is refused", (options, message) => {
  expect(() => sweep(pumps(), options)).toThrow(message);
});

test("the command prints a row for each run, and marks the best", () => {
  const run = (...flags) =>
    bathtub(["sweep", "m.json", "--vary", "n=0:2:1", "--at", "1000", ...flags], { "m.json": pumps() });
  const rows = run("--csv")
    .stdout.trim()
    .split("\n")
    .map((row) => row.split(","));
  expect(rows.map((row) => [row[0], row.at(-1)].join())).toEqual(["n,Choice", "0,refused", "1,", "2,best"]);
  expectClose(Number(rows[3][1]), Math.expm1(-1) ** 2);
  expect(run().stdout).toMatch(/^The run with n = 2 has the lowest unreliability at 1000 h/);
});

const serviced = pumps(
  {
    mtbf: undefined,
    life: { type: "weibull", shape: 2, scale: 1000 },
    count: 2,
    mttr: 10,
    service: { every: "life" },
  },
  { missionTime: 2000 },
);
const sweepOf = (model, ...flags) => bathtub(["sweep", "m.json", ...flags], { "m.json": model }).stdout;

test("threads give the same runs as the library, refusals too", () => {
  const flags = ["--vary", "life=0:600:200", "--trials", "200", "--json"];
  const own = sweep(serviced, { vary: { life: ["0:600:200"] }, trials: 200 });
  expect(own.runs.map(({ result }) => result?.trials)).toEqual([undefined, 200, 200, 200]);
  expect(JSON.parse(sweepOf(serviced, ...flags, "--workers", "2"))).toEqual(JSON.parse(formatJson(own)));
});

test("a table simulates the first failure only where nothing else compares the runs", () => {
  const columns = (model) =>
    new Sweeper(model, { vary: { life: [200, 400] }, trials: 200 }, true).finish().measures;
  expect(columns(serviced)).toEqual(["unavailability", "meanUnavailability"]);
  const instant = { ...serviced, components: { a: { ...serviced.components.a, count: 1, mttr: 0 } } };
  expect(columns(instant)).toContain("unreliability");
});

test("a choice by cost says that stocks and crews cost nothing", () => {
  const model = pumps({ count: 3, mttr: 100 }, { crews: "n", downtimeCost: 1 });
  const notes = (vary) => sweep(model, { vary }).notes.join();
  expect(notes({ n: [1, 2] })).toContain("Raise n only while");
  expect(notes({ life: [100, 200] })).not.toContain("Raise");
});

test("a report plots a sweep, and the band and the drivers of what is uncertain", () => {
  const parameters = {
    n: 1,
    life: { type: "uniform", min: 500, max: 1500 },
    factor: { type: "uniform", min: 0.99, max: 1.01 },
  };
  const model = pumps({ hazardFactor: "factor" }, { parameters });
  const sections = [...sectionsOf(model, { times: [100], vary: { n: [1, 2], life: [300, 100, 200] } })];
  const [lines] = sections[0].figures;
  expect(lines.traces.map(({ name }) => name)).toEqual(["n = 1", "n = 2", "Best"]);
  expectClose(
    lines.traces[0].y,
    [100, 200, 300].map((life) => -Math.expm1(-100 / life)),
  );
  const [curve, drivers] = sections.find(({ title }) => title === "Uncertainty").figures;
  const [{ y, upper }] = curve.traces;
  expectClose(
    [y.at(-1), upper.at(-1)],
    [1450, 550].map((life) => -Math.expm1(-100 / life)),
    0.01,
  );
  expect(drivers.bars.map(([name]) => name)).toEqual(["life", "factor"]);
});
