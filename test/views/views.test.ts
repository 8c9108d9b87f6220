import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { cutSetsOf } from "../../src/analysis/cutsets.js";
import { importanceOf } from "../../src/analysis/importance/importance.js";
import { once } from "../../src/collections/remembering.js";
import {
  parseGalileo,
  parseLifeData,
  parseModel,
  parseOpenPsa,
  parsePrism,
} from "../../src/formats/index.js";
import * as bathtub from "../../src/index.js";
import { resolveModel } from "../../src/parameters/resolve.js";
import { allocationView } from "../../src/views/allocation.js";
import { analysisView } from "../../src/views/analysis.js";
import { formatCell } from "../../src/views/cell.js";
import { comparisonView } from "../../src/views/comparison.js";
import { formatCsv } from "../../src/views/csv.js";
import { cutSetView } from "../../src/views/cutsets.js";
import { equivalenceView } from "../../src/views/equivalence.js";
import { estimateOf, proportionOf } from "../../src/views/estimates.js";
import { fitView } from "../../src/views/fit.js";
import { importanceView } from "../../src/views/importance.js";
import { chance, inCalendar, percent } from "../../src/views/phrases.js";
import { replacementView } from "../../src/views/replacement.js";
import { silView } from "../../src/views/sil.js";
import { simulationView } from "../../src/views/simulation.js";
import { parameterSweepView } from "../../src/views/sweep.js";
import { formatText } from "../../src/views/text.js";
import { uncertaintyView } from "../../src/views/uncertainty.js";

const { analyze, simulate, importance, equivalence } = bathtub;
const textOf = (name) => readFileSync(`examples/${name}`, "utf8");
const fileOf = (name) => ({ name, content: textOf(name) });
const example = (name) => parseModel(textOf(`${name}.yaml`));
const trials = 200;

/** None where the method refuses the model. */
function ifTaken(toView) {
  try {
    return [toView()];
  } catch (error) {
    if (error instanceof bathtub.InputError) return [];
    throw error;
  }
}

function viewsOf(input) {
  if (input.replacement) return [replacementView(bathtub.replace(input, { trials }), input)];
  if (input.allocation) return [allocationView(bathtub.allocate(input), input)];
  const goal = { target: 0.9999, time: 100 };
  const system = once(() => resolveModel(input));
  return [
    // The long run of a plant with crews may be simulated, which takes seconds whatever the trials.
    ...ifTaken(() => analysisView(analyze(input, input.crews ? { exact: true } : { trials }), input)),
    ...ifTaken(() => simulationView(simulate(input, { trials }), input)),
    ...ifTaken(() => importanceView(importanceOf(system()), input)),
    ...ifTaken(() => cutSetView(cutSetsOf(system()), input)),
    ...(/"(repair|mttr|tests)"/.test(JSON.stringify(input))
      ? []
      : ifTaken(() => equivalenceView(equivalence(input, goal), input, goal))),
  ];
}

