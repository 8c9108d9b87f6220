// Independent draws of a fitted life from its posterior. The prior is flat in a family's position and spread. The
// spread is drawn from its marginal, and the position from its conditionals at the two nearest spreads of a grid.
import { InputError } from "../errors.js";
import { type FamilyName, familyOf } from "../fitting/families.js";
import { Fitter } from "../fitting/fit-family.js";
import type { FittedLife } from "../parameters/fitted-life.js";
import { type Density, densityOf, placeOf, quantileAt } from "./scores.js";

/** With two failures the marginal dies away only as 1 / e^spread. */
const WIDEST_SPREAD = 40;
const LONGEST_STEP = 0.2;
/** What a model can hold: of the logarithm of a scale, and of a shape or 1 / sigma. */
const MAX_LOG = 230;
const SHAPES = [0.001, 1e8] as const;

const IMPROPER =
  "these records are too few to bound the life, as its posterior is improper; it takes two failures of known age or " +
  "interval, and more for a normal life or if no unit was watched from new. Hold the `shape` of a weibull life, or fit an exponential one";

export interface Posterior {
  /** The keys of the distribution that vary. */
  readonly keys: readonly string[];
  /** Turns a row of scores for each key into a row of its values. */
  draw(scores: readonly Float64Array[], values: readonly Float64Array[]): void;
}

interface Slice {
  readonly spread: number;
  readonly density: Density;
}

export function posteriorOf({ distribution, sample, shape, paths }: FittedLife): Posterior {
  const type = distribution.type as FamilyName;
  const family = familyOf(type);
  const { positionParameter, spreadParameter } = family;
  const { reference, latest, counts } = sample;
  const { estimate, logLikelihood } = new Fitter(sample, { shape, confidence: 0.95 }).likelihoodOf(type);
  const refuse = (): never => {
    throw new InputError(IMPROPER, { path: [...paths[0]!, "data"] });
  };

  const slices: Slice[] = [];
  const sliceAt = (spread: number) => {
    const distance = (slice: Slice) => Math.abs(slice.spread - spread);
    const nearest = slices.reduce((a, b) => (distance(b) < distance(a) ? b : a), slices[0]!);
    const start = nearest?.density.peak ?? estimate.position;
    const stride = family.stride(start, spread) / Math.sqrt(counts.failures);
    const density = densityOf((position) => logLikelihood(position, spread), { start, stride }) ?? refuse();
    slices.push({ spread, density });
    return density;
  };

  const mostLevel = type === "normal" ? Infinity : MAX_LOG - Math.abs(Math.log(reference));
  if (shape !== undefined || !spreadParameter) {
    const positions = sliceAt(estimate.spread).quantiles();
    const table = positions.map((position) => {
      const level = positionParameter.level(position, estimate.spread);
      return positionParameter.value(Math.min(Math.max(level, -mostLevel), mostLevel), reference);
    });
    return {
      keys: [positionParameter.name],
      draw([scores], [values]) {
        for (let i = 0; i < values!.length; i++) values![i] = quantileAt(table, placeOf(scores![i]!));
      },
    };
  }

  const [least, most] = family.spreadRange(latest / reference);
  const marginal = densityOf((spread) => sliceAt(spread).logMass, {
    start: estimate.spread,
    stride: 1 / Math.sqrt(counts.failures),
    longest: LONGEST_STEP,
    limits: [least - 10, type === "normal" ? most : WIDEST_SPREAD],
  });
  const spreads = (marginal ?? refuse()).quantiles();
  slices.sort((a, b) => a.spread - b.spread);
  const grid = Float64Array.from(slices, ({ spread }) => spread);
  const positions = slices.map(({ density }) => density.quantiles());
  const guide = Int32Array.from(spreads, (spread) =>
    Math.max(grid.findIndex((node) => node >= spread) - 1, 0),
  );
  const isShape = spreadParameter.name === "shape";
  return {
    keys: [positionParameter.name, spreadParameter.name],
    draw([first, second], [ofPosition, ofSpread]) {
      for (let i = 0; i < first!.length; i++) {
        const [place, along] = [placeOf(second![i]!), placeOf(first![i]!)];
        const spread = quantileAt(spreads, place);
        let node = guide[place | 0]!;
        while (node + 2 < grid.length && grid[node + 1]! <= spread) node++;
        const before = quantileAt(positions[node]!, along);
        const share = (spread - grid[node]!) / (grid[node + 1]! - grid[node]!);
        const position = before + share * (quantileAt(positions[node + 1]!, along) - before);
        const level = positionParameter.level(position, spread);
        const value = spreadParameter.value(spread, reference);
        // A life too widely spread for a model is drawn in, with the same chance to outlast the reference age.
        const breadth = type === "normal" ? 0 : SHAPES[0] * (isShape ? 1 / value : value);
        const excess = Math.max(1, Math.abs(level) / mostLevel, 1.0001 * breadth);
        ofPosition![i] = positionParameter.value(level / excess, reference);
        ofSpread![i] = isShape ? Math.min(value * excess, SHAPES[1]) : value / excess;
      }
    },
  };
}
