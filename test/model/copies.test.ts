import fc from "fast-check";
import { expect, test } from "vitest";
import { analyze, cutsets, equivalence, InputError, importance, LimitError } from "../../src/index.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { expectClose } from "../close.js";

const components = { pump: { reliability: 0.9 }, motor: { reliability: 0.8 }, power: { reliability: 0.95 } };
const train = { count: 2, shared: ["power"], series: ["pump", "motor", "power"] };
const withBlocks = (blocks, system = { parallel: ["train"] }, rest = {}) => ({
  components,
  blocks,
  system,
  ...rest,
});
const unitsOf = (model) =>
  resolveSystem(model)
    .units.map(({ name }) => name)
    .sort();
const reliabilityOf = (model) => analyze(model).reliability[0];
const either = (p, n = 2) => 1 - (1 - p) ** n;

test("copies have units of their own, but for those that are shared", () => {
  const model = withBlocks({ train });
  const names = ["power", "train.1.motor", "train.1.pump", "train.2.motor", "train.2.pump"];
  expectClose(reliabilityOf(model), 0.95 * either(0.72));
  expect(Object.keys(importance(model).components).sort()).toEqual(names);
  expect(cutsets(model).top[1].components.toSorted()).toEqual(["train.1.motor", "train.2.motor"]);
  const { notes, units } = resolveSystem(model);
  expect(notes).toEqual([]);
  expect(new Set(units.map(({ component }) => component)).size).toBe(3);
});

test("all that is under a shared block is shared, wherever else the copy names it", () => {
  const blocks = {
    feed: { series: ["power", "motor"] },
    train: { count: 2, shared: ["feed"], series: ["feed", "pump", "power"] },
  };
  expect(unitsOf(withBlocks(blocks))).toEqual(["motor", "power", "train.1.pump", "train.2.pump"]);
});

const nested = (system, station = {}) => ({
  components: { ...components, pump: { count: 2, reliability: 0.9 } },
  blocks: { train, station: { count: 2, parallel: ["train"], ...station } },
  system,
});

test.each([
  ["station.2.train.1.pump.2", ["station.2.train.1.pump.2"]],
  ["station.2.train.1.pump", ["station.2.train.1.pump.1", "station.2.train.1.pump.2"]],
  ["station.1.train.2.power", ["station.1.power"]],
  ["train.2", ["power", "train.2.motor", "train.2.pump.1", "train.2.pump.2"]],
])("%s can be named", (name, units) => {
  expect(unitsOf(nested({ series: [name] }))).toEqual(units);
});

test("a part of a copy is the same unit wherever it is named", () => {
  expectClose(reliabilityOf(withBlocks({ train }, { series: ["train.1", "train.1.pump"] })), 0.72 * 0.95);
});

test("an outer block may share an inner copy, or what the inner copies each have, which is noted", () => {
  const motorsWith = (shared) =>
    unitsOf(nested({ parallel: ["station"] }, { shared })).filter((name) => name.endsWith("motor"));
  expect(motorsWith(["train.1"])).toEqual([
    "station.1.train.2.motor",
    "station.2.train.2.motor",
    "train.1.motor",
  ]);
  expect(motorsWith(["motor"])).toEqual(["train.1.motor", "train.2.motor"]);
  expect(resolveSystem(nested({ parallel: ["station"] }, { shared: ["motor"] })).notes).toEqual([
    expect.stringContaining("share train.1.motor, train.2.motor, which are separate"),
  ]);
});

