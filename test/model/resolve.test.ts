import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { InputError, LimitError } from "../../src/errors.js";
import { allocate, analyze, cutsets, replace, sweepReplacement } from "../../src/index.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { isCoherent, isDependentGroup } from "../../src/model/system.js";
import { expectClose } from "../close.js";

const life = { type: "exponential", rate: 1 };
const components = { pump: { life, count: 3 }, valve: { life }, relay: { reliability: 0.9 } };
const withSystem = (system, rest = {}) => ({ components, system, ...rest });
const withPart = (part) => ({ components: { a: part }, system: "a" });
const nested = (depth) => Array.from({ length: depth }).reduce((inner) => ({ series: [inner] }), "valve");

test.each([
  [
    withPart({ life: { type: "weibull", shpae: 2, scale: 1 } }),
    /a\.life\.shpae: unknown key; did you mean "shape"/,
  ],
  [withPart({ life: { type: "Weibul" } }), /a\.life\.type: .*did you mean "weibull"/],
  [withPart({ life: 100 }), /a\.life: must be a distribution/],
  [withPart({ life: { type: "exponential", rate: 1, mean: 1 } }), /exactly one of rate, mean/],
  [withPart({ life: { type: "exponential", rate: Number.NaN } }), /rate: must be 0, or a number from/],
  [withPart({ life: { type: "exponential", rate: "0,1" } }), /rate: must be .*, not "0,1"/],
  [withPart({ life: { type: "uniform", min: 2, max: 2 } }), /max: must be above min/],
  [withPart({ life: { type: "hazard", points: [[1, 1]] } }), /points: must start at time 0/],
  [
    withPart({
      life: {
        type: "hazard",
        points: [
          [0, 1],
          [2, 1],
          [1, 1],
        ],
      },
    }),
    /in order of time/,
  ],
  [withPart({ life: { type: "uniform", min: 0, max: 2 }, age: 2 }), /a\.age: must be an age/],
  [withPart({ life, count: 1.5 }), /count: must be a whole number/],
  [withPart({ reliability: 99.9 }), /reliability: must be a number from 0 to 1, not 99.9/],
  [withPart({ reliability: 0.5, repair: life }), /needs a life/],
  [withPart({}), /exactly one of life, reliability, unreliability/],
  [{ components: [life], system: "0" }, /components: must be a mapping/],
  [{ components: { constructor: { life } }, system: "constructor" }, /reserved/],
  [{ components }, /system: is required/],
  [{ markov: {} }, /Markov chain/],
  [null, /must be a mapping/],
  [withSystem("valve", { version: 2 }), /version: must be 1/],
  [withSystem("toString"), /no component, unit or block is named "toString"/],
  [withSystem("pump"), /stands for 3 units/],
  [withSystem("pump.4"), /named "pump.4"/],
  [withSystem(["valve"]), /system: must be a name.*`series` or `parallel`/],
  [withSystem({ series: "pump, valve" }), /write \["pump", "valve"\]/],
  [withSystem({ or: ["pump"] }), /unknown key; an OR gate of failures is `series`/],
  [withSystem({ series: "pump" }), /must be a list, not "pump"; write \["pump"\]/],
  [
    withSystem({ kOutOfN: { k: 2, n: 3, of: ["pump"] } }),
    /kOutOfN\.n: .*n is the number of members.*`count`/,
  ],
  [withSystem({ kOutOfN: ["pump"] }), /system\.kOutOfN: must be a mapping with keys among k, of, not a list/],
  [withSystem({ standby: ["valve", "valve"] }), /"valve" is in two members.*`count`/],
  [withSystem({ series: [101] }), /is named "101"/],
  [withSystem("valve", { blocks: new Set() }), /blocks: must be a mapping.*not a Set/],
  [withPart({ life: { type: "normal", mu: 2, sd: 1 } }), /mu: unknown key; call it `mean`/],
  [withPart({ life: { type: "lognormal", mu: 2000, sigma: 1 } }), /mu: .*natural logarithm/],
  [withSystem({ series: [] }), /must not be an empty list/],
  [withSystem({ series: ["valve"], parallel: ["valve"] }), /exactly one of series/],
  [withSystem({ series: ["pmup"] }), /system\.series\[0\]: .*did you mean "pump"/],
  [withSystem({ kOutOfN: { k: 4, of: ["pump"] } }), /kOutOfN\.k: must be at most 3/],
  [withSystem("x", { blocks: { x: { not: "y" }, y: "x" } }), /cycle: x → y → x/],
  [withSystem("valve", { blocks: { unused: "nothing" } }), /blocks\.unused: no component/],
  [withSystem("valve", { blocks: { "pump.1": "valve" } }), /already names/],
  [withSystem({ network: { from: "s", to: "t", edges: [["s", 1, "valve"]] } }), /to: no edge touches/],
  [withSystem({ loadSharing: { of: ["pump"], factors: [1, 2] } }), /factors: needs 3 factors/],
  [withSystem({ standby: { of: ["pump", "pump.1"] } }), /"pump.1" is in two members/],
  [withSystem({ standby: { of: [{ not: "valve" }, "relay"] } }), /`not` cannot stand/],
  [
    withSystem({
      series: [
        { standby: { of: ["pump"] } },
        { standby: { of: ["valve", { series: ["pump.2", "relay"] }] } },
      ],
    }),
    /"pump.2" belongs to two/,
  ],
  [
    withSystem({ series: [{ standby: ["valve", "pump.1"] }, { standby: ["valve", "pump.2"] }] }),
    /runs from the start in both/,
  ],
  [withSystem("valve", { dependencies: [{ trigger: "pump", fails: ["valve"] }] }), /stands for 3 units/],
  [
    withSystem("valve", { dependencies: [{ trigger: "relay", fails: ["pump", "pump.1"] }] }),
    /fails: names "pump.1" twice/,
  ],
  [withSystem("valve", { dependencies: [{ sequence: ["valve"] }] }), /at least two units/],
  [
    withSystem("pair", {
      blocks: { pair: { parallel: ["pump"] } },
      dependencies: [{ exclusive: ["valve", "pair"] }],
    }),
    /"pair" is a block/,
  ],
  [
    withSystem(
      { parallel: ["train"] },
      {
        blocks: { train: { count: 2, series: ["valve"] } },
        dependencies: [{ trigger: "relay", fails: ["valve"] }],
      },
    ),
    /only copies of "valve"; name those, as in train.1/,
  ],
  [withSystem("valve", { commonCause: { c: { of: ["valve", "relay"], beta: 0.1 } } }), /same life/],
  [
    withSystem({ standby: { of: ["pump"] } }, { commonCause: { c: { of: ["pump"], beta: 0.1 } } }),
    /common cause "c" cannot strike several members of standby groups/,
  ],
])("refusal %#: %o", (model, message) => {
  expect(() => resolveSystem(model)).toThrow(InputError);
  expect(() => resolveSystem(model)).toThrow(message);
});

