import { equivalence } from "../../dist/lib/index.js";
import { measure } from "../measure.mjs";
import { range, weibull } from "../models.mjs";

/** Parallel pairs in series, of unlike Weibull components. */
export function pairs(size) {
  const names = range(size, (i) => `c${i}`);
  const lifeOf = (i) => weibull(1 + (i % 3) / 2, 1000 + i);
  return {
    components: Object.fromEntries(names.map((name, i) => [name, { life: lifeOf(i) }])),
    system: {
      series: range(size / 2, (i) => ({ parallel: names.slice(2 * i, 2 * i + 2) })),
    },
  };
}

export function* run() {
  const model = pairs(100);
  yield {
    job: "Rank 100 components by MTTF factor",
    ms: measure({ bathtub: () => equivalence(model, { spare: "c1", mttf: true }) }),
  };
}
