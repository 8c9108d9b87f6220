// Every reader, given a damaged file, ends in a result or a clear refusal: never a crash, a hang or NaN.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  parseGalileo,
  parseLifeData,
  parseModel,
  parseOpenPsa,
  parsePrism,
  parseWorkbook,
} from "../../src/formats/index.js";
import { allocate, analyze, fit, InputError, replace, simulate } from "../../src/index.js";
import { dateCell, durationCell, packed, partsOf } from "../workbook.js";
import { holdsNaN } from "./outcomes.js";
import { runs } from "./random-model.js";

const ODD_NUMBERS = "0 -1 1 2 0.5 1e308 1e-320 1e30 1e-30 1e9 1e-9 1e999 NaN .inf 1,5 null".split(" ");
const ODD_TEXTS = [..."\"'<>&*[]{}:,;#-\t\n\0\ufeffé", "__proto__", "toString", "- ", "&a ", "*a", "<!--"];

const pickMatch = (text, pattern, place) => {
  const matches = [...text.matchAll(pattern)];
  return matches[place % matches.length] ?? Object.assign([""], { index: 0 });
};
const swap = (text, { 0: old, index }, made) => text.slice(0, index) + made + text.slice(index + old.length);
const oneOf = (list, choice) => list[choice % list.length];

const NUMBER = /\b\d[\d.]*(e-?\d+)?/g;
const WORD = /[a-z][\w-]*/gi;
const LINE = /.*\n/g;

/** Each takes a text and two random whole numbers. Odd numbers reach deepest, so they are drawn most. */
const DAMAGES = [
  ...Array(6).fill((text, a, b) => swap(text, pickMatch(text, NUMBER, a), oneOf(ODD_NUMBERS, b))),
  (text, a, b) => swap(text, pickMatch(text, WORD, a), pickMatch(text, WORD, b)[0]),
  (text, a, b) => swap(text, pickMatch(text, WORD, a), oneOf(ODD_TEXTS, b)),
  (text, a, b) => swap(text, pickMatch(text, /./gs, a), oneOf(ODD_TEXTS, b)),
  (text, a, b) => swap(text, pickMatch(text, LINE, a), pickMatch(text, LINE, b)[0]),
  (text, a) => swap(text, pickMatch(text, LINE, a), ""),
  (text, a) => text.slice(0, a % (text.length + 1)),
];
const whole = fc.noBias(fc.nat(1e6));
const damages = fc.array(fc.tuple(whole, whole, whole), { minLength: 1, maxLength: 3 });

