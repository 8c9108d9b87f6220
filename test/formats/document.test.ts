import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { readDocument } from "../../src/formats/document.js";
import { parseModel, writeYaml } from "../../src/formats/index.js";
import { analyze } from "../../src/index.js";
import { expectClose } from "../close.js";

const yaml = readFileSync("examples/cooling-loop.yaml", "utf8").replace("Cooling", "Kühl");
const model = readDocument(yaml).value;

const SAVINGS = {
  "a byte-order mark": (text) => Buffer.from(`\uFEFF${text}`),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  "an ArrayBuffer": (text) => new TextEncoder().encode(text).buffer,
  "bytes from another realm": (text) => runInNewContext("Uint8Array").from(Buffer.from(text)),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "unmarked UTF-16": (text) => Buffer.from(text, "utf16le"),
};

test.each(Object.entries(SAVINGS))("a file with %s reads like the clean one", (_, save) => {
  expect(model.name).toBe("Kühl loop");
  expect(readDocument(save(yaml)).value).toEqual(model);
  expect(readDocument(save(JSON.stringify(model, null, 1))).value).toEqual(model);
});

test("a written model reads back whole", () => {
  const awkward = { ...model, name: "1e3", notes: ["a: b", "null", "[x y]"], missionTime: 0.1 + 0.2 };
  expect(readDocument(writeYaml(awkward)).value).toEqual(awkward);
});

test("a field is found on its line, in YAML and in JSON", () => {
  expect(readDocument(yaml, "a.yaml").locate(["system", "series", 1])).toEqual({ file: "a.yaml", line: 15 });
  expect(readDocument('{\n"a": {\n"b": 1\n}}').locate(["a", "b", "missing"]).line).toBe(3);
});

test("an anchor may be used many times", () => {
  const lines = Array.from({ length: 500 }, (_, i) => `u${i}: { <<: *part, age: ${i} }`);
  expect(readDocument(`first: &part { count: 2 }\n${lines.join("\n")}`).value.u499).toEqual({
    count: 2,
    age: 499,
  });
});

