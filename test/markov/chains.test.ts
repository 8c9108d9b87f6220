import { describe, expect, test } from "vitest";
import { chainSource } from "../../src/analysis/availability/source.js";
import { InputError } from "../../src/index.js";
import { matrixKernels } from "../../src/kernels/matrix.js";
import { resolveChain } from "../../src/model/chain.js";
import { BACKENDS } from "../backends.js";
import { expectClose } from "../close.js";
import { range } from "../range.js";
import { chain, solve } from "./models.js";

/** Independent sites, each going up and down its own ladder of five levels. Down when all are at the top. */
function ladders(rises, fall) {
  const states = 5 ** rises.length;
  const transitions = range(states, (state) =>
    rises.flatMap((rise, site) => {
      const level = Math.floor(state / 5 ** site) % 5;
      return [
        level < 4 && [state, state + 5 ** site, rise],
        level > 0 && [state, state - 5 ** site, fall],
      ].filter(Boolean);
    }),
  );
  return chain(0, [states - 1], transitions.flat());
}

describe.each(BACKENDS)("on %s", (backend) => {
  test("rates nine decades apart, against mpmath at 60 digits", () => {
    const transitions = [
      [0, 1, 1e-6],
      [1, 0, 1000],
      [1, 2, 1e-5],
      [2, 3, 1e-4],
      [2, 0, 1e-3],
      [3, 0, 1e-2],
    ];
    const result = solve(chain(0, [3], transitions), { times: [1e7, 1, 100, 1e4], backend });
    expectClose(
      result.unavailability,
      [9.090908990825621e-14, 4.971611809244236e-19, 3.537489489700871e-15, 9.09073839104036e-14],
      1e-10,
    );
    expectClose(
      result.unreliability,
      [9.090082502338182e-9, 4.988182602963055e-19, 4.821504670236493e-15, 8.264475612894947e-12],
      1e-10,
    );
    expect(result.method).toContain("squaring");
  });

  test("repeated eigenvalues have no closed form, and both tails keep their digits", () => {
    const result = solve(
      chain(
        0,
        [6],
        range(6, (i) => [i, i + 1, 2]),
      ),
      { times: [1e-30, 3, 300], backend },
    );
    expectClose(result.unreliability.slice(0, 2), [2e-30 ** 6 / 720, 0.5543203586353888]);
    expectClose(
      result.reliability[2],
      Math.exp(-600) * (1 + 600 + 600 ** 2 / 2 + 600 ** 3 / 6 + 600 ** 4 / 24 + 600 ** 5 / 120),
      1e-10,
    );
    expect([result.mttf, result.closedForm]).toEqual([3, null]);
  });

  test("a cycle has complex eigenvalues", () => {
    const { closedForm, settlingTime } = solve(
      chain(
        0,
        [1],
        range(3, (i) => [i, (i + 1) % 3, 1]),
      ),
      { backend },
    );
    expectClose(
      [closedForm.constant, ...Object.values(closedForm.terms[0])],
      [2 / 3, -1.5, Math.sqrt(0.75), 1 / 3, -Math.sqrt(1 / 3)],
    );
    expectClose(settlingTime, Math.log(1e4) / 1.5);
  });
});

test("a chain too large to eliminate is the product of its independent sites", () => {
  const rises = [0.01, 0.02, 0.05, 0.1, 0.3, 0.4];
  const whole = solve(ladders(rises, 1), { times: [2, 1e6] });
  const sites = rises.map((rise) => solve(ladders([rise], 1), { times: [2, 1e6] }));
  const product = (factorOf) => sites.reduce((all, site) => all * factorOf(site), 1);
  expect(whole.method).toMatch(/detailed balance.*MTTF comes from Gauss–Seidel/);
  expectClose(
    whole.unavailability,
    [0, 1].map((i) => product((site) => site.unavailability[i])),
    1e-9,
  );
  expectClose(
    whole.steadyState.unavailability,
    product((site) => site.steadyState.unavailability),
    1e-9,
  );
  expectClose(whole.settlingTime, Math.max(...sites.map((site) => site.settlingTime)), 1e-7);
  expectClose(whole.unreliability[1], 1e6 / whole.mttf, 1e-4);
});

