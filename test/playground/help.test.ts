import { readdirSync, readFileSync } from "node:fs";
import { yaml } from "@codemirror/lang-yaml";
import { EditorState } from "@codemirror/state";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { jsonSchema } from "../../scripts/build/schema.mjs";
import { resolveModel } from "../../src/parameters/resolve.js";
import { applyEdit } from "../../src/playground/edit/apply.js";
import { completionsAt, helpAt } from "../../src/playground/help/complete.js";
import { formOf } from "../../src/playground/help/fields.js";
import { Format } from "../../src/playground/help/format.js";
import { scalesOf } from "../../src/playground/help/scales.js";

const format = new Format(JSON.parse(JSON.stringify(await jsonSchema({ withHints: true }))));

test("every key of the JSON Schema has a label and a description, and every description a key", () => {
  const [bare, used] = [[], new Set()];
  JSON.parse(readFileSync("dist/schema.json", "utf8"), (name, keys) => {
    for (const [key, { title, description }] of name === "properties" ? Object.entries(keys) : []) {
      if (!title || !/^[A-Z].{5,140}\.$/.test(description)) bare.push(key);
      used.add(description);
    }
    return keys;
  });
  expect(bare).toEqual([]);
  const sections = parse(readFileSync("src/model/descriptions.yaml", "utf8"), { merge: true });
  const written = Object.values(sections).flatMap(Object.values);
  expect(written.map((entry) => entry.description ?? entry).filter((text) => !used.has(text))).toEqual([]);
});

/** The editor's state with this text, and the position of the bar in it. */
const at = (text) => [
  EditorState.create({ doc: text.replace("|", ""), extensions: yaml() }),
  text.indexOf("|"),
];

