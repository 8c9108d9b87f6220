// What a dependent group can carry, and how likely each amount is, from its Markov chain.
import { getOrMake } from "../../collections/maps.js";
import { once, remembering } from "../../collections/remembering.js";
import type { Output } from "../../exact/production/diagrams.js";
import type { MatrixKernels } from "../../kernels/matrix.js";
import { chainsByComponent } from "../../markov/build/components.js";
import type { BuiltChain } from "../../markov/build/explore.js";
import type { Family } from "../../markov/build/families.js";
import { mendEach } from "../../markov/build/ledger.js";
import { solveChain } from "../../markov/solved-chain.js";
import type { GroupOutcomes } from "./part.js";

/** In a state, so many units of a family are down, and with one of them working the group would have that output. */
interface Mending {
  readonly state: number;
  readonly down: number;
  readonly output: number;
}

/** The probability of each state of the built chain, at a time or, for Infinity, in the long run. */
function probabilitiesOf(built: BuiltChain, kernels: MatrixKernels): (t: number) => Float64Array {
  const solved = once(() => solveChain(built, kernels, true));
  return (t) => {
    const { chain, probabilities } =
      t === Infinity
        ? solved().limit()
        : { ...solved(), probabilities: solved().transient.probabilitiesAt(t) };
    const ofStates = new Float64Array(built.states);
    for (const [i, state] of chain.source.entries()) ofStates[state] = probabilities[i]!;
    return ofStates;
  };
}

/** Throws a LimitError where the chain, in the detail that this needs, is too large. */
export function chainOutcomes(built: BuiltChain, kernels: MatrixKernels): GroupOutcomes {
  const outputs: Output[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (output: Output) =>
    getOrMake(numbers, `${output.working} ${output.carried}`, () => outputs.push(output) - 1);
  const books = chainsByComponent(built, "units").map(({ chain, shares }) => {
    const outputOf = new Int32Array(chain.states);
    const mendingsOf = remembering((_: Family): Mending[] => []);
    mendEach(
      chain,
      true,
      (state, output) => {
        outputOf[state] = numberOf(output);
        return true;
      },
      (state, family, down, mended) => {
        const output = numberOf(mended);
        if (output !== outputOf[state]) mendingsOf(family).push({ state, down, output });
      },
    );
    return { shares, outputOf, mendingsOf, probabilitiesAt: probabilitiesOf(chain, kernels) };
  });
  return {
    outputs,
    chancesAt(t) {
      const { outputOf, probabilitiesAt } = books[0]!;
      const chances = new Float64Array(outputs.length);
      for (const [state, chance] of probabilitiesAt(t).entries()) chances[outputOf[state]!]! += chance;
      return chances;
    },
    shiftsAt(t) {
      const shifts = new Map<string, Float64Array>();
      for (const { shares, outputOf, mendingsOf, probabilitiesAt } of books) {
        const probabilities = probabilitiesAt(t);
        for (const { component, family, share } of shares) {
          const shift = getOrMake(shifts, component, () => new Float64Array(outputs.length));
          for (const { state, down, output } of mendingsOf(family)) {
            shift[output]! += share * down * probabilities[state]!;
            shift[outputOf[state]!]! -= share * down * probabilities[state]!;
          }
        }
      }
      return shifts;
    },
  };
}
