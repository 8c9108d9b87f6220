// The same jobs on both back ends, on one thread. bench/suites/chromium.mjs reads this table.
import { Bench } from "tinybench";
import type { Backend } from "../../kernels/backend.js";
import { eigen } from "../../matrices/eigen.js";
import { expm } from "../../matrices/expm.js";
import type { SystemModel } from "../../model/types.js";
import { roundToDigits } from "../../numerics/rounding.js";
import { barsOf, type Section, sectionOf } from "../../report/section.js";
import { sample } from "../../simulation/sample.js";
import { simulate } from "../../simulation/simulate.js";
import type { Show } from "../messages.js";

const DRAWS = 4e6;
const SIZE = 200;
const TIMING = { time: 250, iterations: 3, warmupTime: 250, warmupIterations: 2, throws: true };
const METHOD =
  "Each time is the median of at least three runs on one thread, after a warm-up. " +
  "Both back ends do the same work to the same accuracy.";

const life = { type: "weibull", shape: 1.25, scale: 2000 } as const;
const pumps: SystemModel = {
  components: { pump: { count: 3, life } },
  system: { kOutOfN: { k: 2, of: ["pump"] } },
};
const repaired: SystemModel = {
  ...pumps,
  components: { pump: { count: 3, life, repair: { type: "lognormal", mu: 3, sigma: 0.6 } } },
  crews: 1,
};

function jobs(): [name: string, work: (backend: Backend) => unknown][] {
  const out = new Float64Array(DRAWS);
  const entries = sample({ type: "uniform", min: 0, max: 2 }, SIZE ** 2, { seed: 1 }).map(
    (value) => value - 1,
  );
  const rows = Array.from({ length: SIZE }, (_, i) => entries.subarray(i * SIZE, (i + 1) * SIZE));
  return [
    ["4 million Weibull draws", (backend) => sample(life, DRAWS, { out, backend })],
    ["A million trials, 2 of 3", (backend) => simulate(pumps, { times: [500], trials: 1e6, backend })],
    ["20,000 years with repair", (backend) => simulate(repaired, { times: [8760], trials: 2e4, backend })],
    [`expm, n = ${SIZE}`, (backend) => expm(rows, { backend })],
    [`eigen, general, n = ${SIZE}`, (backend) => eigen(rows, { backend })],
  ];
}

function time(work: () => unknown): number {
  const [task] = new Bench(TIMING).add("job", work, { async: false }).runSync();
  const { result } = task!;
  if (result.state !== "completed") throw new Error(`the timing ended as ${result.state}`);
  return result.latency.p50;
}

type Row = [job: string, wasm: number | null, js: number, ratio: number | null];

function sectionFor(rows: readonly Row[], hasWasm: boolean): Section {
  const bars = rows.map(([job, , , ratio]) => [job, ratio] as const);
  return sectionOf("This browser", {
    figures: barsOf("WASM compared with JS", "Speed-up over JS", bars),
    tables: [{ title: "Timings", columns: ["Job", "WASM (ms)", "JS (ms)", "JS / WASM"], rows }],
    method: METHOD,
    notes: hasWasm ? [] : ["WASM cannot start in this page, so all results come from the JS back end."],
  });
}

export function showBenchmark(show: Show): void {
  const hasWasm = simulate(pumps, { trials: 100 }).backend === "wasm";
  const rounded = (value: number) => roundToDigits(value, 3);
  const all = jobs();
  const rows: Row[] = [];
  for (const [job, work] of all) {
    const wasm = hasWasm ? time(() => work("wasm")) : null;
    const js = time(() => work("js"));
    rows.push([job, wasm && rounded(wasm), rounded(js), wasm && rounded(js / wasm)]);
    show(0, sectionFor(rows, hasWasm), rows.length / all.length);
  }
}
