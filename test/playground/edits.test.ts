import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Document, isCollection, parse, visit } from "yaml";
import { InputError } from "../../src/errors.js";
import { parseModel } from "../../src/formats/index.js";
import { analyze } from "../../src/index.js";
import { applyEdit } from "../../src/playground/edit/apply.js";
import { blockAt, Outline } from "../../src/playground/edit/outline.js";
import { runs } from "../trust/random-model.js";

const patched = (text, { changes }) =>
  changes.reduceRight((now, { from, to, insert }) => now.slice(0, from) + insert + now.slice(to), text);
const edited = (text, ...edits) => edits.reduce((now, edit) => patched(now, applyEdit(now, edit)), text);

const path = (dotted) => dotted.split(" ").map((key) => (/^\d+$/.test(key) ? Number(key) : key));
const set = (dotted, value) => ({ type: "set", fields: [[path(dotted), value]] });
const add = (at, as) => ({ type: "add", at: at && path(at), as });
const remove = (at) => ({ type: "delete", selection: { mention: path(at), definition: [] } });
const forget = (name) => ({ type: "delete", selection: { definition: ["components", name] } });
const move = (from, side, to) => ({ type: "move", from: path(from), to: path(to), side });
const rename = (at, name) => ({ type: "rename", definition: path(at), name });
const duplicate = (at) => ({ type: "duplicate", at: path(at) });
const convert = (at, kind) => ({ type: "convert", definition: path(at), kind });

const PLANT = `# A plant
timeUnit: h
components:
  # From the handbook
  valve:
    life: { type: exponential, rate: 2.0e-6 } # table 4
    mttr: 8

  pump: {count: 3,   mtbf: 6 mo} # a guess
  'fan': { mtbf: 5e3 }
  vent: { mtbf: 7e3 }
system:
  series: # all of these
    # Upstream
    - valve # by hand
    - parallel:
        - 'fan' # forced
        - vent
    - kOutOfN: { k: 3, of: [pump] }
# The end
`;

