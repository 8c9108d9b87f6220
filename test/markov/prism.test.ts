import { expect, test } from "vitest";
import { parsePrism } from "../../src/formats/index.js";
import { expectClose } from "../close.js";
import { range } from "../range.js";
import { bathtub } from "../run-command.js";
import { solve } from "./models.js";

const TRANSITIONS = "3 4\n0 1 2\n1 0 .5\n1 2 1\n2 1 5e-1\n";
const LABELS = '0="init" 1="deadlock" 2="on" 3="off"\n0: 0 2\n1: 2\n2: 3\n';
const read = (transitions, labels = LABELS, options = { up: "on" }) =>
  parsePrism({ name: "a.tra", content: transitions }, { name: "a.lab", content: labels }, options);

test.each([
  ["plain", TRANSITIONS],
  [
    "with comments, actions and Windows line ends",
    "# Transitions (CTMC)\r\n3 4\r\n0 1 2 fail\r\n\r\n1\t0\t1/2 mend\r\n1 2 1\r\n2 1 0.5",
  ],
  ["with a remark on rewards", `# Transition rewards are in a.trew\n# Transitions (CTMC)\n${TRANSITIONS}`],
  ["in row form", "3 4\n0 2:1\n1 0.5:0:mend 1:2\n2 0.5:1\n"],
  ["unordered, with a repeat and a self-loop", "3 6\n2 1 0.5\n2 2 1\n0 1 1.5\n1 0 0.5\n1 2 1\n0 1 0.5\n"],
  ["in UTF-16", Buffer.from(`\uFEFF${TRANSITIONS}`, "utf16le")],
])("reads a file %s", (_, transitions) => {
  for (const options of [{ up: "on" }, { down: "off" }]) {
    const { steadyState, mttf, notes } = solve(read(transitions, LABELS, options));
    expectClose([steadyState.unavailability, mttf], [8 / 13, 1.75]);
    expect(notes).toEqual([]);
  }
});

test.each([
  ["text", (text) => text],
  ["bytes", (text) => Buffer.from(text)],
  ["bytes after a comment that is not ASCII", (text) => Buffer.from(`# Größe 😀\n${text}`)],
  ["bytes with Windows line ends", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
  ["bytes with carriage returns alone", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
])("reads each of many rates exactly, from %s", (_, encode) => {
  const words = range(20_000, (i) => String((1 + ((i * i) % 9001)) / 7 ** (i % 23)));
  const lines = words.map(
    (word, i) => `${i % 3} ${(i + 1) % 3}${i % 50 ? " " : "\t"}${word}${i % 7 ? "" : " go"}`,
  );
  const { from, to, rate } = read(encode(`3 ${words.length}\n${lines.join("\n")}`)).markov;
  expect([...rate]).toEqual(words.map(Number));
  expect([from[19_999], to[19_999]]).toEqual([1, 2]);
});

test("says what it assumes", () => {
  const several = read("3 3\n0 1 1\n1 2 1\n2 2 1", LABELS.replace("1: 2", "1: 0 2"));
  expect([...several.markov.initial]).toEqual([0.5, 0.5, 0]);
  expect(solve(several).notes.join()).toMatch(/equally likely.*discrete-time/);
});

test.each([
  [[TRANSITIONS.replace("3 4", "3 5")], /a\.tra, line 5: .*4 of the 5/],
  [[TRANSITIONS.replace("3 4", "3 3")], /line 5: there are more/],
  [[TRANSITIONS.replace("1 2 1", "1 3 1")], /line 4: .*from 0 to 2, not "3"/],
  [[TRANSITIONS.replace("1 2 1", "1 2 1e999")], /line 4: a rate/],
  [[TRANSITIONS.replace(".5", "0,5")], /line 3: a rate/],
  [[TRANSITIONS.replace("0 1 2", "0 1 2 000")], /line 2: a transition/],
  [[TRANSITIONS.replace("3 4", "3 3 4")], /MDP/],
  [[`# Transitions (DTMC)\n${TRANSITIONS}`], /DTMC.*continuous-time/],
  [[`# Transitions (DTMC)\n# Exported on Monday\n${TRANSITIONS}`], /line 1: .*DTMC/],
  [[Buffer.from(`\uFEFF${TRANSITIONS}# Transitions (MDP)`, "utf16le")], /line 6: .*MDP/],
  [
    [`# Transition rewards\r\n# Exported on Monday\r\n${TRANSITIONS}`],
    /a\.tra, line 1: .*rewards, not rates/,
  ],
  [[Buffer.from(`# Reward structure "cost"\n${TRANSITIONS}`)], /rewards, not rates/],
  [[TRANSITIONS, "# State rewards\n3 1\n0 1"], /a\.lab, line 1: .*rewards, not rates/],
  [["9000000 1\n0 1 1"], /limit of 5000000 states/],
  [[""], /first line/],
  [[TRANSITIONS, `${LABELS}1: 7`], /a\.lab, line 5: .*"7"/],
  [[TRANSITIONS, LABELS, { up: "onn" }], /no label is named "onn"/],
  [[TRANSITIONS, LABELS, {}], /--up.*--down.*"on", "off"/],
])("refuses %#", (given, message) => {
  expect(() => read(...given)).toThrow(message);
});

test("the command takes the two files in either order", () => {
  const files = { "a.tra": TRANSITIONS, "a.lab": LABELS };
  expectClose(
    JSON.parse(bathtub(["analyze", "a.lab", "a.tra", "--down", "off", "--json"], files).stdout).mttf,
    1.75,
  );
  expect(bathtub(["analyze", "a.tra", "--up", "on"], files)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("X.lab"),
  });
});

test("the command passes over a file of states, and refuses one of rewards", () => {
  const files = { "a.tra": TRANSITIONS, "a.lab": LABELS, "a.sta": "(x)\n0:(0)", "a.trew": TRANSITIONS };
  const run = (...names) => bathtub(["analyze", ...names, "--up", "on", "--json"], files);
  expectClose(JSON.parse(run("a.tra", "a.sta", "a.lab").stdout).mttf, 1.75);
  for (const names of [["a.trew", "a.lab"], Object.keys(files)])
    expect(run(...names).stderr).toMatch(/a\.trew: this file holds rewards/);
});
