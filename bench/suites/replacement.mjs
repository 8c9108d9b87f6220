import { replace } from "../../dist/lib/index.js";
import { measure } from "../measure.mjs";

/** The model of Safaei and Ahmadi, with both failure types and discounting, over a spread of parameters. */
function problem(i, schedule) {
  const share = (period) => (i % period) / period;
  return {
    replacement: {
      schedule,
      plannedCost: 2 + 12 * share(7),
      discountRate: 0.1,
      minor: { life: { type: "weibull", shape: 1.2 + 3 * share(11), scale: 1 }, repairCost: 3 },
      major: {
        life: { type: "weibull", shape: 1.1 + 3 * share(13), scale: 10 },
        replacementCost: 15,
        repairProbability: share(10),
        repairCost: 10,
      },
    },
  };
}

export function* run() {
  for (const [schedule, count] of [
    ["age", 1000],
    ["block", 10],
  ]) {
    const problems = Array.from({ length: count }, (_, i) => problem(i, schedule));
    yield {
      job: `${count.toLocaleString("en")} optimal replacement intervals, ${schedule} schedule`,
      ms: measure({ bathtub: () => problems.map((one) => replace(one)) }),
      note: "each with its cost curve and 1% range",
    };
  }
}
