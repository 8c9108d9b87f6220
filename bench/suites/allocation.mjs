import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { allocate } from "../../dist/lib/index.js";
import { measure, timeOnce } from "../measure.mjs";
import { range } from "../models.mjs";

const { allocation } = parse(readFileSync(new URL("../../examples/fyffe.yaml", import.meta.url), "utf8"));
const instance = (weight) => ({ allocation: { ...allocation, limits: { cost: 130, weight } } });

export function* run() {
  const problems = range(33, (i) => instance(159 + i));
  const solveAll = () => problems.map((problem) => timeOnce(() => allocate(problem)));
  const all = measure({ bathtub: solveAll });
  const times = solveAll();
  const slowest = problems[times.indexOf(Math.max(...times))];
  yield {
    job: "Fyffe allocation, the slowest of 33 instances",
    ms: measure({ bathtub: () => allocate(slowest) }),
    note: `weight ${slowest.allocation.limits.weight}, R = ${allocate(slowest).reliability.toFixed(6)}`,
  };
  yield { job: "Fyffe allocation, all 33 instances", ms: all };
  const withFront = () => allocate(instance(191), { front: true });
  yield {
    job: "Fyffe allocation, the cost-reliability front",
    ms: measure({ bathtub: withFront }),
    note: `${withFront().front.length} designs`,
  };
}
