import { expect, test } from "vitest";
import { analyze, InputError } from "../../src/index.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { expectClose } from "../close.js";

const life = { type: "weibull", shape: 2, scale: 100 };
const withPart = (part, rest = {}) => ({
  components: { a: { life, ...part }, b: { life } },
  system: { parallel: ["a", "b"] },
  ...rest,
});
const fixed = (part) => withPart({ life: undefined, reliability: 0.9, ...part });
const carrying = (system, blocks) => withPart({ capacity: 5 }, { demand: 5, system, blocks });
const tests = [{ every: 10 }];
const spares = { kits: { stock: 1, leadTime: 5 } };

test.each([
  [withPart({ service: { every: 10, first: 5 } }), /service\.first: .*needs `schedule: block`/],
  [withPart({ service: { every: 0 } }), /service\.every: must be a number from 1e-100/],
  [withPart({ service: { every: 1, duration: 1e101 } }), /service\.duration: must be 0, or/],
  [withPart({ diagnosticCoverage: 0 }), /a\.diagnosticCoverage: needs `tests`/],
  [withPart({ tests, diagnosticCoverage: 60 }), /from 0 to 1, not 60; write a percentage as a fraction: 0.6/],
  [withPart({ tests: [{ every: 1, coverage: "90 %" }] }), /tests\[0\]\.coverage: .*fraction: 0.9/],
  [
    withPart({ tests: [{ every: 4, duration: 4 }] }),
    /tests\[0\]\.duration: must be shorter than the interval/,
  ],
  [withPart({ tests: Array(101).fill(tests[0]) }), /a\.tests: passes the limit of 100/],
  [withPart({ costs: { repair: 1e200 } }), /costs\.repair: must be a number from 0 to/],
  [withPart({ mttr: 1, crew: "fitters" }, { crews: 2 }), /a\.crew: .*write crews: \{ fitters: 2 \}/],
  [withPart({ mttr: 1, spare: "kit" }, { spares }), /a\.spare: .*did you mean "kits"/],
  [withPart({}, { crews: { "": 1 } }), /crews: has a pool without a name/],
  [withPart({}, { spares: { "": spares.kits } }), /spares: has a pool without a name/],
  [withPart({}, { demand: 0 }), /demand: must be a number from/],
  [fixed({ tests }), /a\.tests: needs a life/],
  [fixed({ service: { every: 1 } }), /a\.service: needs a life/],
  [fixed({ mttr: 0 }), /a\.mttr: needs a life/],
  [fixed({ restoration: 0 }), /a\.restoration: needs a life/],
  [fixed({ costs: { repair: 1 } }), /a\.costs: needs a life/],
  [withPart({ tests: 10 }), /a\.tests: must be a list such as \[\{ every: 1 y \}\], not 10$/],
  [withPart({ fit: 120 }), /a\.fit: unknown key; call it `failureRate`/],
  [carrying({ parallel: ["a", { series: ["a", "b"] }] }), /a\.capacity: "a" has a capacity, .*name it once/],
  [carrying({ parallel: ["x", "x"] }, { x: { series: ["a", "b"] } }), /name it once/],
  [carrying({ parallel: ["x"] }, { x: { count: 2, shared: ["a"], series: ["a", "b"] } }), /name it once/],
  [carrying({ not: { series: ["a", "b"] } }), /cannot stand under `not`/],
])("refusal %#", (model, message) => {
  expect(() => resolveSystem(model)).toThrow(InputError);
  expect(() => resolveSystem(model)).toThrow(message);
});

test.each([
  [withPart({ restoration: 0.5 }), "`restoration` has no effect without `repair` or `tests`: see a."],
  [withPart({ crew: "x" }, { crews: { x: 1 } }), "`crew` has no effect"],
  [withPart({ priority: 1 }, { crews: 1 }), "`priority` has no effect"],
  [withPart({ spare: "kits" }, { spares }), "`spare` has no effect"],
  [withPart({ capacity: 1 }), "`capacity` has no effect without `demand`"],
  [withPart({}, { idleWhileDown: true }), "`idleWhileDown` has no effect"],
])("idle key %# is noted, and costs the model no exact method", (model, note) => {
  const { notes, unreliability } = analyze(model, { times: [100], exact: true });
  expect(notes.join()).toContain(note);
  expectClose(unreliability, [Math.expm1(-1) ** 2]);
});

test.each([
  [withPart({ mttr: 1, priority: 1 }), "`priority` has no effect without a crew"],
  [withPart({ life: undefined, mtbf: 9, mttr: 1, restoration: 0 }), "on a constant failure rate"],
  [withPart({ tests, costs: { service: 1 } }), "`costs.service` has no effect without `service`"],
  [withPart({ service: { every: 1 }, costs: { test: 1 } }), "`costs.test` has no effect without `tests`"],
  [withPart({}, { demand: 1 }), "No unit has a `capacity`"],
  [withPart({ mttr: 1 }, { crews: { fitters: 1 } }), "No repair uses these `crews`: fitters"],
  [withPart({ mttr: 1 }, { spares }), "No repair uses these `spares`: kits"],
])("idle key %# of a plant is noted", (model, note) => {
  expect(resolveSystem(model).notes).toEqual([expect.stringContaining(note)]);
});

test("a plant whose keys all have an effect gets no note", () => {
  const part = {
    tests,
    restoration: 0.5,
    crew: "x",
    priority: 1,
    spare: "kits",
    capacity: 1,
    costs: { test: 1 },
  };
  const system = { parallel: ["line"] };
  const rest = { crews: { x: 1 }, spares, demand: 2, idleWhileDown: true, system };
  expect(
    resolveSystem(
      withPart(part, { ...rest, blocks: { line: { count: 2, shared: ["b"], series: ["a", "b"] } } }),
    ).notes,
  ).toEqual([]);
});

test.each([
  withPart({ service: { every: 1 } }),
  withPart({ costs: { repair: 1 } }),
  withPart({}, { system: { series: ["a", { not: "b" }] } }),
  withPart({ capacity: 1 }, { demand: 2, system: { standby: { of: ["a", "b"], active: 2 } } }),
])("units rest where that can change a result, as in model %#", (model) => {
  expect(resolveSystem({ ...model, idleWhileDown: true }).units[0].component.idleWhileDown).toBe(true);
});

test("without repair, rest leaves all the downtime to the first unit that fails", () => {
  const components = { a: { mtbf: 10 }, b: { mtbf: 5 } };
  const model = { components, system: { series: ["a", "b"] }, downtimeCost: 1, idleWhileDown: true };
  const { downtimeShares, availability } = analyze(model, { times: [30], trials: 10_000 });
  expectClose(availability, [Math.exp(-9)]);
  const [{ component, share, standardError }] = downtimeShares;
  expect(component).toBe("b");
  expect(Math.abs(share - 2 / 3)).toBeLessThan(4 * standardError);
});
