// What only a chain can tell: its eigenvalues, A(t) in closed form, and the probability of each state.
import { once } from "../../collections/remembering.js";
import { ifPossible, LimitError } from "../../errors.js";
import type { MatrixKernels } from "../../kernels/matrix.js";
import { type ClosedForm, closedForms } from "../../markov/spectrum/closed-form.js";
import { eigenvaluesOf, MAX_SPECTRUM_STATES } from "../../markov/spectrum/eigenvalues.js";
import { type Gaps, outOfReach } from "./gaps.js";
import type { AvailabilityAnalysis, StateProbability } from "./result.js";
import type { AvailabilitySource } from "./source.js";

type Markov = NonNullable<AvailabilitySource["markov"]>;
type FormOf = (marked: Float64Array) => ClosedForm | undefined;

/** States times the number of times. */
const MAX_STATE_VALUES = 2_000_000;

const FEW_DIGITS = "rounding would leave some eigenvalues with fewer than six digits";
const NO_FORMULA = "some eigenvalues repeat, or the terms of the formula cancel too much";

/** From whichever of the up and the down states are the less likely, whose terms hold more digits. */
function availabilityForm({ chain, limit }: Markov, formOf: FormOf): ClosedForm | undefined {
  const { up, down } = limit();
  if (up <= down) return formOf(Float64Array.from(chain.down, (flag) => 1 - flag));
  const terms = formOf(Float64Array.from(chain.down))?.terms;
  return (
    terms && {
      constant: up,
      terms: terms.map((term) => ({ ...term, coefficient: -term.coefficient, sine: 0 - term.sine })),
    }
  );
}

function stateProbabilities(
  markov: Markov,
  times: number[],
  formOf: FormOf | undefined,
  gaps: Gaps,
): StateProbability[] {
  const { size, source, down } = markov.chain;
  if (size * times.length > MAX_STATE_VALUES) {
    throw new LimitError(
      `${size} states at ${times.length} times pass the limit of ${MAX_STATE_VALUES} values; ask for fewer times`,
    );
  }
  const columns = gaps.overTimes("state probabilities", times, (t) => markov.transient.probabilitiesAt(t));
  const limit = ifPossible(markov.limit);
  const steady =
    limit && new Map(Array.from(limit.chain.source, (state, i) => [state, limit.probabilities[i]!]));
  return [...source.keys()]
    .sort((a, b) => source[a]! - source[b]!)
    .map((i) => ({
      name: markov.nameOf(source[i]!),
      down: down[i] === 1,
      probability: columns.map((column) => column?.[i] ?? null),
      steadyState: steady ? (steady.get(source[i]!) ?? 0) : null,
      closedForm: formOf?.(new Float64Array(size).fill(1, i, i + 1)) ?? null,
    }));
}

/** `times` is given where state probabilities are wanted. */
export function chainDetails(
  markov: Markov,
  times: number[] | undefined,
  kernels: MatrixKernels,
  gaps: Gaps,
): Pick<AvailabilityAnalysis, "eigenvalues" | "closedForm" | "states"> {
  const small = !markov.chain.ageing && markov.chain.size <= MAX_SPECTRUM_STATES;
  const eigenvalues = once(() => eigenvaluesOf(markov.chain, kernels) ?? outOfReach(FEW_DIGITS));
  const formOf = once(() => closedForms(markov, eigenvalues(), kernels));
  const form = () => availabilityForm(markov, formOf()) ?? outOfReach(NO_FORMULA);
  return {
    ...(small && {
      eigenvalues: gaps.orNull("eigenvalues", eigenvalues),
      closedForm: gaps.orNull("closed form", form),
    }),
    ...(times && {
      states: gaps.orNull("state probabilities", () =>
        stateProbabilities(markov, times, small ? ifPossible(formOf) : undefined, gaps),
      ),
    }),
  };
}
