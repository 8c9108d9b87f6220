import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseModel, parseOpenPsa } from "../../src/formats/index.js";
import { analyze, cutsets, distribution, InputError, sil } from "../../src/index.js";
import { expectClose } from "../close.js";
import { bathtub } from "../run-command.js";

/** An element, as `x("or", …children)` or `x('gate name="g"')`. A number is a <float>. */
const x = (tag, ...children) =>
  `<${tag}>\n${children.map((child) => (typeof child === "number" ? `<float value="${child}"/>` : child)).join("")}</${tag.split(" ")[0]}>`;
const ref = (name) => x(`event name="${name}"`);
const gate = (name, formula) => x(`define-gate name="${name}"`, formula);
const basic = (name, expression) => x(`define-basic-event name="${name}"`, expression);
const file = (...definitions) => x("opsa-mef", x('define-fault-tree name="T"', ...definitions));
const single = (expression, ...rest) => file(gate("top", ref("a")), basic("a", expression), ...rest);
const TIME = "<system-mission-time/>";

const read = (content, options) => parseOpenPsa([{ name: "t.xml", content }], options);
const failure = (content, options) => analyze(read(content, options)).unreliability[0];

test("random formulas of every connective agree with their truth tables", () => {
  const chances = { a: 0.1, b: 0.25, c: 0.6, d: 0.9 };
  const count = (values) => values.filter(Boolean).length;
  const truths = {
    and: (values) => values.every(Boolean),
    or: (values) => values.some(Boolean),
    nand: (values) => !values.every(Boolean),
    nor: (values) => !values.some(Boolean),
    xor: (values) => values.reduce((p, q) => p !== q),
    iff: (values) => values.reduce((p, q) => p === q),
    not: ([p]) => !p,
    imply: ([p, q]) => !p || q,
    'atleast min="2"': (values) => count(values) >= 2,
    'cardinality min="1" max="2"': (values) => count(values) >= 1 && count(values) <= 2,
  };
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("a", "b", "c", "d", "a", "b", "c", "d", "on", "off"),
      ...Object.keys(truths).map((tag) =>
        fc
          .array(tie("formula"), { minLength: 2, maxLength: 4 })
          .map((of) => ({ tag, of: of.slice(0, { not: 1, imply: 2 }[tag]) })),
      ),
    ),
  }));
  const write = (f) => (typeof f === "string" ? ref(f) : x(f.tag, ...f.of.map(write)));
  const holds = (f, state) =>
    typeof f === "string" ? state[f] : truths[f.tag](f.of.map((part) => holds(part, state)));
  const houses =
    x('define-house-event name="on"', x('constant value="true"')) + x('define-house-event name="off"');

  const property = fc.property(formula, (f) => {
    let wanted = 0;
    for (let bits = 0; bits < 16; bits++) {
      const state = {
        on: true,
        off: false,
        a: !!(bits & 1),
        b: !!(bits & 2),
        c: !!(bits & 4),
        d: !!(bits & 8),
      };
      if (holds(f, state))
        wanted += Object.entries(chances).reduce((p, [name, q]) => p * (state[name] ? q : 1 - q), 1);
    }
    expectClose(
      failure(
        file(gate("top", write(f)), houses, ...Object.entries(chances).map(([name, q]) => basic(name, q))),
      ),
      wanted,
    );
  });
  fc.assert(property, { seed: 3, numRuns: 150 });
});

test.each([
  [x("exponential", 1e-5, x("mul", 3, TIME)), -Math.expm1(-0.2628)],
  [x("Weibull", 1e4, 2, 760, TIME), -Math.expm1(-0.64)],
  [x("Weibull", 1e4, 2, 380, x("div", TIME, 2)), -Math.expm1(-0.16)],
  [x("sub", 1, x("exp", x("mul", x("neg", 1e-5), TIME))), -Math.expm1(-0.0876)],
  [x("GLM", 0.1, 1e-3, 3e-3, 100), 0.25 - 0.15 * Math.exp(-0.4)],
  [x("periodic-test", 1e-4, 720, 100, TIME), -Math.expm1(-0.002)],
  [x("periodic-test", 1e-4, 876, 0, TIME), -Math.expm1(-0.0876)],
  [x("ite", x("gt", TIME, 5), 0.3, 0.4), 0.3],
  [x("switch", x("case", x("eq", 1, 2), 0.1), x("case", x('bool value="true"'), 0.2), 0.3), 0.2],
  [x("histogram", 0, x("bin", 1, 0.1), x("bin", 4, 0.5)), 0.4],
  [
    x("mean", x("beta-deviate", 1, 3), x("gamma-deviate", 2, 0.1), x("lognormal-deviate", 0.15, 3, 0.95)),
    0.2,
  ],
])("expression %#", (expression, wanted) => {
  expectClose(failure(single(expression)), wanted);
});

