// Starts the slow files first, so that no core idles at the end, and names the slowest after the run.
import { relative } from "node:path";
import { BaseSequencer } from "vitest/node";

const FIRST = /\/test\/(browser|docs|package|parallel|released|trust)\b/;

export class SlowFirst extends BaseSequencer {
  async sort(files) {
    const isLate = ({ moduleId }) => Number(!FIRST.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isLate(a) - isLate(b));
  }
}

const SHOWN = 10;

export const slowestFiles = {
  onTestRunEnd(files) {
    if (files.length <= SHOWN) return;
    const lines = files
      .map((file) => ({ name: relative(".", file.moduleId), seconds: file.diagnostic().duration / 1000 }))
      .sort((a, b) => b.seconds - a.seconds)
      .slice(0, SHOWN)
      .map(({ name, seconds }) => `${seconds.toFixed(0).padStart(6)} s  ${name}`);
    console.log(["The slowest files:", ...lines].join("\n"));
  },
};
