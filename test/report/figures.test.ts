import fc from "fast-check";
import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import { resolveSystem } from "../../src/model/resolve.js";
import { sectionsOf } from "../../src/report/contents.js";
import { blockDiagram } from "../../src/report/diagram/blocks.js";
import { drawFigure } from "../../src/report/draw/figure.js";
import { scaleOf } from "../../src/report/draw/scale.js";
import { SHADES } from "../../src/report/palette.js";
import { MARKUP } from "./hostile.js";

const figuresOf = (input, options = {}) => [...sectionsOf(input, options)].flatMap(({ figures }) => figures);
const diagramOf = (input) => {
  const [section] = sectionsOf(input, {});
  return section.figures[0];
};

/** The boxes of a drawing, each with its place. */
function boxesOf(shapes, x = 0, y = 0) {
  if (shapes[0]?.tag === "title") {
    const { width, height, fill } = shapes.findLast(({ tag }) => tag === "rect").attributes;
    return [{ name: shapes.at(-2).children[0], x, y, width, height, fill }];
  }
  return shapes
    .filter(({ tag }) => tag === "g")
    .flatMap(({ attributes, children }) => {
      const [right, down] = attributes.transform.slice("translate(".length, -1).split(" ").map(Number);
      return boxesOf(children, x + right, y + down);
    });
}