test("nested copies have the reliability of their closed form", () => {
  const count = fc.integer({ min: 1, max: 3 });
  const property = fc.property(count, count, fc.nat(2), (trains, stations, reach) => {
    const shared = (level) => (reach >= level ? ["power"] : []);
    const blocks = {
      train: { ...train, count: trains, shared: shared(1) },
      station: { count: stations, shared: shared(2), series: [{ parallel: ["train"] }, "motor"] },
    };
    const power = (level) => (reach === level ? 0.95 : 1);
    const expected = power(2) * either(0.8 * power(1) * either(0.72 * power(0), trains), stations);
    expectClose(reliabilityOf(withBlocks(blocks, { parallel: ["station"] })), expected);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("copies stand in standby groups and networks, and may hold them", () => {
  const lives = { components: { pump: { mtbf: 2 }, motor: { mtbf: 2 } } };
  const blocks = {
    line: { count: 3, series: ["pump", "motor"] },
    pair: { count: 2, standby: ["pump", "motor"] },
  };
  const mttfOf = (system) => analyze(withBlocks(blocks, system, lives)).mttf;
  expectClose(mttfOf({ standby: ["line"] }), 3, 1e-8);
  // The integral of (1 + t/2)² exp(−t).
  expectClose(mttfOf({ series: ["pair"] }), 2.5, 1e-8);
  const edges = [
    [1, 2, "line.1"],
    [2, 3, "line.2"],
    [1, 3, "line.3"],
  ];
  expectClose(mttfOf({ network: { from: 1, to: 3, edges } }), 1 / 2 + 1 - 1 / 3, 1e-8);
});

test("a common cause is one shock over all copies, and a pool is one pool", () => {
  const commonCause = { flood: { of: ["pump"], beta: 0.5 } };
  expectClose(
    reliabilityOf(withBlocks({ train }, undefined, { commonCause })),
    0.95 * 0.95 * either(0.95 * 0.8),
  );
  const plant = { components: { pump: { mtbf: 1, mttr: 1, crew: "fitters" } }, crews: { fitters: 1 } };
  const { steadyState } = analyze(withBlocks({ train: { count: 2, series: ["pump"] } }, undefined, plant));
  expectClose(steadyState.unavailability, 2 / 5, 1e-9);
});

test.each([
  ["pump", 8],
  ["train", 12 + 2],
  ["station.1.train", 6 + 1],
  ["station.1.train.2.pump", 2],
  ["station.1.train.2.pump.1", 1],
])("equivalence reduces all that %s stands for", (reduce, units) => {
  const model = nested({ series: ["station"] }, { parallel: undefined, series: ["train"] });
  model.components = { pump: { count: 2, mtbf: 1 }, motor: { mtbf: 1 }, power: { mtbf: 1 } };
  expectClose(equivalence(model, { reduce, mttf: true, target: 1 / 13.5 }).factor, 1 - 0.5 / units, 1e-7);
});

test.each([
  [{ parallel: ["train", "train"] }, "train"],
  [{ parallel: [{ series: ["pump", "motor"] }, { series: ["pump", "motor"] }] }, "series(pump, motor)"],
])("the block that stands twice in %j is one, with a note", (system, name) => {
  const { reliability, notes } = analyze(withBlocks({ train: { series: ["pump", "motor"] } }, system));
  expectClose(reliability, [0.72]);
  expect(notes.join()).toContain(
    `${name} more than once, and it is the same thing each time. For copies that fail separately, give the block a \`count\``,
  );
});

test.each([
  [
    withBlocks({ train: { ...train, series: ["pump"] } }),
    /train\.shared\[0\]: "power" is no part of "train"/,
  ],
  [withBlocks({ train: { ...train, shared: ["train"] } }), /"train" is no part/],
  [withBlocks({ train: { ...train, shared: ["powr"] } }), /shared\[0\]: .*did you mean "power"/],
  [withBlocks({ train: { ...train, shared: train.series } }), /no unit of their own/],
  [withBlocks({ train: { ...train, count: undefined } }), /shared: needs a `count`/],
  [withBlocks({ train: { ...train, count: 0 } }), /count: must be a whole number/],
  [withBlocks({}, train), /system\.count: .*move this one under `blocks`/],
  [withBlocks({ train }, "train"), /stands for 2 copies/],
  [withBlocks({ train }, "train.3.pump"), /"train" has a count of 2/],
  [withBlocks({ train, other: "pump" }, "train.1.valve"), /"train" has no "valve"/],
  [withBlocks({ train, "train.2.pump": "motor" }), /already names a copy of "train"/],
  [withBlocks({ train: { count: 2, series: ["pump", "train.1"] } }), /cycle: train → train/],
  [withBlocks({ train }, { standby: ["train"] }), /"power" is in two members/],
])("refusal %#", (model, message) => {
  expect(() => resolveSystem(model)).toThrow(InputError);
  expect(() => resolveSystem(model)).toThrow(message);
});

test("copies that would be too many are refused before they are made", () => {
  const blocks = { train: { ...train, count: 1000 }, station: { count: 1_000_000, parallel: ["train"] } };
  expect(() => resolveSystem(withBlocks(blocks))).toThrow(LimitError);
  expect(() => resolveSystem(withBlocks(blocks))).toThrow(/blocks\.station\.count: .*limit of 1000000 units/);
  expect(() => resolveSystem(withBlocks(blocks, { series: ["station"] }))).toThrow(/blocks\.train\.count: /);
  blocks.station = { count: 1000, shared: ["train"], series: [{ parallel: ["train"] }, "pump"] };
  blocks.train.count = 501;
  expect(resolveSystem(withBlocks(blocks, { series: ["station"] })).units).toHaveLength(2003);
});
