// Globally adaptive quadrature on the 11-point Gauss–Lobatto rule and its 21-point Kronrod extension.
// Unlike a Gauss rule it samples both ends of a panel, so a step in the integrand cannot hide there.

/** The nodes in [0, 1] of the symmetric rule on [-1, 1]. Those at even indices are Lobatto's. */
const NODES = [
  0.0, 0.1504522460704303, 0.2957581355869394, 0.4344194359209035, 0.565235326996205, 0.6835121954283676,
  0.7844834736631444, 0.8677655346306572, 0.9340014304080592, 0.9796643704761729, 1.0,
];
const KRONROD_WEIGHTS = [
  0.1515063811959466, 0.14845491770069055, 0.14198531879172452, 0.13522912147983504, 0.12553960241429202,
  0.11011823063897441, 0.09182869759297668, 0.07497867068380379, 0.056809066864610167, 0.033687323542973414,
  0.005615859692146127,
];
const LOBATTO_WEIGHTS = [
  0.3002175954556907, 0.28687912477900807, 0.24804810426402832, 0.1871698817803052, 0.10961227326699487,
  0.01818181818181818,
];

export interface Integral {
  readonly value: number;
  /** An estimate of the absolute error, on the safe side. It exceeds the tolerance if the panels ran out. */
  readonly error: number;
}

interface QuadratureOptions {
  /** Relative; 1e-12 by default. */
  readonly tolerance?: number;
  /** An absolute error that is small enough too. */
  readonly absolute?: number;
  /** How many times a panel may be halved, in all. */
  readonly maxSplits?: number;
  /** The least step that f can tell from an edge, where that is more than the rounding of the edge itself. */
  readonly resolution?: number;
}

export interface Panel extends Integral {
  readonly from: number;
  readonly to: number;
}

/** The ends are sampled just inside, to stay on this side of a known jump and off a pole. */
function offsetOf(node: number, middle: number, radius: number, resolution = 0): number {
  const inset = Math.min(radius, resolution + 1e-14 * radius + 2 * Number.EPSILON * Math.abs(middle));
  return Math.min(radius * NODES[node]!, radius - inset);
}

/** The 11-point rule on one panel, for callers that take several integrals from the same samples. */
export function visitLobattoNodes(
  from: number,
  to: number,
  visit: (x: number, weight: number) => void,
): void {
  const radius = (to - from) / 2;
  const middle = from + radius;
  visit(middle, radius * LOBATTO_WEIGHTS[0]!);
  for (let i = 1; i < LOBATTO_WEIGHTS.length; i++) {
    const offset = offsetOf(2 * i, middle, radius);
    visit(middle - offset, radius * LOBATTO_WEIGHTS[i]!);
    visit(middle + offset, radius * LOBATTO_WEIGHTS[i]!);
  }
}

/** The same for the 21-point rule. `excess` is its weight less Lobatto's, and so sums to an estimate of the error. */
export function visitKronrodNodes(
  from: number,
  to: number,
  resolution: number,
  visit: (x: number, weight: number, excess: number) => void,
): void {
  const radius = (to - from) / 2;
  const middle = from + radius;
  for (let signed = 1 - NODES.length; signed < NODES.length; signed++) {
    const i = Math.abs(signed);
    const weight = radius * KRONROD_WEIGHTS[i]!;
    const excess = i % 2 === 0 ? weight - radius * LOBATTO_WEIGHTS[i / 2]! : weight;
    visit(middle + Math.sign(signed) * offsetOf(i, middle, radius, resolution), weight, excess);
  }
}

function integratePanel(f: (x: number) => number, from: number, to: number, resolution?: number): Panel {
  const radius = (to - from) / 2;
  const middle = from + radius;
  const centre = f(middle);
  let kronrod = KRONROD_WEIGHTS[0]! * centre;
  let lobatto = LOBATTO_WEIGHTS[0]! * centre;
  for (let i = 1; i < NODES.length; i++) {
    const offset = offsetOf(i, middle, radius, resolution);
    const pair = f(middle - offset) + f(middle + offset);
    kronrod += KRONROD_WEIGHTS[i]! * pair;
    if (i % 2 === 0) lobatto += LOBATTO_WEIGHTS[i / 2]! * pair;
  }
  const error = Number.isFinite(kronrod) ? Math.abs(kronrod - lobatto) * radius : 0;
  return { from, to, value: kronrod * radius, error };
}

/** The panels between ascending edges. */
function panelsOf(f: (x: number) => number, edges: readonly number[], resolution?: number): Panel[] {
  const panels: Panel[] = [];
  for (let i = 1; i < edges.length; i++) {
    if (edges[i]! > edges[i - 1]!) panels.push(integratePanel(f, edges[i - 1]!, edges[i]!, resolution));
  }
  return panels;
}

/** Halves the worst panel until the sum is good enough. */
function refine(
  measure: (edges: readonly number[]) => Panel[],
  edges: readonly number[],
  { tolerance = 1e-12, absolute = 0, maxSplits = 1000 }: QuadratureOptions,
): Integral & { readonly panels: Panel[] } {
  const panels = measure(edges);
  for (let splits = 0; ; splits++) {
    let value = 0;
    let error = 0;
    let worst = 0;
    panels.forEach((panel, i) => {
      value += panel.value;
      error += panel.error;
      if (panel.error > panels[worst]!.error) worst = i;
    });
    if (!(error > tolerance * Math.abs(value) + absolute) || splits >= maxSplits)
      return { value, error, panels };
    const { from, to } = panels[worst]!;
    const [first, ...second] = measure([from, from + (to - from) / 2, to]);
    panels[worst] = first!;
    panels.push(...second);
  }
}

/**
 * The integral of f from the first of the ascending `edges` to the last. f need not be smooth across an edge.
 * The panels that it ended with come in no order.
 */
export function integrate(
  f: (x: number) => number,
  edges: readonly number[],
  options: QuadratureOptions = {},
): Integral & { readonly panels: Panel[] } {
  return refine((some) => panelsOf(f, some, options.resolution), edges, options);
}

/** The same, for an f that takes all the points of several panels at once. */
export function integrateInBatches(
  f: (points: readonly number[]) => ArrayLike<number>,
  edges: readonly number[],
  options: QuadratureOptions,
): Integral {
  const measure = (some: readonly number[]): Panel[] => {
    const points: number[] = [];
    panelsOf((x) => points.push(x), some, options.resolution);
    const values = f(points);
    let next = 0;
    return panelsOf(() => values[next++]!, some);
  };
  return refine(measure, edges, options);
}
