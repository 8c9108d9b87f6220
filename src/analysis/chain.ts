// The analysis of a Markov chain that is given as such.

import { once } from "../collections/remembering.js";
import { matrixKernels } from "../kernels/matrix.js";
import { firstFailure } from "../markov/first-failure.js";
import { curvesBudget } from "../markov/transient/transient.js";
import { chainSchema, resolveChain } from "../model/chain.js";
import type { ChainModel } from "../model/chain-types.js";
import { noteLognormal } from "../model/warnings.js";
import { readPlain } from "../parameters/template.js";
import { asComputed, measure } from "./availability/measures.js";
import type { AvailabilityAnalysis } from "./availability/result.js";
import { chainSource } from "./availability/source.js";
import type { AnalyzeSettings } from "./options.js";

/** Checks the input, and throws an InputError that names the faulty field. */
export function analyzeChain(given: ChainModel, settings: AnalyzeSettings): AvailabilityAnalysis {
  const [input, chain] = readPlain(
    chainSchema,
    given,
    settings.set,
    (plain) => [plain, resolveChain(plain)] as const,
  );
  const kernels = matrixKernels(settings.backend);
  const budget = curvesBudget();
  const solvers = {
    availability: once(() => chainSource(chain, kernels, { eachState: settings.states, budget })),
    firstFailure: once(() => firstFailure(chain, kernels, budget)),
  };
  const rates =
    chain.ageing && "transitions" in input.markov ? input.markov.transitions.map(([, , rate]) => rate) : [];
  return asComputed(measure(solvers, settings, [...(input.notes ?? []), ...noteLognormal(rates)]));
}
