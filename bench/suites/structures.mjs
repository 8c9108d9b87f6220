import { analyze, cutsets, importance } from "../../dist/lib/index.js";
import { inFreshProcess, measure, timeOnce } from "../measure.mjs";
import { range, weibull } from "../models.mjs";

const unitOf = (i) => ({ life: weibull(1.1 + (i % 7) / 5, 1000 + i) });
export const unlike = (count) => Object.fromEntries(range(count, (i) => [`u${i}`, unitOf(i)]));
export const like = (count) => ({ u: { count, ...unitOf(0) } });
const names = Object.keys;

export const series = (components) => ({ components, system: { series: names(components) } });
export const vote = (k, components) => ({ components, system: { kOutOfN: { k, of: names(components) } } });

/** Fails when any three neighbours in a row have, so that all units are shared and form one module. */
export function row(count) {
  const runs = range(count - 2, (i) => ({ parallel: [`u${i}`, `u${i + 1}`, `u${i + 2}`] }));
  return { components: unlike(count), system: { series: runs } };
}

function grid(side, componentOf) {
  const edges = [];
  for (let vertex = 0; vertex < side * side; vertex++) {
    if ((vertex + 1) % side > 0) edges.push([vertex, vertex + 1, `e${edges.length}`]);
    if (vertex + side < side * side) edges.push([vertex, vertex + side, `e${edges.length}`]);
  }
  const components = Object.fromEntries(edges.map(([, , name], i) => [name, componentOf(i)]));
  return { components, system: { network: { from: 0, to: side * side - 1, edges } } };
}

const tenUnits = {
  components: unlike(10),
  system: {
    series: [
      "u0",
      { parallel: ["u1", "u2"] },
      { kOutOfN: { k: 2, of: ["u3", "u4", "u5"] } },
      { parallel: [{ series: ["u6", "u7"] }, { series: ["u8", "u9"] }] },
    ],
  },
};

export function* run() {
  const times = range(100, (i) => 10 * (i + 1));
  yield {
    job: "analyze, 10 units at 100 times",
    ms: measure({ bathtub: () => analyze(tenUnits, { times }) }),
  };

  for (const [edges, componentOf] of [
    ["fixed probabilities", () => ({ reliability: 0.9 })],
    ["unlike Weibull lives", unitOf],
  ]) {
    const timeOn = (backend) => {
      analyze(grid(8, componentOf), { backend });
      return timeOnce(() => analyze(grid(10, componentOf), { backend }));
    };
    const ms = { wasm: timeOn("wasm"), js: timeOn("js") };
    const { megabytes } = inFreshProcess("analyze", grid(10, componentOf));
    yield { job: `analyze, 10 by 10 grid of ${edges}`, ms, note: `peak memory ${megabytes} MB` };
  }

  const model = row(1000);
  const fixed = {
    ...model,
    components: Object.fromEntries(range(1000, (i) => [`u${i}`, { unreliability: 1 / (20 + i) }])),
  };
  const ms = measure({
    evaluation: () => analyze(fixed),
    derivatives: () => importance(fixed, { fussellVesely: false }),
    all: () => importance(fixed),
    cutsets: () => cutsets(fixed),
  });
  const note = `${(ms.derivatives / ms.evaluation).toFixed(1)} times one evaluation`;
  yield {
    job: "importance of 1,000 shared units, Fussell-Vesely aside",
    ms: { bathtub: ms.derivatives },
    note,
  };
  yield { job: "importance of 1,000 shared units, every measure", ms: { bathtub: ms.all } };
  yield { job: "cut sets of 1,000 shared units", ms: { bathtub: ms.cutsets } };
}
