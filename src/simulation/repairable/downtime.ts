// How the downtime up to the horizon is spread over the trials.
import { BINS, BINS_PER_OCTAVE_LOG2, FIRST_BIN } from "../../kernels/events/tally.js";
import type { Tally } from "../job.js";
import type { Program } from "./program.js";
import type { DowntimeQuantile } from "./result.js";

const PROBABILITIES = [0.1, 0.5, 0.9, 0.95, 0.99];
/** A bin whose variance is less than this part of its squared mean holds one value, and rounding. */
const ONE_VALUE = 1e-10;

/**
 * Downtimes taken to be uniform, with the mean and variance that they have. So a single value is kept exactly. The
 * error is how far a quantile within the bin may be off, judged by how unevenly it is filled.
 */
function binOf(count: number, sum: number, squares: number) {
  const mean = sum / count;
  const variance = squares / count - mean * mean;
  const deviation = variance > ONE_VALUE * mean * mean ? Math.sqrt(variance) : 0;
  const width = 2 ** (Math.floor(Math.log2(mean)) - BINS_PER_OCTAVE_LOG2);
  const unevenness = Math.hypot((mean % width) - width / 2, deviation - width / Math.sqrt(12));
  return { count, mean, deviation, error: Math.min(unevenness, deviation) };
}

type Bin = ReturnType<typeof binOf>;

/** The bins in ascending order, from that of the trials without downtime. */
function binsOf({ sums, trials }: Tally): Bin[] {
  const bins: Bin[] = [];
  for (let at = FIRST_BIN + 3 * (BINS - 1); at >= FIRST_BIN; at -= 3) {
    if (sums[at]! > 0) bins.push(binOf(sums[at]!, sums[at + 1]!, sums[at + 2]!));
  }
  const withoutDowntime = bins.reduce((left, { count }) => left - count, trials);
  return withoutDowntime > 0 ? [{ count: withoutDowntime, mean: 0, deviation: 0, error: 0 }, ...bins] : bins;
}

/** The downtime that so many trials stay within, and its bin. */
function atRank(bins: readonly Bin[], rank: number): { downtime: number; bin: Bin } {
  let index = 0;
  for (; index < bins.length - 1 && rank > bins[index]!.count; index++) rank -= bins[index]!.count;
  const bin = bins[index]!;
  const within = Math.min(Math.max(rank / bin.count, 0), 1);
  return { downtime: bin.mean + Math.sqrt(12) * bin.deviation * (within - 0.5), bin };
}

/** The error comes from the ranks two binomial deviations to either side, and from the coarseness of the bin. */
export function downtimeQuantiles(program: Program, total: Tally): DowntimeQuantile[] {
  const { trials } = total;
  const { downtimeScale, times } = program;
  const bins = binsOf(total);
  return PROBABILITIES.map((probability) => {
    const rank = probability * trials;
    const reach = 2 * Math.sqrt(rank * (1 - probability));
    const { downtime, bin } = atRank(bins, rank);
    const sampling = (atRank(bins, rank + reach).downtime - atRank(bins, rank - reach).downtime) / 4;
    const error = Math.hypot(sampling, bin.error);
    return {
      probability,
      downtime: Math.min(Math.max(downtime / downtimeScale, 0), times.at(-1)!),
      standardError: rank + reach < trials && rank > reach ? error / downtimeScale : Infinity,
    };
  });
}