test("nesting is taken up to its limit, and refused past it in every form", () => {
  expect(resolveSystem(withSystem(nested(500))).nodes).toHaveLength(501);
  const circular = { series: [] };
  circular.series.push(circular);
  const chain = Object.fromEntries(
    Array.from({ length: 5000 }, (_, i) => [`b${i}`, { not: i ? `b${i - 1}` : "valve" }]),
  );
  for (const model of [
    withSystem(nested(501)),
    withSystem(nested(1e5)),
    withSystem(circular),
    withSystem("b4999", { blocks: chain }),
  ]) {
    expect(() => resolveSystem(model)).toThrow(LimitError);
  }
});

test("a name that is used twice is one node, and like lives are one object", () => {
  const { units, notes } = resolveSystem(withSystem({ parallel: [{ series: ["pump", "valve"] }, "pump.2"] }));
  expect(units.map(({ name }) => name)).toEqual(["pump.1", "pump.2", "pump.3", "valve"]);
  expect(new Set(units.map(({ component }) => component.life)).size).toBe(1);
  expect(notes).toEqual([expect.stringContaining("relay")]);
});

test("a group may be named twice, but a member that is used outside it entangles the system", () => {
  const blocks = { group: { standby: { of: ["pump"] } } };
  expect(resolveSystem(withSystem({ series: ["group", "group"] }, { blocks })).entangled).toBeUndefined();
  expect(resolveSystem(withSystem({ series: ["group", "pump.3"] }, { blocks })).entangled.name).toBe(
    "pump.3",
  );
});

