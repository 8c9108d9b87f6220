// One process, many calls: the kernels' memory is scratch space that no result points into and no call leaks.
import { beforeAll, expect, test } from "vitest";
import { analyze, eigen, expm, InputError, sample, simulate } from "../../src/index.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { openJob } from "../../src/simulation/open.js";
import { planJob } from "../../src/simulation/simulate.js";
import { plant } from "../parallel/models.js";

const memories = [];

beforeAll(() => {
  const { Instance } = WebAssembly;
  WebAssembly.Instance = class extends Instance {
    constructor(...args) {
      super(...args);
      memories.push(new WeakRef(this.exports.memory));
    }
  };
  return () => {
    WebAssembly.Instance = Instance;
  };
});

const liveBuffers = () => memories.flatMap((memory) => memory.deref()?.buffer ?? []);
const wasmBytes = () => liveBuffers().reduce((sum, buffer) => sum + buffer.byteLength, 0);

// Every call has lives of its own, so a cache that never forgot would show.
const lifeOf = (i) => ({ type: "weibull", shape: 1 + i / 1e5, scale: 100 + i });
const matrixOf = (i, n = 2 + (i % 7)) =>
  Array.from({ length: n }, (_, row) =>
    Array.from({ length: n }, (_, column) => Math.sin(i + row * n + column)),
  );
const modelOf = (part) => ({ components: { a: { count: 2, ...part } }, system: { parallel: ["a"] } });
const repaired = (i) =>
  modelOf({ life: { type: "exponential", mean: 100 + i }, repair: { type: "exponential", mean: 5 } });

const options = { times: [50], backend: "wasm" };
const COMMON = [
  (i) => sample(lifeOf(i), 20, { seed: i, backend: "wasm" }),
  (i) => expm(matrixOf(i), { backend: "wasm" }),
  (i) => eigen(matrixOf(i), { backend: "wasm" }),
  (i) => simulate(modelOf({ life: lifeOf(i) }), { ...options, trials: 20 }),
  (i) => expect(() => expm([[1e4 + i]], { backend: "wasm" })).toThrow(InputError),
];
const COSTLY = [
  (i) => sample(lifeOf(i), 50_000, { seed: i, backend: "wasm" }),
  (i) => analyze(repaired(i), options),
  (i) => simulate(repaired(i), { ...options, trials: 20 }),
];
const call = (i) => (i % 199 === 0 ? COSTLY[i % COSTLY.length] : COMMON[i % COMMON.length])(i);

function* arraysIn(value) {
  if (ArrayBuffer.isView(value)) yield value;
  else if (typeof value === "object" && value) for (const item of Object.values(value)) yield* arraysIn(item);
}

test("100,000 mixed calls, refusals among them, change no earlier result and take no more memory", () => {
  const everyKind = () => [...COMMON.slice(0, -1), ...COSTLY].map((kind) => kind(3));
  const kept = everyKind();
  const snapshot = JSON.stringify(kept);
  const arrays = [...arraysIn(kept)];
  expect(arrays).not.toHaveLength(0);
  for (const { buffer } of arrays) expect(liveBuffers().includes(buffer)).toBe(false);

  for (let i = 0; i < 10_000; i++) call(i);
  const settled = wasmBytes();
  expect(settled).toBeGreaterThan(0);
  for (let i = 10_000; i < 100_000; i++) call(i);

  expect(wasmBytes()).toBeLessThanOrEqual(1.1 * settled);
  expect(JSON.stringify(kept)).toBe(snapshot);
  expect(JSON.stringify(everyKind())).toBe(snapshot);
});

test("a plant takes no more memory for a hundred times the trials", () => {
  const times = [200, 800];
  const bytesAfter = (trials) => {
    simulate(plant, { times, trials, backend: "wasm" });
    return wasmBytes();
  };
  const few = bytesAfter(2000);
  expect(few).toBeGreaterThan(0);
  expect(bytesAfter(200_000)).toBe(few);

  // What a share hands back is sums, however many trials it has.
  const system = resolveSystem(plant);
  const tallySize = (trials) =>
    openJob(planJob(system, { times, trials, seed: 1 }), system).run(0).sums.length;
  expect(tallySize(200_000)).toBe(tallySize(2));
});
