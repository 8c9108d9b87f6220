import { expect, test } from "vitest";
import { InputError, simulate, simulateParallel } from "../../src/index.js";
import { ENDLESS, lasting, RUNS, repaired, withFunction } from "./models.js";

test.each(RUNS)("a run %s gives the same bits on any number of threads", async (_, model, options) => {
  const alone = simulate(model, options);
  for (const workers of [undefined, 3])
    expect(await simulateParallel(model, { ...options, workers })).toEqual(alone);
});

test("progress carries the estimate so far, and ends with the result", async () => {
  const reports = [];
  const result = await simulateParallel(repaired, {
    times: [300],
    trials: 1e5,
    workers: 2,
    onProgress: (p) => reports.push(p),
  });
  expect(reports[0]).toMatchObject({
    totalTrials: 1e5,
    estimate: { partial: true, trials: reports[0].trials },
  });
  expect(reports[0].estimate.standardError[0]).toBeGreaterThan(result.standardError[0]);
  expect(reports.at(-1)).toEqual({ trials: 1e5, totalTrials: 1e5, estimate: result });
});

test.each([undefined, 2])("a signal stops a run with its reason (workers: %s)", async (workers) => {
  const reason = new Error("enough");
  await expect(
    simulateParallel(lasting, { ...ENDLESS, workers, signal: AbortSignal.abort(reason) }),
  ).rejects.toBe(reason);
  const signal = AbortSignal.timeout(30);
  await expect(simulateParallel(lasting, { ...ENDLESS, workers, signal })).rejects.toMatchObject({
    name: "TimeoutError",
  });
});

test("an exception from onProgress ends the run", async () => {
  const onProgress = () => {
    throw new RangeError("from the caller");
  };
  await expect(simulateParallel(lasting, { ...ENDLESS, workers: 2, onProgress })).rejects.toThrow(RangeError);
});

test("a hazard function keeps to the calling thread, and is refused where threads are demanded", async () => {
  const options = { times: [1], trials: 1e4 };
  const result = await simulateParallel(withFunction, options);
  expect(result.reliability).toEqual(simulate(withFunction, options).reliability);
  expect(result.notes.join()).toMatch(/calling thread/);
  await expect(simulateParallel(withFunction, { workers: 2 })).rejects.toThrow(
    /components\.a\.life\.rate: a function/,
  );
});

test.each([{ workers: 0 }, { workers: 1e6 }, { signal: {} }, { onProgress: 1 }, { worker: 2 }])(
  "%o is refused",
  async (options) => {
    await expect(simulateParallel(lasting, options)).rejects.toThrow(InputError);
  },
);