test("a periodic test with repair agrees with its three-state chain, stepped through time", () => {
  const [rate, repairRate, interval, first, end, steps] = [2e-3, 0.01, 120, 50, 700, 1000];
  let [working, hidden, inRepair] = [1, 0, 0];
  for (let step = 0; step < end * steps; step++) {
    if (step >= first * steps && (step - first * steps) % (interval * steps) === 0)
      [hidden, inRepair] = [0, hidden + inRepair];
    const [failing, returning] = [(working * rate) / steps, (inRepair * repairRate) / steps];
    [working, hidden, inRepair] = [working - failing + returning, hidden + failing, inRepair - returning];
  }
  expectClose(failure(single(x("periodic-test", rate, repairRate, interval, first, end))), 1 - working, 1e-5);
});

test.each([
  [1, 400],
  [1, 417],
  [0, 417],
  [0, 430],
  [0, 431],
  [0, 530],
])(
  "the full periodic test, with availability %i under test, follows its five states until %i",
  (usable, end) => {
    const [rate, rateUnderTest, repairRate, interval, first] = [2e-3, 5e-3, 0.01, 120, 50];
    const [harm, duration, detection, badRestart, steps] = [0.03, 20, 0.8, 0.05, 1000];
    let [working, hidden, inRepair, tested, failedUnderTest] = [1, 0, 0, 0, 0];
    for (let step = 0; step < end * steps; step++) {
      const phase = (step - first * steps) % (interval * steps);
      if (phase === 0)
        [tested, failedUnderTest, working, hidden] = [working * (1 - harm), hidden + working * harm, 0, 0];
      if (phase === duration * steps) {
        working += tested * (1 - badRestart);
        hidden += tested * badRestart + failedUnderTest * (1 - detection);
        inRepair += failedUnderTest * detection;
        [tested, failedUnderTest] = [0, 0];
      }
      const [failing, broken, mended] = [working * rate, tested * rateUnderTest, inRepair * repairRate].map(
        (flow) => flow / steps,
      );
      working += mended * (1 - badRestart) - failing;
      hidden += mended * badRestart + failing;
      inRepair -= mended;
      tested -= broken;
      failedUnderTest += broken;
    }
    const values = [
      rate,
      rateUnderTest,
      repairRate,
      interval,
      first,
      harm,
      duration,
      usable,
      detection,
      badRestart,
    ];
    expectClose(failure(single(x("periodic-test", ...values, end))), 1 - working - usable * tested, 1e-5);
  },
);

describe("a tree that is read over time", () => {
  const twice = x("mul", 2, TIME);
  const tested = x("periodic-test", 1e-3, 0.05, 100, 30, TIME);
  const pair = (distribution) =>
    file(
      gate("top", x("and", ref("a"), ref("b"))),
      x(
        'define-CCF-group name="g" model="phi-factor"',
        x("members", x('basic-event name="a"'), x('basic-event name="b"')),
        x("distribution", distribution),
        x("factors", x("factor", 0.9), x("factor", 0.1)),
      ),
    );

  test.each([
    single(x("periodic-test", 1e-3, 100, 0, twice)),
    single(x("periodic-test", 1e-3, 0.05, 100, 30, twice)),
    single(x("periodic-test", 1e-3, 7, 0.05, 100, 30, 0, 0, 0, 1, 0, TIME)),
    single(x("GLM", 0, 1e-3, 0.02, twice)),
    single(x("mul", 0.3, tested)),
    pair(tested),
  ])("has at each time the unavailability of its snapshot: %#", (content) => {
    const times = [10, 130, 200, 777];
    const { unavailability } = analyze(read(content, { overTime: true }), { times, exact: true });
    expectClose(
      unavailability,
      times.map((missionTime) => failure(content, { missionTime })),
      1e-9,
    );
  });

  test("has a PFD", () => {
    const files = { "t.xml": single(x("periodic-test", 1e-4, 876, 876, TIME)) };
    const { pfd } = JSON.parse(bathtub(["sil", "t.xml", "--json"], files).stdout);
    expectClose(pfd, 1 + Math.expm1(-0.0876) / 0.0876, 1e-9);
    expect(sil(read(files["t.xml"], { overTime: true })).pfd).toBe(pfd);
  });

  test.each([
    x("periodic-test", 1e-3, 0, 1, 100, 30, 0, 0, 1, 0.9, 0, TIME),
    x("GLM", 0.1, 1e-3, 0.02, TIME),
  ])("refuses by name what no component does: %#", (expression) =>
    expect(() => read(single(expression), { overTime: true })).toThrow(/line \d+: .*"a" varies with time/),
  );
});

