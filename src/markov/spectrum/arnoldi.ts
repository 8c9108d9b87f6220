// The slowest decay of a large or stiff class, by Arnoldi's method on an operator whose leading eigenvalue it
// sets: the inverse of the generator where GTH can factor that, else a power of the matrix of jumps, and else the
// exponential. States are weighted by their long-run probability, which makes the operator symmetric for a reversible
// class and near enough for most.
import { attempt, ifPossible, LimitError } from "../../errors.js";
import type { MatrixKernels } from "../../kernels/matrix.js";
import type { Budget } from "../../numerics/budget.js";
import { fastestRate } from "../chain.js";
import { Elimination } from "../elimination.js";
import { longRun } from "../long-run.js";
import { SCALE, UniformizedChain } from "../transient/jumps.js";
import { addScaled, disturb, dot, scaled, sum } from "../vectors.js";
import { type DiagonalBlock, eigensystemOf } from "./blocks.js";
import type { Eigenvalue } from "./dense.js";

const NO_CONVERGENCE = "the search for the slowest eigenvalue does not converge";
const MAX_VECTORS = 120;
const CHECK_EVERY = 6;
const TOLERANCE = 1e-10;
/** Cycles are looked for with at least so many vectors, among the values of at least this share of the largest. */
const CYCLE_VECTORS = 24;
const CLEAR = 1e-3;
/** A value down to this share is too rough to give a decay, but still shows that the chain oscillates. */
const FAINT = 1e-9;
/** Of a frequency over its decay rate. */
const HARDLY_DAMPED = 20;
/** In a tight cluster of eigenvalues the search only creeps, and ends with an error of up to this. */
const ROUGH = 1e-2;
/** The exponential is taken over this many jumps, on average, which takes some fifty products. */
const JUMPS = 12;
const PRODUCTS = 50;
/** Odd, so that a negative eigenvalue stays negative. */
const POWER = 13;
/** A first shift under this share of the fastest rate could magnify the rounding of the steady state past the decay. */
const LEAST_SHIFT = 1e-20;

export interface Decay {
  readonly rate: number;
  /** Relative; an estimate, and 0 where it is no more than rounding. */
  readonly error: number;
  /** Whether the search ended among oscillations that it could not tell apart, of which one may decay more slowly. */
  readonly mayBeSlower?: boolean;
}

interface Operator {
  /** May overwrite its argument. */
  apply(x: Float64Array): Float64Array;
  readonly work: number;
  /** The decay rate that belongs to an eigenvalue of the operator. */
  decayOf(value: Eigenvalue): number;
  /** Whether a smaller eigenvalue than the leading one may decay more slowly, by oscillating. */
  readonly hidesCycles?: boolean;
}

function inverse(block: DiagonalBlock, shift: number, kernels: MatrixKernels, budget: Budget): Operator {
  const elimination = new Elimination(block, kernels);
  elimination.factor(0, block.states, shift, budget.share(0.3 * budget.left));
  // Scaled by the longest time in the class, so that its squares stay in range.
  const times = new Float64Array(block.states).fill(1 / block.states);
  elimination.solve(times, 0, block.states);
  const longest = sum(times);
  return {
    work: elimination.solveWork,
    hidesCycles: block.closed && !block.reversible,
    apply(x) {
      elimination.solve(x, 0, block.states);
      return scaled(x, 1 / longest);
    },
    decayOf: ({ real, imaginary }) => real / (real ** 2 + imaginary ** 2) / longest - shift,
  };
}

function exponential(block: DiagonalBlock, kernels: MatrixKernels): Operator {
  const jumps = new UniformizedChain(block, kernels);
  const duration = JUMPS / jumps.rate;
  return {
    work: PRODUCTS * jumps.work,
    apply(x) {
      const probabilities = new Float64Array(block.size);
      probabilities.set(x);
      return jumps
        .advance({ probabilities, upTime: 0, downTime: 0 }, duration, 1e-15)
        .probabilities.subarray(0, x.length);
    },
    decayOf: ({ real, imaginary }) => -Math.log(Math.hypot(real, imaginary)) / duration,
  };
}