const laughs = Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${`*a${i},`.repeat(9)}]`).join(
  "\n",
);

test.each([
  ["", /empty/],
  ["a: [1, 2\nb: 3", /line 2: this is not valid YAML/],
  ["a: 1\nb: 2\na: 3", /line 3: the key "a" is given twice/],
  ['{"a": {"x": 1,\n"x": 2}}', /line 2: the key "x" is given twice/],
  ["a: 1\n---\nb: 2", /holds one document/],
  ["a: !!js/function x", /tag/],
  ["a: *nothing", /alias/],
  ["a: &a [*a]", /contains itself/],
  [`a0: &a0 x\n${laughs}`, /limit/],
  ["[".repeat(50_000), /nesting passes the limit of 500/],
  [`${"[".repeat(50_000)}${"]".repeat(50_000)}`, /nesting/],
  [Buffer.from("\uFEFFa: 1\nname: \uD800.", "utf16le"), /line 2: .*save the file as UTF-8/],
  ["model.yaml", /lines of `key: value`, not "model.yaml"/],
  [{ components: {} }, /must be text or bytes/],
  [Buffer.from([80, 75, 3, 4, 0, 0]), /not a text file/],
])("refusal %#", (content, message) => {
  expect(() => readDocument(content, "m.yaml")).toThrow(InputError);
  expect(() => readDocument(content, "m.yaml")).toThrow(message);
});

test("Windows-1252 is not taken for Latin-1", () => {
  expect(readDocument(Buffer.from("name: \x80 \x96", "latin1")).value.name).toBe("€ –");
});

const withScale = (scale) =>
  `components:\n  a: { life: { type: weibull, shape: 2, scale: ${scale} } }\nsystem: a\n`;
const onItsLine = (value) => `components:\n  a:\n    reliability: ${value}\nsystem: a\n`;
const VALID = onItsLine(0.9);
const JSON_LINES = ["{", '"components": { "a": { "reliability": 0.9 } },', '"system": "a"', "}"];

test.each([
  [withScale("20,000"), /line 2: .*write 20000, with no thousands mark$/],
  [withScale("1,250,000.5"), /write 1250000.5, with no thousands mark$/],
  [withScale("1,250"), /write 1250, .*or 1.250, if the comma marks decimals/],
  [withScale("0,005"), /write decimals with a point: 0.005/],
  [withScale("20 000"), /write 20000,/],
  [withScale("'200'"), /write 200 without quotes/],
  [withScale("200 h"), /no `timeUnit` is given/],
  [withScale("2×10^3"), /plain characters/],
  [withScale("2, location:1"), /needs a space after its colon/],
  [onItsLine("1.000.000,5"), /write 1000000.5,/],
  [onItsLine("0,9"), /line 3: .*with a point: 0.9/],
  [onItsLine("99.9%"), /as a fraction: 0.999$/],
  [onItsLine(""), /give it a value/],
  ["markov: { initial: a, down: [b], transitions: [[a, b, 0,5]] }", /more items; .*decimal point/],
  [VALID.replace("a:", "pump #1:"), /line 2: .*starts a comment; put the name in quotes: "pump #1"/],
  ["components:\n  pump #1: {}\n  pump #2: {}\nsystem: a", /line 2: .*"pump #1"/],
  ["components:\n  pump #a: {}\nsystem: a", /line 2: .*"pump #a"/],
  ["components:\n  pump #1 inlet: {}\nsystem: a", /line 2: .*"pump #1 inlet"/],
  [VALID.replace("system: a", "system: pump #1"), /line 4: .*starts a comment/],
  [VALID.replace("system: a", "system: { series: [a, pump #1] }"), /line 4: .*starts a comment/],
  [VALID.replace("  a", "\u00a0\u00a0a"), /line 2: .*no-break spaces/],
  [VALID.replace("system: ", "system:\u00a0"), /line 4: .*no-break spaces/],
  [onItsLine("0.9\u00a0"), /line 3: .*no-break spaces/],
  [VALID.replace("system: a", "system: a\u200b"), /line 4: .*U\+200B/],
  [VALID.replace("system: a", "system: “a”"), /line 4: .*curly quotes/],
  [`\`\`\`yaml\n${VALID}\`\`\`\n`, /line 1: .*Markdown/],
  [`${VALID}\`\`\`\n`, /line 5: .*Markdown/],
  ...[0, 1, 2, 3, 4].map((at) => [
    JSON_LINES.toSpliced(at, 0, "// the pump").join("\n"),
    new RegExp(`line ${at + 1}: \`//\` starts no comment`),
  ]),
  [JSON_LINES.toSpliced(1, 0, "/* the pump */").join("\n"), /line 2: `\/\*` starts no comment/],
  ["a: &a { x: 1 }\nb:\n  <<: *a\n  <<: *a", /line 4: the key "<<" .*<<: \[\*first, \*second\]/],
])("the typo in %j is named", (text, message) => {
  expect(() => parseModel(text)).toThrow(message);
});

test.each([
  [`name: Line\u00a0#2 “east” // west\n${VALID}crews: [1`, /line 6: this is not valid YAML/],
  [
    onItsLine("9 # as in\u00a0http://example.org // “x”"),
    /from 0 to 1, not 9; write a percentage as a fraction: 0.09$/,
  ],
  [VALID.replace("system: a", "system: b #main"), /is named "b"/],
])("what is harmless in %j is not blamed", (text, message) => {
  expect(() => parseModel(text)).toThrow(message);
});

test("a decimal comma among load factors is noted", () => {
  const notesOf = (factors) => readDocument(`system: { loadSharing: { factors: ${factors} } }`).value.notes;
  expect(notesOf("[1, 1,5]")).toEqual([expect.stringContaining("1,5 is read as two numbers")]);
  expect([notesOf("[1,2,3]"), notesOf("[1, 2, 3]")]).toEqual([undefined, undefined]);
});

const solve = (text) => analyze(parseModel(text), { times: [1] });

test.each([
  ["1.1", "1.10"],
  ["7", "007"],
  ["1000", "1e3"],
  ["16", "0x10"],
  ["12345678901234567890", "12345678901234567891"],
])("%s and %s are different names", (a, b) => {
  const parts = `components: { ${a}: { reliability: 0.9 }, ${b}: { reliability: 0.8 } }\n`;
  expectClose(solve(`${parts}system: { parallel: [${a}, ${b}] }`).reliability, [0.98]);
  const edges = `[[${a}, &b ${b}, ${a}], [*b, end, ${b}]]`;
  expectClose(
    solve(`${parts}system: { network: { from: ${a}, to: end, edges: ${edges} } }`).reliability,
    [0.72],
  );
  const transitions = `[[${a}, ${b}, 0.010], [${b}, end, 0.010]]`;
  const chain = solve(
    `markov: { initial: { ${a}: 0.50, ${b}: 0.50 }, down: [end], transitions: ${transitions} }`,
  );
  expectClose(chain.mttf, 150);
  expect(chain.notes.join()).toContain(`different names: ${a}, ${b}`);
});

