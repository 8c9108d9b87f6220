import { sil } from "../../dist/lib/index.js";
import { measure } from "../measure.mjs";
import { range } from "../models.mjs";

export const MONTH = 730;

/** Ten subsystems in series, each two of three. No two units are alike, and all are tested on the same dates or in turn. */
export function safetyFunction(every, isStaggered) {
  const unit = (i) => ({
    failureRate: (500 + 50 * i) * 1e-9,
    diagnosticCoverage: 0.6,
    mttr: 8,
    tests: [
      { every, first: isStaggered ? (every * (1 + (i % 3))) / 3 : every, coverage: 0.7 },
      { every: 12 * every },
    ],
  });
  return {
    timeUnit: "h",
    missionTime: 300 * MONTH,
    components: Object.fromEntries(range(30, (i) => [`u${i}`, unit(i)])),
    system: { series: range(10, (i) => ({ kOutOfN: { k: 2, of: range(3, (j) => `u${3 * i + j}`) } })) },
  };
}

export function* run() {
  const model = safetyFunction(MONTH, true);
  yield {
    job: "SIL of 30 unlike units over 25 years, monthly partial tests, staggered",
    ms: measure({ bathtub: () => sil(model) }),
    note: `PFD = ${sil(model).pfd.toPrecision(7)}`,
  };
}
