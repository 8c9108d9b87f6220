// Which method takes a block. The chain is a stand-in here, so that it can take a kind of block that no model has.
import { beforeEach, describe, expect, test, vi } from "vitest";
import { renewed } from "../../src/analysis/renewal.js";
import { systemCurve } from "../../src/analysis/system-curve.js";
import { createLifetime } from "../../src/distributions/create.js";
import { analyze, equivalence, importance, LimitError } from "../../src/index.js";
import { markovGroupCurve } from "../../src/markov/group-curve.js";
import * as resolving from "../../src/model/resolve.js";
import { expectClose } from "../close.js";
import { exponential, weibull } from "../lives.js";

vi.mock("../../src/markov/group-curve.js");

const chainOf = (at) => ({ at, breakpoints: [], method: "the stand-in chain", accuracy: () => 0 });
const refuse = () => {
  throw new LimitError("the chain is too large");
};

beforeEach(() => {
  markovGroupCurve.mockImplementation(() => chainOf((t) => createLifetime(exponential(0.5)).at(t)));
});

describe("a kind of block that the exact engine does not know", () => {
  const components = { a: { life: weibull(2, 1) }, b: { life: weibull(3, 1) }, c: { life: exponential(2) } };
  function withUnknownBlock(system) {
    const resolved = resolving.resolveSystem({
      components,
      blocks: { odd: { parallel: ["a", "b"] } },
      system,
    });
    resolved.nodes.find(({ name }) => name === "odd").kind = "unknown";
    return resolved;
  }

  test("is one part, with the curve of its chain", () => {
    const curve = systemCurve(withUnknownBlock({ series: ["odd", "c"] }));
    expectClose(curve.at(1).reliability, Math.exp(-2.5), 1e-12);
  });

  test("is refused by the search for equivalence factors, before that copies anything", () => {
    const system = withUnknownBlock({ series: ["odd", "c"] });
    vi.spyOn(resolving, "resolveSystem").mockReturnValue(system);
    expect(() => equivalence(system.model, { spare: "a", structural: true })).toThrow(
      /equivalence factors .* does not support `unknown`/,
    );
  });

  test.each([1, 0])("sends a standby group that holds it to the chain (switch %d)", (success) => {
    const system = withUnknownBlock({ standby: { of: ["c", "odd"], switch: success } });
    expect(systemCurve(system).method).toBe("the stand-in chain");
  });

  test("is refused where the chain refuses too", () => {
    markovGroupCurve.mockImplementation(refuse);
    expect(() => systemCurve(withUnknownBlock("odd"))).toThrow(LimitError);
  });

  test("is no independent part if it has a unit in common with the rest", () => {
    expect(() => systemCurve(withUnknownBlock({ series: ["odd", "a"] }))).toThrow(
      /"a" is used both inside odd/,
    );
  });

  test("is not renewed", () => {
    expect(() => renewed(withUnknownBlock("odd"))).toThrow(/does not support `unknown`/);
  });
});

test.each(["a", { standby: { of: ["a"] } }])(
  "a unit that is more than its life is refused (case %#)",
  (system) => {
    const a = { count: 1, life: exponential(1), repair: exponential(9) };
    expect(() => systemCurve(resolving.resolveSystem({ components: { a }, system }))).toThrow(
      /does not support `repair`/,
    );
  },
);

test("where the chain gives up once it is asked, the method that took over is the one named", () => {
  markovGroupCurve.mockImplementation(() => chainOf(refuse));
  const model = {
    components: { a: { life: exponential(1) }, b: { life: exponential(2) } },
    system: { standby: { of: ["a", "b"] } },
  };
  const analysis = analyze(model, { times: [1], exact: true });
  expectClose(analysis.reliability[0], 2 * Math.exp(-1) - Math.exp(-2), 1e-9);
  for (const { method } of [analysis, importance(model, { time: 1 })])
    expect(method).toMatch(/numerical convolution/);
});
