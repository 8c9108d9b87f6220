import { describe, expect, test } from "vitest";
import { createLifetime } from "../../../src/distributions/create.js";
import { Members } from "../../../src/exact/dependent/members.js";
import { numericalCurve } from "../../../src/exact/dependent/routes.js";
import { analyze } from "../../../src/index.js";
import { markovGroupCurve } from "../../../src/markov/group-curve.js";
import { expectClose } from "../../close.js";
import { exponential, fixed, gamma, uniform, weibull } from "../../lives.js";
import { range } from "../../range.js";
import { curveOf, expectSameCurve, rootOf, sharing, timesAround } from "./models.js";

const numerical = (model) => numericalCurve(rootOf(model), new Members(() => undefined));

describe("like units", () => {
  test.each([1, 2, 7, 60, 1000])("%i that keep the whole load among them have a gamma life", (n) => {
    const curve = curveOf(
      sharing(
        [{ life: exponential(0.5), count: n }],
        range(n, (j) => 1 / (n - j)),
      ),
    );
    expectSameCurve(curve, createLifetime(gamma(n, 2)), [...timesAround(2 * n), 2 * n], 1e-10);
  });

  // The values are the alternating sums, from mpmath at 1,500 digits.
  test("1,000 Weibull units, in both tails", () => {
    const curve = curveOf(
      sharing(
        [{ life: weibull(2, 1), count: 1000 }],
        range(1000, (j) => 1 + j / 4096),
      ),
    );
    expectClose(curve.at(Math.sqrt(0.8)).unreliability, 1.6957456679794604e-224, 1e-10);
    expectClose(curve.at(Math.sqrt(6)).reliability, 0.5099128898383923, 1e-10);
    expectClose(curve.at(Math.sqrt(500)).reliability, 9.685352310676283e-268, 1e-10);
  });

  test.each([curveOf, numerical])("factors fifteen decades apart (method %#)", (solve) => {
    const curve = solve(sharing([{ life: exponential(1), count: 6 }], [1, 1e9, 1e-3, 1e4, 7, 1e12]));
    expectClose(curve.at(1e-14).unreliability, 6.98996254856794e-62, curve.accuracy());
    expectClose(curve.at(1).unreliability, 0.0030454787052219177, curve.accuracy());
    expectClose(curve.at(200).reliability, 0.44975727862542386, curve.accuracy());
    expectClose(curve.at(1e5).reliability, 1.91699519664067e-174, curve.accuracy());
  });

  test.each([weibull(0.5, 10), weibull(3, 10, 4), uniform(2, 30), { type: "lognormal", mu: 2, sigma: 0.3 }])(
    "the stages and the chain agree on $type lives",
    (life) => {
      const model = sharing([{ life, count: 9 }], [1, 1.2, 40, 0.5, 3, 3, 700], { k: 3 });
      expectSameCurve(numerical(model), curveOf(model), timesAround(10));
    },
  );
});

describe("unlike units, by hazard", () => {
  test("with factors of 1, ten lives of all kinds are a plain vote", () => {
    const units = [
      ...range(6, (i) => weibull(0.6 + i / 2, 50 + 20 * i)),
      { life: gamma(3, 20), age: 10 },
      uniform(20, 400),
      fixed(100),
      { reliability: 0.7 },
    ];
    const model = sharing(units, Array(10).fill(1), { k: 8 });
    expectSameCurve(numerical(model), curveOf(model), timesAround(100));
  });

  test("exponential lives agree with the Markov chain", () => {
    const model = sharing(
      [...range(6, (i) => exponential(0.01 * 1.5 ** i)), { reliability: 0.6 }],
      [1, 2, 0.5, 9, 30, 4],
      { k: 2 },
    );
    expectSameCurve(numerical(model), markovGroupCurve(rootOf(model)), timesAround(30).slice(1, -1), 1e-8);
  });

  test("a step in a hazard function, against mpmath", () => {
    const step = { type: "hazard", rate: (t) => (t < 30 ? 0.001 : 0.03) };
    expectClose(
      curveOf(sharing([step, weibull(2, 100)], [1, 2])).at(70).reliability,
      0.5718974943057433,
      1e-9,
    );
  });
});

describe("by ageing", () => {
  const pair = (factors) =>
    curveOf(sharing([weibull(2, 100), weibull(1.5, 80)], factors, { effect: "ageing" }));
  test.each([
    [[1, 2.5], 0.514284011566608, 3.397558719218795e-45],
    [[2, 0.5], 0.7696072321157572, 1.9347676544550286e-7],
  ])("the factors %j, against mpmath", (factors, early, late) => {
    const curve = pair(factors);
    expectClose([curve.at(70).reliability, curve.at(900).reliability], [early, late], 1e-9);
  });

  test.each([0.4, 3])("a fixed life beside a uniform one, with the factor %d", (factor) => {
    // Of U(0, 20) and 5, the shorter has the mean 4.375 and the longer 10.625.
    const model = sharing([uniform(0, 20), fixed(5)], [1, factor], { effect: "ageing" });
    expectClose(analyze(model, { exact: true }).mttf, 4.375 + 6.25 / factor, 1e-9);
  });

  test("equal fixed lives end together", () => {
    const curve = curveOf(sharing([fixed(6), fixed(6)], [2, 7], { effect: "ageing" }));
    expect([curve.at(2.999).reliability, curve.at(3).reliability]).toEqual([1, 0]);
  });

  test("three Weibull units are refused", () => {
    const model = sharing([{ life: weibull(2, 1), count: 3 }], [1, 2, 3], { effect: "ageing" });
    expect(() => analyze(model, { exact: true })).toThrow(/only two units/);
  });
});
