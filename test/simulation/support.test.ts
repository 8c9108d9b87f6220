// What the simulation methods do with a kind of block that they do not know.
import { describe, expect, it } from "vitest";
import { LimitError } from "../../src/errors.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { functionIn } from "../../src/parallel/run.js";
import { Trials } from "../../src/simulation/lifetime/trials.js";
import { stateGiven } from "../../src/simulation/repairable/residual.js";
import { simulateSteadyState } from "../../src/simulation/repairable/steady-state.js";
import { conditionsOf, stratify } from "../../src/simulation/repairable/strata.js";
import { unseenNotes } from "../../src/simulation/repairable/unseen.js";
import { planJob } from "../../src/simulation/simulate.js";
import { exponential } from "./models.js";

function pairIn(kind, more = {}) {
  const components = { a: exponential(0.01, more), b: { reliability: 0.9 } };
  const system = resolveSystem({ components, system: { parallel: ["a", "b"] } });
  system.root.kind = kind;
  return system;
}

const repaired = { repair: { type: "exponential", rate: 1 } };

describe("a block of an unknown kind", () => {
  it("is refused by the simulation of lives and by importance sampling", () => {
    expect(() => new Trials(pairIn("priorityAnd"))).toThrow(/simulation of lives .* `priorityAnd`/);
    expect(() => planJob(pairIn("priorityAnd"), { rare: true })).toThrow(
      /importance sampling .* `priorityAnd`/,
    );
  });

  it("has no residual structure and no strata, and a note says so", () => {
    const [known, unknown] = [pairIn("vote", repaired), pairIn("priorityAnd", repaired)];
    const strataOf = (system) => {
      const conditions = conditionsOf(system, ({ component: { life } }) =>
        life.timeless ? life.at(0) : undefined,
      );
      return stratify(system, conditions, { strata: 8, work: 1e4 }).strata;
    };
    expect(() => stateGiven(unknown, new Map())).toThrow(LimitError);
    expect([strataOf(known).length, strataOf(unknown).length]).toEqual([2, 0]);
    expect([unseenNotes(known), unseenNotes(unknown)]).toEqual([
      [],
      [expect.stringContaining("priorityAnd")],
    ]);
  });

  it("has no simulated steady state", () => {
    const { steadyState, notes } = simulateSteadyState(pairIn("priorityAnd", repaired), { seed: 1 });
    expect(steadyState).toBeNull();
    expect(notes.join()).toMatch(/not known how long/);
  });
});

it("refuses to simulate the lives of units that are repaired", () => {
  expect(() => new Trials(pairIn("vote", repaired))).toThrow(/`repair`/);
});

it("finds a function that cannot be sent to a worker under any key", () => {
  const model = { components: { a: { service: { duration: { type: "hazard", rate: () => 1 } } } } };
  expect(functionIn(model)).toEqual(["components", "a", "service", "duration", "rate"]);
});
