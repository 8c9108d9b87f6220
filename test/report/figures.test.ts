import fc from "fast-check";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { sectionsOf } from "../../src/report/contents.js";
import { drawFigure } from "../../src/report/draw/figure.js";
import { scaleOf } from "../../src/report/draw/scale.js";

const figuresOf = (input, options = {}) => [...sectionsOf(input, options)].flatMap(({ figures }) => figures);
const diagramOf = (input) => {
  const [section] = sectionsOf(input, {});
  return section.figures[0];
};

const namesIn = (shapes) =>
  shapes
    .filter(({ children }) => children[0].tag === "title")
    .map(({ children }) => children.at(-2).children[0]);

test.each([
  [100, "number"],
  [101, "undefined"],
])("with %i units, Fussell-Vesely is of type %s", (count, type) => {
  const [, , { tables, notes }] = sectionsOf(
    { components: { a: { count, reliability: 0.999 } }, system: { series: ["a"] } },
    {},
  );
  expect(typeof tables[0].rows[0][tables[0].columns.indexOf("Fussell-Vesely")]).toBe(type);
  expect(notes.some((note) => note.includes("bathtub importance"))).toBe(count > 100);
});

test("a large chain is drawn as its working and its failed states", () => {
  const transitions = Array.from({ length: 500 }, (_, i) => [i, i + 1, 1]);
  const { shapes, caption } = diagramOf({ markov: { initial: 0, down: [499, 500], transitions } });
  expect(namesIn(shapes)).toEqual(["Up", "Down"]);
  expect(caption).toBe("A summary of 501 states and 500 transitions.");
});