describe("the text", () => {
  test.each([
    [set("components pump mtbf", "1 y"), "6 mo", "1 y"],
    [set("components valve life rate", 3e-6), "2.0e-6", "3e-6"],
    [set("components valve mttr", undefined), "    mttr: 8\n", ""],
    [set("components valve description", "a: #1"), "mttr: 8\n", 'mttr: 8\n    description: "a: #1"\n'],
    [set("components vent costs repair", 5), "7e3 }", "7e3, costs: { repair: 5 } }"],
    [set("missionTime", 10), "components:", "missionTime: 10\ncomponents:"],
    [rename("components fan", "it's"), /'fan'/g, "'it''s'"],
    [remove("system series 2 kOutOfN of 0"), /(count|k): 3/g, "$1: 2"],
    [duplicate("system series 2 kOutOfN of 0"), "count: 3", "count: 4"],
    [move("system series 0", "after", "system series 2"), /( +# Up.*\n.*\n)([\s\S]*)(?=# The end)/, "$2$1"],
    [remove("system series 1 parallel 1"), / {2}vent.*\n|parallel:\n +- | +- vent\n/g, ""],
  ])("changes only where it must: %j", (edit, from, to) => {
    const expected = PLANT.replace(from, to);
    expect(edited(PLANT, edit)).toBe(expected);
    const marked = (text) => `\uFEFF${text.trimEnd()}`;
    expect(edited(marked(PLANT), edit)).toBe(marked(expected));
  });

  test("a spare is written as its neighbour is, and the comment stays on its line", () => {
    const twin = "  valve2:\n    life: { type: exponential, rate: 2.0e-6 }\n    mttr: 8\n";
    expect(edited(PLANT, add("system series 0", "spare"))).toBe(
      PLANT.replace("mttr: 8\n", `$&${twin}`).replace("- valve", "- standby: { of: [valve, valve2] }"),
    );
  });

  test("a member takes its comments into another block", () => {
    expect(edited(PLANT, move("system series 0", "below", "system series 1 parallel 1"))).toContain(
      "        - vent\n        # Upstream\n        - valve # by hand\n",
    );
  });

  test("a deletion keeps all comments but those on the lines that go", () => {
    const gone = ["# table 4", "# by hand"];
    const comments = (text) => text.match(/#.*/g);
    expect(comments(edited(PLANT, forget("valve")))).toEqual(
      comments(PLANT).filter((one) => !gone.includes(one)),
    );
  });

  test("an edit of an anchor, an alias or a merge changes that component alone", () => {
    const text =
      "components:\n  a: &p { mtbf: 1 }\n  b: *p\n  c:\n    <<: *p\n    age: 3\nsystem: { series: [a, b, c] }\n";
    for (const name of "abc") {
      const expected = JSON.parse(JSON.stringify(parseModel(text)));
      expected.components[name].mtbf = 4;
      expect(parseModel(edited(text, set(`components ${name} mtbf`, 4)))).toEqual(expected);
    }
    expect(edited(text, set("components c age", 5))).toBe(text.replace("3", "5"));
    expect(parse(edited(text, forget("a"))).components).toEqual({ b: { mtbf: 1 }, c: { mtbf: 1, age: 3 } });
  });

  test.each(["true", "1e3", "007", "a: b", "~", "<<", "*a", "a, b", "# c", "toString"])(
    "%s stays a name",
    (name) => {
      const { components, system } = parseModel(edited(PLANT, rename("components pump", name)));
      expect(components[name].count).toBe(3);
      expect(system.series[2].kOutOfN.of).toEqual([name]);
    },
  );

  test("JSON keeps its tabs, and a list in brackets its comments", () => {
    const json = (...series) => {
      const components = Object.fromEntries(series.map((name) => [name, { mtbf: 1 }]));
      return JSON.stringify({ components, system: { series } }, null, "\t");
    };
    expect(edited(json("a", "b"), add(undefined, "series"))).toBe(json("a", "b", "unit1"));
    const listed =
      "components: { a: { mtbf: 1 }, b: { mtbf: 1 } }\nsystem:\n  series: [\n    a, # 1\n    b # 2\n  ]\n";
    expect(edited(listed, move("system series 1", "before", "system series 0"))).toContain(
      "[\n    b, # 2\n    a # 1\n  ]",
    );
  });

  test("a text that would hold up the page is left to the editor", () => {
    expect(() => edited(`${PLANT}#${"-".repeat(2e6)}`, add(undefined, "series"))).toThrow(/only as text/);
  });

  test("a model starts from nothing", () => {
    expect(edited("# Mine\n", add(undefined, "series"), add("system", "parallel"))).toBe(
      "# Mine\ntimeUnit: h\ncomponents:\n  unit1: { mtbf: 10000 }\n  unit2: { mtbf: 10000 }\nsystem:\n  parallel: [unit1, unit2]\n",
    );
  });
});

describe("the meaning", () => {
  const COMPONENTS =
    "components: { a: { mtbf: 1 }, b: { mtbf: 1 }, c: { mtbf: 1 }, p: { count: 3, mtbf: 1 } }\n";
  const NETWORK = (edges) => `system: { network: { from: s, to: t, edges: [${edges}] } }`;

  test.each([
    ["system: { series: [a, b] }", add("system series 0", "series"), "system: { series: [a, unit1, b] }"],
    ["system: { series: [a, b] }", add(undefined, "series"), "system: { series: [a, b, unit1] }"],
    ["system: { standby: [a, b] }", add("system standby 1", "spare"), "system: { standby: [a, b, b2] }"],
    [
      "system: { series: [p, a] }",
      add("system series 0", "parallel"),
      "system: { series: [parallel: [series: [p], p2], a] }",
    ],
    [
      "system: { series: [p, a] }",
      add("system series 0", "spare"),
      "system: { series: [standby: { of: [p, p2], active: 3 }, a] }",
    ],
    [
      "system: { parallel: [p] }",
      add("system parallel 0", "series"),
      "system: { series: [parallel: [p], unit1] }",
    ],
    [
      "system: { loadSharing: { of: [a, b], factors: [1, 2] } }",
      duplicate("system loadSharing of 0"),
      "system: { loadSharing: { of: [a, a2, b], factors: [1, 2, 2] } }",
    ],
    ["system: { series: [a, b] }", convert("system", "kOutOfN"), "system: { kOutOfN: { k: 2, of: [a, b] } }"],
    [
      "system: { parallel: [p] }",
      convert("system", "loadSharing"),
      "system: { loadSharing: { k: 1, of: [p], factors: [1, 1.5, 3] } }",
    ],
    [
      "system: { series: [a, parallel: [b, series: [c, p]]] }",
      remove("system series 1 parallel 0"),
      "system: { series: [a, c, p] }",
    ],
    [
      "system: { series: [p.1, parallel: [p]] }",
      remove("system series 1 parallel 0"),
      "system: { series: [p.1, parallel: [p.1, p.2]] }",
    ],
    [
      "system: { series: [a, parallel: [p]] }",
      move("system series 1 parallel 0", "before", "system series 0"),
      "system: { series: [parallel: [p], a] }",
    ],
    [
      "system: { series: [a, b] }",
      rename("system", "all"),
      "blocks: { all: { series: [a, b] } }\nsystem: all",
    ],
    [NETWORK("[s, t, a]"), add("system network edges 0 2", "parallel"), NETWORK("[s, t, a], [s, t, a2]")],
    [NETWORK("[s, t, a]"), set("components a count", 2), NETWORK("[s, t, parallel: [a]]")],
    [
      "phases: [{ duration: 1, system: a }, { duration: 1, system: { series: [a] } }]",
      set("components a count", 2),
      "phases: [{ duration: 1, system: { parallel: [a] } }, { duration: 1, system: { series: [a] } }]",
    ],
    [NETWORK("[s, t, a], [s, t, b]"), remove("system network edges 0 2"), NETWORK("[s, t, b]")],
    [
      "commonCause: { x: { of: [a], beta: 0.1 } }\ndependencies: [sequence: [a, b], { trigger: c, fails: [a, b] }]\nsystem: { series: [a, b, c] }",
      remove("system series 0"),
      "dependencies: [{ trigger: c, fails: [b] }]\nsystem: { series: [b, c] }",
    ],
    [
      "blocks: { t: { count: 2, shared: [p], series: [p, a] } }\nphases: [{ duration: 1, system: { series: [t, t.1.p.2] }, hazardFactors: { p.3: 2 } }]",
      rename("components p", "q"),
      "blocks: { t: { count: 2, shared: [q], series: [q, a] } }\nphases: [{ duration: 1, system: { series: [t, t.1.q.2] }, hazardFactors: { q.3: 2 } }]",
    ],
    [
      "blocks: { t: { count: 2, shared: [b], series: [b, a] } }\nsystem: { parallel: [t] }",
      remove("blocks t series 0"),
      "blocks: { t: { count: 2, series: [a] } }\nsystem: { parallel: [t] }",
    ],
    [
      "blocks: { t: { series: [a, b] } }\nsystem: t",
      duplicate("system"),
      "blocks: { t: { series: [a, b] }, t2: { series: [a2, b2] } }\nsystem: { parallel: [t, t2] }",
    ],
  ])("%s after %j", (before, edit, after) => {
    const { components, ...rest } = parseModel(edited(COMPONENTS + before, edit));
    expect(rest).toEqual(parse(after));
  });

  test.each([
    ["system: a", remove("system"), /without a unit/],
    ["system: a", rename("components a", "b"), /is taken/],
    ["system: a", rename("components a", "__proto__"), /reserved/],
    ["system: a", rename("components a", "p.2"), /already names a unit/],
    ["system: [", add(undefined, "series"), /Mend it/],
    [
      "blocks: { t: { series: [a, b] } }\nsystem: { series: [t, c] }",
      move("system series 0", "after", "blocks t series 0"),
      /into itself/,
    ],
    [
      "system: { loadSharing: { of: [a, b], factors: [1, 2] } }",
      add("system loadSharing of 0", "spare"),
      /only single units/,
    ],
    [
      "system: { kOutOfN: { k: 2, of: [p, a] } }",
      add("system kOutOfN of 0", "series"),
      /Select the whole group/,
    ],
    [NETWORK("[s, m, a], [m, t, b]"), remove("system network edges 0 2"), /no way from s to t/],
  ])("%s refuses %j", (before, edit, reason) => {
    expect(() => applyEdit(COMPONENTS + before, edit)).toThrow(reason);
  });
});

describe("random edits", () => {
  const choose = (g, items) => items[g(fc.nat, items.length - 1)];
  const KINDS = ["series", "parallel", "kOutOfN", "standby", "loadSharing", "failsInOrder"];

  /** In block style with a comment on everything, in flow style, or as JSON. */
  function written(g, model) {
    const style = choose(g, ["block", "mixed", "flow", "json"]);
    if (style === "json") return JSON.stringify(model, null, choose(g, [0, 2]));
    const document = new Document(model, { aliasDuplicateObjects: false });
    let count = 0;
    visit(document, {
      Node(key, node, { length }) {
        if (isCollection(node))
          node.flow = style === "flow" || (style === "mixed" && length > choose(g, [2, 4, 6]));
        else if (key !== "key" && g(fc.boolean))
          node[key === "value" || g(fc.boolean) ? "comment" : "commentBefore"] = ` c${count++}.`;
      },
    });
    return document.toString({ indent: choose(g, [2, 4]), indentSeq: g(fc.boolean) });
  }

  function checkText(before, after, edit) {
    if (before.startsWith('{"') || before.startsWith('{\n  "')) JSON.parse(after);
    const comments = (text) => (text.match(/# .*/g) ?? []).sort();
    if (edit.type === "delete") expect(comments(before)).toEqual(expect.arrayContaining(comments(after)));
    else expect(comments(after)).toEqual(comments(before));
    return parseModel(after);
  }

  test("leave the examples valid, with their comments, or are refused for a reason in the model", () => {
    const examples = readdirSync("examples")
      .filter((name) => name.endsWith(".yaml"))
      .map((name) => readFileSync(`examples/${name}`, "utf8"))
      .filter((text) => /^components/m.test(text) && !/data: [\w-]+\.csv/.test(text));
    let [made, tried] = [0, 0];
    const property = fc.property(fc.gen(), (g) => {
      let text = choose(g, examples);
      if (g(fc.boolean)) text = written(g, parse(text));
      for (let step = 0; step < 4; step++, tried++) {
        const outline = new Outline(parseModel(text));
        const mentions = outline.sites.filter((site) => site.owner || site.path[0] !== "blocks");
        const [{ path: at }, to] = [choose(g, mentions), choose(g, mentions)];
        const name = choose(g, [...outline.used]);
        const edit = choose(g, [
          { type: "add", at, as: choose(g, ["series", "parallel", "spare"]) },
          { type: "wrap", at, kind: choose(g, KINDS) },
          { type: "convert", definition: outline.pathOf(blockAt(to)) ?? to.path, kind: choose(g, KINDS) },
          { type: "duplicate", at },
          { type: "delete", selection: { mention: at, definition: at } },
          { type: "delete", selection: { definition: outline.pathOf(name) } },
          { type: "move", from: at, to: to.path, side: choose(g, ["before", "after", "above", "below"]) },
          { type: "rename", definition: outline.pathOf(name), name: choose(g, ["7", "null", "x y", "a: b"]) },
        ]);
        try {
          const after = edited(text, edit);
          checkText(text, after, edit);
          text = after;
          made++;
        } catch (error) {
          const isReasoned =
            error instanceof InputError && !error.place.line && !/is written in a way/.test(error.message);
          if (!isReasoned) throw new Error(`${JSON.stringify(edit)}\n${text}\n${error.stack}`);
        }
      }
    });
    fc.assert(property, { ...runs(100), endOnFailure: true, includeErrorInReport: true });
    expect(made / tried).toBeGreaterThan(0.7);
  });

  /** Whether a block works. `instead` gives that for the places that an edit has changed; null where it is gone. */
  function works(block, isUp, instead, at = "system") {
    const own = () => {
      if (typeof block === "string") return isUp(block);
      const [[kind, members]] = Object.entries(block);
      const states = members.map((member, i) => works(member, isUp, instead, `${at} ${kind} ${i}`));
      if (states.every((state) => state === null)) return null;
      return kind === "series" ? !states.includes(false) : states.includes(true);
    };
    return at in instead ? instead[at](own()) : own();
  }

  test("give the reliability that an enumeration of the states predicts", () => {
    const property = fc.property(fc.gen(), (g) => {
      const chances = { a: 0.9, b: 0.8, c: 0.7, d: 0.6, e: 0.55 };
      const places = new Map();
      const grow = (at, depth) => {
        const kind = choose(g, ["series", "parallel"]);
        const isUnit = depth > 2 || (depth > 0 && g(fc.boolean));
        const block = isUnit
          ? choose(g, Object.keys(chances))
          : {
              [kind]: [0, 1, 2].slice(0, choose(g, [2, 3])).map((i) => grow(`${at} ${kind} ${i}`, depth + 1)),
            };
        if (depth > 0) places.set(at, block);
        return block;
      };
      const system = grow("system", 0);
      const components = Object.fromEntries(
        Object.entries(chances).map(([name, reliability]) => [name, { reliability }]),
      );
      const text = written(g, { components, system });
      const [at, to] = [choose(g, [...places.keys()]), choose(g, [...places.keys()])];
      const isSeries = g(fc.boolean);
      const joined = (state, other) => (state === null ? other : isSeries ? state && other : state || other);
      const edit = choose(g, [
        add(at, isSeries ? "series" : "parallel"),
        remove(at),
        move(at, isSeries ? "after" : "above", to),
      ]);
      fc.pre(edit.type !== "move" || !to.startsWith(at));

      const model = checkText(text, edited(text, edit), edit);
      const added = Object.keys(model.components).find((name) => !(name in chances));
      if (added) chances.added = model.components[added].reliability;
      const names = Object.keys(chances);
      let expected = 0;
      for (let state = 0; state < 2 ** names.length; state++) {
        const isUp = (name) => Boolean((state >> names.indexOf(name)) & 1);
        const instead = { [at]: (own) => (edit.type === "add" ? joined(own, isUp("added")) : null) };
        if (edit.type === "move") instead[to] = (own) => joined(own, works(places.get(at), isUp, {}));
        if (works(system, isUp, instead))
          expected += names.reduce((p, name) => p * (isUp(name) ? chances[name] : 1 - chances[name]), 1);
      }
      expect(analyze(model, { times: [1] }).reliability[0]).toBeCloseTo(expected, 12);
    });
    fc.assert(property, { ...runs(120), endOnFailure: true, includeErrorInReport: true });
  });
});
