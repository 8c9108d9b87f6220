import fc from "fast-check";
import { DOMParser } from "linkedom";
import { describe, expect, test } from "vitest";
import { childrenOf, nodesUnder } from "../../src/model/system.js";
import { resolveModel } from "../../src/parameters/resolve.js";
import { diagramOf } from "../../src/report/diagram/diagram.js";
import { VIEWS } from "../../src/report/diagram/spot.js";
import { drawDiagram } from "../../src/report/diagram/svg.js";
import { SHADES } from "../../src/report/palette.js";
import { forModels } from "../trust/random-model.js";
import { hostileModel, MARKUP } from "./hostile.js";

const part = { reliability: 0.9 };
const wordsOf = ({ tag, children = [] }) => (tag === "text" ? children : children.flatMap(wordsOf));
const wordsIn = ({ shapes }) => wordsOf({ children: shapes });
const nameOf = ({ label }) => label.split(";")[0];
const unitsIn = ({ spots }) => spots.filter(({ kind }) => kind === "unit").map(nameOf);
const valueAt = (data, path) => path.reduce((value, key) => value?.[key], data);
const overlap = (p, q) =>
  p.x < q.x + q.width && q.x < p.x + p.width && p.y < q.y + q.height && q.y < p.y + p.height;

const plant = (valves, trains) => ({
  components: { valve: { ...part, count: valves }, filter: part, pump: part, motor: part, power: part },
  blocks: { train: { series: ["filter", "pump", "motor", "power"], count: trains, shared: ["power"] } },
  system: { series: ["valve", { kOutOfN: { k: 2, of: ["train"] } }] },
});

/** Static models that name things in every way there is. */
function staticModels(withNetworks) {
  const single = fc.constantFrom(
    "a",
    "pump.2",
    "fan.1",
    "pair",
    "alias",
    "line.2",
    "line.1.a",
    "a name that is longer than any box",
  );
  const vertex = fc.integer({ min: 0, max: 5 });
  const { block } = fc.letrec((tie) => {
    const several = fc.constantFrom("pump", "fan", "line", "line.2.pump");
    const list = fc.array(fc.oneof(tie("block"), tie("block"), several), { minLength: 1, maxLength: 5 });
    const network = fc
      .tuple(fc.array(fc.tuple(vertex, vertex, tie("block")), { maxLength: 7 }), fc.boolean())
      .map(([edges, directed]) => ({
        network: { from: 0, to: 1, directed, edges: [[0, 1, "a"], ...edges] },
      }));
    return {
      block: fc.oneof(
        { maxDepth: 3 },
        single,
        list.map((series) => ({ series })),
        list.map((parallel) => ({ parallel })),
        fc.tuple(list, fc.nat()).map(([of, k]) => ({ kOutOfN: { k: 1 + (k % of.length), of } })),
        tie("block").map((not) => ({ not })),
        ...(withNetworks ? [network] : []),
      ),
    };
  });
  return block.map((system) => ({
    components: {
      a: part,
      b: part,
      pump: { ...part, count: 3 },
      fan: { ...part, count: 2 },
      "a name that is longer than any box": part,
    },
    commonCause: { dust: { of: ["fan"], beta: 0.1 } },
    blocks: {
      pair: { parallel: ["a", "b"] },
      alias: "pair",
      line: { series: ["pump.1", "pump.3", "pair", "fan.2"], count: 2, shared: ["b"] },
    },
    system,
  }));
}

