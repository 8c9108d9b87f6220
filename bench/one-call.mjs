// Makes the call that its argument names, with the arguments that are serialised on stdin. Prints the peak memory after
// the first run, and the time of the quickest.
import { buffer } from "node:stream/consumers";
import { deserialize } from "node:v8";
import { parseLifeData, parseWorkbook } from "../dist/lib/formats/index.js";
import * as library from "../dist/lib/index.js";
import { peakMegabytes } from "./peak-memory.cjs";

/** A job is repeated until it has run for so long, or so often. */
const [ENOUGH_MS, MOST_RUNS] = [600, 20];

const calls = {
  ...library,
  fitCsv: (bytes, options) => library.fit(parseLifeData(bytes), options),
  fitWorkbook: async (bytes, options) => library.fit(await parseWorkbook(bytes), options),
};
const args = deserialize(await buffer(process.stdin));

async function timeOfCall() {
  const start = performance.now();
  await calls[process.argv[2]](...args);
  return performance.now() - start;
}

const times = [await timeOfCall()];
const megabytes = peakMegabytes();
do times.push(await timeOfCall());
while (times.length < MOST_RUNS && times.reduce((sum, ms) => sum + ms) < ENOUGH_MS);
console.log(JSON.stringify({ ms: Math.min(...times), megabytes }));
