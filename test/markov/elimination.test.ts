import { describe, expect, test } from "vitest";
import { LimitError } from "../../src/errors.js";
import { matrixKernels } from "../../src/kernels/matrix.js";
import { arrangeChain } from "../../src/markov/chain.js";
import { Elimination } from "../../src/markov/elimination.js";
import { resolveChain } from "../../src/model/chain.js";
import { Budget } from "../../src/numerics/budget.js";
import { BACKENDS } from "../backends.js";
import { expectClose } from "../close.js";
import { randomSource } from "../matrices/examples.js";
import { range } from "../range.js";
import { chain, repaired, solve } from "./models.js";

const arranged = (transitions) => arrangeChain(resolveChain(chain(0, [], transitions)), false);
const budgetOf = (work) => new Budget(work, "too much");

/** A path through all states, and some more transitions, with rates over twelve decades. */
function randomTransitions(states, more, seed) {
  const random = randomSource(seed);
  const state = () => Math.floor(Math.abs(random()) * states) % states;
  const pairs = [...range(states - 1, (i) => [i, i + 1]), ...range(more, () => [state(), state()])];
  return pairs.map((pair) => [...pair, 10 ** (12 * Math.abs(random()) - 6)]);
}

/** What flows out of each state and into it, where so much time is spent in each. Both are sums of positive terms. */
function flowsOf({ size, rowStart, target, rate }, times) {
  const [out, into] = [range(size, () => 0), range(size, () => 0)];
  for (let i = 0; i < size; i++) {
    for (let edge = rowStart[i]; edge < rowStart[i + 1]; edge++) {
      out[i] += times[i] * rate[edge];
      into[target[edge]] += times[i] * rate[edge];
    }
  }
  return { out, into };
}

describe.each(BACKENDS)("on %s", (backend) => {
  const kernels = matrixKernels(backend);
  const sizes = [2, 3, 4, 5, 17, 47, 48, 49, 70, 201];

  test.each(sizes)("the resolvent balances every one of %i states, in one class or many", (states) => {
    for (const more of [0, states >> 1, 4 * states]) {
      const given = arranged(randomTransitions(states, more, states + more));
      const elimination = new Elimination(given, kernels);
      for (const step of [1, 1e9]) {
        const rate = given.rate.map((value) => step * value);
        const start = given.initial.map((_, i) => 1 + (i % 3));
        const x = start.slice();
        elimination.factorStep(rate, budgetOf(1e9));
        elimination.resolve(x, budgetOf(1e9));
        const { out, into } = flowsOf({ ...given, rate }, x);
        expectClose(
          out.map((flow, i) => flow + x[i]),
          into.map((flow, i) => flow + start[i]),
        );
        // Balance alone hardly feels an error in a class that is seldom left.
        expectClose(
          x.reduce((a, b) => a + b),
          start.reduce((a, b) => a + b),
        );
      }
    }
  });

  test.each(sizes)("so does the stationary distribution of %i states", (states) => {
    const given = arranged([...randomTransitions(states, 2 * states, states), [states - 1, 0, 1]]);
    const elimination = new Elimination(given, kernels);
    const x = new Float64Array(states);
    elimination.factor(0, states, 0, budgetOf(1e9));
    elimination.stationary(x);
    const { out, into } = flowsOf(given, x);
    expect(Math.min(...x)).toBeGreaterThan(0);
    expectClose(out, into);
  });

  test("an elimination that ran out of work leaves nothing behind for the next", () => {
    const given = arranged([...randomTransitions(200, 800, 1), [199, 0, 1]]);
    const [tried, fresh] = range(2, () => new Elimination(given, kernels));
    expect(() => tried.factorStep(given.rate, budgetOf(1.1 * tried.workFor(0, 200).least))).toThrow(
      LimitError,
    );
    const [first, second] = [tried, fresh].map((elimination) => {
      const x = given.initial.slice();
      elimination.factorStep(given.rate, budgetOf(1e9));
      elimination.resolve(x, budgetOf(1e9));
      return x;
    });
    expect(first).toEqual(second);
  });

  test("unlike units on widely different time scales get every value", () => {
    const paces = range(10, (i) => 10 ** (1 - 0.7 * i));
    const components = Object.fromEntries(paces.map((pace, i) => [`u${i}`, repaired(0.01 * pace, pace)]));
    const model = { components, system: { parallel: Object.keys(components) } };
    const { mttf, bLives, hazard, notes } = solve(model, { times: [1e7], backend });
    expect(notes).toEqual([]);
    // Failure is so rare that, once every unit has settled, its time is exponential.
    expectClose(
      [bLives.B50, bLives.B1, 1 / hazard[0]],
      [mttf * Math.LN2, -mttf * Math.log(0.99), mttf],
      1e-9,
    );
    // The mean time from all up to all down is the integral of (P(down, down) − P(up, down)) / P(down in the long run).
    const terms = range(2 ** paces.length - 1, (i) => {
      const subset = paces.filter((_, unit) => ((i + 1) >> unit) & 1);
      return (100 ** subset.length - (-1) ** subset.length) / (1.01 * subset.reduce((a, b) => a + b));
    });
    expectClose(
      mttf,
      terms.reduce((a, b) => a + b),
    );
  });
});