/** Folds every third block of the whole drawing too. */
function checkSpots(model) {
  const system = resolveModel(model);
  for (const view of VIEWS) {
    const whole = diagramOf(model, { view, system });
    expect(new Set(unitsIn(whole))).toEqual(new Set(system.units.map(({ name }) => name)));
    const folded = whole.spots.filter(({ kind }, i) => kind === "block" && i % 3 === 1).map(({ id }) => id);
    for (const drawing of [whole, diagramOf(model, { view, system, folded, width: 400 })]) {
      const { spots, width, height } = drawing;
      const faults = [];
      const seen = new Set([undefined]);
      const boxes = spots.filter((spot) => view === "faultTree" || spot.kind === "unit" || spot.folded);
      for (const spot of spots) {
        const { id, parent, mention, definition, x, y } = spot;
        if (seen.has(id) || !seen.has(parent)) faults.push(["order", id]);
        seen.add(id);
        if (!(Math.min(x, y, width - x - spot.width, height - y - spot.height) > -1e-9))
          faults.push(["outside", id]);
        if (boxes.includes(spot) && boxes.some((other) => other !== spot && overlap(spot, other)))
          faults.push(["overlap", id]);
        if (drawing !== whole && folded.includes(id) && !spot.folded) faults.push(["open", id]);

        const written = valueAt(model, mention);
        const isDefined = (node) => (node.component?.name ?? node.path[1]) === definition[1];
        const isRight =
          typeof written === "string"
            ? system
                .lookUp(written)
                .flatMap((node) => (node.path?.[0] === "commonCause" ? node.children[0] : node))
                .some(
                  (node) =>
                    [nameOf(spot), nameOf(spot).replace(/^line\.\d\./, "")].includes(node.name) &&
                    isDefined(node),
                )
            : written !== undefined && `${mention}` === `${definition}`;
        if (!isRight || valueAt(model, definition) === undefined) faults.push(["path", id]);
      }
      const isFoldedAway = (id) => spots.some((spot) => spot.folded && id.startsWith(`${spot.id}/`));
      for (const { id } of whole.spots) if (!seen.has(id) && !isFoldedAway(id)) faults.push(["lost", id]);
      expect(faults).toEqual([]);
      expect(JSON.stringify(drawing.shapes)).not.toMatch(/NaN|Infinity|null|undefined/);
    }
  }
}

describe("the spots", () => {
  test("lead to the text, show every unit and never overlap, however things are named", () => {
    fc.assert(fc.property(staticModels(true), checkSpots), { seed: 1, numRuns: 60 });
  });

  test.each([{ dynamic: true }, { phases: true }])("do so in models with %j", (options) => {
    forModels(40, options, checkSpots);
  });

  test("follow a standby group that is written as a list, and names that are numbers", () => {
    const { spots } = diagramOf({
      components: { 1: { mtbf: 1, count: 2 }, 2: { mtbf: 1 } },
      system: { standby: [1, 2] },
    });
    expect(spots.map(({ mention }) => mention.join())).toEqual([
      "system",
      "system,standby,0",
      "system,standby,0",
      "system,standby,1",
    ]);
  });

  test("keep their ids in the other view, and after an edit elsewhere", () => {
    const components = { a: part, b: part, c: part, d: part };
    const idsOf = (series, view) =>
      diagramOf({ components, system: { series } }, { view }).spots.map(({ id }) => id);
    const before = idsOf([{ parallel: ["a", "b"] }]);
    expect(idsOf([{ parallel: ["c", "d"] }, { parallel: ["a", "b"] }], "faultTree")).toEqual(
      expect.arrayContaining(before),
    );
  });
});