describe("completion", () => {
  const labels = (text) =>
    completionsAt(format, ...at(text))?.options.map(({ displayLabel }) => displayLabel) ?? [];
  const NAMES =
    "parameters: { wear: 2 }\ncrews: { fitters: 1 }\nspares:\n  kits: {}\nblocks: { train: pump }\n";

  function accept(text, label) {
    let [state, position] = at(text);
    const { from, to, options } = completionsAt(format, state, position);
    const option = options.find(({ displayLabel }) => displayLabel === label);
    const dispatch = (change) => (state = state.update(change).state);
    if (typeof option.apply === "string") dispatch({ changes: { from, to, insert: option.apply } });
    else option.apply({ state, dispatch: (change) => (state = change.state) }, option, from, to);
    return state.doc.toString();
  }

  test.each([
    ["|", "components", "mtbf"],
    ["system: a\nmi|\nname: x", "missionTime", "markov"],
    ["components:\n  pump:\n    |\nsystem: pump", "mtbf", "system"],
    ["components:\n  pump:\n    mtbf: 5\n    re|\n  valve: {}", "repair", "reliability"],
    ["components:\n  pump:\n    mtbf: 5\n|", "system", "repair"],
    ["components:\n  pump: { mtbf: 5, | }", "mttr", "mtbf"],
    ["components:\n  pump: { mtbf: 5, mt|\n  valve: { mttr: 1 }\nsystem: pump", "mttr", "mttf"],
    ["components:\n  pump: { life: { | } }", "type", "shape"],
    ["components:\n  pump: { life: { s|, type: Weibull } }", "scale", "sigma"],
    ["components:\n  pump: { life: { type: weibull, | } }", "data", "type"],
    ["components:\n  pump:\n    life:\n      type: |\n", "lognormal", "beta"],
    ["components:\n  pump:\n    life: { type: w|", "weibull", "shape"],
    ["parameters:\n  p: { type: | }", "beta", "alpha"],
    ["components:\n  pump:\n    service: { schedule: | }", "block", "every"],
    ["components:\n  pump:\n    tests:\n      - every: 5\n        c|", "coverage", "every"],
    ["components:\n  pump:\n    tests:\n      - e|", "every", "count"],
    ["system:\n  kOutOfN:\n    |", "k", "series"],
    ["system: { standby: { of: [a], | } }", "switch", "k"],
    ["blocks:\n  b:\n    series: [a]\n    |", "count", "parallel"],
    ["idleWhileDown: |", "true", "h"],
    ["timeUnit: |", "mo", "true"],
    ['{\n  "components": {\n    "pump": { "mt|" }\n  }\n}', "mtbf", "system"],
    ['{"components":{"pump":{"life":{"type":"w|', "weibull", "shape"],
    ['{\n  "name": "x",\n  |\n}', "components", "name"],
    ["markov:\n  |", "transitions", "series"],
  ])("%j offers %s, and not %s", (text, offered, withheld) => {
    expect(labels(text)).toContain(offered);
    expect(labels(text)).not.toContain(withheld);
  });

  test.each([
    ["components:\n  pump: { crew: | }", ["fitters"]],
    ["components:\n  pump:\n    spare: k|", ["kits"]],
    ["components:\n  pump: { life: { type: weibull, shape: w| } }", ["wear"]],
    ["components: { pump: {} }\ncommonCause: { c: { of: [|] } }", ["pump"]],
    ["components: { pump: {} }\nphases:\n  - hazardFactors: { | }", ["pump"]],
    ["components:\n  pu|", []],
    ["name: w|", []],
    ["# mi|", []],
    ["components: { constructor: { toString: | } }", []],
  ])("%j offers the model's own %j", (text, names) => {
    expect(labels(NAMES + text)).toEqual(names);
  });

  test.each([
    "system: { series: [a, |",
    "system:\n  series:\n    - p|",
    "system: { not: { parallel: [|] } }",
    "system: |",
  ])("%j offers components and blocks, even those that come later", (text) => {
    const rest = `${NAMES}components: { pump: {} }\n`;
    const offered = labels(`${text}\n${rest}`);
    expect(offered.slice(0, 3)).toEqual(["pump", "train", "series"]);
  });

  test.each(["age,state\n5,failed\nm|", "toplevel T;\nT and A B;\nc|", "<opsa-mef>\n  n|\n</opsa-mef>"])(
    "%j is no model, and gets none",
    (text) => expect(labels(text)).toEqual([]),
  );

  test.each([
    ["miss|", "missionTime", "missionTime: "],
    ["miss|Tim: 5", "missionTime", "missionTime: 5"],
    ['{ "name": "x", "miss|" }', "missionTime", '{ "name": "x", "missionTime":  }'],
    ['{ "timeUnit": | }', "h", '{ "timeUnit": "h" }'],
    [
      'components: { "a, b": {} }\nsystem: { series: [|] }',
      "a, b",
      'components: { "a, b": {} }\nsystem: { series: ["a, b"] }',
    ],
    [
      "components: { a: { life: w| } }",
      "weibull",
      "components: { a: { life: { type: weibull, shape: 2, scale: 10000 } } }",
    ],
    ["system: { series: [par|] }", "parallel", "system: { series: [{ parallel:  }] }"],
  ])("%j is completed with %s", (text, label, result) => {
    expect(accept(text, label)).toBe(result);
  });
});

test.each([
  ["components: { a: { mt|bf: 5 } }", /^MTBF: The mean operating time/],
  ["components:\n  a:\n    costs: { re|pair: 5", /^Repair cost: Paid/],
  ["components: { a: { life: { type: wei|bull } } }", /^Weibull: Wear-out/],
  ["commonCause: { c: { be|ta: 0.1 } }", /^Beta: The share of their failures/],
  ['{ "components": { "a": { "co|unt": 2 } } }', /^Count: .* By default, 1\.$/],
  ["components: { pump: { mtbf: 5 y } }\nsystem: pu|mp", /^pump: \{ mtbf: 5 y \}$/],
  ["components: { mt|bf: {} }", /^undefined/],
])("the help at %j is %s", (text, expected) => {
  const help = helpAt(format, ...at(text), 1);
  expect(`${help?.title}: ${help?.text}`).toMatch(expected);
});

