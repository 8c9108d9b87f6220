// The functions that an Open-PSA expression can apply, as its specification defines them. True is 1 and false 0.
import { periodicTestOf, periodicUnavailability } from "./periodic-test.js";

interface Operation {
  /** The numbers of arguments that it takes; any number from 1 if left out. */
  readonly arity?: readonly number[];
  /** NaN for arguments outside its domain. */
  apply(...values: number[]): number;
}

const failsWithin = (exposure: number) => -Math.expm1(-exposure);
/** (1 − e^(−x)) / x, which is 1 at 0. */
const meanDecay = (x: number) => (x === 0 ? 1 : failsWithin(x) / x);

/** The unavailability of a unit with failure on demand, and repair that starts at once. */
function repairable(onDemand: number, rate: number, repairRate: number, t: number): number {
  const decay = (rate + repairRate) * t;
  return onDemand > 1 ? Number.NaN : rate * t * meanDecay(decay) + onDemand * Math.exp(-decay);
}

const unary = (apply: (x: number) => number): Operation => ({ arity: [1], apply });
const binary = (apply: (x: number, y: number) => number | boolean): Operation => ({
  arity: [2],
  apply: (x, y) => Number(apply(x, y)),
});
const folding = (step: (x: number, y: number) => number): Operation => ({
  apply: (...values) => values.reduce((x, y) => step(x, y)),
});
const builtIn = (arity: number[], apply: Operation["apply"]): Operation => ({
  arity,
  apply: (...values) => (values.some((value) => value < 0) ? Number.NaN : apply(...values)),
});

const MATH_FUNCTIONS = "abs acos asin atan cos cosh exp log log10 sin sinh tan tanh sqrt ceil floor".split(
  " ",
);

/** A random deviate stands for its mean. */
export const OPERATIONS: ReadonlyMap<string, Operation> = new Map(
  Object.entries<Operation>({
    ...Object.fromEntries(MATH_FUNCTIONS.map((name) => [name, unary(Math[name as "abs"])])),
    pi: { arity: [0], apply: () => Math.PI },
    neg: unary((x) => -x),
    add: folding((x, y) => x + y),
    sub: folding((x, y) => x - y),
    mul: folding((x, y) => x * y),
    div: folding((x, y) => x / y),
    min: folding(Math.min),
    max: folding(Math.max),
    mean: { apply: (...values) => values.reduce((x, y) => x + y) / values.length },
    mod: binary((x, y) => x % y),
    pow: binary((x, y) => x ** y),

    not: unary((x) => Number(!x)),
    and: { apply: (...values) => Number(values.every(Boolean)) },
    or: { apply: (...values) => Number(values.some(Boolean)) },
    eq: binary((x, y) => x === y),
    df: binary((x, y) => x !== y),
    lt: binary((x, y) => x < y),
    gt: binary((x, y) => x > y),
    leq: binary((x, y) => x <= y),
    geq: binary((x, y) => x >= y),

    exponential: builtIn([2], (rate, t) => failsWithin(rate * t)),
    GLM: builtIn([4], repairable),
    Weibull: builtIn([4], (scale, shape, shift, t) =>
      scale > 0 && shape > 0 ? failsWithin((Math.max(t - shift, 0) / scale) ** shape) : Number.NaN,
    ),
    "periodic-test": builtIn([4, 5, 11], (...values) =>
      periodicUnavailability(periodicTestOf(values), values.at(-1)!),
    ),

    "uniform-deviate": binary((low, high) => (low + high) / 2),
    "normal-deviate": binary((mean) => mean),
    "lognormal-deviate": {
      arity: [2, 3],
      apply: (first, second, level) => (level === undefined ? Math.exp(first + second ** 2 / 2) : first),
    },
    "gamma-deviate": binary((shape, scale) => shape * scale),
    "beta-deviate": binary((alpha, beta) => alpha / (alpha + beta)),
  }),
);
