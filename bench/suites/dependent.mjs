import { analyze } from "../../dist/lib/index.js";
import { measure } from "../measure.mjs";
import { range, weibull } from "../models.mjs";

const standby = (count, dormancy, options) => ({
  components: { unit: { count, life: weibull(1.5, 100), dormancy } },
  system: { standby: { of: ["unit"], ...options } },
});

function sharing(components, n, effect = "hazard") {
  const factors = range(n, (failed) => n / (n - failed));
  return { components, system: { loadSharing: { of: Object.keys(components), factors, effect } } };
}

const unlike = (n) =>
  Object.fromEntries(range(n, (i) => [`u${i}`, { life: weibull(1 + i / 4, 100 + 10 * i) }]));

const JOBS = [
  ["A Weibull unit with 3 cold spares", standby(4, 0)],
  ["A Weibull unit with 3 warm spares and a switch", standby(4, 0.2, { switch: 0.98 })],
  ["A Weibull unit with 10 warm spares and a switch", standby(11, 0.2, { switch: 0.98 })],
  [
    "Load sharing, 1,000 like Weibull units",
    sharing({ unit: { count: 1000, life: weibull(1.5, 100) } }, 1000),
  ],
  ["Load sharing, 12 unlike Weibull units", sharing(unlike(12), 12)],
  ["Load sharing by ageing, 2 unlike Weibull units", sharing(unlike(2), 2, "ageing")],
];

export function* run() {
  for (const [job, model] of JOBS) {
    const { mttf } = analyze(model, { times: [0], exact: true });
    const times = range(100, (i) => (i * mttf) / 40);
    yield {
      job: `${job}: 100 points, MTTF and B-lives`,
      ms: measure({ bathtub: () => analyze(model, { times, exact: true }) }),
      note: `MTTF = ${mttf.toPrecision(9)}`,
    };
  }
}