/** Independent sites, each a chain on the states 0 to `levels` − 1. Down when all are at their last. */
function together(levels, sites) {
  const states = levels ** sites.length;
  const transitions = range(states, (state) =>
    sites.flatMap((site, i) =>
      site
        .filter(([from]) => from === Math.floor(state / levels ** i) % levels)
        .map(([from, to, rate]) => [state, state + (to - from) * levels ** i, rate]),
    ),
  );
  return chain(0, [states - 1], transitions.flat());
}

/** Wears level by level, and is renewed from any: no detailed balance holds. */
const renewed = (levels, wear, renewal) =>
  range(levels - 1, (i) => [
    [i, i + 1, wear],
    [i + 1, 0, renewal],
  ]).flat();
const mended = (levels, wear, repair) =>
  range(levels - 1, (i) => [
    [i, i + 1, wear],
    [i + 1, i, repair],
  ]).flat();
const ring = (levels, rate) => range(levels, (i) => [i, (i + 1) % levels, rate]);

describe.each(BACKENDS)("independent sites as one chain, on %s", (backend) => {
  test.each([
    ["Laguerre", 25, [mended(25, 1e-4, 1e-3), mended(25, 10, 60)], [0.5, 40, 777, 2e4, 1e5, 1e9]],
    ["Laguerre", 20, [ring(20, 1e-3), renewed(20, 10, 60)], [30, 5e3, 2e4, 6e4, 3e5]],
  ])("%s, %i levels", (method, levels, sites, times) => {
    const whole = solve(together(levels, sites), { times, backend });
    const parts = sites.map((site) => solve(together(levels, [site]), { times }));
    const product = (factorOf) => parts.reduce((all, part) => all * factorOf(part), 1);
    expect(whole.method).toContain(method);
    expectClose(
      [...whole.unavailability, whole.steadyState.unavailability],
      [
        ...times.map((_, i) => product((part) => part.unavailability[i])),
        product((part) => part.steadyState.unavailability),
      ],
      1e-9,
    );
  });

  test("Gauss–Seidel, 4 levels", () => {
    const [sites, times] = [range(6, (i) => renewed(4, 0.01 * (i + 1), 1 + i / 4)), [2, 1e6]];
    // The source alone, since `analyze` would spend most of its time on the settling time.
    const whole = chainSource(resolveChain(together(4, sites)), matrixKernels(backend));
    const parts = sites.map((site) => solve(together(4, [site]), { times }));
    const product = (factorOf) => parts.reduce((all, part) => all * factorOf(part), 1);
    expect(whole.limit().method).toContain("Gauss–Seidel");
    for (const [i, t] of times.entries())
      expectClose(
        whole.levelAt(t).down,
        product((part) => part.unavailability[i]),
        1e-9,
      );
    expectClose(
      whole.limit().down,
      product((part) => part.steadyState.unavailability),
      1e-9,
    );
  });
});

test.each([
  ["reversible", (i) => mended(3, 0.1 * (i + 1), 1 + i / 4)],
  ["not reversible", (i) => [...mended(3, 0.1 * (i + 1), 1 + i / 4), [2, 0, 0.3]]],
  ["cyclic", (i) => ring(3, 1 + i)],
])("a large %s chain settles as its slowest site does", (_, site) => {
  const sites = range(9, site);
  const whole = solve(together(3, sites), { times: [1] });
  const slowest = Math.max(...sites.map((part) => solve(together(3, [part]), { times: [1] }).settlingTime));
  expect(whole.notes.join()).not.toContain("settling");
  expectClose(whole.settlingTime, slowest, 1e-8);
});

/** The cycle decays at the rate 0.7, beside units that do at 1.1 or more. */
function cycleBeside(stages, units, down = 1) {
  const pace = 0.7 / (1 - Math.cos((2 * Math.PI) / stages));
  const states = 2 ** units * stages;
  const transitions = range(states, (state) => [
    [state, (state + 2 ** units) % states, pace],
    ...range(units, (unit) => [state, state ^ (1 << unit), (state >> unit) & 1 ? 1 + unit / 10 : 0.1]),
  ]);
  return solve(chain(0, [down], transitions.flat()), { times: [0] });
}

test.each([13, 100])(
  "a cycle of %i stages sets the settling time, though other modes lie nearer 0",
  (stages) => {
    expectClose(cycleBeside(stages, 5).settlingTime, Math.log(1e4) / 0.7, 1e-8);
  },
);

