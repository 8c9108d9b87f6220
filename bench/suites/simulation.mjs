import { simulate } from "../../dist/lib/index.js";
import { measure, onBothBackends, runPython } from "../measure.mjs";
import { range, timesUpTo } from "../models.mjs";
import { estimate, groupsInSeriesLife, loadSharingLife, standbyLife } from "../peers/simulation.mjs";

const TRIALS = 400_000;
const unitOf = (life, more) => ({ life: { type: "weibull", ...life }, ...more });

/** Parallel groups of four unlike Weibull units, in series. */
export function groupsInSeries(count) {
  const groups = range(count, (g) =>
    range(4, (i) => ({ shape: 0.8 + ((4 * g + i) % 20) / 10, scale: 100 + 40 * g + 10 * i })),
  );
  const components = groups.flatMap((group, g) => group.map((life, i) => [`u${g}-${i}`, unitOf(life)]));
  const series = groups.map((group, g) => ({ parallel: group.map((_, i) => `u${g}-${i}`) }));
  return { groups, model: { components: Object.fromEntries(components), system: { series } } };
}

const ours = (model, options) => onBothBackends((backend) => simulate(model, { ...options, backend }));

function* againstPeers() {
  const { groups, model } = groupsInSeries(5);
  const times = timesUpTo(400, 100);
  const timeOf = (trials) =>
    measure({
      ...ours(model, { times, trials }),
      "plain JS": () => estimate(() => groupsInSeriesLife(groups), times, trials),
    });
  const NumPy = runPython("simulation.py", "numpy", { name: "groups", groups, times, trials: TRIALS });
  yield {
    job: "`simulate`, 20 unlike Weibull units, 100 times, 400,000 trials",
    ms: { ...timeOf(TRIALS), NumPy },
  };
  yield { job: "The same, 1,000 trials, set-up included", ms: timeOf(1000) };
}

function dependentGroups() {
  const pumps = range(4, (i) => ({ shape: 1.5 + i / 4, scale: 100 + 20 * i }));
  const fan = { shape: 1.25, scale: 900 };
  const factors = [1, 1.5, 3];
  const names = pumps.map((_, i) => `pump${i}`);
  const model = {
    components: {
      ...Object.fromEntries(pumps.map((life, i) => [names[i], unitOf(life, { dormancy: 0.2 })])),
      fan: unitOf(fan, { count: 4 }),
    },
    system: {
      series: [{ standby: { of: names, switch: 0.98 } }, { loadSharing: { k: 2, of: ["fan"], factors } }],
    },
  };
  const times = timesUpTo(600, 100);
  const life = () => Math.min(standbyLife(pumps, 0.2, 0.98), loadSharingLife(fan, 4, factors));
  return {
    job: "`simulate`, warm standby and load sharing, 400,000 trials",
    ms: measure({
      ...ours(model, { times, trials: TRIALS }),
      "plain JS": () => estimate(life, times, TRIALS),
    }),
  };
}

export function* run() {
  yield* againstPeers();
  yield dependentGroups();
}
