import { resolve } from "node:path";
import { defineConfig } from "vitest/config";
import { COMPILED } from "./test/compile-source.mjs";

/** These replace a module or watch what is loaded, so each needs a process of its own and Vitest's loader. */
const APART = [
  "test/analysis/group-curve.test.ts",
  "test/parallel/queue.test.ts",
  "test/parallel/threads.test.ts",
  "test/trust/memory.test.ts",
];

const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      { test: { ...timeouts, name: "apart", include: APART } },
      {
        resolve: { alias: [{ find: /^(\.\.\/)+src\//, replacement: `${resolve(COMPILED)}/` }] },
        test: {
          ...timeouts,
          name: "together",
          include: ["test/**/*.test.ts"],
          exclude: APART,
          globalSetup: "test/compile-source.mjs",
          server: { deps: { external: [/\/\.compiled\//] } },
          isolate: false,
          unstubEnvs: true,
          unstubGlobals: true,
        },
      },
    ],
  },
});
