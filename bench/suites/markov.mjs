import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { analyze } from "../../dist/lib/index.js";
import { COMMAND, measure, onBothBackends, processEnv, runNode, runPython, timeOnce } from "../measure.mjs";
import { exponential, timesUpTo, weibull } from "../models.mjs";

const grid = (horizon) => timesUpTo(horizon, 100);

const fleet = (k, count, failure, repair, crews) => ({
  components: { unit: { count, life: exponential(failure), repair: exponential(repair) } },
  system: { kOutOfN: { k, of: ["unit"] } },
  crews,
});

/** Independent sites, each a birth-death chain on ten levels of wear at its own pace. Down from so much wear in all. */
function sites(paces, worn) {
  const count = paces.length;
  const states = 10 ** count;
  const transitions = 1.8 * count * states;
  const [from, to] = [new Int32Array(transitions), new Int32Array(transitions)];
  const rate = new Float64Array(transitions);
  const down = new Uint8Array(states);
  for (let state = 0, i = 0; state < states; state++) {
    let wear = 0;
    for (let site = 0, stride = 1; site < count; site++, stride *= 10) {
      const level = Math.floor(state / stride) % 10;
      wear += level;
      if (level < 9) [from[i], to[i], rate[i++]] = [state, state + stride, 0.4 * paces[site]];
      if (level > 0) [from[i], to[i], rate[i++]] = [state, state - stride, 1.2 * paces[site]];
    }
    down[state] = Number(wear >= worn);
  }
  return { markov: { states, initial: new Float64Array(states).fill(1, 0, 1), down, from, to, rate } };
}

/** In parallel, each with its own crew. The fastest fails and is mended a million times as often as the slowest. */
function unitsOnManyScales(count) {
  const units = Array.from({ length: count }, (_, i) => {
    const repair = 10 ** (1 - (6 * i) / (count - 1));
    return [`unit${i}`, { life: exponential(0.01 * (1 + 0.07 * i) * repair), repair: exponential(repair) }];
  });
  return { components: Object.fromEntries(units), system: { parallel: units.map(([name]) => name) } };
}

/** The last unit's hazard is infinite at time 0. */
const WITH_AGEING = {
  components: {
    quick: { life: exponential(1 / 100), repair: exponential(1 / 5) },
    slow: { life: exponential(1 / 100), repair: exponential(1 / 60) },
    ageing: { life: weibull(0.5, 50) },
  },
  system: { parallel: ["quick", "slow", "ageing"] },
};

/** The files of unlike units, of which the failed ones share two crews' effort. Up while at most three have failed. */
function writeSharedCrews(count, tra, lab) {
  const units = Array.from({ length: count }, (_, i) => i);
  const transitions = [`${2 ** count} ${count * 2 ** count}`];
  const labels = ['0="init" 1="up"'];
  for (let state = 0; state < 2 ** count; state++) {
    const hasFailed = (i) => (state >> i) & 1;
    const failed = units.filter(hasFailed).length;
    for (const i of units) {
      const rate = hasFailed(i) ? 0.1 * (1 + 0.05 * i) * Math.min(1, 2 / failed) : 1e-3 * (1 + 0.1 * i);
      transitions.push(`${state} ${state ^ (1 << i)} ${rate}`);
    }
    if (failed <= 3) labels.push(`${state}: ${state === 0 ? "0 1" : "1"}`);
  }
  writeFileSync(tra, `${transitions.join("\n")}\n`);
  writeFileSync(lab, `${labels.join("\n")}\n`);
}

/** The command's time is its whole process. SciPy's leaves out starting Python and importing it. */
function prismRow() {
  const folder = mkdtempSync(join(tmpdir(), "bathtub-"));
  try {
    const [tra, lab] = [join(folder, "crews.tra"), join(folder, "crews.lab")];
    writeSharedCrews(15, tra, lab);
    const times = Array.from({ length: 101 }, (_, i) => 10 * i);
    const args = [COMMAND, "analyze", tra, lab, "--up", "up", "--at", times.join(), "--json"];
    const command = () => execFileSync(process.execPath, args, { env: processEnv });
    const { bathtub } = measure({ bathtub: command });
    const peer = runPython("markov.py", "scipy", { tra, lab, horizon: 1000, times: times.length });
    const result = JSON.parse(command());
    for (const key of peer ? ["availability", "reliability"] : []) {
      if (!peer[key].every((value, i) => Math.abs(value / result[key][i] - 1) < 1e-9))
        throw new Error(`SciPy finds another ${key}`);
    }
    return {
      job: "PRISM chain of 32,768 states, 101 times, whole process",
      ms: { bathtub, SciPy: peer?.ms },
      note: "SciPy gives the two curves alone",
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function row(job, model, times) {
  const ms = measure(onBothBackends((backend) => analyze(model, { times, backend })));
  return { job, ms, note: `U = ${analyze(model, { times }).unavailability.at(-1).toExponential(6)}` };
}

/** One run, for work that takes seconds. */
function singleRun(job, model, times) {
  let result;
  const wasm = timeOnce(() => {
    result = analyze(model, { times, exact: true });
  });
  return { job, ms: { wasm }, note: `U = ${result.unavailability.at(-1).toExponential(6)}` };
}

export const evenSites = (count) =>
  sites(
    Array.from({ length: count }, (_, site) => 1 + 0.1 * site),
    6 * count,
  );

export const millionStates = () => singleRun("Chain of 1,000,000 states, 100 times", evenSites(6), grid(20));

/** In a process of its own, so that the peak of memory is the job's, with its input. */
function millionStatesApart() {
  const script = `import("${import.meta.url}").then((suite) => console.log(JSON.stringify(suite.millionStates())))`;
  const { output, megabytes } = runNode(["--eval", script]);
  const found = JSON.parse(output);
  return { ...found, note: `${found.note}, peak memory ${megabytes} MB` };
}

export function* run() {
  yield row("Repair: 2 of 5 with two crews, 100 times", fleet(2, 5, 2, 10, 2), grid(1));
  yield row("Repair: ten years of one-minute repairs, 100 times", fleet(2, 4, 1e-7, 60, 1), grid(87_600));
  yield singleRun("Repair: two units beside a Weibull one, from time 0", WITH_AGEING, [0, 10]);
  for (const count of [500, 5000]) {
    const model = fleet(0.96 * count, count, 0.01, 1, 0.014 * count);
    yield row(`Repair: a fleet of ${count} over ten years, 100 times`, model, grid(87_600));
  }
  yield singleRun("Repair: 1 of 5000 with ten crews, 100 times", fleet(1, 5000, 0.01, 1, 10), grid(87_600));
  yield singleRun("Stiff chain of 1,000 states, 100 times", sites([1e-3, 1, 60], 12), grid(87_600));
  yield singleRun(
    "Repair: 12 unlike units on time scales six decades apart, 100 times",
    unitsOnManyScales(12),
    grid(87_600),
  );
  yield prismRow();
  yield millionStatesApart();
}
