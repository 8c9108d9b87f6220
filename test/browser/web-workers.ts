// The two ways in which a bundle holds its worker.
import * as esbuild from "esbuild";
import { expect, test } from "vitest";
import { scriptThatIsItsOwnWorker } from "../../scripts/build/worker.mjs";
import { repaired } from "../parallel/models.js";

export function testWebWorkers(open) {
  async function runIn(buildOptions, policy = "") {
    const options = {
      entryPoints: ["src/index.ts"],
      bundle: true,
      minify: true,
      write: false,
      ...buildOptions,
    };
    const { outputFiles } = await esbuild.build(options);
    const page = await open("about:blank");
    let workers = 0;
    page.on("worker", () => workers++);
    await page.setContent(`<meta http-equiv="Content-Security-Policy" content="${policy}">`);
    await page.addScriptTag({ content: outputFiles[0].text });
    const [alone, spread] = await page.evaluate(async (model) => {
      const run = { times: [300], trials: 3e4 };
      return [bathtub.simulate(model, run), await bathtub.simulateParallel(model, { ...run, workers: 2 })];
    }, repaired);
    return { alone, spread, workers };
  }

  test.each([
    ["the embedded worker", { format: "iife", globalName: "bathtub" }],
    ["a script that is its own worker", scriptThatIsItsOwnWorker("bathtub")],
  ])("%s gives the same bits as the page", async (_, options) => {
    const { alone, spread, workers } = await runIn(options);
    expect(spread).toEqual(alone);
    expect(workers).toBeGreaterThan(0);
  });

  test("where a policy forbids workers, the page does the run", async () => {
    const { alone, spread } = await runIn(scriptThatIsItsOwnWorker("bathtub"), "worker-src 'none'");
    expect(spread.notes.pop()).toMatch(/without worker threads/);
    expect(spread).toEqual(alone);
  });
}
