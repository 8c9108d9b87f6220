// Polynomials on [−1, 1], fitted at the Gauss–Legendre nodes and kept as their coefficients of 1, x, x², …

/** `ZEROS`, `dot` and `evaluate` are written out for this number. */
export const TERMS = 12;

/** With −0, the engine holds each copy as doubles from the start. */
const ZEROS = [-0, -0, -0, -0, -0, -0, -0, -0, -0, -0, -0, -0];
export const zeros = (length = TERMS): number[] =>
  length === TERMS ? ZEROS.slice() : ZEROS.slice(0, length);

/** Legendre's polynomials at x, up to this degree. */
function legendreAt(x: number, degree: number): number[] {
  const p = [1, x];
  for (let k = 1; k < degree; k++) p.push(((2 * k + 1) * x * p[k]! - k * p[k - 1]!) / (k + 1));
  return p;
}

/** Ascending nodes, by Newton's method, and their weights. */
function gaussRule(n: number): { nodes: number[]; weights: number[] } {
  const [nodes, weights] = [zeros(n), zeros(n)];
  for (let i = 0; i < n; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (n + 0.5));
    for (let step = 0; step < 6; step++) {
      const p = legendreAt(x, n);
      const slope = (n * (p[n - 1]! - x * p[n]!)) / (1 - x * x);
      x -= p[n]! / slope;
      weights[i] = 2 / ((1 - x * x) * slope * slope);
    }
    nodes[i] = x;
  }
  return { nodes, weights };
}

export const GAUSS = /* @__PURE__ */ gaussRule(TERMS);
/** Serves for the product of two fits, whose higher terms are far below their own errors. */
export const SHORT_GAUSS = /* @__PURE__ */ gaussRule(8);

/** Row i holds the coefficients of the polynomial that is 1 at node i, and 0 at the others. */
const LAGRANGE = /* @__PURE__ */ GAUSS.nodes.map((node, _, nodes) =>
  nodes.reduce(
    (p, other) => (other === node ? p : valuesOf((k) => ((p[k - 1] ?? 0) - other * p[k]!) / (node - other))),
    valuesOf((k) => (k === 0 ? 1 : 0)),
  ),
);

const COEFFICIENTS = /* @__PURE__ */ transposed(LAGRANGE);

/** What each value adds to the last two coefficients of the Legendre series. */
const LAST_TERMS = /* @__PURE__ */ [TERMS - 2, TERMS - 1].map((k) =>
  valuesOf((i) => (k + 0.5) * GAUSS.weights[i]! * legendreAt(GAUSS.nodes[i]!, k)[k]!),
);

export function dot(a: readonly number[], b: readonly number[]): number {
  const low = a[0]! * b[0]! + a[1]! * b[1]! + (a[2]! * b[2]! + a[3]! * b[3]!);
  const middle = a[4]! * b[4]! + a[5]! * b[5]! + (a[6]! * b[6]! + a[7]! * b[7]!);
  return low + middle + (a[8]! * b[8]! + a[9]! * b[9]! + (a[10]! * b[10]! + a[11]! * b[11]!));
}

export function transposed(rows: readonly number[][]): number[][] {
  const columns: number[][] = [];
  for (let j = 0; j < TERMS; j++) {
    const column = zeros();
    for (let i = 0; i < TERMS; i++) column[i] = rows[i]![j]!;
    columns.push(column);
  }
  return columns;
}

/** The offset of node i in a panel of this width. */
export const offsetOf = (i: number, width: number): number => (width * (1 + GAUSS.nodes[i]!)) / 2;

export function valuesOf(valueAt: (i: number) => number): number[] {
  const values = zeros();
  for (let i = 0; i < TERMS; i++) values[i] = valueAt(i);
  return values;
}

export const integralOf = (values: readonly number[], width: number): number =>
  (dot(values, GAUSS.weights) * width) / 2;

/** A cautious estimate of the error of the fit through these values. */
export const roughnessOf = (values: readonly number[]): number =>
  Math.abs(dot(values, LAST_TERMS[0]!)) + Math.abs(dot(values, LAST_TERMS[1]!));