test("a life stays a life, and a deviate is noted", () => {
  const parameter = x('define-parameter name="rate"', x("uniform-deviate", 1e-4, 3e-4));
  const result = analyze(read(single(x("exponential", x('parameter name="rate"'), TIME), parameter)));
  expectClose(result.mttf, 5000, 1e-9);
  expect(result.times).toEqual([8760]);
  expect(result.notes.join()).toMatch(/at their means/);
});

describe("three members that must all fail", () => {
  const group = (model, ...factors) =>
    file(
      gate("top", x("and", ref("a"), ref("b"), ref("c"))),
      x(
        `define-CCF-group name="g" model="${model}"`,
        x("members", ...["a", "b", "c"].map((name) => x(`basic-event name="${name}"`))),
        x("distribution", 0.1),
        x("factors", ...factors.map((factor) => x("factor", factor))),
      ),
    );
  // By cases: the triple event, or else two or more pairs, one pair and the third alone, or all three alone.
  const allFail = (q1, q2, q3) =>
    q3 +
    (1 - q3) * (q2 ** 3 + 3 * q2 ** 2 * (1 - q2) + 3 * q2 * (1 - q2) ** 2 * q1 + (1 - q2) ** 3 * q1 ** 3);

  test("beta factor", () => expectClose(failure(group("beta-factor", 0.2)), allFail(0.08, 0, 0.02)));
  test("MGL", () => expectClose(failure(group("MGL", 0.2, 0.1)), allFail(0.08, 0.009, 0.002)));
  test("alpha factor", () =>
    expectClose(failure(group("alpha-factor", 0.7, 0.2, 0.1)), allFail(0.05, 0.1 / 7, 0.3 / 14)));
  test("phi factor, which is that of each event", () => {
    expectClose(failure(group("phi-factor", 0.7, 0.2, 0.1)), allFail(0.07, 0.02, 0.01));
    expect(read(group("phi-factor", 0.7, 0.2, 0.1)).notes.join()).toMatch(/add up to 1.2 times its/);
    expect(read(group("phi-factor", 0.9, 0, 0.1)).notes).toBeUndefined();
    expect(read(group("phi-factor", 0.7, 0.2)).notes[0]).toMatch(/add up to 0.9, where/);
  });
  test("another model is refused", () =>
    expect(() => read(group("psi-factor", 1))).toThrow(/"psi-factor" is not supported/));
});

test("private names stay in their component, and are reached by path", () => {
  const part = (name, q) =>
    x(`define-component name="${name}" role="private"`, gate("g", ref("e")), basic("e", q));
  const content = file(
    gate("top", x("and", ref("A.g"), ref("T.B.g"), ref("e"))),
    part("A", 0.1),
    part("B", 0.2),
    basic("e", 0.5),
  );
  expectClose(failure(content), 0.01);
});

test("several top gates need a choice", () => {
  const content = file(gate("one", ref("a")), gate("two", x("not", ref("a"))), basic("a", 0.1));
  expect(() => read(content)).toThrow(/top: must choose one of the 2 top gates: one, two/);
  expectClose(failure(content, { top: "two" }), 0.9);
});

test.each([
  [single(0.1, x('define-substitution name="s"')), /t.xml, line \d+: <define-substitution> is not supported/],
  [single(0.1, '<xi:include href="other.xml"/>'), /<xi:include> is not supported/],
  [single(0.1, basic("unused", x('extern-function name="f"'))), /<extern-function> is not supported/],
  [`<!DOCTYPE opsa-mef [<!ENTITY e SYSTEM "other.xml">]>${single(0.1)}`, /entity/],
  [
    single(x("periodic-test", ...Array(6).fill(1))),
    /with 6 arguments is not supported; it takes 4 or 5 or 11/,
  ],
  [single(x("periodic-test", 1e-3, 0, 1, 10, 5, 0, 11, 1, 1, 0, TIME)), /out of range/],
  [single(x("periodic-test", 1e-3, 0, 1, 10, 5, 0, 1, 1, 90, 0, TIME)), /out of range/],
  [single('<float value="1,000"/>'), /write 1000, with no thousands mark/],
  ["", /empty/],
  [single(1.5), /probability from 0 to 1, not 1.5/],
  [single('<float value="0,1"/>'), /must be a number/],
  [single("0.1"), /holds the text/],
  [single(x("div", 1, 0)), /no finite value/],
  [single(""), /"a" has no probability/],
  [
    single(x('parameter name="p"'), x('define-parameter name="p"', x('parameter name="p"'))),
    /depends on itself/,
  ],
  [file(gate("top", ref("nothing"))), /"nothing" is not defined/],
  [file(gate("g", x("not", ref("h"))), gate("h", ref("g"))), /cycle: g → h → g/],
  [file(gate("g", x('atleast min="3"', ref("a"), ref("a"))), basic("a", 0.1)), /min must be/],
  [file(gate("g", `${"<not>".repeat(9000)}${ref("a")}${"</not>".repeat(9000)}`)), /nesting/],
  [single(0.1).slice(0, -20), /not valid XML/],
  ["<html/>", /not the root/],
])("refusal %#", (content, message) => {
  expect(() => read(content)).toThrow(InputError);
  expect(() => read(content)).toThrow(message);
});