test("a cycle too long to search has a note on its settling time", () => {
  // They start down, which leaves no B-lives to seek.
  expect(cycleBeside(1000, 3, 0).notes.join()).toMatch(/may be too short/);
  expect(cycleBeside(5000, 1, 0).notes.join()).toMatch(/may be too short/);
  expect(cycleBeside(13, 5).notes.join()).not.toMatch(/too short/);
});

test("a transition that is next to never taken leaves the settling time alone", () => {
  for (const rare of [1e-30, 1e-45, 1e-60, 1e-100]) {
    const stiff = [
      [0, 1, 1],
      [1, 2, 1e12],
      [2, 0, 2],
      [2, 3, 1e-9],
      [3, 0, 7],
      [0, 3, rare],
    ];
    const [withIt, without] = [stiff, stiff.slice(0, -1)].map(
      (transitions) => solve(chain(0, [1], transitions), { times: [0] }).settlingTime,
    );
    expectClose(withIt, without, 1e-8);
  }
});

test("one transition without a way back rules out detailed balance", () => {
  const transitions = [...mended(400, 1, 1), [399, 0, 1]];
  const { method, steadyState } = solve(chain(0, [399], transitions), { times: [1] });
  expect(method).toContain("steady state comes from GTH");
  // The same flow passes along the row, so the probabilities fall in equal steps.
  expectClose(steadyState.unavailability, 2 / (400 * 401));
});

test("long steps keep the digits of a reliability that falls past all that they had neglected", () => {
  const stages = range(30, (i) => [i, i + 1, 1e-3]);
  const transitions = together(31, [stages, mended(31, 10, 60)]).markov.transitions;
  const times = [1e3, 3e4, 1e5, 4e5];
  const [whole, alone] = [
    chain(
      0,
      range(31, (i) => 30 + 31 * i),
      transitions,
    ),
    chain(0, [30], stages),
  ].map((input) => solve(input, { times }));
  expect(whole.method).toMatch(/first failure comes from [^.]*Laguerre/);
  for (const key of ["reliability", "unreliability", "hazard", "meanAvailability", "meanUnavailability"])
    expectClose(whole[key], alone[key], 1e-9);
});

test("several absorbing classes", () => {
  const transitions = [
    ["s", "a", 1],
    ["s", "b", 3],
    ["b", "c", 2],
    ["c", "b", 1],
  ];
  const result = solve(chain("s", ["c"], transitions), { times: [1e9] });
  expectClose(
    [result.steadyState.unavailability, result.unreliability[0], result.mttf],
    [0.5, 0.75, Infinity],
  );
  expect(result.bLives.B50).toBeLessThan(Infinity);
});

test("a slow exchange is not taken for the limit", () => {
  const transitions = [
    ["a", "b", 1],
    ["b", "a", 1],
    ["c", "d", 1],
    ["d", "c", 1],
    ["a", "c", 6e-20],
    ["c", "a", 2e-20],
  ];
  const result = solve(chain({ a: 0.5, c: 0.5 }, ["c", "d"], transitions), { times: [2.5e19] });
  expectClose(
    [result.unavailability[0], result.settlingTime],
    [0.75 - 0.25 / Math.E, Math.log(1e4) / 4e-20],
    1e-9,
  );
});

describe("an unlikely state that lasts longer holds the late reliability", () => {
  const exchange = (rate) => [
    ["a", "b", 1e6],
    ["b", "a", 1e6],
    ["a", "down", rate],
    ["b", "down", rate],
  ];

  test.each([1e-16, 1e-60])("if it is entered at the rate %d", (rare) => {
    const transitions = [...exchange(1), ["a", "c", rare], ["b", "c", rare], ["c", "down", 1e-3]];
    const times = [10, 100, 500];
    expectClose(
      solve(chain("a", ["down"], transitions), { times }).reliability,
      times.map((t) => Math.exp(-t) + (rare * (Math.exp(-1e-3 * t) - Math.exp(-t))) / 0.999),
      1e-9,
    );
  });

  test.each([
    ["on the way in", "start"],
    ["at the start", { a: 1, c: 1e-30 }],
  ])("if it is entered only %s", (_, initial) => {
    const entries = [
      ["start", "a", 1e6],
      ["start", "c", 1e-24],
    ];
    const transitions = [...entries, ...exchange(1e-15), ["c", "down", 1e-18]];
    const times = [1e15, 1e17, 1e19];
    expectClose(
      solve(chain(initial, ["down"], transitions), { times }).reliability,
      times.map((t) => Math.exp(-1e-15 * t) + 1e-30 * Math.exp(-1e-18 * t)),
      1e-9,
    );
  });
});