describe("a form", () => {
  const PUMP = ["components", "pump"];
  const fieldsIn = (item) => (item.items ? item.items.flatMap(fieldsIn) : [item]);
  const fieldsOf = (text, path) => fieldsIn(formOf(format, parse(text), path));
  const withPump = (pump) => `timeUnit: h\ncomponents:\n  pump: ${pump} # kept\nsystem: pump\n`;
  const applied = (text, edit) =>
    applyEdit(text, edit)
      .changes.toSorted((a, b) => b.from - a.from)
      .reduce((text, { from, to, insert }) => text.slice(0, from) + insert + text.slice(to), text);
  const fill = (text, path, label, typed) =>
    applied(
      text,
      fieldsOf(text, path)
        .find((field) => field.label === label)
        .edit(typed),
    );

  test.each([
    [withPump("{ mtbf: 5 y }"), PUMP, "Name, Count, Life, MTBF, Repair"],
    [
      withPump("{ life: { type: Weibull, beta: 2, eta: 9 }, mttr: 3 }"),
      PUMP,
      "Name, Count, Life, Shape (beta), Scale (eta), Location, Repair, MTTR",
    ],
    [
      "blocks: { b: { standby: [a, c] } }",
      ["blocks", "b"],
      "Name, Kind, Active, Switch-over, Description, Copies",
    ],
    ["system: { kOutOfN: { k: 2, of: [a] } }", ["system"], "Name, Kind, Needed (k), Description"],
    ["system: a", [], "Name, Time unit, Mission time"],
  ])("of %j at %j opens with %s", (text, path, labels) => {
    const { items } = formOf(format, parse(text), path);
    const shown = items.filter(({ label }) => label !== "More").flatMap(fieldsIn);
    expect(shown.map(({ label }) => label).join(", ")).toBe(labels);
  });

  test.each([
    ["{ mtbf: 5, odd: 1 }", "MTBF", "6 mo", { mtbf: "6 mo", odd: 1 }],
    ["{ mtbf: 5 }", "MTBF", "1e4", { mtbf: 10000 }],
    ["{ mtbf: 5 }", "MTBF", "1e999", { mtbf: "1e999" }],
    ["{ mtbf: 5 }", "Description", "12", { mtbf: 5, description: "12" }],
    ["{ mtbf: 5, count: 2 }", "Count", "", { mtbf: 5 }],
    ["{ mtbf: 5 }", "MTBF", "", {}],
    ["{ mtbf: 5 y }", "Life", "Weibull", { life: { type: "weibull", shape: 2, scale: "5 y" } }],
    ["{ life: { type: weibull, beta: 2, eta: 9 } }", "Life", "MTBF", { mtbf: 9 }],
    ["{ mtbf: 5 y }", "Life", "Failure rate", { failureRate: 2.28311e-5 }],
    ["{ failureRate: 200 FIT }", "Life", "MTBF", { mtbf: 5e6 }],
    ["{ life: { type: exponential, lambda: 0.02 } }", "Life", "MTTF", { mttf: 50 }],
    [
      "{ life: { type: exponential, mean: 4 } }",
      "Given by",
      "Rate",
      { life: { type: "exponential", rate: 0.25 } },
    ],
    ["{ reliability: 0.999999 }", "Life", "Unreliability", { unreliability: 1e-6 }],
    ["{ life: { type: weibull, data: x } }", "Life", "Gamma", { life: { type: "gamma", data: "x" } }],
    ["{ mtbf: 5, mttr: 2 }", "Repair", "None", { mtbf: 5 }],
    ["{ mtbf: 5 }", "Every", "1 y", { mtbf: 5, service: { every: "1 y" } }],
    ["{ mtbf: 5, service: { every: 9 } }", "Every", "", { mtbf: 5 }],
  ])("of %s, with %s set to %j, gives %j", (pump, label, typed, expected) => {
    const text = fill(withPump(pump), PUMP, label, typed);
    expect(parse(text).components.pump).toEqual(expected);
    expect(text).toContain("# kept");
  });

  test("gives a valid model for each way to write a life or a repair", () => {
    const start = withPump("{ mtbf: 5 y }");
    const lists = fieldsOf(start, PUMP).filter(({ label, options }) => options && /Life|Repair/.test(label));
    expect(lists.map(({ options }) => options.length)).toEqual([14, 11]);
    for (const { label, options } of lists) {
      for (const option of options) {
        const text = fill(start, PUMP, label, option);
        resolveModel(parse(text));
        expect(fieldsOf(text, PUMP).find((field) => field.label === label).text).toBe(option);
      }
    }
  });

  test("puts a unit that is the whole system into a list, once it has a count", () => {
    const model = parse(fill(withPump("{ mtbf: 5 }"), PUMP, "Count", "3"));
    expect([model.components.pump.count, model.system]).toEqual([3, { parallel: ["pump"] }]);
  });

  test("writes the settings of a block, lists, tests and pools", () => {
    const system = (text, label, typed) => parse(fill(`system: ${text}`, ["system"], label, typed)).system;
    expect(system("{ standby: [a, b] }", "Switch-over", "0.9")).toEqual({
      standby: { of: ["a", "b"], switch: 0.9 },
    });
    expect(system("{ loadSharing: { of: [a] } }", "Factors", "1, more").loadSharing.factors).toEqual([
      1,
      "more",
    ]);
    const tested = withPump("{ mtbf: 5, tests: [{ every: 1 }] }");
    const another = fieldsOf(tested, PUMP).findLast(({ label }) => label === "Every");
    expect(parse(applied(tested, another.edit("2"))).components.pump.tests).toEqual([
      { every: 1 },
      { every: 2 },
    ]);
    const adder = fieldsOf(tested, []).find(({ path }) => path[0] === "spares");
    expect(parse(applied(tested, adder.edit("kits"))).spares).toEqual({ kits: { stock: 1, leadTime: 720 } });
  });

  test("shows each example as it is written, and bears any value in any place", () => {
    let count = 0;
    for (const name of readdirSync("examples").filter((name) => name.endsWith(".yaml"))) {
      const model = parse(readFileSync(`examples/${name}`, "utf8"));
      const named = ["components", "blocks"].flatMap((key) =>
        Object.keys(model[key] ?? {}).map((name) => [key, name]),
      );
      for (const path of [[], ...named]) {
        const fields = fieldsIn(formOf(format, model, path));
        expect(new Set(fields.map(({ path }) => `${path}`)).size).toBe(fields.length);
        for (const { options, text } of fields) expect(options ?? [text]).toContain(text);
        count += fields.length;
      }
    }
    expect(count).toBeGreaterThan(100);
    for (const odd of [null, 5, "x", [], [null], { type: "odd" }]) {
      const pump = { life: odd, service: odd, tests: odd, count: odd };
      const model = { components: { pump }, crews: odd, spares: { a: odd }, parameters: { p: odd } };
      for (const path of [[], PUMP]) expect(fieldsIn(formOf(format, model, path)).length).toBeGreaterThan(5);
    }
  });
});