/** Takes a quarter of the products. Its leading eigenvalue is that of the slowest decay only if it is real and positive. */
function power(block: DiagonalBlock, kernels: MatrixKernels): Operator {
  const jumps = new UniformizedChain(block, kernels);
  const iteration = jumps.load({ start: block.initial });
  return {
    work: POWER * jumps.work,
    apply(x) {
      iteration.vector().fill(0).set(scaled(x, SCALE));
      for (let i = 0; i < POWER; i++) iteration.step();
      return scaled(iteration.vector().subarray(0, x.length), 1 / SCALE);
    },
    decayOf: ({ real, imaginary }) =>
      imaginary === 0 ? -Math.expm1(Math.log(real) / POWER) * jumps.rate : Number.NaN,
  };
}

const sizeOf = ({ real, imaginary }: Eigenvalue) => Math.hypot(real, imaginary);

/** The eigenvalues of the Hessenberg matrix with these columns, largest first. */
function ritzValues(columns: readonly number[][], kernels: MatrixKernels): Eigenvalue[] {
  const m = columns.length;
  const matrix = new Float64Array(m * m).map((_, at) => columns[at % m]![Math.floor(at / m)] ?? 0);
  const { real, imaginary } = eigensystemOf(kernels, matrix, m, { valuesOnly: true });
  const values = Array.from(real, (part, i) => ({ real: part, imaginary: imaginary[i]! }));
  return values.sort((a, b) => sizeOf(b) - sizeOf(a));
}

/** Takes out of x its parts along the basis, and returns their sizes. */
function orthogonalise(x: Float64Array, basis: readonly Float64Array[]): number[] {
  const parts = basis.map(() => 0);
  // The last two hold nearly all where the operator is symmetric. A pass that takes much leaves rounding behind.
  for (let pass = 0, before = Infinity; pass < 3; pass++) {
    for (let j = pass > 0 ? 0 : Math.max(0, basis.length - 2); j < basis.length; j++) {
      const vector = basis[j]!;
      const part = dot(x, vector);
      addScaled(x, -part, vector);
      parts[j]! += part;
    }
    const left = dot(x, x);
    if (pass > 0 && left > before / 4) break;
    before = left;
  }
  return parts;
}

/** The values of at least this share of the largest that belong to an oscillation. */
const cyclesAmong = (values: readonly Eigenvalue[], share: number) =>
  values.filter((value) => value.imaginary > 0 && sizeOf(value) > share * sizeOf(values[0]!));

const isHardlyDamped = ({ real, imaginary }: Eigenvalue) => imaginary > HARDLY_DAMPED * real;

const agree = (a: number, b: number) => Math.abs(a / b - 1) < TOLERANCE;

