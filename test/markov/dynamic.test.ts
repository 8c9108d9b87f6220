import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { chainSource } from "../../src/analysis/availability/source.js";
import { matrixKernels } from "../../src/kernels/matrix.js";
import { buildChain } from "../../src/markov/build/explore.js";
import { firstFailure } from "../../src/markov/first-failure.js";
import { jointAvailability } from "../../src/markov/importance.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { expectClose } from "../close.js";
import { exponential } from "../lives.js";
import { bruteForce } from "./brute-force.js";
import { repaired } from "./models.js";
import { trees } from "./random-trees.js";

const TIME = 1.3;

const built = (model, options) => {
  const { root, crews } = resolveSystem(model);
  return buildChain({ root, crews, demand: model.demand, ...options });
};
const sourceOf = (model) => chainSource(built(model), matrixKernels());
const firstFailureOf = (model) => firstFailure(built(model, { untilFailure: true }), matrixKernels());

/** Undefined for a model that is not valid, or too large for brute force. */
function wantedOf(model) {
  try {
    return bruteForce(model, TIME, 500);
  } catch (error) {
    if (error.name === "InputError" || error.name === "RangeError") return undefined;
    throw error;
  }
}

function expectAgreement(model, wanted) {
  const { levelAt, accounts } = sourceOf(model);
  expectClose(
    [levelAt(TIME).down, levelAt(TIME).flow, firstFailureOf(model).curve.at(TIME).unreliability],
    [wanted.unavailability, wanted.failureFrequency, wanted.unreliability],
    1e-9,
  );
  const sums = wanted.accounts();
  expectClose(
    [accounts.failures(TIME), accounts.lostProduction(TIME)],
    [sums.failures, sums.lostProduction],
    1e-9,
  );
  for (const key of ["spending", "avoidableDowntime"]) {
    for (const [name, amount] of Object.entries(sums[key]))
      expect(accounts[key](TIME).get(name) ?? 0, `${key} of ${name}`).toBeCloseTo(Math.max(0, amount), 10);
  }
  const { used = 0, inStock = 0 } = accounts.parts(TIME).get("kits") ?? {};
  expectClose([used, inStock], [sums.used("kits"), sums.inStock("kits")], 1e-9);
  for (const [{ id }, part] of jointAvailability(resolveSystem(model), TIME, matrixKernels()).parts)
    expectClose([part.ifWorking, part.ifFailed], [wanted.downIf(id, true), wanted.downIf(id, false)], 1e-9);
}

test.each([
  ["without", false],
  ["with", true],
])("random trees %s repair agree with a chain that lumps and forgets nothing", (_, repairs) => {
  let symmetric = 0;
  const agrees = (model) => {
    const wanted = wantedOf(model);
    fc.pre(wanted !== undefined);
    expectAgreement(model, wanted);
    symmetric += Number(built(model).orbits.some((orbit) => orbit.length > 1));
  };
  const numRuns = 40 * Number(process.env.BATHTUB_FUZZ ?? 1);
  fc.assert(fc.property(trees(repairs), agrees), {
    seed: Number(process.env.BATHTUB_SEED ?? 18),
    numRuns,
    endOnFailure: true,
  });
  expect(symmetric).toBeGreaterThan(numRuns / 20);
});
