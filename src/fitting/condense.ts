// Stands some hundreds or thousands of weighted points in for a million. Each term of a log-likelihood is a smooth
// function of its coordinates, so within a narrow cell it equals its interpolant at a few Chebyshev nodes. Summing
// that interpolant over the cell's rows gives each node a weight, once for all families and parameters. The error
// in the sum is about 1e-10 of it.
import type { Points, Terms } from "./sample.js";

const ORDER = 8;
/** In a cell from 0 to 1. */
const NODES = /* @__PURE__ */ Float64Array.from(
  { length: ORDER },
  (_, i) => (1 - Math.cos((Math.PI * (i + 0.5)) / ORDER)) / 2,
);
/** Points with one coordinate have so few cells that these can be narrower. */
const REFINEMENT = 2;

/** A scale on which cells are 1 wide. */
interface Axis {
  place(coordinate: number): number;
  coordinate(place: number): number;
}

const SCALES = /* @__PURE__ */ NODES.map((node) =>
  NODES.reduce((scale, other) => (other === node ? scale : scale / (node - other)), 1),
);

/** Writes the value at x of each node's Lagrange polynomial: the factors before the node, then those after. */
function interpolate(x: number, basis: Float64Array): void {
  for (let i = 0, product = 1; i < ORDER; product *= x - NODES[i++]!) basis[i] = product * SCALES[i]!;
  for (let i = ORDER - 1, product = 1; i >= 0; product *= x - NODES[i--]!) basis[i]! *= product;
}

interface Cell {
  readonly corner: readonly number[];
  /** Its distinct rows, until they outnumber its nodes. */
  readonly rows: number[];
  /** Of those rows, and from then on of the nodes. */
  readonly weights: Float64Array;
}

/** The cells of one set of points. */
class Grid {
  private readonly columns = new Map<number, Map<number, Cell>>();
  private readonly size: number;
  private readonly along = new Float64Array(ORDER);
  private readonly across = new Float64Array(ORDER);

  constructor(
    private readonly coordinates: Points["coordinates"],
    private readonly axes: readonly Axis[],
  ) {
    this.size = ORDER ** axes.length;
  }

  add(row: number, weight: number): void {
    const x = this.placeOf(row, 0);
    const y = this.placeOf(row, 1);
    const cell = this.cellAt(Math.floor(x), Math.floor(y));
    if (cell.rows.length > this.size) this.spread(cell, x, y, weight);
    else this.hold(cell, row, weight);
  }

  /** Apart from `add`, which its closures would slow. */
  private hold(cell: Cell, row: number, weight: number): void {
    const { rows, weights } = cell;
    const same = rows.findIndex((other) => this.coordinates.every((values) => values[other] === values[row]));
    weights[same < 0 ? rows.push(row) - 1 : same]! += weight;
    if (rows.length <= this.size) return;
    const held = weights.slice();
    weights.fill(0);
    for (const [k, other] of rows.entries())
      this.spread(cell, this.placeOf(other, 0), this.placeOf(other, 1), held[k]!);
  }

  /** The nodes of a cell that share their first coordinate follow each other. */
  toPoints(): Points {
    const { axes, size, coordinates } = this;
    const cells = [...this.columns.values()].flatMap((column) => [...column.values()]);
    const nodesOn = (k: number, corner: number) =>
      Array.from({ length: size }, (_, node) => {
        const index = k === 0 ? Math.floor((node * ORDER) / size) : node % ORDER;
        return axes[k]!.coordinate(corner + NODES[index]!);
      });
    const coordinatesOn = (k: number) =>
      cells.flatMap(({ corner, rows }) =>
        rows.length > size ? nodesOn(k, corner[k]!) : rows.map((row) => coordinates[k]![row]!),
      );
    return {
      coordinates: axes.map((_, k) => Float64Array.from(coordinatesOn(k))),
      weights: Float64Array.from(
        cells.flatMap(({ rows, weights }) => [...weights.subarray(0, Math.min(rows.length, size))]),
      ),
    };
  }

  private placeOf(row: number, k: number): number {
    return k < this.axes.length ? this.axes[k]!.place(this.coordinates[k]![row]!) : 0;
  }

  private cellAt(i: number, j: number): Cell {
    const column = this.columns.get(j) ?? this.columns.set(j, new Map()).get(j)!;
    return (
      column.get(i) ??
      column.set(i, { corner: [i, j], rows: [], weights: new Float64Array(this.size + 1) }).get(i)!
    );
  }

  private spread({ corner, weights }: Cell, x: number, y: number, weight: number): void {
    const { along, across } = this;
    interpolate(x - corner[0]!, along);
    if (this.size === ORDER) {
      for (let i = 0; i < ORDER; i++) weights[i]! += weight * along[i]!;
      return;
    }
    interpolate(y - corner[1]!, across);
    for (let i = 0, node = 0; i < ORDER; i++) {
      const share = weight * along[i]!;
      for (let j = 0; j < ORDER; j++) weights[node++]! += share * across[j]!;
    }
  }
}

function condensePoints({ coordinates, weights }: Points, axes: Axis[]): Points {
  const grid = new Grid(coordinates, axes);
  for (let row = 0; row < weights.length; row++) grid.add(row, weights[row]!);
  return grid.toPoints();
}

const evenAxis = (step: number): Axis => ({ place: (u) => u / step, coordinate: (place) => place * step });

/** Points with the same sum for any function that is smooth over `cellWidth` in log age. */
export function condenseAges(ages: Points, cellWidth: number): Points {
  return condensePoints(ages, [evenAxis(cellWidth / REFINEMENT)]);
}

/** The same for all terms of a likelihood. */
export function condense(terms: Terms, cellWidth: number): Terms {
  // The chance of a narrow interval is in proportion to its width, so that axis starts out logarithmic.
  const width: Axis = {
    place: (span) => span / cellWidth + Math.log(-Math.expm1(-span / cellWidth)),
    coordinate: (place) => cellWidth * (Math.max(place, 0) + Math.log1p(Math.exp(-Math.abs(place)))),
  };
  return {
    exact: condenseAges(terms.exact, cellWidth),
    recurred: condenseAges(terms.recurred, cellWidth),
    survived: condenseAges(terms.survived, cellWidth),
    failedBy: condenseAges(terms.failedBy, cellWidth),
    entered: condenseAges(terms.entered, cellWidth),
    failedWithin: condensePoints(terms.failedWithin, [evenAxis(cellWidth), width]),
  };
}
