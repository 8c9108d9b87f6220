import { WeibullSets } from "../../dist/lib/exact/lanes/lives.js";
import { compileStructure } from "../../dist/lib/exact/structure.js";
import { analyze } from "../../dist/lib/index.js";
import { resolveSystem } from "../../dist/lib/model/resolve.js";
import { runCompiled } from "../compiled.mjs";
import { measure, onBothBackends } from "../measure.mjs";
import { range, weibull } from "../models.mjs";

const TIMES = 50_000;
const SETS = 1_000_000;

function vote(k, n) {
  const units = range(n, (i) => [`u${i}`, { life: weibull(1.1 + 0.037 * i, 1500 + 53 * i) }]);
  return {
    components: Object.fromEntries(units),
    system: { kOutOfN: { k, of: units.map(([name]) => name) } },
  };
}

export function* run() {
  const times = range(TIMES, (i) => (2000 * (i + 1)) / TIMES);
  for (const [k, n] of [
    [15, 15],
    [8, 15],
    [25, 50],
  ]) {
    const model = vote(k, n);
    const ms = measure(onBothBackends((backend) => analyze(model, { times, backend })));
    const c = runCompiled("cc", "curves.c", ["-O3", "-lm"], { args: [k, n, TIMES] });
    const sum = analyze(model, { times }).reliability.reduce((total, value) => total + value, 0);
    if (c && !(Math.abs(c.sum / sum - 1) < 1e-12)) throw new Error(`C has ${c.sum}, and Bathtub ${sum}`);
    yield {
      job: `analyze, ${k === n ? `${n} in series` : `${k} of ${n}`}, unlike Weibull units at 50,000 times`,
      ms: { ...ms, "plain C": c?.ms },
      note: c && "C gives R alone",
    };
  }

  const { root, units } = resolveSystem(vote(8, 15));
  const varied = (value, step) =>
    Float64Array.from({ length: SETS }, (_, i) => value * (0.8 + 0.4 * ((i * step) % 1)));
  const lives = new Map(
    units.map((unit, i) => {
      const { shape, scale } = unit.component.life;
      return [unit, new WeibullSets(varied(shape, Math.sqrt(2 + i)), varied(scale, Math.cbrt(2 + i)))];
    }),
  );
  const mission = new Array(SETS).fill(1000);
  const sweep = (backend) =>
    compileStructure(root, backend)
      .curve((unit) => lives.get(unit))
      .reliabilities(mission);
  yield {
    job: "R of the 8 of 15 for a million sets of parameters",
    ms: measure(onBothBackends(sweep)),
  };
}