test("the command joins files, and reads a tested component anew at each time", () => {
  const files = {
    "tree.xml": file(gate("top", ref("a"))),
    "data.xml": x("opsa-mef", x("model-data", basic("a", x("periodic-test", 1e-3, 100, 0, TIME)))),
  };
  const result = JSON.parse(
    bathtub(["analyze", "tree.xml", "data.xml", "--at", "50,110", "--json"], files).stdout,
  );
  expectClose(result.unreliability, [-Math.expm1(-0.05), -Math.expm1(-0.01)]);
  expect([result.times, result.mttf]).toEqual([[50, 110], null]);
});

test("a converted model gives what the fault tree does", () => {
  const yaml = bathtub(["convert", "examples/tank-overflow.xml"]).stdout;
  const direct = JSON.parse(bathtub(["analyze", "examples/tank-overflow.xml", "--json"]).stdout);
  const sensors = 1 - 0.998 * (1 - 3 * 0.018 ** 2 + 2 * 0.018 ** 3);
  expectClose(direct.unreliability[0], 0.01 * (1 - (1 - sensors) * Math.exp(-2e-7 * 8760)));
  expect(JSON.parse(bathtub(["analyze", "m.yaml", "--json"], { "m.yaml": yaml }).stdout)).toEqual(direct);
});

test("at a test's own time the value is that just before it, however the interval rounds", () => {
  for (let tests = 1; tests <= 60; tests++) {
    const interval = x("div", 8760, tests);
    for (const first of [0, interval]) {
      const wanted = -Math.expm1(-0.876 / tests);
      expectClose(failure(single(x("periodic-test", 1e-4, interval, first, TIME))), wanted);
    }
  }
});

test("a unit that is not converted is noted wherever it stands", () => {
  const notesWith = (onReference, onDefinition) =>
    read(single(x(`parameter name="p" ${onReference}`), x(`define-parameter name="p" ${onDefinition}`, 0.1)))
      .notes;
  expect(notesWith('unit="years-1"', "").join()).toMatch(/"years-1" are used as written/);
  expect(notesWith("", 'unit="days-1"').join()).toMatch(/"days-1" are used as written/);
  expect(notesWith('unit="hours-1"', 'unit="hours-1"')).toBeUndefined();
});

test("a cardinality's max may be above its number of arguments", () => {
  const top = gate("top", x('cardinality min="1" max="3"', ref("a"), ref("b")));
  expectClose(failure(file(top, basic("a", 0.1), basic("b", 0.2))), 0.28);
});

test("a top that cannot occur has no cut set, and one that is certain has the empty one", () => {
  const setsOf = (formula) => {
    const { count, top, singlePoints } = cutsets(read(file(gate("top", formula), basic("a", 0.1))));
    return [count, top.map((set) => set.components), singlePoints];
  };
  expect(setsOf(x("and", ref("a"), x('constant value="false"')))).toEqual([0, [], []]);
  expect(setsOf(x("and", ref("a"), x("not", ref("a"))))).toEqual([0, [], []]);
  expect(setsOf(x("or", ref("a"), x('constant value="true"')))).toEqual([1, [[]], []]);
});

