// Independent draws of a fitted life from its posterior. The prior is flat in a family's position and spread. The
// spread is drawn from its marginal, and the position from its conditional, both by tables of their quantiles.
import { InputError } from "../errors.js";
import { type FamilyName, familyOf } from "../fitting/families.js";
import { Fitter } from "../fitting/fit-family.js";
import { countWhile } from "../numerics/search.js";
import type { FittedLife } from "../parameters/fitted-life.js";
import type { RowFunctions } from "./rows.js";
import { type Density, densityOf, placeOf, quantilesAt } from "./scores.js";

/** With two failures the marginal dies away only as 1 / e^spread. */
const SPREADS = [-33, 40] as const;
const LONGEST_STEP = 0.2;
/** What a model can hold: the logarithm of a scale, and the most and the least of that of sigma or 1 / shape. */
const MAX_LOG = 230;
const BREADTHS = [6.9, -18.4] as const;

const IMPROPER =
  "these records are too few to bound the life, as its posterior is improper; it takes two failures of known age or " +
  "interval, and many more if no unit was watched from new. Hold the `shape` of a weibull life, or fit an exponential one";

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

export function posteriorOf(
  { distribution, sample, shape, paths }: FittedLife,
  functions: RowFunctions,
): Posterior {
  const type = distribution.type as FamilyName;
  const family = familyOf(type);
  const { positionParameter, spreadParameter } = family;
  const { reference, counts } = sample;
  const { estimate, logLikelihood } = new Fitter(sample, { shape, confidence: 0.95 }).likelihoodOf(type);
  const refuse = (): never => {
    throw new InputError(IMPROPER, { path: [...paths[0]!, "data"] });
  };

  // A normal life is cut off at 0, and with any mean its posterior would be improper. So its mean is kept above 0, and
  // the logarithm of that serves as its position.
  const isNormal = type === "normal";
  const logDensity = isNormal
    ? (x: number, spread: number) => x + logLikelihood(Math.expm1(x), spread)
    : logLikelihood;
  const first = isNormal ? Math.log1p(Math.max(estimate.position, -0.9)) : estimate.position;

  const slices: Slice[] = [];
  const sliceAt = (spread: number) => {
    const distance = (slice: Slice) => Math.abs(slice.spread - spread);
    const nearest = slices.reduce((a, b) => (distance(b) < distance(a) ? b : a), slices[0]!);
    const start = nearest?.density.peak ?? first;
    const stride =
      (isNormal ? Math.min(Math.exp(spread - start), 1) : Math.exp(spread)) / Math.sqrt(counts.failures);
    const density = densityOf((position) => logDensity(position, spread), { start, stride }) ?? refuse();
    slices.push({ spread, density });
    return density;
  };

  const mostLevel = MAX_LOG - Math.abs(Math.log(reference));
  if (shape !== undefined || !spreadParameter) {
    const positions = sliceAt(estimate.spread).quantiles();
    const table = positions.map((position) => {
      const level = positionParameter.level(position, estimate.spread);
      return positionParameter.value(Math.min(Math.max(level, -mostLevel), mostLevel), reference);
    });
    return { keys: [positionParameter.name], draw: ([scores], [out]) => quantilesAt(table, scores!, out!) };
  }

  const marginal = densityOf((spread) => sliceAt(spread).logMass, {
    start: estimate.spread,
    stride: 1 / Math.sqrt(counts.failures),
    longest: LONGEST_STEP,
    limits: SPREADS,
  });
  const spreads = (marginal ?? refuse()).quantiles().filter((_, i) => i % 2 === 0);
  slices.sort((a, b) => a.spread - b.spread);
  const conditionals = slices.map(({ density }) => density.quantiles());
  const size = spreads.length;
  const levels = new Float32Array(size * size);
  spreads.forEach((spread, row) => {
    const next = Math.max(
      countWhile(slices.length - 1, (i) => slices[i]!.spread < spread),
      1,
    );
    const share = (spread - slices[next - 1]!.spread) / (slices[next]!.spread - slices[next - 1]!.spread);
    for (let column = 0; column < size; column++) {
      const before = conditionals[next - 1]![2 * column]!;
      const position = before + share * (conditionals[next]![2 * column]! - before);
      levels[row * size + column] = positionParameter.level(position, spread);
    }
  });
  const logSpreads = spreads.map((spread) => Math.log(spreadParameter.value(spread, reference)));
  const [mostBreadth, leastBreadth] = isNormal ? [Infinity, -Infinity] : BREADTHS;
  const table: JointTable = {
    logSpreads,
    levels,
    logReference: Math.log(reference),
    sign: spreadParameter.name === "shape" ? -1 : 1,
    mostLevel,
    mostBreadth,
    leastBreadth,
  };
  return {
    keys: [positionParameter.name, spreadParameter.name],
    draw([ofPosition, ofSpread], [positions, widths]) {
      interpolate(table, ofPosition!, ofSpread!, positions!, widths!);
      functions.exponentiate(widths!);
      if (type !== "lognormal") functions.exponentiate(positions!);
    },
  };
}

interface JointTable {
  readonly logSpreads: Float64Array;
  /** Square, with a row for each spread. */
  readonly levels: Float32Array;
  readonly logReference: number;
  /** Turns the logarithm of the spread's parameter into a breadth. */
  readonly sign: number;
  readonly mostLevel: number;
  readonly mostBreadth: number;
  readonly leastBreadth: number;
}

/** Turns scores into the logarithms of the two parameters: linearly for the spread, and bilinearly for the position. */
function interpolate(
  { logSpreads, levels, logReference, sign, mostLevel, mostBreadth, leastBreadth }: JointTable,
  ofPosition: Float64Array,
  ofSpread: Float64Array,
  positions: Float64Array,
  widths: Float64Array,
): void {
  const size = logSpreads.length;
  for (let i = 0; i < widths.length; i++) {
    const down = placeOf(ofSpread[i]!, size - 1);
    const across = placeOf(ofPosition[i]!, size - 1);
    const row = down | 0;
    const at = row * size + (across | 0);
    const left = levels[at]! + (down - row) * (levels[at + size]! - levels[at]!);
    const right = levels[at + 1]! + (down - row) * (levels[at + size + 1]! - levels[at + 1]!);
    let level = left + (across - (across | 0)) * (right - left);
    let breadth = sign * (logSpreads[row]! + (down - row) * (logSpreads[row + 1]! - logSpreads[row]!));
    if (Math.abs(level) > mostLevel || breadth > mostBreadth || breadth < leastBreadth) {
      // A life too widely spread for a model is drawn in, with the same chance to outlast the reference age.
      const excess = Math.max(1, Math.abs(level) / mostLevel, Math.exp(breadth - mostBreadth));
      level /= excess;
      breadth = Math.max(breadth - Math.log(excess), leastBreadth);
    }
    positions[i] = logReference + level;
    widths[i] = sign * breadth;
  }
}
