import { describe, expect, it } from "vitest";
import { Histogram } from "../../src/simulation/lifetime/histogram.js";
import { workspaceOn } from "../../src/simulation/workspace.js";
import { BACKENDS } from "../backends.js";
import { range } from "../range.js";

const GRIDS = {
  "one time": [3],
  "the logarithm of time 0 alone": [-Infinity],
  "logarithms from time 0": range(101, Math.log),
  "more times than the guide has entries": range(5000, (i) => i / 7),
  "many decades": range(60, (i) => 10 ** (10 * i - 300)),
  "the least and the largest numbers": [0, Number.MIN_VALUE, 1, Number.MAX_VALUE],
  "times that are all but equal": [0, Number.MIN_VALUE, 2 * Number.MIN_VALUE],
  "times that encode alike": [1, 2, 2, 2, 2, 3],
};

describe.each(BACKENDS)("a histogram on %s", (backend) => {
  it.each(Object.entries(GRIDS))("counts the lives at or below each time: %s", (_, times) => {
    const near = times.flatMap((time) => [time, time * (1 - 2 ** -52), time * (1 + 2 ** -52)]);
    const lives = [Infinity, -Infinity, -1e300, 0, ...near];
    const space = workspaceOn(backend);
    const ended = new Float64Array(times.length);
    space.use({ width: 2 * lives.length }, lives.length, () => {
      const histogram = new Histogram(space, times);
      const row = space.row();
      space.view(row).set(lives);
      for (let round = 0; round < 2; round++) {
        histogram.add(row, lives.length);
        histogram.emptyInto(ended);
      }
    });
    expect([...ended]).toEqual(times.map((time) => lives.reduce((sum, life) => sum + (life <= time), 0)));
  });
});