test("a dynamic block gets its defaults, and only `not` is incoherent", () => {
  const sharing = { loadSharing: { of: ["pump"], k: 2, factors: [1, 3] } };
  const { root, coherent } = resolveSystem(
    withSystem({ series: [sharing, { not: { standby: ["valve", "relay"] } }] }),
  );
  const [shared, negation] = root.children;
  const [standby] = negation.children;
  expect(shared).toMatchObject({ kind: "loadSharing", k: 2, factors: [1, 3, 3], effect: "hazard" });
  expect(standby).toMatchObject({ kind: "standby", active: 1, switch: 1 });
  const nodes = [root, shared, negation, standby, standby.children[0]];
  expect(nodes.map(isCoherent)).toEqual([true, true, false, true, true]);
  expect(nodes.map(isDependentGroup)).toEqual([false, true, false, true, false]);
  expect(coherent).toBe(false);
});

test("a kind of block that is given as undefined counts as left out", () => {
  const system = { standby: undefined, not: undefined, loadSharing: { of: ["valve"], factors: [1] } };
  expect(resolveSystem(withSystem(system)).root.kind).toBe("loadSharing");
});

test("the members of a common cause must have one repair, and may differ in dormancy", () => {
  const resolveWith = (b) =>
    resolveSystem({
      components: { a: { life }, b: { life, ...b } },
      commonCause: { shock: { of: ["a", "b"], beta: 0.25 } },
      system: { parallel: ["a", "b"] },
    });
  const rates = resolveWith({ dormancy: 0.5 }).units.map(({ name, component }) => [
    name,
    component.life.constantRate,
  ]);
  expect(Object.fromEntries(rates)).toEqual({ a: 0.75, b: 0.75, shock: 0.25 });
  expect(() => resolveWith({ repair: life })).toThrow('must have the same repair as "a"');
});

test("the caller's model is left as it was", () => {
  const model = withSystem({ standby: { of: ["pump"] } });
  const before = structuredClone(model);
  resolveSystem(model);
  expect(model).toEqual(before);
});

test("a number stands for the name that it spells, and a list for a standby group of its members", () => {
  const numbered = { 101: { life }, 102: { life } };
  const mttfOf = (system, rest) => analyze({ components: numbered, system, ...rest }).mttf;
  expectClose(mttfOf({ parallel: [101, 102] }), 1.5, 1e-9);
  expectClose(mttfOf({ standby: [101, 102] }), 2, 1e-9);
  expectClose(mttfOf({ loadSharing: { of: [101, 102], factors: [1, 2] } }), 1, 1e-9);
  expectClose(mttfOf({ parallel: [101, 102] }, { commonCause: { c: { of: [101, 102], beta: 1 } } }), 1, 1e-9);
});

test.each([
  [{ parallel: ["valve", "relay", "valve"] }, "valve"],
  [{ kOutOfN: { k: 2, of: ["pump", "pump.2"] } }, "pump.2"],
])("what stands twice in %j is noted", (system, name) => {
  const commonCause = { flood: { of: ["pump"], beta: 0.1 } };
  const { notes } = resolveSystem(withSystem(system, { commonCause }));
  expect(notes.at(-1)).toContain(
    `${name} more than once, and it is the same thing each time. For like units that fail separately, give the component a \`count\``,
  );
});