describe("folding", () => {
  test("leaves a thousand units whole", () => {
    expect(new Set(unitsIn(diagramOf(plant(249, 250)))).size).toBe(1000);
  });

  test("makes a block one box that says what it holds", () => {
    const { id } = diagramOf(plant(1, 3)).spots.find((spot) => nameOf(spot) === "train.2");
    const { spots } = diagramOf(plant(1, 3), { folded: [id] });
    expect(spots.filter(({ folded }) => folded).map(({ label }) => label)).toEqual([
      "train.2; series, 4 units; filter, pump, …",
    ]);
    expect(spots.some(({ parent }) => parent === id)).toBe(false);
  });

  test("draws a shared block once, unless the reader opens it again, and marks what is shared", () => {
    const model = {
      components: { a: part, b: part, c: part },
      blocks: { pair: { parallel: ["a", "b"] } },
      system: { series: [{ parallel: ["pair", "c"] }, "pair", "a"] },
    };
    const drawing = diagramOf(model);
    expect(unitsIn(drawing)).toEqual(["c", "a", "b", "a"]);
    const marked = drawing.spots.filter(({ label }) => label.includes("in several places"));
    expect(marked.map(nameOf)).toEqual(["pair", "pair", "a", "a"]);
    expect(wordsIn(drawing)).toContain("Shared: drawn in several places");
    expect(unitsIn(diagramOf(model, { unfolded: [marked[0].id] }))).toEqual(["a", "b", "c", "a", "b", "a"]);
  });

  test.each(VIEWS)("stacks like parts on a page, and fits a phone, as %s", (view) => {
    const drawing = diagramOf(plant(79, 40), { view, onPage: true });
    expect(unitsIn(drawing)).toEqual([
      "valve × 79",
      "train.1.filter",
      "train.1.pump",
      "train.1.motor",
      "power",
    ]);
    expect(wordsIn(drawing)).toEqual(
      expect.arrayContaining(["train × 40", view === "blocks" ? "2/40" : "39/40"]),
    );
    expect(drawing.narrow.width).toBeLessThanOrEqual(400);
  });

  const named = (count, figuresOf) => {
    const names = Array.from({ length: count }, (_, i) => `u${i}`);
    return {
      components: Object.fromEntries(names.map((name, i) => [name, figuresOf(i)])),
      system: { series: names },
    };
  };

  test("never stacks what differs", () => {
    const model = named(200, (i) => ({ mtbf: i < 100 ? 5 : i, ...(i === 7 && { mttr: 1 }) }));
    const drawn = unitsIn(diagramOf(model, { onPage: true }));
    expect(drawn.slice(0, 3)).toEqual(["u0 + 98 alike", "u7", "u100"]);
    expect(drawn).toHaveLength(102);
  });

  test("keeps the most critical of too many in sight, says so, and shows more on request", () => {
    const model = named(900, (i) => ({ mtbf: 1 + i }));
    const options = { onPage: true, criticalities: new Float64Array(901).fill(0.5, 777, 778) };
    const drawing = diagramOf(model, options);
    const rest = drawing.spots.at(-1);
    expect(unitsIn(drawing)).toContain("u777");
    expect([rest.folded, rest.count]).toEqual([true, 900 - unitsIn(drawing).length]);
    expect(wordsIn(drawing).at(-1)).toContain("900 units, partly folded");
    expect(diagramOf(model, { ...options, unfolded: [rest.id] }).spots.at(-1).count).toBeLessThan(rest.count);
  });

  test("folds the lowest levels of a deep tree evenly, and loses no unit", () => {
    const { components } = named(1024, (i) => ({ mtbf: 1 + i }));
    const tree = (from, size) =>
      size === 1 ? `u${from}` : { parallel: [tree(from, size / 2), tree(from + size / 2, size / 2)] };
    const { spots } = diagramOf({ components, system: tree(0, 1024) }, { onPage: true });
    expect(spots.filter(({ folded }) => folded).map(({ label }) => label.split("; ")[1])).toEqual(
      Array(32).fill("32 units"),
    );
  });

  test.each(VIEWS)("draws the deepest nesting, as %s", (view) => {
    let system = "a";
    for (let i = 0; i < 499; i++) system = { [i % 2 ? "series" : "parallel"]: ["a", system] };
    expect(unitsIn(diagramOf({ components: { a: part }, system }, { view }))).toHaveLength(500);
  });
});