describe("a slider", () => {
  const scales = (value, pump) =>
    scalesOf(format, parse(`parameters: { p: ${value}, q: p }\ncomponents: { a: ${pump} }`));

  test.each([
    ["6 mo", "{ mtbf: p }", 0.6, 60, "mo"],
    ["120 FIT", "{ failureRate: p }", 12, 1200, "FIT"],
    ["3", "{ count: q }", 1, 10, ""],
    ["0.6", "{ restoration: p }", 0, 1, ""],
    ["0.002", "{ unreliability: p }", 0.0002, 0.02, ""],
    ["0.999", "{ reliability: p }", 0.99, 0.9999, ""],
    ["0", "{ age: p }", 0, 100, ""],
    ["-5", "{ priority: p }", -50, -0.5, ""],
  ])("for %s in %s goes from %d to %d", (value, pump, least, most, unit) => {
    const [{ stops, amount, ...scale }, ...others] = scales(value, pump);
    expect([stops[0], stops.at(-1), scale.unit, others]).toEqual([least, most, unit, []]);
    expect(stops).toContain(amount);
    expect(stops.every(Number.isInteger)).toBe(/count|age|Rate/.test(pump));
  });

  test("moves one figure of a distribution, within what the parameter stands for", () => {
    const [median, factor] = scales(
      "{ type: lognormal, median: 0.2, errorFactor: 3 }",
      "{ unreliability: p }",
    );
    expect([median.path, median.stops.at(-1)]).toEqual([["parameters", "p", "median"], 1]);
    expect([factor.label, factor.stops[0], factor.stops.at(-1)]).toEqual(["p errorFactor", 1.1, 30]);
  });
});
