import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { defineConfig } from "vitest/config";
import { THRIFTY } from "./scripts/thrifty.mjs";
import { COMPILED } from "./test/compile-source.mjs";
import { SlowFirst, slowestFiles } from "./test/slow-files.mjs";

// Node reads these as it starts, which would double the cost of each of the hundreds of commands that the tests run.
delete process.env.NODE_EXTRA_CA_CERTS;

/** These replace a module, which takes Vitest's own loader and a process for each. */
const MOCKING = ["test/analysis/group-curve.test.ts", "test/parallel/mocked.test.ts"];
/** This counts the kernels from their start, in a process of its own. */
const ALONE = ["test/trust/memory.test.ts"];

const EVERYWHERE = { execArgv: THRIFTY, testTimeout: 120_000, hookTimeout: 120_000, restoreMocks: true };

const onCompiledSource = (test) => ({
  resolve: { alias: [{ find: /^(\.\.\/)+src\//, replacement: `${resolve(COMPILED)}/` }] },
  test: {
    ...EVERYWHERE,
    server: { deps: { external: [COMPILED, "dist"].map((folder) => new RegExp(`/${folder}/`)) } },
    ...test,
  },
});

export default defineConfig({
  test: {
    // One more than the cores, since the tests of the queue and of the browser spend much of their time waiting.
    maxWorkers: availableParallelism() + 1,
    globalSetup: "test/compile-source.mjs",
    sequence: { sequencer: SlowFirst },
    reporters: ["default", slowestFiles],
    projects: [
      { test: { ...EVERYWHERE, name: "mocking", include: MOCKING } },
      onCompiledSource({ name: "alone", include: ALONE }),
      onCompiledSource({
        name: "together",
        include: ["test/**/*.test.ts"],
        exclude: [...MOCKING, ...ALONE],
        isolate: false,
        unstubEnvs: true,
        unstubGlobals: true,
      }),
    ],
  },
});