describe("the block diagram", () => {
  test("puts a series in a row and a parallel in a stack", () => {
    const model = {
      components: { a: part, b: part, c: part },
      system: { series: ["a", { parallel: ["b", "c"] }] },
    };
    const [a, b, c] = diagramOf(model).spots.filter(({ kind }) => kind === "unit");
    expect(a.x + a.width).toBeLessThan(b.x);
    expect(c.x).toBe(b.x);
    expect(a.y).toBe((b.y + c.y) / 2);
  });

  test.each(VIEWS)("is cut into sheets between its boxes where it is too tall to print, as %s", (view) => {
    const components = Object.fromEntries(Array.from({ length: 200 }, (_, i) => [`u${i}`, { mtbf: 1 + i }]));
    const series = Array.from({ length: 100 }, (_, i) => ({ parallel: [`u${2 * i}`, `u${2 * i + 1}`] }));
    const { sheets, width } = diagramOf({ components, system: { series } }, { view, onPage: true });
    expect(sheets.flatMap(wordsIn).filter((text) => text in components)).toEqual(Object.keys(components));
    for (const { height } of sheets) expect(height).toBeLessThan(1.2 * width);
  });

  test("lists the edges of a network that is too wide for a page", () => {
    const edges = Array.from({ length: 15 }, (_, i) => [i, i + 1, `link.${i + 1}`]);
    const model = {
      components: { link: { ...part, count: 15 } },
      system: { network: { from: 0, to: 15, edges } },
    };
    const drawing = diagramOf(model, { onPage: true });
    expect(wordsIn(drawing).slice(0, 7)).toEqual([
      "network, edge by edge",
      "0",
      "15",
      "0",
      "link.1",
      "R = 0.9",
      "1",
    ]);
    expect(drawing.width).toBeLessThanOrEqual(864);
  });

  test("names the groups, and gives a life's parameters in their usual order", () => {
    const life = { scale: 900, location: 5, shape: 2, type: "weibull" };
    const { shapes } = diagramOf({
      components: { a: { count: 2, life }, b: { count: 2, life } },
      system: {
        series: [{ standby: { of: ["a"], switch: 0.9 } }, { loadSharing: { of: ["b"], factors: [1, 3] } }],
      },
    });
    const drawn = JSON.stringify(shapes);
    for (const text of ["standby, 1 active, switch 0.9", "load sharing, × 1, 3", "Weibull 2, 900, 5"])
      expect(drawn).toContain(`"${text}"`);
  });

  describe("of a dynamic tree or a mission", () => {
    const life = { mtbf: 100 };
    const components = { a: life, b: life, c: life, many: { ...life, count: 90 } };
    const drawingOf = (model) => diagramOf({ components, ...model }, { onPage: true });
    /** All its words in order, but for the lives and the legend. */
    const textOf = ({ shapes }) =>
      wordsOf({ children: shapes })
        .filter((words) => !/100|Shared:/.test(words))
        .join(" | ");

    test("numbers the members of a priority gate", () => {
      const inOrder = drawingOf({ system: { failsInOrder: ["a", "many", "b"] } });
      expect(textOf(inOrder)).toBe("fails in order | 1 | a | 2+ | many × 90 | 92 | b");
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
      const [system, ...others] = drawing.spots;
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
  });
});

describe("the fault tree", () => {
  /** How many inputs must fail, read off the symbol that is drawn within a spot; "not" for an inverter. */
  function gateAt({ shapes }, spot, inputs) {
    const [symbol, text] = shapes.find(({ attributes, children }) => {
      const [x, y] = attributes.transform.slice("translate(".length, -1).split(" ").map(Number);
      return children[0].attributes.fill === "#dce8f4" && overlap({ x, y, width: 1, height: 1 }, spot);
    }).children;
    if (text) {
      expect(text.children[0]).toMatch(new RegExp(`/${inputs}$`));
      return Number.parseInt(text.children[0], 10);
    }
    return symbol.attributes.d.includes("Q") ? 1 : symbol.attributes.d.includes("A") ? inputs : "not";
  }

  test("has gates that fail just when the system does", () => {
    const property = fc.property(staticModels(false), fc.infiniteStream(fc.boolean()), (model, coins) => {
      const { root } = resolveModel(model);
      const drawing = diagramOf(model, { view: "faultTree" });
      const { spots } = drawing;
      const isShock = (spot) => spot?.definition[0] === "commonCause";
      const membersOf = (id) => spots.filter((spot) => spot.parent === id && !isShock(spot));
      for (let trial = 0; trial < 8; trial++) {
        const down = new Set([...nodesUnder(root)].filter(() => coins.next().value).map(({ name }) => name));
        const works = (node) => {
          if (node.kind === "unit") return !down.has(node.name);
          const working = childrenOf(node).filter(works).length;
          return node.kind === "not" ? working === 0 : working >= node.k;
        };
        const occurs = (spot) => {
          const next = spots[spots.indexOf(spot) + 1];
          if (spot.kind === "unit")
            return down.has(nameOf(spot)) || (isShock(next) && down.has(nameOf(next)));
          if (spot.folded)
            return occurs(spots.find((other) => !other.folded && nameOf(other) === nameOf(spot)));
          const inputs = membersOf(spot.id).map(occurs);
          const gate = gateAt(drawing, spot, inputs.length);
          return gate === "not" ? !inputs[0] : inputs.filter(Boolean).length >= gate;
        };
        expect(occurs(spots[0])).toBe(!works(root));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test("draws a bridge as its minimal cut sets, and a phone keeps its block diagram whole", () => {
    const edges = ["sxa", "syb", "xyc", "xtd", "yte"].map((edge) => [...edge]);
    const components = Object.fromEntries(edges.map(([, , name]) => [name, { mtbf: 100 }]));
    const cutSets = (directed) => {
      const model = { components, system: { network: { from: "s", to: "t", edges, directed } } };
      const drawing = diagramOf(model, { view: "faultTree" });
      expect(drawing.spots).toHaveLength(6);
      expect(wordsIn(drawing)).toContain("Shared: drawn in several places");
      expect(wordsIn(diagramOf(model, { onPage: true }).narrow).join()).not.toContain("edge by edge");
      const words = wordsIn(drawing).filter((text) => /^(.$|cut set)/.test(text));
      return words
        .join("")
        .split(/cut set \d/)
        .slice(1)
        .sort();
    };
    expect(cutSets(false)).toEqual(["ab", "ace", "bcd", "de"]);
    expect(cutSets(true)).toEqual(["ab", "ae", "bcd", "de"]);
  });

  test.each([
    [{ system: { failsInOrder: ["b", "a"] } }, "priority-AND", "System fails|all fail in order|1|b|2|a"],
    [{ system: { failsFirst: ["b", "a"] } }, "priority-OR", "System fails|1 fails first|1|b|a"],
    [{ system: { standby: ["b", "a"] } }, "spare", "SPARE|active|b|cold spare|a"],
    [
      { system: { loadSharing: { k: 2, of: ["a", "b", "c"], factors: [1, 3] } } },
      "voting",
      "load sharing, × 1, 3|2/3|a|b|c",
    ],
    [
      {
        system: {
          network: {
            from: "s",
            to: "t",
            directed: true,
            edges: [
              ["s", "t", "a"],
              ["t", "s", "b"],
            ],
          },
        },
      },
      "network",
      "no path from s to t|NET|s → t|a|t → s|b",
    ],
    [
      { system: "c", dependencies: [{ trigger: "b", fails: ["a"] }] },
      "functional dependency",
      "c|trigger fails the rest|FDEP|trigger|b|a",
    ],
    [
      { system: "c", dependencies: [{ sequence: ["b", "a"] }] },
      "sequence",
      "c|each ages in turn|SEQ|1|b|2|a",
    ],
    [
      {
        phases: [
          { duration: 2, system: "a" },
          { duration: 1, system: "b" },
        ],
      },
      "OR",
      "phase 1: 0 to 2|a|phase 2: 2 to 3|b",
    ],
  ])("draws %j with the gate %s", (model, gate, words) => {
    const life = { mtbf: 100 };
    const drawing = diagramOf({ components: { a: life, b: life, c: life }, ...model }, { view: "faultTree" });
    expect(JSON.stringify(drawing.shapes)).toContain(`; ${gate} gate`);
    expect(
      wordsIn(drawing)
        .filter((text) => !text.includes("100"))
        .join("|"),
    ).toContain(words);
  });
});

describe("drawDiagram", () => {
  const parsed = (...given) =>
    new DOMParser().parseFromString(drawDiagram(...given), "image/svg+xml").documentElement;
  const model = {
    name: "Pumps",
    parameters: { r: 0.9 },
    components: { a: { reliability: "r" }, b: part, c: part },
    system: { series: ["a", { parallel: ["b", "c"] }] },
  };
  const chain = { markov: { initial: "up", down: ["down"], transitions: [["up", "down", 2]] } };

  test("gives SVG that stands alone, with the parameters as they are set", () => {
    const svg = parsed(model, { view: "faultTree", set: { r: 0.5 } });
    expect(svg.getAttribute("xmlns")).toBe("http://www.w3.org/2000/svg");
    expect(svg.firstChild.textContent).toBe("Fault tree: Pumps");
    expect(svg.textContent).toContain("R = 0.5");
    expect(parsed(chain).firstChild.textContent).toBe("State diagram");
  });

  test("shades by criticality, given a time", () => {
    const fills = [...parsed(model, { time: 0 }).querySelectorAll("g > title + rect")].map((box) =>
      box.getAttribute("fill"),
    );
    // A perfect a takes Q from 0.109 to 0.01, and a perfect b to 0.1.
    expect(fills).toEqual([SHADES[4].fill, SHADES[2].fill, SHADES[2].fill]);
  });

  test.each([
    [model, { veiw: "blocks" }, /veiw.*view/],
    [model, { view: "tree" }, /faultTree/],
    [model, { set: { q: 1 } }, /"q"/],
    [chain, { view: "faultTree" }, /not to a Markov chain/],
    [{ ...model, system: "z" }, {}, /"z"/],
    ["components: {}", {}, /parseModel/],
    [undefined, {}, /must be|required/],
  ])("refuses what it cannot draw (%#)", (input, options, message) => {
    expect(() => drawDiagram(input, options)).toThrow(message);
  });

  test.each(VIEWS)("keeps users' text as text, as %s", (view) => {
    const odd = "\ud800\uffff\u0000";
    const components = { [MARKUP]: { mtbf: 1, description: MARKUP + odd }, "<img>": { mtbf: 1 } };
    const phases = [{ name: MARKUP, duration: 1, system: "<img>", hazardFactors: { "<img>": 2 } }];
    const dependencies = [{ trigger: MARKUP, fails: ["<img>"] }];
    for (const hostile of [hostileModel, { timeUnit: "<img>", components, phases, dependencies }]) {
      expect(drawDiagram(hostile, { view })).not.toMatch(/<img|\]\]>|&(?!#\d+;)|[\p{Cc}\p{Cs}\uffff]/u);
      expect(parsed(hostile, { view }).textContent).toContain(MARKUP);
    }
  });
});