test("a lognormal whose parameters look like times is noted in every kind of input", () => {
  const notesWith = (mu, sigma) => {
    const odd = { type: "lognormal", mu, sigma };
    const problem = { replacement: { plannedCost: 1, major: { life: odd, replacementCost: 5 } } };
    const subsystems = [{ name: "s", max: 1, options: [{ name: "a", life: odd, uses: { cost: 1 } }] }];
    return [
      resolveSystem(withPart({ life: odd })),
      resolveSystem(withPart({ life, repair: odd })),
      resolveSystem(withPart({ life, service: { every: 1, duration: odd } })),
      resolveSystem(withSystem("valve", { spares: { kits: { stock: 1, leadTime: odd } } })),
      analyze({ markov: { initial: 0, down: [1], transitions: [[0, 1, odd]] } }, { times: [1] }),
      replace(problem),
      sweepReplacement(problem, { sweep: "plannedCost", values: [2] }),
      allocate({ allocation: { time: 1, limits: { cost: 1 }, subsystems } }),
    ].map(({ notes }) => notes.find((note) => note.includes("logarithm")));
  };
  expect(notesWith(7, 0.5)).toEqual(Array(8).fill(undefined));
  for (const note of notesWith(24, 2)) {
    const [mu, sigma] = /write mu: (\S+), sigma: (\S+)\.$/.exec(note).slice(1).map(Number);
    const mean = Math.exp(mu + sigma ** 2 / 2);
    expectClose([mean, mean * Math.sqrt(Math.expm1(sigma ** 2))], [24, 2], 1e-5);
  }
});

test("objects, lists, Maps and typed arrays may come from another realm", () => {
  const [model, options, chain] = runInNewContext(`[
    {
      components: { a: { count: 2, unreliability: 0.1 } },
      commonCause: new Map([["shock", { of: ["a"], beta: 1 }]]),
      system: { parallel: ["a"] },
    },
    { times: Float64Array.of(1) },
    { markov: {
      states: 2, initial: Float64Array.of(1, 0), down: Uint8Array.of(0, 1),
      from: Int32Array.of(0), to: Int32Array.of(1), rate: Float64Array.of(0.5),
    } },
  ]`);
  expectClose(analyze(model, options).unreliability, [0.1]);
  for (const backend of ["wasm", "js"])
    expectClose(analyze(chain, { ...options, backend }).reliability, [Math.exp(-0.5)]);
  chain.markov.to = Float64Array.of(1);
  expect(() => analyze(chain)).toThrow("markov.to: must be an Int32Array, not a Float64Array");
});

test.each([
  [() => analyze(withSystem("valve"), [500]), "options: must be an object such as { times: [500] }"],
  [() => cutsets(withSystem("valve"), 500), "options: must be an object such as { time: 500 }"],
  [() => analyze(withSystem("valve"), new Map([["times", [1]]])), "not a Map"],
  [() => analyze(withSystem("valve"), { at: [1] }), "calls it `times`"],
  [() => analyze("system: valve"), 'parseModel from "bathtub/formats"'],
  [() => replace(Buffer.from("replacement:")), 'parseModel from "bathtub/formats"'],
  [() => analyze(Promise.resolve(withSystem("valve"))), "await it"],
])("mistaken call %# is told the way out", (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});

test("a list that is too long is a LimitError, and a number out of range is not", () => {
  expect(() => analyze(withSystem("valve"), { times: Array(100_001).fill(1) })).toThrow(LimitError);
  expect(() => resolveSystem(withPart({ life, count: 1e9 }))).toThrow(
    expect.objectContaining({ name: "InputError" }),
  );
});

test("equal descriptions share one life, and others with the same numbers do not", () => {
  const hazard = (rate) => ({
    type: "hazard",
    points: [
      [0, rate],
      [1, 2],
    ],
  });
  const lives = [
    { type: "weibull", shape: 2, scale: 3 },
    { type: "gamma", shape: 2, scale: 3 },
    hazard(1),
    hazard(3),
  ];
  const twice = [...lives, ...structuredClone(lives)].map((life, i) => [`u${i}`, { life }]);
  const { units } = resolveSystem({
    components: Object.fromEntries(twice),
    system: { series: twice.map(([name]) => name) },
  });
  const found = units.map(({ component }) => component.life);
  expect(found.map((life) => found.indexOf(life))).toEqual([0, 1, 2, 3, 0, 1, 2, 3]);
});
