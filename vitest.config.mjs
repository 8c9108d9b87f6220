import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { defineConfig } from "vitest/config";
import { COMPILED } from "./test/compile-source.mjs";
import { SlowFirst, slowestFiles } from "./test/slow-files.mjs";

/** These replace a module or watch what is loaded, so each needs a process of its own and Vitest's loader. */
const APART = [
  "test/analysis/group-curve.test.ts",
  "test/parallel/queue.test.ts",
  "test/parallel/threads.test.ts",
  "test/trust/memory.test.ts",
];

const EVERYWHERE = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    // One more than the cores, since the tests of the queue and of the browser spend much of their time waiting.
    maxWorkers: availableParallelism() + 1,
    sequence: { sequencer: SlowFirst },
    reporters: ["default", slowestFiles],
    projects: [
      { test: { ...EVERYWHERE, name: "apart", include: APART } },
      {
        resolve: { alias: [{ find: /^(\.\.\/)+src\//, replacement: `${resolve(COMPILED)}/` }] },
        test: {
          ...EVERYWHERE,
          name: "together",
          include: ["test/**/*.test.ts"],
          exclude: APART,
          globalSetup: "test/compile-source.mjs",
          server: { deps: { external: [COMPILED, "dist"].map((folder) => new RegExp(`/${folder}/`)) } },
          isolate: false,
          restoreMocks: true,
          unstubEnvs: true,
          unstubGlobals: true,
        },
      },
    ],
  },
});