describe("the block diagram", () => {
  test("puts a series in a row and a parallel in a stack, shaded by criticality", () => {
    const components = { a: { reliability: 0.9 }, b: { reliability: 0.9 }, c: { reliability: 0.9 } };
    const [a, b, c] = boxesOf(
      diagramOf({ components, system: { series: ["a", { parallel: ["b", "c"] }] } }).shapes,
    );
    expect(a.x + a.width).toBeLessThan(b.x);
    expect(c.x).toBe(b.x);
    expect(a.y).toBe((b.y + c.y) / 2);
    // A perfect a takes Q from 0.109 to 0.01, and a perfect b to 0.1.
    expect([a.fill, b.fill]).toEqual([SHADES[4].fill, SHADES[2].fill]);
  });

  test("summarises thousands of units, and keeps the most critical in sight", () => {
    const names = Array.from({ length: 3000 }, (_, i) => `u${i}`);
    const components = Object.fromEntries(names.map((name) => [name, { unreliability: 1e-6 }]));
    components.u2345 = { unreliability: 0.1 };
    const { shapes, caption } = diagramOf({ components, system: { series: names } });
    const drawn = boxesOf(shapes).map(({ name }) => name);
    expect(drawn).toContain("u2345");
    expect(drawn.at(-1)).toBe(`${(3001 - drawn.length).toLocaleString("en")} more`);
    expect(drawn.length).toBeLessThan(30);
    expect(caption).toContain("3,000 units");
  });

  test("names the groups, and gives a life's parameters in their usual order", () => {
    const life = { scale: 900, location: 5, shape: 2, type: "weibull" };
    const system = resolveSystem({
      components: { a: { count: 2, life }, b: { count: 2, life } },
      system: {
        series: [{ standby: { of: ["a"], switch: 0.9 } }, { loadSharing: { of: ["b"], factors: [1, 3] } }],
      },
    });
    const drawn = JSON.stringify(blockDiagram(system, undefined, ""));
    for (const text of ["standby, 1 active, switch 0.9", "load sharing, × 1, 3", "Weibull 2, 900, 5"])
      expect(drawn).toContain(`"${text}"`);
  });

  describe("of a dynamic tree or a mission", () => {
    const life = { mtbf: 100 };
    const components = { a: life, b: life, c: life, many: { ...life, count: 9 } };
    const drawingOf = (model) => blockDiagram(resolveSystem({ components, ...model }), undefined, "");
    const wordsOf = ({ tag, children = [] }) => (tag === "text" ? children : children.flatMap(wordsOf));
    /** All its words in order, but for the lives. */
    const textOf = ({ shapes }) =>
      wordsOf({ children: shapes })
        .filter((words) => !words.includes("100"))
        .join(" | ");

    test("numbers the members of a priority gate", () => {
      const inOrder = drawingOf({ system: { failsInOrder: ["a", "many", "b"] } });
      expect(textOf(inOrder)).toBe("fails in order | 1 | a | 2+ | many × 9 | 11 | b");
      expect(inOrder.caption).toContain("as they are numbered");
      expect(textOf(drawingOf({ system: { failsFirst: ["b", "a"] } }))).toBe("fails first | 1 | b | … | a");
    });

    test("gives each dependency a panel under the system, which fits a narrow page", () => {
      const dependencies = [
        { trigger: "c", fails: ["b", "a"], probability: 0.25 },
        { sequence: ["b", "c", "a"] },
        { exclusive: ["a", "c"] },
      ];
      const drawing = drawingOf({ system: "a", dependencies });
      expect(textOf(drawing)).toMatch(
        /^a \| Trigger \| c \| fails, with probability 0.25 \| b \| and \| a \| Sequence[^|]*\| b \| then \| c \| then \| a \| Exclusive[^|]*\| a \| or \| c$/,
      );
      const [system, ...others] = boxesOf(drawing.shapes);
      for (const { y } of others) expect(y).toBeGreaterThan(system.y + system.height);
      expect(drawing.narrow.width).toBeLessThanOrEqual(400);
    });

    test("gives each phase a panel, with its times and hazards", () => {
      const phases = [
        { name: "climb", duration: 2, system: { series: ["a", "b"] }, hazardFactors: { a: 5 } },
        { name: "cruise", duration: 7, system: "b" },
      ];
      expect(textOf(drawingOf({ timeUnit: "h", phases }))).toBe(
        "climb: 0 to 2 h | Hazards: a × 5 | a | b | cruise: 2 to 9 h | b",
      );
    });

    test("says how many phases and dependencies it leaves out", () => {
      const dependencies = Array(30).fill({ trigger: "a", fails: ["b"] });
      const text = textOf(drawingOf({ system: "b", dependencies }));
      expect(text.match(/Trigger/g)).toHaveLength(8);
      expect(text).toContain("The first 8 of 30 dependencies are drawn.");
      const phases = Array.from({ length: 20 }, () => ({ duration: 1, system: "a" }));
      expect(textOf(drawingOf({ phases }))).toContain("The first 12 of 20 phases are drawn.");
    });

    test("keeps users' text as text", () => {
      const name = "<img src=x>";
      const shared = { timeUnit: name, components: { [name]: life, [MARKUP]: life } };
      const models = [
        { phases: [{ name: MARKUP, duration: 1, system: name, hazardFactors: { [name]: 2 } }] },
        { system: { failsFirst: [name, MARKUP] }, dependencies: [{ trigger: MARKUP, fails: [name] }] },
      ];
      for (const model of models) {
        const { document } = parseHTML("<html><body></body></html>");
        const figure = drawFigure(drawingOf({ ...shared, ...model }), { document, width: 900 });
        const page = parseHTML(`<html><body>${figure.outerHTML}</body></html>`).document;
        expect(page.querySelector("img")).toBeNull();
        expect(page.querySelector("svg").textContent).toContain(name);
      }
    });
  });

  const unit = fc.constantFrom("a", "b", "aMuchLongerNameThanFitsInAnyBox");
  const vertex = fc.integer({ min: 0, max: 6 });
  const { block } = fc.letrec((tie) => {
    const list = fc.array(tie("block"), { minLength: 2, maxLength: 9 });
    const edge = fc.tuple(vertex, vertex, tie("block")).filter(([from, to]) => from !== to);
    const network = (edges, directed) => ({
      network: { from: 0, to: 1, directed, edges: [[0, 1, "a"], ...edges] },
    });
    return {
      block: fc.oneof(
        { maxDepth: 2 },
        unit,
        list.map((series) => ({ series })),
        list.map((of) => ({ kOutOfN: { k: 2, of } })),
        tie("block").map((not) => ({ not })),
        fc.tuple(fc.array(edge, { maxLength: 12 }), fc.boolean()).map((parts) => network(...parts)),
      ),
    };
  });

  test("never lets two boxes overlap, or one leave the picture", () => {
    const components = {
      a: { reliability: 0.9 },
      b: { reliability: 0.9 },
      aMuchLongerNameThanFitsInAnyBox: { reliability: 0.9 },
    };
    const overlap = (p, q) =>
      p.x < q.x + q.width && q.x < p.x + p.width && p.y < q.y + q.height && q.y < p.y + p.height;
    const property = fc.property(block, (system) => {
      const drawing = blockDiagram(resolveSystem({ components, system }), undefined, "");
      expect(JSON.stringify(drawing)).not.toMatch(/NaN|Infinity|null/);
      for (const { shapes, width, height } of [drawing, drawing.narrow]) {
        const boxes = boxesOf(shapes);
        const inside = (box) =>
          Math.min(box.x, box.y, width - box.x - box.width, height - box.y - box.height) > -1e-9;
        expect(boxes.length).toBeGreaterThan(0);
        expect(
          boxes.filter((box, i) => !inside(box) || boxes.slice(0, i).some((other) => overlap(box, other))),
        ).toEqual([]);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

test.each([
  [100, "number"],
  [101, "object"],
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
  expect(boxesOf(shapes).map(({ name }) => name)).toEqual(["Up", "Down"]);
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
    expect(boxesOf(drawing.shapes)).toHaveLength(new Set([0, 1, ...more.flat()]).size);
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
  const [, { facts }] = sectionsOf(
    { components, system: { parallel: ["line"] }, demand: 10, downtimeCost: 3 },
    {},
  );
  expect(Object.fromEntries(facts)).toMatchObject({
    "Steady production availability": expect.closeTo(0.9, 12),
    "Cost rate": expect.closeTo(0.3, 12),
  });
});
