import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseGalileo, parseModel, writeYaml } from "../../src/formats/index.js";
import { analyze, InputError } from "../../src/index.js";
import { expectClose } from "../close.js";
import { runs } from "../trust/random-model.js";
import { randomTree, solve, textOf } from "./galileo-oracle.js";

const EXAMPLE = readFileSync("examples/ballast-pumps.dft", "utf8");
const result = (text) => analyze(parseGalileo(text), { times: [1], exact: true });
const failed = (rate) => -Math.expm1(-rate);

test("random trees give what the format's own rules do", () => {
  const counts = { read: 0, refused: 0 };
  const property = fc.property(fc.gen(), (g) => {
    const { elements, top } = randomTree((min, max) => g(() => fc.noBias(fc.integer({ min, max }))));
    const text = textOf(elements, top);
    try {
      const model = parseGalileo(text);
      const { unreliability, mttf } = analyze(model, { times: [0.5], exact: true });
      const wanted = solve(elements, top, 0.5);
      expectClose(unreliability[0], wanted.unreliability, 1e-7);
      expectClose(mttf, wanted.mttf, 1e-7);
      counts.read++;
    } catch (error) {
      const isRefusal =
        error instanceof InputError &&
        /cannot follow|overlap|two dependent groups|two members/.test(error.message);
      if (!isRefusal) throw new Error(`${error.stack}\n${text}`, { cause: error });
      counts.refused++;
    }
  });
  fc.assert(property, { ...runs(150), includeErrorInReport: true });
  expect(counts.refused).toBeLessThan(counts.read / 3);
});

