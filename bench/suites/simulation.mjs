import { simulate } from "../../dist/lib/index.js";
import { measure, onBothBackends, runPython, timeOnce } from "../measure.mjs";
import { range, timesUpTo } from "../models.mjs";
import { estimate, groupsInSeriesLife, loadSharingLife, standbyLife } from "../peers/simulation.mjs";

const TRIALS = 400_000;
const unitOf = (life, more) => ({ life: { type: "weibull", ...life }, ...more });

/** Parallel groups of four unlike Weibull units, in series. */
function groupsInSeries(count) {
  const groups = range(count, (g) =>
    range(4, (i) => ({ shape: 0.8 + ((4 * g + i) % 20) / 10, scale: 100 + 40 * g + 10 * i })),
  );
  const components = groups.flatMap((group, g) => group.map((life, i) => [`u${g}-${i}`, unitOf(life)]));
  const series = groups.map((group, g) => ({ parallel: group.map((_, i) => `u${g}-${i}`) }));
  return { groups, model: { components: Object.fromEntries(components), system: { series } } };
}

const ours = (model, options) => onBothBackends((backend) => simulate(model, { ...options, backend }));

async function* againstPeers() {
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
    ms: { ...(await timeOf(TRIALS)), NumPy },
  };
  yield { job: "The same, 1,000 trials, set-up included", ms: await timeOf(1000) };
}

async function dependentGroups() {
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
    ms: await measure({
      ...ours(model, { times, trials: TRIALS }),
      "plain JS": () => estimate(life, times, TRIALS),
    }),
  };
}

async function* tenTimesTheSize() {
  const base = { groups: 5, times: 100, trials: TRIALS };
  const timeOf = async ({ groups, times, trials }) => {
    const { model } = groupsInSeries(groups);
    const options = { times: timesUpTo(400, times), trials };
    return (await measure({ wasm: () => simulate(model, options) }, { iterations: 3 })).wasm;
  };
  const before = await timeOf(base);
  for (const [key, what] of Object.entries({ trials: "trials", times: "times", groups: "units" })) {
    const wasm = await timeOf({ ...base, [key]: 10 * base[key] });
    const note = `${(wasm / before).toFixed(1)} times as long; the process holds ${Math.round(process.memoryUsage().rss / 2 ** 20)} MB`;
    yield { job: `\`simulate\`, the 20 units with ten times the ${what}`, ms: { wasm }, note };
  }
}

async function rareFailure() {
  const { model } = groupsInSeries(5);
  const options = { times: [0.001], trials: 1e6, rare: true };
  const { unreliability, standardError } = simulate(model, options);
  return {
    job: "`simulate` with `rare`, the 20 units, a million trials, tuning included",
    ms: await measure(ours(model, options), { time: 1, iterations: 3 }),
    note: `Q = ${unreliability[0].toExponential(2)} ± ${((100 * standardError[0]) / unreliability[0]).toFixed(2)}%`,
  };
}

function rareFailureWithRepair() {
  const repair = { type: "lognormal", mu: 2.5, sigma: 0.6 };
  const components = { pump: unitOf({ shape: 1.8, scale: 9000 }, { count: 6, repair }) };
  const model = { components, system: { parallel: ["pump"] }, crews: 1 };
  const options = { times: [8760], trials: 1e6, rare: true };
  let result;
  const timeOn = (backend) => {
    simulate(model, { ...options, trials: 1e4, backend });
    return timeOnce(() => {
      result = simulate(model, { ...options, backend });
    });
  };
  const ms = { wasm: timeOn("wasm"), js: timeOn("js") };
  const figure = ([value], [error]) => `${value.toExponential(2)} ± ${((100 * error) / value).toFixed(2)}%`;
  return {
    job: "`simulate` with `rare`, six Weibull units with lognormal repairs and one crew, a million trials",
    ms,
    note: `Q = ${figure(result.unreliability, result.standardError)}; unavailability ${figure(result.unavailability, result.availabilityStandardError)}`,
  };
}

export async function* run() {
  yield* againstPeers();
  yield await dependentGroups();
  yield* tenTimesTheSize();
  yield await rareFailure();
  yield rareFailureWithRepair();
}
