import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { simulate, simulateParallel } from "../../dist/lib/index.js";

const life = { type: "weibull", shape: 1.25, scale: 100 };
const repair = { type: "lognormal", mu: 2, sigma: 0.6 };

const JOBS = [
  {
    name: "3 Weibull units in parallel",
    model: { components: { unit: { count: 3, life } }, system: { parallel: ["unit"] } },
    options: { times: [100], trials: 2e8 },
  },
  {
    name: "the same with repair",
    model: { components: { unit: { count: 3, life, repair } }, crews: 1, system: { parallel: ["unit"] } },
    options: { times: [10_000], trials: 3e5 },
  },
];

/** A run takes seconds, so the contenders take turns and each keeps its best. Threads are started anew each time. */
const ROUNDS = 2;

async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { ms: performance.now() - start, text: JSON.stringify(result) };
}

/** What the machine's two cores can give at best: each thread is already started, and runs half of the trials alone. */
function inHalves(threads, model, options) {
  for (const thread of threads) thread.postMessage([model, { ...options, trials: options.trials / 2 }]);
  return Promise.all(threads.map((thread) => once(thread, "message")));
}

export async function* run() {
  const threads = [1, 2].map(() => new Worker(new URL("../peers/warm-thread.mjs", import.meta.url)));
  for (const { name, model, options } of JOBS) {
    simulate(model, { ...options, trials: options.trials / 50 });
    await inHalves(threads, model, { ...options, trials: options.trials / 10 });
    const ms = { wasm: Infinity, "one thread": Infinity, "two warm halves": Infinity };
    for (let round = 0; round < ROUNDS; round++) {
      const one = await timed(() => simulate(model, options));
      const two = await timed(() => simulateParallel(model, { ...options, workers: 2 }));
      if (one.text !== two.text) throw new Error(`${name}: two threads give another result`);
      ms.wasm = Math.min(ms.wasm, two.ms);
      ms["one thread"] = Math.min(ms["one thread"], one.ms);
      const halves = await timed(() => inHalves(threads, model, options));
      ms["two warm halves"] = Math.min(ms["two warm halves"], halves.ms);
    }
    yield {
      job: `Two threads, ${name}, ${options.trials.toExponential().replace("+", "")} trials`,
      ms,
      note: availableParallelism() < 2 ? "only one core here" : "the same bits",
    };
  }
  for (const thread of threads) await thread.terminate();
}