describe("spelling", () => {
  test.each([
    ["a byte-order mark and CRLF", (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`],
    ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["bare names", (text) => text.replaceAll('"', "")],
    [
      "tabs and spaces",
      (text) => text.replaceAll(" ", " \t\u00a0").replaceAll("=", " = ").replaceAll(";", " ; "),
    ],
    ["no spaces beside quotes", (text) => text.replaceAll('" "', '""')],
    ["one line", (text) => text.replace(/\/\/.*/g, "").replaceAll("\n", "")],
    ["a word on each line", (text) => text.replace(/\/\/.*/g, "").replaceAll('" "', '"\n"')],
    [
      "comments anywhere",
      (text) => text.replaceAll('"', "").replaceAll(";", "/* a; \n b */;// c").replace("wsp", "wsp/**/"),
    ],
    [
      "the other names of gates",
      (text) => text.replace("wsp", "csp").replace("wsp", "spare").replace("pand", "pand<="),
    ],
    ["strict order where there are no ties", (text) => text.replace("pand", "pand-excl")],
  ])("%s", (_, rewrite) => expect(parseGalileo(rewrite(EXAMPLE))).toEqual(parseGalileo(EXAMPLE)));

  test("a tree keeps its meaning as YAML", () => {
    const model = parseGalileo(
      'toplevel 1; 1 and "a b" "x: y" null; f fdep null 1; "a b" prob=0.5; "x: y" lambda=1; null lambda=2;',
    );
    expect(parseModel(writeYaml(model))).toEqual(model);
    expectClose(analyze(model, { times: [1] }).unreliability[0], failed(2), 1e-9);
  });
});

test.each([
  [
    "a dependent gate counts as failed",
    "T and G C; G and A B; F fdep D G; A lambda=1; B lambda=1; C lambda=2; D lambda=3;",
    (1 - (1 - failed(1) ** 2) * Math.exp(-3)) * failed(2),
  ],
  ["a dependency is no child", "T and A F; F fdep B A; A lambda=1; B lambda=2;", failed(3)],
  [
    "two dependencies may fail one gate",
    "T and A B; F fdep C T; G fdep D T; A prob=0; B prob=0; C lambda=1; D lambda=2;",
    failed(3),
  ],
  [
    "names that a model reserves",
    "T or A A.1 A.1_ constructor; constructor or __proto__; A lambda=1; A.1 lambda=2; A.1_ lambda=3; __proto__ lambda=0.5;",
    failed(6.5),
  ],
  ["votK", "T vot2 A B; A lambda=1; B lambda=2;", failed(1) * failed(2)],
  ["res scales the rate", "T lambda=10 res=0.9 dorm=3;", failed(1)],
  ["a Weibull's rate is its scale", "T shape=2 rate=4;", failed(1 / 16)],
  ["a lognormal is given by its logarithm", "T mean=0 stddev=2;", 0.5],
])("%s", (_, text, wanted) => expectClose(result(`toplevel T; ${text}`).unreliability[0], wanted, 1e-9));

test("repair is the event's own", () => {
  const { steadyState } = result("toplevel T; T and A B; A lambda=1 repair=3; B lambda=1 repair=1;");
  expectClose(steadyState.unavailability, 1 / 8, 1e-9);
});

test.each([
  ["T or A B\nA lambda=1;", 2, /lacks the ;/],
  ["T or A G\nG and A B;", 2, /lacks the ;/],
  ["T lambda=1\nC lambda=1;", 2, /lacks the ;/],
  ["T or A B;\ntoplevel A;", 3, /already given on line 1/],
  ["T or A\n  Bb;", 3, /"Bb" is not defined; did you mean "B"/],
  ["T or A B;\nT and A B;", 3, /already defined on line 2/],
  ["T xor A B;", 2, /neither a type of gate/],
  ["T 2of3 A B;", 2, /needs 3 children/],
  ["T vot3 A B;", 2, /from 1 to 2/],
  ["T and;", 2, /no event or gate/],
  ["T fdep A B;", 1, /cannot be the top/],
  ["T or A;\nF fdep A;", 3, /at least two/],
  ["T or A;\nF pdep=1.5 A B;", 3, /from 0 to 1/],
  ["T or G;\nG and T A;", 3, /cycle/],
  ["T or A;\nG or H;\nH or G;", 4, /cycle/],
  ["T or A;\nS seq A;", 3, /at least two/],
  ["T or A;\nI 2insp3 A;", 3, /neither a type of gate/],
  ["T prob=1.5;", 2, /from 0 to 1/],
  ["T lambda=1 dorm=-1;", 2, /not negative/],
  ["T lambda=-1;", 2, /not negative/],
  ["T lambda=1,5;", 2, /must be a number/],
  ["T lambda=1 prob=0.5;", 2, /just one of/],
  ["T dorm=1;", 2, /just one of/],
  ["T lamda=1;", 2, /did you mean "lambda"/],
  ["T lambda=1 repl=2;", 2, /repl/],
  ["T lambda=;", 2, /lacks its value/],
  ['T or "A B;', 2, /closing quote/],
  ["T or A B; /* open", 2, /never closed/],
  ["param x;", 2, /parametric/],
  ["T wsp A C;\nC lambda=1 dorm=3;", 3, /dorm must be from 0 to 1/],
  ["T and G H;\nG wsp A B;\nH wsp A B;", 3, /runs from the start in both/],
  ["T wsp G H;\nG or A B;\nH and A B;", 4, /overlap/],
  ["T and A G;\nG or A B;\nS seq A G;", 4, /only basic events/],
  ["T pand< A G;\nG or A B;", 2, /through "A"/],
  ["T wsp A B;\nG or B C;\nC lambda=1 dorm=0;", 4, /from above/],
  ["T and S D;\nS wsp A M;\nM or B C;\nC lambda=1 dorm=0;\nF fdep C D;\nD lambda=1;", 5, /stays active/],
])("%j is refused at its line", (text, line, message) => {
  const read = () =>
    parseGalileo(`toplevel T;\n${text}\n${/^A /m.test(text) ? "" : "A lambda=1;"} B lambda=1;`, "x.dft");
  expect(read).toThrow(message);
  expect(read).toThrow(`x.dft, line ${line}: `);
});

test("a file without a top event is refused", () => {
  expect(() => parseGalileo("A lambda=1;")).toThrow(/line 1: the file names no top event/);
});

test("the model of a long mutex grows only as the file does", () => {
  const sizeOf = (length) => {
    const names = Array.from({ length }, (_, i) => `E${1000 + i}`);
    const events = names.map((name) => `${name} prob=0.1;`).join("");
    return JSON.stringify(parseGalileo(`toplevel E1000; M mutex ${names.join(" ")}; ${events}`)).length;
  };
  expect(sizeOf(400) / sizeOf(100)).toBeLessThan(4.1);
});

test("a mutex that is too long to compute is refused", () => {
  const names = Array.from({ length: 1600 }, (_, i) => `E${i}`);
  const events = names.map((name, i) => `${name} lambda=${1 + i}e-3;`).join("");
  const text = `toplevel T; T or ${names.slice(800).join(" ")}; M mutex ${names.join(" ")}; ${events}`;
  expect(() => result(text)).toThrow(/passes the limit/);
});

test("a tree that nests too deep is refused", () => {
  const gates = Array.from({ length: 20_000 }, (_, i) => `G${i} wsp E${i} G${i + 1}; E${i} lambda=1;`);
  expect(() => parseGalileo(`toplevel G0; ${gates.join("\n")} G20000 lambda=1;`)).toThrow(
    /limit of 500 levels/,
  );
});