describe("rates that vary with age", () => {
  const weibull = (shape, scale, location) => ({ type: "weibull", shape, scale, location });

  test("against quadrature by mpmath", () => {
    const result = solve(
      chain(
        "ok",
        ["failed"],
        [
          ["ok", "worn", 0.02],
          ["worn", "failed", weibull(2, 50)],
        ],
      ),
      { times: [60, 0.001] },
    );
    expectClose(
      [...result.unreliability, result.mttf],
      [0.444484159746984, 5.333293332693338e-15, 74.08901155217443],
      1e-9,
    );
    expect(result.steadyState.unavailability).toBe(1);
  });

  test.each([0, 7])("a hazard that is infinite at time %d", (location) => {
    const life = weibull(0.5, 1, location);
    const result = solve(
      chain(
        0,
        [2],
        [
          [0, 1, life],
          [1, 2, life],
        ],
      ),
      { times: [0.01, 400].map((t) => location + t) },
    );
    expectClose(
      [...result.reliability, result.mttf],
      [1.1 * Math.exp(-0.1), 21 * Math.exp(-20), location + 6],
      1e-8,
    );
  });

  test("a life with most of its hazard before the smallest number is refused", () => {
    const result = solve(chain(0, [1], [[0, 1, weibull(0.002, 500)]]), { times: [1] });
    expect(result.reliability).toEqual([null]);
    expect(result.notes.join()).toContain("before the age 1e-305");
  });

  test("a fixed life acts at exactly its time", () => {
    const result = solve(
      chain(
        0,
        [2],
        [
          [0, 1, { type: "fixed", value: 5 }],
          [1, 2, 1],
        ],
      ),
      { times: [5, 6] },
    );
    expectClose([...result.unreliability, result.mttf], [0, 1 - 1 / Math.E, 6], 1e-9);
  });

  test("a hazard function with a step that nothing marks", () => {
    const stepped = { type: "hazard", rate: (t) => (t < 30 ? 0.001 : 0.03) };
    const result = solve(
      chain(
        0,
        [2],
        [
          [0, 1, stepped],
          [1, 2, 0.05],
        ],
      ),
      { times: [70] },
    );
    const worn = (rate, t) => (rate * (Math.exp(-rate * t) - Math.exp(-0.05 * t))) / (0.05 - rate);
    expectClose(
      result.reliability,
      [Math.exp(-0.03) * (Math.exp(-1.2) + worn(0.03, 40)) + worn(0.001, 30) * Math.exp(-2)],
      1e-9,
    );
  });

  test("a hazard that levels off has a steady state", () => {
    const hazard = {
      type: "hazard",
      points: [
        [0, 0],
        [2, 1],
      ],
    };
    const result = solve(
      chain(
        0,
        [1],
        [
          [0, 1, hazard],
          [1, 0, 3],
        ],
      ),
      { times: [1] },
    );
    expectClose([result.reliability[0], result.steadyState.unavailability], [Math.exp(-0.25), 0.25], 1e-9);
  });
});

test.each([
  [chain("okay", [], [["ok", "bad", 1]]), /markov\.initial: .*"okay".*"ok"/],
  [chain("ok", ["lost"], [["ok", "bad", 1]]), /markov\.down\[0\]/],
  [chain({ ok: 0.5 }, [], [["ok", "bad", 1]]), /add up to 1/],
  [chain("ok", [], [["ok", "bad", -1]]), /transitions\[0\]\[2\]/],
  [chain("ok", [], [["ok", "bad"]]), /transitions\[0\]/],
])("refuses a faulty chain: %#", (input, message) => {
  expect(() => solve(input)).toThrow(InputError);
  expect(() => solve(input)).toThrow(message);
});

test("a chain that starts down, or never moves", () => {
  const down = solve(chain("constructor", ["constructor"], [["constructor", "toString", 2]]), { times: [1] });
  expectClose([down.reliability[0], down.mttf, down.unavailability[0]], [0, 0, Math.exp(-2)]);
  const still = solve(chain("ok", [], []), { times: [0, 1e30] });
  expect([still.availability, still.mttf, still.settlingTime]).toEqual([[1, 1], Infinity, 0]);
});