/** What an error in these values is measured against: the least of them, unless that is nearly 0. */
export function sizeOf(values: readonly number[]): number {
  let least = Infinity;
  let most = 0;
  for (let i = 0; i < TERMS; i++) {
    least = Math.min(least, Math.abs(values[i]!));
    most = Math.max(most, Math.abs(values[i]!));
  }
  return least + most / 100;
}

const ENDS = /* @__PURE__ */ [-1, 1].map((x) => massesOfAtom(x, 1));

/** The least size of the fit through these values, at the nodes and at its ends. */
export function leastOf(values: readonly number[]): number {
  let least = Math.min(Math.abs(dot(values, ENDS[0]!)), Math.abs(dot(values, ENDS[1]!)));
  for (let i = 0; i < TERMS; i++) least = Math.min(least, Math.abs(values[i]!));
  return least;
}

export function fit(values: readonly number[]): number[] {
  const p = zeros();
  const middle = values[TERMS / 2]!;
  const changes = zeros();
  for (let i = 0; i < TERMS; i++) changes[i] = values[i]! - middle;
  for (let k = 0; k < TERMS; k++) p[k] = dot(changes, COEFFICIENTS[k]!);
  p[0]! += middle;
  return p;
}

/** By Estrin's scheme. */
export function evaluate(p: readonly number[], x: number): number {
  const square = x * x;
  const fourth = square * square;
  const low = p[0]! + x * p[1]! + square * (p[2]! + x * p[3]!);
  const middle = p[4]! + x * p[5]! + square * (p[6]! + x * p[7]!);
  const high = p[8]! + x * p[9]! + square * (p[10]! + x * p[11]!);
  return low + fourth * (middle + fourth * high);
}

/** Adds to the moments of 1, x, x², … those of masses at the nodes of the stretch with this middle and radius. */
export function addMoments(
  moments: number[],
  masses: readonly number[],
  middle: number,
  radius: number,
): void {
  for (let i = 0; i < TERMS; i += 2) {
    const x = middle + radius * GAUSS.nodes[i]!;
    const y = middle + radius * GAUSS.nodes[i + 1]!;
    const xx = x * x;
    const yy = y * y;
    for (let k = 0, a = masses[i]!, b = masses[i + 1]!; k < TERMS; k += 4) {
      const aa = a * xx;
      const bb = b * yy;
      moments[k]! += a + b;
      moments[k + 1]! += a * x + b * y;
      moments[k + 2]! += aa + bb;
      moments[k + 3]! += aa * x + bb * y;
      a = aa * xx;
      b = bb * yy;
    }
  }
}

/** The masses at the nodes that stand for an atom at x. */
export function massesOfAtom(x: number, mass: number): number[] {
  return valuesOf((i) => mass * evaluate(LAGRANGE[i]!, x));
}

/** The masses at the nodes that have these moments. */
export function massesOf(moments: readonly number[]): number[] {
  const masses = zeros();
  for (let i = 0; i < TERMS; i++) masses[i] = dot(moments, LAGRANGE[i]!);
  return masses;
}

/** Solves for the values at the nodes, by Gaussian elimination with partial pivoting. It overwrites both arguments. */
export function solve(rows: number[][], values: number[]): number[] {
  for (let k = 0; k < TERMS; k++) {
    let best = k;
    for (let i = k + 1; i < TERMS; i++) if (Math.abs(rows[i]![k]!) > Math.abs(rows[best]![k]!)) best = i;
    const pivot = rows[best]!;
    const value = values[best]!;
    rows[best] = rows[k]!;
    values[best] = values[k]!;
    rows[k] = pivot;
    values[k] = value;
    for (let i = k + 1; i < TERMS; i++) {
      const row = rows[i]!;
      const factor = row[k]! / pivot[k]!;
      for (let j = k + 1; j < TERMS; j++) row[j]! -= factor * pivot[j]!;
      values[i]! -= factor * value;
    }
  }
  for (let k = TERMS - 1; k >= 0; k--) {
    for (let j = k + 1; j < TERMS; j++) values[k]! -= rows[k]![j]! * values[j]!;
    values[k]! /= rows[k]![k]!;
  }
  return values;
}
