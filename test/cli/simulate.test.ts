import { expect, test } from "vitest";
import { simulate } from "../../src/index.js";
import { lasting, repaired } from "../parallel/models.js";
import { start } from "../parallel/process.js";
import { bathtub, COMMAND } from "../run-command.js";

const run = (model, flags) => bathtub(["simulate", "m.json", ...flags.split(" ")], { "m.json": model });

test("--json prints what the library returns, on any number of threads", () => {
  const { stdout, stderr } = run(repaired, "--at 300 --trials 5e4 --seed 8 --workers 2 --json");
  expect(JSON.parse(stdout)).toEqual(simulate(repaired, { times: [300], trials: 5e4, seed: 8 }));
  expect(stderr).toBe("");
});

test("--compare sets the exact values beside the estimates, or says that there are none", () => {
  const { exact } = JSON.parse(run(lasting, "--at 100 --trials 1000 --compare --json").stdout);
  expect(exact.unreliability[0]).toBeCloseTo((1 - Math.exp(-1)) ** 3, 12);
  expect(run(lasting, "--at 100 --trials 1000 --compare").stdout).toMatch(/Exact .*\n.* 0\.74742 /);
  const without = JSON.parse(run(repaired, "--at 100 --trials 1000 --compare --json").stdout);
  expect(without.exact).toBeNull();
  expect(without.notes.join()).toMatch(/no exact values/);
});

test("--compare has the production and the cost of a plant", () => {
  const a = { mtbf: 1, mttr: 1, capacity: 1, costs: { repair: 8 } };
  const plant = { components: { a }, system: "a", demand: 2 };
  const upTime = 5 - Math.expm1(-20) / 4;
  const { exact } = JSON.parse(run(plant, "--at 10 --trials 1000 --compare --json").stdout);
  expect(exact.cost[0]).toBeCloseTo(8 * upTime, 6);
  expect(exact.productionAvailability[0]).toBeCloseTo(upTime / 20, 6);
  expect(run(plant, "--at 10 --trials 1000 --compare").stdout).toMatch(
    /Production availability +Exact .*\n.* 0\.2625 (?:.*\n)+.*Cost +Exact .*\n.* 42 /,
  );
});

test.each([
  ["--workers 0", /--workers: must be a whole number/],
  ["--rare --trials 5", /--trials: must be at least/],
  ["--workers 2 --queue redis://127.0.0.1", /cannot be used with/],
])("%s is refused", (flags, message) => {
  expect(run(repaired, flags)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test.skipIf(process.platform === "win32")(
  "on a terminal a bar shows, and Ctrl-C prints the estimate so far",
  async () => {
    const onTerminal = "data:text/javascript,process.stderr.isTTY=true";
    const args = ["simulate", "examples/cooling-loop.yaml", "--trials", "1e13", "--json"];
    const command = start(process.execPath, ["--import", onTerminal, COMMAND, ...args]);
    await command.said(/\[-+\] 0%, [\d,]+ trials/);
    const { status, stdout } = await command.kill("SIGINT");
    const result = JSON.parse(stdout);
    expect(status).toBe(1);
    expect(result.partial).toBe(true);
    expect(result.notes.join()).toContain(`stopped after ${result.trials} of`);
  },
);
