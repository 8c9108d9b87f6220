import fc from "fast-check";
import { expect, test } from "vitest";
import { availabilityAt } from "../../src/analysis/repairable.js";
import { matrixKernels } from "../../src/kernels/matrix.js";
import { markovGroupCurve } from "../../src/markov/group-curve.js";
import { jointAvailability } from "../../src/markov/importance.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { BACKENDS } from "../backends.js";
import { expectClose } from "../close.js";
import { bruteForce } from "./brute-force.js";
import { solve } from "./models.js";
import { models } from "./random-models.js";

const RUNS = { seed: 3, numRuns: 100 };
const TIME = 1.3;

const repairable = models.filter((model) => resolveSystem(model).repairable);

test("availability and first failure agree with a chain that lumps nothing", () => {
  const agrees = (model, backend) => {
    const wanted = bruteForce(model, TIME);
    const result = solve(model, { times: [TIME], backend });
    for (const key of ["unavailability", "failureFrequency", "unreliability"]) {
      expectClose(result[key], [wanted[key]], 1e-9);
    }
    expectClose(
      availabilityAt(resolveSystem(model), TIME, backend).unavailability,
      wanted.unavailability,
      1e-8,
    );
  };
  fc.assert(fc.property(repairable, fc.constantFrom(...BACKENDS), agrees), RUNS);
});

test("so does the curve of a block without repair", () => {
  const agrees = (given) => {
    const components = Object.entries(given.components).map(([name, unit]) => [
      name,
      { ...unit, repair: undefined },
    ]);
    const model = { ...given, components: Object.fromEntries(components), crews: undefined };
    const point = markovGroupCurve(resolveSystem(model).root).at(TIME);
    const [before, now, after] = [-1e-4, 0, 1e-4].map(
      (shift) => bruteForce(model, TIME + shift).unavailability,
    );
    expectClose(point.unreliability, now, 1e-10);
    if (now < 0.999) expect(point.hazard).toBeCloseTo((after - before) / 2e-4 / (1 - now), 5);
  };
  fc.assert(fc.property(models, agrees), RUNS);
});

test("so does the unavailability with one part overridden", () => {
  const agrees = (model) => {
    const wanted = bruteForce(model, TIME);
    for (const [{ id }, part] of jointAvailability(resolveSystem(model), TIME, matrixKernels()).parts) {
      expectClose([part.ifWorking, part.ifFailed], [wanted.downIf(id, true), wanted.downIf(id, false)], 1e-9);
      expect(part.birnbaum).toBeCloseTo(part.ifFailed - part.ifWorking, 12);
    }
  };
  fc.assert(fc.property(models, agrees), RUNS);
});

test("the long run is where the transient leads, and no result depends on the time unit", () => {
  const inSeconds = (model) =>
    JSON.parse(JSON.stringify(model), (key, value) => (key === "rate" ? value / 3600 : value));
  const agrees = (model) => {
    const hours = solve(model, { times: [TIME, 1e9] });
    const seconds = solve(inSeconds(model), { times: [3600 * TIME] });
    expect(hours.availability[1]).toBeCloseTo(hours.steadyState.availability, 10);
    expectClose(seconds.meanUnavailability[0], hours.meanUnavailability[0], 1e-9);
    expectClose([seconds.mttf, seconds.settlingTime], [3600 * hours.mttf, 3600 * hours.settlingTime], 1e-8);
  };
  fc.assert(fc.property(repairable, agrees), { ...RUNS, numRuns: 30 });
});