const example = (name) => readFileSync(`examples/${name}`, "utf8").replace(/^#.*\n/gm, "");
const QUICK = { times: [0, 100, 2000], trials: 200 };
const runModel = (model) => [analyze(model, QUICK), simulate(model, QUICK)];
const runSystem = (text) => runModel(parseModel(text));

const DEPENDENT = `
components:
  a: { count: 2, life: { type: gamma, shape: 2, scale: 300 }, dormancy: 0.2 }
  b: { count: 2, life: { type: lognormal, mu: 7, sigma: 0.5 }, age: 10, hazardFactor: 2 }
  c: { life: { type: hazard, points: [[0, 0.001], [100, 0.0001], [900, 0.002]] } }
  d: { life: { type: normal, mean: 900, sd: 200 } }
  e: { life: { type: uniform, min: 5, max: 4000 } }
blocks:
  spares: { standby: { of: [a], active: 1, switch: 0.99 } }
  shared: { loadSharing: { k: 1, of: [b], factors: [1, 1.5] } }
system: { network: { from: 1, to: 3, edges: [[1, 2, spares], [2, 3, shared], [1, 3, c], [1, 2, d], [2, 3, e]] } }
`;
const REPAIRED = `
components:
  a: { count: 3, life: { type: exponential, mean: 500 }, repair: { type: exponential, rate: 0.1 } }
  b: { life: { type: exponential, rate: 0.0001 }, repair: { type: exponential, mean: 50 } }
crews: 1
system: { series: [b, { kOutOfN: { k: 2, of: [a] } }] }
`;
const PLANT = `
timeUnit: h
components:
  pump:
    description: Duty pump
    life: { type: Weibull, beta: 1.8, eta: 1 y }
    repair: { type: lognormal, median: 12 h, errorFactor: 3 }
    restoration: 0.6
    service: { every: 2 mo, first: 1 mo, schedule: block, duration: 8 }
    crew: fitters
    priority: 1
    spare: kits
    capacity: 50
    costs: { repair: 1200, service: 200 }
  power: { mtbf: 5 y, mttr: 30 min }
crews: { fitters: 1 }
spares: { kits: { stock: 1, leadTime: { type: lognormal, mean: 30 d, sd: 5 d } } }
demand: 80
downtimeCost: 500 /h
idleWhileDown: true
blocks:
  train: { count: 2, shared: [power], series: [pump, power] }
system: { parallel: [train.1, train.2] }
`;
const TESTED = `
timeUnit: h
components:
  valve:
    count: 2
    failureRate: 2500 FIT
    diagnosticCoverage: 0.6
    mttr: 8
    tests: [{ every: 1 mo, coverage: 0.7 }, { every: 2 mo, first: 3 wk, duration: 4 }]
    costs: { test: 10 }
commonCause: { fouling: { of: [valve], beta: 0.1, betaDetected: 0.05 } }
system: { parallel: [valve] }
`;
const MISSION = `
components:
  engine: { count: 2, failureRate: 0.001 }
  reserve: { life: { type: weibull, shape: 2, scale: 900 }, dormancy: 0.2 }
  alarm: { mtbf: 3000 }
  surge: { mtbf: 5000 }
blocks:
  left: { standby: { of: [engine.1, reserve] } }
  right: { standby: { of: [engine.2, reserve] } }
dependencies:
  - { trigger: surge, fails: [engine], probability: 0.5 }
  - { exclusive: [surge, alarm] }
phases:
  - { name: climb, duration: 100, system: { series: [left, right] }, hazardFactors: { engine: 4 } }
  - { name: cruise, duration: 1900, system: { failsInOrder: [alarm, left] } }
`;
const CHAIN = `
markov:
  initial: { ok: 0.5, worn: 0.5 }
  down: [failed]
  transitions:
    - [ok, worn, 0.02]
    - [worn, failed, { type: weibull, shape: 2, scale: 500 }]
    - [failed, ok, 0.5]
`;
const PRISM = '3 4\n0 1 0.02\n1 0 1.5\n1 2 0.01\n2 1 0.5\n===\n0="init" 1="deadlock" 2="up"\n0: 0 2\n1: 2\n';

const UNITS = "entry;life;in service\n0;1.234,5 h;N\n2 d;50 d;N\n;1234:30;N\n7 h;2800 h+;Y\n0;<90 h;N\n";
const TWO_LISTS = "failed,suspended\n100,150\n200,300\n250,\n";
const BREAKDOWNS = `Equipment,Start-up date,Malfunct.start,Time,Breakdown
2001,01.01.2020,15.03.2021,08:30:00,X
2001,01.01.2020,20.09.2021,24:00:00,
2001,01.01.2020,3-Nov-21,10:00 PM,X
2002,01.02.2020,01.02.2022,10:00:00,X
2003,01.02.2020,00.00.0000,00:00:00,
`;
const WORKBOOK = partsOf({
  Pumps: [
    ["installed", "failed", "downtime"],
    ...[100, 250, 700].map((age) => [dateCell(43_831), dateCell(43_831 + age), durationCell(age)]),
  ],
});
/** The XML of its parts, with a line for each tag. */
const WORKBOOK_TEXT = Object.values(WORKBOOK).join("===\n").replaceAll("><", ">\n<");

const runRecords = (options) => (text) => fit(parseLifeData(text, options), { distribution: "weibull" });

async function runWorkbook(text) {
  const parts = text.split("===\n");
  const bytes = packed(Object.fromEntries(Object.keys(WORKBOOK).map((name, i) => [name, parts[i] ?? ""])));
  return fit(await parseWorkbook(bytes), { distribution: "weibull" });
}

function runPrism(text) {
  const [tra, lab = ""] = text.split("===\n");
  return analyze(
    parsePrism({ name: "x.tra", content: tra }, { name: "x.lab", content: lab }, { up: "up" }),
    QUICK,
  );
}

test.each([
  ["a YAML model", example("cooling-loop.yaml"), runSystem],
  ["a JSON model", JSON.stringify(parseModel(example("cooling-loop.yaml")), null, 1), runSystem],
  ["a model with dependent units", DEPENDENT, runSystem],
  ["a model with repair", REPAIRED, runSystem],
  ["a plant", PLANT, runSystem],
  ["a safety function", TESTED, runSystem],
  ["a chain", CHAIN, (text) => analyze(parseModel(text), QUICK)],
  ["a replacement problem", example("safaei-3a.yaml"), (text) => replace(parseModel(text))],
  ["an allocation problem", example("pump-station-options.yaml"), (text) => allocate(parseModel(text))],
  [
    "a fault tree",
    example("tank-overflow.xml"),
    (content) => runModel(parseOpenPsa([{ name: "t.xml", content }])),
  ],
  [
    "a Galileo tree",
    example("ballast-pumps.dft").replace(/^\/\/.*\n/gm, ""),
    (text) => runModel(parseGalileo(text)),
  ],
  ["a dynamic mission", MISSION, runSystem],
  ["a PRISM chain", PRISM, runPrism],
  ["life data", example("pump-failures.csv"), (text) => fit(parseLifeData(text))],
  ["records with dates", example("pump-register.csv"), runRecords({ by: "site", mode: "failure mode" })],
  ["records with units", UNITS, runRecords({ entry: "entry" })],
  ["two lists of ages", TWO_LISTS, runRecords()],
  ["a log of breakdowns", BREAKDOWNS, runRecords({ recurrent: "Equipment", asOf: "2023-01-01" })],
  ["a workbook", WORKBOOK_TEXT, runWorkbook],
])("%s", async (_, clean, run) => {
  expect(holdsNaN(await run(clean))).toBe(false);
  const property = fc.asyncProperty(damages, async (list) => {
    const text = list.reduce((damaged, [kind, a, b]) => oneOf(DAMAGES, kind)(damaged, a, b), clean);
    try {
      expect(holdsNaN(await run(text))).toBe(false);
    } catch (error) {
      if (!(error instanceof InputError)) throw new Error(`${error.stack}\n${text}`, { cause: error });
      expect(error.message).not.toMatch(/\bundefined\b|\[object /);
    }
  });
  await fc.assert(property, { ...runs(40), includeErrorInReport: true, endOnFailure: true });
});