/** `steady` is positive. For a closed class it is the stationary distribution, whose eigenvalue is left out. */
function iterate(
  operator: Operator,
  steady: Float64Array,
  closed: boolean,
  kernels: MatrixKernels,
  budget: Budget,
): Decay {
  const weights = steady.map((share) => Math.sqrt(Math.max(share, 1e-280)));
  const basis: Float64Array[] = closed ? [weights] : [];
  const columns: number[][] = [];
  let x: Float64Array = closed ? weights.map(() => 1) : weights.slice();
  disturb(x, 0.5);
  orthogonalise(x, basis);
  const [rates, leastRates]: [number[], number[]] = [[], []];
  let leading: Decay | undefined;
  let settled: Decay | undefined;
  let mayBeSlower: boolean | undefined;
  for (let length = Math.sqrt(dot(x, x)); columns.length < MAX_VECTORS; ) {
    const work = operator.work + (10 * basis.length + 100) * x.length;
    if (work > budget.left) break;
    budget.spend(work);
    basis.push(scaled(x, 1 / length));
    x = operator
      .apply(basis.at(-1)!.map((entry, i) => entry * weights[i]!))
      .map((entry, i) => entry / weights[i]!);
    const parts = orthogonalise(x, basis).slice(closed ? 1 : 0);
    length = Math.sqrt(dot(x, x));
    if (!Number.isFinite(length)) break;
    columns.push([...parts, length]);
    const exhausted = length <= 1e-13 * Math.hypot(...parts) || basis.length === x.length;
    if (!exhausted && columns.length % CHECK_EVERY !== 0) continue;
    const values = ritzValues(columns, kernels);
    const rate = operator.decayOf(values[0]!);
    if (Number.isNaN(rate)) throw new LimitError(NO_CONVERGENCE);
    const cycles = operator.hidesCycles ? cyclesAmong(values, CLEAR) : [];
    const least = Math.min(rate, ...cycles.map(operator.decayOf).filter((decay) => decay > 0));
    if (exhausted) return { rate: least, error: 0 };
    if (agree(rate, rates.at(-1)!)) leading = { rate, error: 0 };
    settled = agree(least, leastRates.at(-1)!) ? { rate: least, error: 0 } : undefined;
    // One value that oscillates strongly may stand for many, which take more vectors to tell apart.
    const searching =
      columns.length < CYCLE_VECTORS || cycles.some(({ real, imaginary }) => imaginary > 2 * real);
    mayBeSlower = operator.hidesCycles && cyclesAmong(values, FAINT).some(isHardlyDamped);
    if (settled && !(operator.hidesCycles && searching)) break;
    rates.push(rate);
    leastRates.push(least);
  }
  // A slower cycle that still wanders belongs to the projection, not to the chain.
  const cycle = leastRates.at(-1)! < rates.at(-1)! ? roughly(leastRates) : undefined;
  const decay = settled ?? cycle ?? leading ?? roughly(rates);
  if (decay) return { ...decay, mayBeSlower };
  throw new LimitError(NO_CONVERGENCE);
}

/** The last of some estimates, if their later half is close to it. */
function roughly(rates: readonly number[]): Decay | undefined {
  const rate = rates.at(-1)!;
  const error =
    3 * Math.max(...rates.slice(rates.length >> 1).map((earlier) => Math.abs(earlier / rate - 1)));
  return rates.length > 3 && error < ROUGH ? { rate, error } : undefined;
}

/** For an open class: the long run if all that left it came back at the start. */
function renewedLimit(block: DiagonalBlock, kernels: MatrixKernels): Float64Array {
  const { states } = block;
  const target = block.target.map((state) => Math.min(state, states - 1));
  const initial = block.initial.subarray(0, states);
  return longRun({ ...block, size: states, classStart: Int32Array.of(0, states), target, initial }, kernels)
    .limit;
}

export function arnoldiDecay(block: DiagonalBlock, kernels: MatrixKernels, budget: Budget): Decay {
  const { closed, states } = block;
  budget.require(3 * CHECK_EVERY * Math.min(PRODUCTS * block.rate.length, states ** 2));
  const total = block.limit ? sum(block.limit) : 0;
  const steady = total > 0 ? block.limit!.map((share) => share / total) : renewedLimit(block, kernels);

  // A closed class is singular, so it is shifted, by less and less until the decay stands out from the shift.
  const fastest = fastestRate(block);
  const small = 0.01 * block.rate.reduce((a, b) => Math.min(a, b));
  for (let shift = closed ? Math.max(small, LEAST_SHIFT * fastest) : 0; ; shift *= 1e-4) {
    const operator = attempt(() => inverse(block, shift, kernels, budget));
    if (operator instanceof LimitError) break;
    const search = () => iterate(operator, steady, closed, kernels, budget);
    // A larger shift may crowd many slow decays together.
    const decay = shift > small ? ifPossible(search) : search();
    if (decay && decay.rate >= 1e-3 * shift) return decay;
  }
  const decay =
    ifPossible(() => iterate(power(block, kernels), steady, closed, kernels, budget)) ??
    iterate(exponential(block, kernels), steady, closed, kernels, budget);
  if (decay.rate > 1e-7 * fastest) return decay;
  throw new LimitError("the slowest eigenvalue is too near 0 to be found in a chain this large");
}
