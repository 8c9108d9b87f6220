// The minified script against the source that it was made from.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { pack } from "../../scripts/build/pack.mjs";
import { parseLifeData, parseModel } from "../../src/formats/index.js";
import * as library from "../../src/index.js";
import { unpack } from "../../src/kernels/wasm/unpack.js";

const source = { ...library };
const script = new Function(`${readFileSync("dist/bathtub.min.js", "utf8")}; return bathtub;`)();

const example = (name) => parseModel(readFileSync(`examples/${name}.yaml`), `${name}.yaml`);
const SYSTEMS = ["bridge", "shared-fans", "repair-crews"];
const LIFE = { type: "weibull", shape: 1.25, scale: 2000 };
const MATRIX = Array.from({ length: 40 }, (_, i) =>
  Array.from({ length: 40 }, (_, j) => Math.sin(i * i + 3 * j)),
);
const times = [2, 100];

/** The arguments of each call of each function. The options come last. */
const CALLS = {
  allocate: [[example("pump-station-options"), {}]],
  analyze: [...SYSTEMS, "wear-chain"].map((name) => [example(name), { times }]),
  compareReplacement: [[example("safaei-2a"), example("safaei-2b"), {}]],
  cutsets: [[example("bridge"), { time: 100 }]],
  eigen: [[MATRIX, {}]],
  equivalence: [[example("cooling-loop"), { spare: "pump", reduce: "pump", time: 100 }]],
  expm: [[MATRIX, {}]],
  fit: [[parseLifeData(readFileSync("examples/pump-failures.csv")), {}]],
  importance: [[example("bridge"), { time: 100 }]],
  replace: [[example("bearing-replacement"), {}]],
  sample: [[LIFE, 2000, {}]],
  sil: [[example("pressure-trip"), {}]],
  simulate: [
    ...SYSTEMS.map((name) => [example(name), { times, trials: 200 }]),
    [example("bridge"), { times, trials: 2000, rare: true }],
    [example("survey-flight"), { trials: 2000 }],
  ],
  sweep: [[example("spare-motors"), { vary: { motors: [0, 2] } }]],
  sweepReplacement: [[example("bearing-replacement"), { sweep: "plannedCost", values: [10, 20] }]],
  uncertainty: [[example("booster-set"), { times, samples: 200 }]],
};

test.each(Object.keys(CALLS))("the script's %s gives the source's bits, on both back ends", (name) => {
  for (const given of CALLS[name]) {
    for (const backend of ["wasm", "js"]) {
      const args = given.with(-1, { ...given.at(-1), backend });
      expect(structuredClone(script[name](...args))).toEqual(structuredClone(source[name](...args)));
    }
  }
});

test("the script's distribution gives the source's bits", () => {
  const valuesOf = ({ distribution }) => Object.values(distribution(LIFE)).map((method) => method(0.3));
  expect(valuesOf(script)).toEqual(valuesOf(source));
});

test("no function is left out, but the one that library.test.ts runs on Web Workers", () => {
  const functions = Object.keys(script).filter((name) => !name.endsWith("Error"));
  expect(functions.sort()).toEqual([...Object.keys(CALLS), "distribution", "simulateParallel"].sort());
});

test("any bytes are packed as printable ASCII, and unpacked as they were", () => {
  const byte = fc.oneof(fc.nat(255), fc.integer({ min: 0x1f, max: 0x23 }));
  const holds = (bytes) => {
    expect(pack(bytes)).toMatch(/^[ -~]+$/);
    expect([...unpack(pack(bytes))]).toEqual(bytes);
  };
  fc.assert(fc.property(fc.array(byte), holds), { seed: 1, examples: [[[...Array(256).keys()]]] });
});