function expectReadable(view) {
  const text = formatText(view);
  const columnsOf = (line) => line.length + (line.match(/\p{Script=Han}/gu)?.length ?? 0);
  expect(text.split("\n").filter((line) => columnsOf(line) > 100)).toEqual([]);
  expect(view.answer).toMatch(/^\p{Lu}[^\n]+\.$/u);
  expect(view.answer).not.toMatch(/\. [A-Z]|n\/a|null|Infinity/);
  expect(text.split("\n\n")[0].replace(/\s/g, "")).toBe(view.answer.replace(/\s/g, ""));
  expect(text.split("\nMethod:")[0]).not.toMatch(/NaN|undefined|\[object|MTTF.* Infinity/);
  for (const { columns } of view.tables) expect(new Set(columns).size).toBe(columns.length);
  for (const [, ...values] of [...view.lead, ...view.facts, ...view.tables.flatMap(({ rows }) => rows)])
    expect(values.some((value) => value !== null)).toBe(true);
  expect(text.match(/± is one standard error/g) ?? []).toHaveLength(text.includes(" ± ") ? 1 : 0);
}

describe("every view opens with a sentence, fits 100 columns and has no empty row or doubled heading", () => {
  const readers = {
    yaml: (name) => viewsOf(parseModel(textOf(name))),
    xml: (name) => viewsOf(parseOpenPsa([fileOf(name)])),
    dft: (name) => viewsOf(parseGalileo(textOf(name))),
    tra: (name) => viewsOf(parsePrism(fileOf(name), fileOf(name.replace(".tra", ".lab")), { up: "serving" })),
    csv(name) {
      const reading = name.includes("register") ? { asOf: "2024-06-30", by: "site" } : {};
      return [fitView(bathtub.fit(parseLifeData(textOf(name), reading)))];
    },
  };
  const readerOf = (name) => readers[name.split(".").at(-1)];
  test.each(readdirSync("examples").filter(readerOf))("of %s", (name) => {
    const views = readerOf(name)(name);
    expect(views).not.toEqual([]);
    for (const view of views) expectReadable(view);
  });

  test("of the other commands", () => {
    const [trip, motors, booster, loop] = [
      "pressure-trip",
      "spare-motors",
      "booster-set",
      "cooling-loop",
    ].map(example);
    const times = [1e-3, 500];
    for (const view of [
      silView(bathtub.sil(trip, { target: 2 }), trip),
      parameterSweepView(bathtub.sweep(motors, { vary: { motors: [0, 1] } }), motors),
      uncertaintyView(bathtub.uncertainty(booster, { samples: 200 }), booster),
      comparisonView(simulate(loop, { times, trials }), analyze(loop, { times }), loop),
      simulationView(simulate(loop, { times, trials, rare: true }), loop),
    ])
      expectReadable(view);
  });

  test.each(["x".repeat(250), "a long name ".repeat(12), "泵".repeat(70)])("with long names %#", (name) => {
    const part = (mtbf) => ({ mtbf, mttr: 5, spare: name });
    const components = { [`${name}1`]: part(100), [`${name}2`]: part(200) };
    const plain = { name, timeUnit: "h", components: { [`${name}1`]: { mtbf: 1e3 }, b: { mtbf: 500 } } };
    for (const model of [{ name, components, spares: { [name]: { stock: 1, leadTime: 9 } } }, plain])
      for (const view of viewsOf({ ...model, system: { series: Object.keys(model.components) } }))
        expectReadable(view);
  });
});

test.each([
  [estimateOf(37362.4, 123.4), "37360 ± 120"],
  [estimateOf(0.99941234, 9.96e-6), "0.999412 ± 0.000010"],
  [estimateOf(1.23456e-9, 4.1e-11), "1.235e-9 ± 4.1e-11"],
  [estimateOf(0.5, 0), "0.5"],
  [estimateOf(0.64, 0.95), "0.64 (0 to 2.50)"],
  // No failure in 1,000 trials: 1 − 0.025^(1/1000) is 0.00368.
  [proportionOf(0, 1 / 1001), "< 0.0037"],
  [proportionOf(1, 1 / 1001), "> 0.9963"],
  // Wilson's interval with a continuity correction, for 2 of 1,000.
  [proportionOf(0.002, Math.sqrt((0.002 * 0.998) / 1000)), "0.0020 (0.0003 to 0.0080)"],
  [proportionOf(1 - 1e-20, 1e-22), "1"],
])("an estimate has the digits that its error allows: %j is %s", (cell, text) => {
  expect(formatCell(cell)).toBe(text);
});

test("a sentence never rounds a risk away", () => {
  expect(percent(0.9999996)).toBe("99.99996%");
  expect(chance(4e-7)).toBe("4e-7");
  for (let power = 2; power < 40; power += 0.5)
    expect(Number(/[\d.]+/.exec(percent(1 - 10 ** -power, 10 ** -power)))).toBeLessThan(100);
  const safe = { components: { a: { unreliability: 1e-9 } }, system: "a" };
  expect(simulationView(simulate(safe, { trials: 1000 }), safe).answer).toMatch(/probably under 0\.0037\.$/);
});

test("the answer is for the latest time asked, the mission time, or else the whole life", () => {
  const model = { timeUnit: "h", components: { a: { mtbf: 1000 } }, system: "a" };
  const answer = (input, times = undefined) => analysisView(analyze(input, { times }), input, !!times).answer;
  expect(answer(model)).toBe("The system's mean time to failure is 1000 h.");
  expect(answer(model, [1000, 10])).toBe("The chance that the system fails by 1000 h is 63.2%.");
  expect(answer({ ...model, missionTime: "1 d" })).toMatch(/by 24 h is 2\.37%/);
  expect(answer({ ...model, timeUnit: "d", components: { a: { mtbf: 99, mttr: 1 } } })).toBe(
    "In the long run, the system is available 99% of the time, and down 87.6 h a year.",
  );
});

test("fixed probabilities have no time, hazard or MTTF, but for their CSV", () => {
  const model = { components: { a: { reliability: 0.75 } }, system: "a" };
  const view = analysisView(analyze(model), model);
  expect(view.answer).toBe("The chance that the system fails is 25%.");
  expect(formatText(view)).not.toMatch(/Time|Hazard|MTTF|life/);
  expect(formatCsv(view.tables[0])).toBe("Time,Reliability,Unreliability,Hazard\n0,0.75,0.25,0\n");
});

test("like units share a row of importance only where their figures are equal, and never in CSV", () => {
  const components = { pump: { count: 3, reliability: 0.9 }, fan: { count: 2, reliability: 0.8 } };
  const system = { series: ["pump.1", { parallel: ["pump.2", "pump.3"] }, { parallel: ["fan"] }] };
  const [table] = importanceView(importance({ components, system }), { components, system }).tables;
  expect(table.rows.map(([name]) => name)).toEqual(["pump.1", "fan ×2", "pump.2 and pump.3"]);
  expect(formatCsv(table).trim().split("\n")).toHaveLength(6);
});

test("an equivalence says how much less often a part would have to fail", () => {
  const model = { components: { a: { mtbf: 1 } }, system: "a" };
  const answer = (target) => {
    const goal = { target, mttf: true, reduce: ["a"] };
    return equivalenceView(equivalence(model, goal), model, goal).answer;
  };
  expect(answer(36)).toMatch(/a would have to fail 36 times less often\.$/);
  expect(answer(1 / 0.96)).toMatch(/fail 4% less often\.$/);
});

test.each(["weibull", "lognormal", "gamma", "normal", "exponential"])(
  "a %s life that was fitted in days is the same life when pasted into a model in hours",
  (distribution) => {
    const result = bathtub.fit(parseLifeData("days\n310\n450\n520\n700\n910"), { distribution });
    const [, life] = fitView(result).facts.find(([label]) => label === "For a model");
    const model = parseModel(`timeUnit: h\ncomponents: { a: { ${life} } }\nsystem: a`);
    expect(analyze(model).mttf / 24 / result.meanLife).toBeCloseTo(1, 4);
    expect(formatCsv(fitView(bathtub.fit(parseLifeData("days\n3\n4\n7\n9"))).tables[0])).not.toMatch(/day/);
  },
);

test("a SIL band is doubted where no failure is hidden, and a missed target asks for shorter intervals", () => {
  const viewFor = (tests) => {
    const valve = { failureRate: 2e-6, mttr: 8, tests };
    const model = { timeUnit: "h", missionTime: 87600, components: { valve }, system: "valve" };
    return silView(bathtub.sil(model, tests && { target: 3 }), model);
  };
  expect(viewFor(undefined).doubts.join()).toMatch(/No component has `tests`/);
  // λT/2 + 8λ is 0.001 where T is 984 h.
  expect(viewFor([{ every: 8760 }])).toMatchObject({
    doubts: [],
    answer: expect.stringContaining("to 11.2% of their length"),
  });
});

test("a long time is also given in months or years, unless it is in those already", () => {
  expect([5676, 8760, 131400, 1000].map((time) => inCalendar(time, "h"))).toEqual([
    " (7.8 months)",
    " (1 year)",
    " (15 years)",
    "",
  ]);
  expect(["mo", "y", "cycles", undefined].map((unit) => inCalendar(36, unit)).join("")).toBe("");
});

test("no note speaks of a figure that says nothing and is left out", () => {
  const trip = example("pressure-trip");
  const tree = { components: { a: { unreliability: 0.5 } }, system: "a" };
  expect(formatText(analysisView(analyze(trip, { trials }), trip))).not.toMatch(/settling/i);
  expect(formatText(simulationView(simulate(tree, { trials }), tree))).not.toMatch(/MTTF|Time/);
});

test("a mission of fixed probabilities keeps its times, as its risk grows from phase to phase", () => {
  const components = { a: { reliability: 0.75 }, b: { reliability: 0.5 } };
  const phases = ["a", "b"].map((system) => ({ name: system, duration: 5, system }));
  const [table] = analysisView(analyze({ components, phases }), { components, phases }).tables;
  expect(table.rows.map((row) => row.slice(0, 2).map(formatCell).join())).toEqual(["5,0.75", "10,0.375"]);
});

test("the CSV of a simulated analysis begins with the columns of release 0.1.0, in their places", () => {
  const station = example("compressor-station");
  const [table] = analysisView(analyze(station, { trials }), station).tables;
  expect(formatCsv(table)).toMatch(
    /^Time \(h\),Availability,(.*,)?Mean availability,Reliability,Unreliability,/,
  );
});
