// The tests of threads and of the queue that replace a module, and so run on Vitest's slower loader.
import { expect, onTestFinished, test, vi } from "vitest";
import { simulate, simulateParallel } from "../../src/index.js";
import * as platform from "../../src/parallel/platform.js";
import { serveQueue } from "../../src/queue/index.js";
import { ENDLESS, lasting } from "./models.js";
import { absent, startRedis } from "./redis.js";

test("a short run starts no thread, and a long one moves to threads without losing a share", async () => {
  const opened = vi.spyOn(platform, "openChannel");
  await simulateParallel(lasting, { trials: 1000 });
  expect(opened).not.toHaveBeenCalled();

  const controller = new AbortController();
  let before = 0;
  let latest = null;
  const onProgress = ({ trials, estimate }) => {
    latest = estimate;
    if (opened.mock.calls.length === 0) before = trials;
    else if (trials > 3 * before) controller.abort();
  };
  await expect(
    simulateParallel(lasting, { ...ENDLESS, signal: controller.signal, onProgress }),
  ).rejects.toThrow();
  expect(latest.mttf).toBe(simulate(lasting, { ...ENDLESS, trials: latest.trials }).mttf);
});

test.each([
  ["cannot start", async () => Promise.reject(new Error("no threads here"))],
  [
    "dies at its work",
    async ({ reply, fail }) => {
      setTimeout(reply, 0, { tallies: [], milliseconds: 0 });
      return { send: () => setTimeout(fail, 0, new Error("no threads here")), close() {} };
    },
  ],
])("where a thread %s, the caller's thread gives the same numbers", async (_, open) => {
  vi.spyOn(platform, "openChannel").mockImplementation(open);
  const options = { times: [100], trials: 5e5 };
  const result = await simulateParallel(lasting, { ...options, workers: 2 });
  expect(result.notes.pop()).toMatch(/without worker threads: no threads here/);
  expect(result).toEqual(simulate(lasting, options));
});

test.skipIf(absent)("a worker of another version is named as such", async () => {
  const server = await startRedis();
  onTestFinished(() => server.kill());
  const worker = await serveQueue({ queue: server.url, workers: 2 });
  onTestFinished(() => worker.close());
  vi.resetModules();
  vi.doMock("../../src/generated/version.js", () => ({ version: "99.0.0" }));
  const future = await import("../../src/queue/index.js");
  await expect(future.simulateOnQueue(lasting, { queue: server.url })).rejects.toThrow(
    /runs version .* submitter 99\.0\.0/,
  );
});