test("a note on names is not repeated when the model is written and read again", () => {
  const chain = parseModel("markov: { initial: 1.1, down: [1.10], transitions: [[1.1, 1.10, 2]] }");
  expect(chain.notes).toHaveLength(1);
  expect(parseModel(writeYaml(chain))).toEqual(chain);
});

test("1.1 and 1.10 are different names in JSON too", () => {
  const text =
    '{"markov": {"initial": 1.1, "down": [7], "transitions": [[1.1, 1.10, 0.01], [1.10, 7, 0.01]]}}';
  expectClose(solve(text).mttf, 200);
});

test.each([
  "markov: { initial: 0, down: [2], transitions: [[0, 1, 0.01], [1.0, 2, 0.01]] }",
  "markov: { initial: { 1.0: 1 }, down: [0], transitions: [[1, 0.5, 0.01], [0.50, 0.0, 0.01]] }",
  '{"markov": {"initial": 1.0, "down": [0.0], "transitions": [[1, 0.5, 0.010], [0.5, 0, 0.010]]}}',
])("spellings that would leave a state unreached are one name in %s", (text) => {
  expectClose(solve(text).mttf, 200);
});

test.each([
  ["[1, 2, a], [2.0, 3, b]", 0.72],
  ["[01, 02, a], [2, 3, b]", 0.72],
  ["[1, 2, a], [2, 3, a], [1, 2.0, b], [2.0, 3, b]", 0.98],
  ["[1, 1.1, a], [1.1, 3, a], [1, 1.10, b], [1.10, 4, b], [4, 3, b]", 0.98],
  ["[1, 1.1, a], [1.10, 3, b]", 0],
  ["[1, '2', a], ['2.0', 3, b]", 0],
])("the nodes of %s are told apart by their links", (edges, reliability) => {
  const parts = "components: { a: { reliability: 0.9 }, b: { reliability: 0.8 } }";
  const text = `${parts}\nsystem: { network: { from: 1, to: 3, edges: [${edges}] } }`;
  expectClose(solve(text).reliability, [reliability]);
});

test("a state that is only ever written 1.0 is 1", () => {
  const { markov } = parseModel("markov: { initial: 1.0, down: [0.0], transitions: [[1.0, 0.0, 2]] }");
  expect(markov).toEqual({ initial: 1, down: [0], transitions: [[1, 0, 2]] });
});

test("a name that is spelt nowhere else is the one name of the same number", () => {
  const chain = solve("markov: { initial: 1, down: ['2'], transitions: [[1, 02, 0.5]] }");
  expectClose(chain.mttf, 2);
  expect(chain.notes.join()).toMatch(/Nothing is named 2, so it is taken for 02/);
  expectClose(solve("components: { 007: { reliability: 0.9 } }\nsystem: '7'").reliability, [0.9]);
});

test("a name keeps its spelling wherever the schema has one", () => {
  const text = `
name: 1.10
blocks:
  spare: { standby: [1.10, not: 007] }
  pair: { standby: { of: [1.10, 007], active: 01 } }
  load: { loadSharing: { of: [1.10, 007], factors: [1.0, 2.50] } }
commonCause: { dust: { of: [1.10], beta: 0.10 } }
system: { kOutOfN: { k: 1, of: [007] } }`;
  expect(readDocument(text).value).toEqual({
    name: "1.10",
    blocks: {
      spare: { standby: ["1.10", { not: "007" }] },
      pair: { standby: { of: ["1.10", "007"], active: 1 } },
      load: { loadSharing: { of: ["1.10", "007"], factors: [1, 2.5] } },
    },
    commonCause: { dust: { of: ["1.10"], beta: 0.1 } },
    system: { kOutOfN: { k: 1, of: ["007"] } },
  });
  const problem = "allocation: { subsystems: [{ name: 1.10, options: [{ name: 007, reliability: 0.90 }] }] }";
  expect(parseModel(problem).allocation.subsystems).toEqual([
    { name: "1.10", options: [{ name: "007", reliability: 0.9 }] },
  ]);
});