test("cut sets need no probabilities, and none is made up", () => {
  const top = gate("top", x("or", x("and", ref("a"), ref("b")), ref("c")));
  const files = {
    "t.xml": file(top, basic("a", 0.9), basic("b", ""), basic("c", "")),
    "m.yaml":
      "components: { a: { reliability: 0.1 }, b: { dormancy: 0.5 }, c: }\nsystem: { series: [{ parallel: [a, b] }, c] }",
  };
  for (const name of Object.keys(files)) {
    const result = JSON.parse(bathtub(["cutsets", name, "--json"], files).stdout);
    expect(result).toMatchObject({ count: 2, singlePoints: ["c"], failureProbability: null });
    expect(result.top).toEqual(
      [["c"], ["a", "b"]].map((components) => ({ components, probability: null, share: null })),
    );
    expect(result.notes.join()).toMatch(/No probability is given for b, c/);
  }
  const misspelt = { "m.yaml": files["m.yaml"].replace("0.1", "0.1, cuont: 2") };
  expect(bathtub(["cutsets", "m.yaml"], misspelt).stderr).toMatch(/did you mean "count"/);
  const { stdout } = bathtub(["cutsets", "t.xml"], files);
  expect(stdout).toMatch(/the smallest first[\s\S]*2 +a, b/);
  expect(stdout).not.toMatch(/most probable|Time|n\/a/);
});

test("a model that holds at one time only names that time", () => {
  const members = x("members", x('basic-event name="a"'), x('basic-event name="b"'));
  const life = x("distribution", x("exponential", 1e-4, TIME));
  const group = x('define-CCF-group name="g" model="beta-factor"', members, life, x("factor", 0.1));
  const files = { "t.xml": file(gate("top", x("and", ref("a"), ref("b"))), group) };
  const { stdout, stderr } = bathtub(["convert", "t.xml", "--at", "720"], files);
  expect(stderr).toMatch(/at 720 h/);
  expect(analyze(parseModel(stdout), { times: [5] }).notes.join()).toMatch(/at 720 h.*any other time/);
  const { notes } = JSON.parse(bathtub(["analyze", "t.xml", "--at", "720,900", "--json"], files).stdout);
  expect(notes).toEqual([expect.stringContaining("anew at each time")]);
});

test("a file in Windows-1252 need not declare it", () => {
  const content = Buffer.from(file(gate("Kühlung", ref("a")), basic("a", 0.1)), "latin1");
  expect(read(content).name).toBe("Kühlung");
});

describe("random deviates", () => {
  const read = (content, parameters = true) => parseOpenPsa([{ content }], { parameters });
  const rate = x('parameter name="rate"');
  const shared = x('define-parameter name="rate"', x("lognormal-deviate", 1e-5, 3, 0.95));

  test("a shared one is one parameter, whatever multiple of it an event has", () => {
    const events = [
      basic("a", x("exponential", rate, TIME)),
      basic("b", x("exponential", x("mul", 20, TIME), rate)),
    ];
    const model = read(file(gate("top", x("or", ref("a"), ref("b"))), ...events, shared));
    expect(model.parameters).toEqual({ rate: { type: "lognormal", mean: 1e-5, errorFactor: 3 } });
    expectClose(analyze(model, { set: { rate: 1e-3 } }).mttf, 1 / 0.021, 1e-9);
    expect(model.notes.join()).not.toContain("stays at its mean");
  });

  test("they are plain numbers unless parameters are asked for", () => {
    const model = read(single(x("beta-deviate", 1, 3)), false);
    expect([model.components, model.parameters]).toEqual([{ a: { unreliability: 0.25 } }, undefined]);
  });

  test("a lognormal's error factor is at its own level", () => {
    const { a } = read(single(x("lognormal-deviate", 0.001, 3, 0.99))).parameters;
    const { quantile, mean } = distribution(a);
    expectClose([quantile(0.99) / quantile(0.5), mean()], [3, 0.001], 1e-9);
  });

  test.each([
    [x("beta-deviate", 1, 3), 0.25, true],
    [x("mul", x("gamma-deviate", 2, 0.1), 0.5), 0.1, true],
    [x("lognormal-deviate", -5, 1), Math.exp(-4.5), true],
    [x("normal-deviate", 0.1, 0.01), 0.1, true],
    [x("Weibull", x("uniform-deviate", 8000, 9520), 2, 0, TIME), -Math.expm1(-1), true],
    [x("normal-deviate", 0.1, 0.05), 0.1, false],
    [x("mul", x("beta-deviate", 1, 3), 0.5), 0.125, false],
    [x("sub", 1, x("uniform-deviate", 0.8, 1)), 0.1, false],
    [x("histogram", 0, x("bin", 1, 0.2), x("bin", 2, 0.4)), 0.3, false],
  ])("keeps its mean, as a parameter or with a note, case %#", (expression, mean, isParameter) => {
    const model = read(single(expression));
    expectClose(analyze(model).unreliability[0], mean);
    expect(["parameters" in model, model.notes.join().includes("stays at its mean")]).toEqual([
      isParameter,
      !isParameter,
    ]);
  });
});
