// Where cuts are too many to list, those that were found are a sample of them. This sorts the sample into clusters, by
// expectation-maximisation for a mixture of independent Bernoulli variables. A cluster stands also for the cuts that
// were not found but combine the same events.
import type { Cut } from "./cuts.js";

const ROUNDS = 8;
/** Keeps an event that a cluster has not seen from ruling a cut out of it. */
const UNSEEN = 1e-3;

/** How often each event is in the cuts, by these weights. */
function frequencies(cuts: readonly Cut[], size: number, weightOf: (index: number) => number): Float64Array {
  const counts = new Float64Array(size);
  let total = 0;
  cuts.forEach(({ events }, i) => {
    const weight = weightOf(i);
    total += weight;
    for (const event of events) counts[event]! += weight;
  });
  return counts.map((count) => count / total || 0);
}

/** The log of the probability that exactly the events of each cut occur. */
function logLikelihoods(cuts: readonly Cut[], cluster: Float64Array): number[] {
  const chances = cluster.map((chance) => UNSEEN + (1 - 2 * UNSEEN) * chance);
  const none = chances.reduce((sum, chance) => sum + Math.log1p(-chance), 0);
  const logOdds = chances.map((chance) => Math.log(chance / (1 - chance)));
  return cuts.map(({ events }) => events.reduce((sum, event) => sum + logOdds[event]!, none));
}

/** For each cluster, the chance of each of `size` events. `cuts` has the likeliest first. */
export function clustersOf(cuts: readonly Cut[], size: number, count: number): Float64Array[] {
  // The root gives unlikely cuts more than their due, since it is they that make the weights vary.
  const weights = cuts.map(({ chance }) => Math.sqrt(chance / cuts[0]!.chance) || 0);
  let clusters = [frequencies(cuts, size, (i) => weights[i]!)];
  const fitAll = () => {
    const fits = clusters.map((cluster) => logLikelihoods(cuts, cluster));
    return { fits, best: cuts.map((_, i) => Math.max(...fits.map((fit) => fit[i]!))) };
  };
  for (let round = 0; round < count + ROUNDS; round++) {
    if (clusters.length < count) {
      // A new cluster starts from the cut that is worst served for its weight.
      const needs = fitAll().best.map((fit, i) => 2 * Math.log(weights[i]!) - fit);
      const seed = new Set(cuts[needs.indexOf(Math.max(...needs))]!.events);
      clusters.push(clusters[0]!.map((chance, event) => (chance + Number(seed.has(event))) / 2));
    }
    const { fits, best } = fitAll();
    const claims = fits.map((fit) => fit.map((log, i) => Math.exp(log - best[i]!)));
    const totals = cuts.map((_, i) => claims.reduce((sum, claim) => sum + claim[i]!, 0));
    clusters = claims.map((claim) => frequencies(cuts, size, (i) => (weights[i]! * claim[i]!) / totals[i]!));
  }
  return clusters;
}