test("any small chain is drawn whole", () => {
  const state = fc.integer({ min: 0, max: 7 });
  const pairs = fc.array(
    fc.tuple(state, state).filter(([from, to]) => from !== to),
    { maxLength: 20 },
  );
  const property = fc.property(pairs, (more) => {
    const transitions = [[0, 1], ...more].map((pair) => [...pair, 1]);
    const drawing = diagramOf({ markov: { initial: 0, down: [1], transitions } });
    expect(JSON.stringify(drawing)).not.toMatch(/NaN|Infinity|null|undefined/);
    expect(namesIn(drawing.shapes)).toHaveLength(new Set([0, 1, ...more.flat()]).size);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test("the plots follow the closed forms", () => {
  const model = {
    timeUnit: "h",
    components: { a: { life: { type: "weibull", shape: 2, scale: 1 } } },
    system: "a",
  };
  const forms = {
    Reliability: (t) => Math.exp(-t * t),
    "Hazard rate": (t) => 2 * t,
    Unreliability: (t) => -Math.expm1(-t * t),
    "Failure density": (t) => 2 * t * Math.exp(-t * t),
  };
  const charts = figuresOf(model).filter(({ kind }) => kind === "chart");
  expect(charts.map(({ title }) => title)).toEqual(Object.keys(forms));
  for (const { title, x, traces } of charts) {
    expect(x.label).toBe("Time (h)");
    for (const [i, t] of traces[0].x.entries()) expect(traces[0].y[i]).toBeCloseTo(forms[title](t), 9);
  }
});

test("an axis holds all its values, and its marks have different labels", () => {
  const value = fc.oneof(
    fc.double({ min: -290, max: 290, noNaN: true }).map((power) => 10 ** power),
    fc.integer({ min: 1, max: 17 }).map((nines) => 1 - 10 ** -nines),
  );
  const property = fc.property(
    fc.array(value, { minLength: 1, maxLength: 3 }),
    fc.boolean(),
    (values, log) => {
      const { domain, ticks, tickFormat } = scaleOf({ label: "", log }, values, 5);
      expect(domain[0]).toBeLessThan(domain[1]);
      expect(domain[0]).toBeLessThanOrEqual(Math.min(...values) * (1 + 1e-5));
      expect(domain[1]).toBeGreaterThanOrEqual(Math.max(...values) * (1 - 1e-5));
      expect(new Set(ticks.map(tickFormat)).size).toBe(ticks.length);
      expect(ticks.length).toBeLessThan(12);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test.each([
  { type: "fixed", value: 5 },
  { type: "weibull", shape: 0.2, scale: 1e-30 },
  { type: "exponential", rate: 1e-200 },
  { type: "uniform", min: 1, max: 2 },
  { type: "hazard", points: [[0, 0]] },
])("the figures of a life of %j can be drawn on either scale", (life) => {
  const { document } = parseHTML("<html></html>");
  for (const figure of figuresOf({ components: { a: { life } }, system: "a" })) {
    const onLog =
      figure.kind === "chart"
        ? [{ ...figure, x: { ...figure.x, log: true }, y: { ...figure.y, log: true } }]
        : [];
    for (const each of [figure, ...onLog])
      expect(drawFigure(each, { document, width: 400 }).outerHTML).not.toMatch(/NaN|Infinity|⚠/);
  }
});

test("a report of fixed probabilities gives the share of the demand that is met, and its cost", () => {
  const components = { line: { count: 2, reliability: 0.9, capacity: 5 } };
  const [, { lead }] = sectionsOf(
    { components, system: { parallel: ["line"] }, demand: 10, downtimeCost: 3 },
    {},
  );
  expect(Object.fromEntries(lead)).toMatchObject({
    "Steady production availability": expect.closeTo(0.9, 12),
    "Cost rate": expect.closeTo(0.3, 12),
  });
});

test.each([
  ["with a crew each", {}],
  [
    "with a crew each and worn pumps",
    { life: { type: "weibull", shape: 2, scale: 2000 / Math.sqrt(Math.PI) } },
  ],
  ["where the pumps share a crew", { crew: "fitters" }],
])("failures are charged to the last unit to fail, %s", (_, more) => {
  const pump = { count: 2, life: { type: "exponential", mean: 1000 }, mttr: 20, ...more };
  const components = { pump, valve: { mtbf: 5000, mttr: 10 } };
  const system = { series: [{ parallel: ["pump"] }, "valve"] };
  const crews = more.crew && { crews: { fitters: 1 } };
  const figures = figuresOf({ timeUnit: "h", components, system, ...crews });
  const barsOf = (title) => Object.fromEntries(figures.find((figure) => figure.title.startsWith(title)).bars);
  // The chances that none, one and both of the pumps are down, and that the valve is up.
  const weights = [1, 2 * 0.02, (more.crew ? 2 : 1) * 0.02 ** 2];
  const [none, one, both] = weights.map((weight) => weight / (weights[0] + weights[1] + weights[2]));
  const up = 5000 / 5010;
  expect(barsOf("Failures a year")).toEqual({
    pump: expect.closeTo((8760 * up * one) / 1000, 7),
    valve: expect.closeTo((8760 * up * (none + one)) / 5000, 7),
  });
  expect(barsOf("Downtime a year")).toEqual({
    pump: expect.closeTo(8760 * up * both, 6),
    valve: expect.closeTo(8760 * (1 - up) * (none + one), 6),
  });
});

test.each(["wasm", "js"])("with standby, the causes are simulated, on %s", (backend) => {
  const components = { pump: { count: 2, mtbf: 100, mttr: 20 }, valve: { mtbf: 900, mttr: 0 } };
  const system = { series: [{ standby: { of: ["pump"] } }, "valve"] };
  const model = { timeUnit: "h", missionTime: 20_000, components, system };
  const { bars } = figuresOf(model, { backend, trials: 300 }).find(({ title }) => /^Failures a/.test(title));
  // The chances that none, one and both of the pumps are down.
  const [none, one] = [1, 0.2].map((weight) => weight / (1 + 0.2 + 0.02));
  const { pump, valve } = Object.fromEntries(bars);
  expect(pump / ((8760 * one) / 100)).toBeCloseTo(1, 1);
  expect(valve / ((8760 * (none + one)) / 900)).toBeCloseTo(1, 1);
});

test.each([
  ["few failures", { mtbf: 1e6, mttr: 1 }],
  ["only the short outages", { mtbf: 5, mttr: 1e-3 }],
])("the causes are not simulated where the trials see %s", (_, unit) => {
  const components = { a: { count: 2, ...unit }, b: unit, c: { mtbf: 1e6, mttr: 1000 } };
  const system = { series: [{ standby: { of: ["a"] } }, "b", "c"] };
  const titles = figuresOf({ timeUnit: "h", missionTime: 1000, components, system }, { trials: 30 }).map(
    ({ title }) => title,
  );
  expect(titles.filter((title) => /downtime|failures/i.test(title))).toEqual([
    expect.stringMatching(/^Shares of the downtime, up to/),
  ]);
});
