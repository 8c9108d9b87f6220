// How every suite takes its times.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { serialize } from "node:v8";

// With this set, Node parses its root certificates at every start, which takes longer than a small analysis.
const { NODE_EXTRA_CA_CERTS, ...processEnv } = process.env;

/** The environment for timing a whole process. */
export { processEnv };

export const COMMAND = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
export const REPORT_MEMORY = ["--require", fileURLToPath(new URL("peak-memory.cjs", import.meta.url))];

const [WARM_UP_MS, ROUNDS, ROUND_MS] = [300, 5, 60];
/** A contender sits out further rounds once it has been timed for so long. */
const ENOUGH_MS = 1500;

/** The times of as many runs as fill `ms`, and of one at least. */
function timesWithin(ms, work) {
  const times = [];
  for (const end = performance.now() + ms; times.length === 0 || performance.now() < end; )
    times.push(timeOnce(work));
  return times;
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(values.length - 1) >> 1] + sorted[values.length >> 1]) / 2;
}

/**
 * The median milliseconds of each contender, after a warm-up: `{ name: () => work }` to `{ name: ms }`.
 * They take turns, so that a swing in the machine's speed falls on all.
 */
export function measure(contenders) {
  const entries = Object.entries(contenders).map(([name, work]) => ({ name, work, times: [] }));
  for (const { work } of entries) timesWithin(WARM_UP_MS, work);
  for (let round = 0; round < ROUNDS; round++) {
    for (const { work, times } of entries)
      if (times.reduce((sum, ms) => sum + ms, 0) < ENOUGH_MS) times.push(...timesWithin(ROUND_MS, work));
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)]));
}

/** The milliseconds of one run, for work that takes seconds. */
export function timeOnce(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** Runs Node, and gives the milliseconds, the peak memory and the output of the whole process. */
export function runNode(args, input) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, [...REPORT_MEMORY, ...args], {
    env: processEnv,
    input,
    maxBuffer: 2 ** 28,
  });
  const ms = performance.now() - start;
  if (status !== 0) throw new Error(`node ${args.join(" ")} failed:\n${stderr}`);
  return { ms, megabytes: Number(/(\d+) MB\n$/.exec(stderr)[1]), output: String(stdout) };
}

/** The warm milliseconds of a call that bench/one-call.mjs knows, and the peak memory of a process that makes it once. */
export function inFreshProcess(call, ...args) {
  const script = fileURLToPath(new URL("one-call.mjs", import.meta.url));
  return JSON.parse(runNode([script, call], serialize(args)).output);
}

/** The contenders `wasm` and `js`, from work that takes the back end. */
export const onBothBackends = (work) => ({ wasm: () => work("wasm"), js: () => work("js") });

/**
 * Runs bench/peers/SCRIPT on one thread with `input` as JSON on stdin, and returns the JSON that it prints.
 * Returns undefined where no Python has `module`.
 */
export function runPython(script, module, input = {}) {
  // A forced OpenBLAS kernel would slow the peer.
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...inherited } = process.env;
  const env = { ...inherited, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1" };
  const python = ["/usr/bin/python3", "python3"].find(
    (command) => spawnSync(command, ["-c", `import ${module}`], { env }).status === 0,
  );
  if (!python) return undefined;
  const path = fileURLToPath(new URL(`peers/${script}`, import.meta.url));
  const run = spawnSync(python, [path], { env, input: JSON.stringify(input), encoding: "utf8" });
  if (run.status !== 0) throw new Error(`${script} failed:\n${run.stderr}`);
  return JSON.parse(run.stdout);
}
