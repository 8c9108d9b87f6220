// A measure on the times from 0: a polynomial density on each panel, and an atom at each edge.
// A run of 2ᵏ panels is lumped into masses at its own Gauss nodes, which integrate any fit exactly. So a convolution
// costs about the logarithm of the number of panels, however they crowd, and however short one side is beside the other.
import { countAtMost } from "../../numerics/search.js";
import {
  addMoments,
  evaluate,
  fit,
  GAUSS,
  integralOf,
  massesOf,
  massesOfAtom,
  SHORT_GAUSS,
  TERMS,
  zeros,
} from "./polynomial.js";

export class Table {
  readonly edges = zeros(1);
  readonly atoms = zeros(1);
  readonly fits: number[][] = [];
  /** The mass strictly before each edge. */
  readonly before = zeros(1);
  /** The work of the convolutions with it that is not yet paid for. */
  work = 0;
  private readonly lumps: (number[] | undefined)[][] = [];

  get end(): number {
    return this.edges[this.fits.length]!;
  }

  /** Adds a panel, with these values at its nodes. */
  push(to: number, values: readonly number[]): void {
    const last = this.fits.length;
    this.before.push(this.before[last]! + this.atoms[last]! + integralOf(values, to - this.end));
    this.edges.push(to);
    this.atoms.push(0);
    this.fits.push(fit(values));
  }

  pop(): void {
    for (const list of [this.before, this.edges, this.atoms, this.fits]) list.pop();
    this.lumps.forEach((lumps, level) => {
      lumps[this.fits.length >> level] = undefined;
    });
  }

  /** The density at so long after the start of a panel. */
  valueIn(panel: number, offset: number): number {
    return evaluate(this.fits[panel]!, (2 * offset) / (this.edges[panel + 1]! - this.edges[panel]!) - 1);
  }

  /** The integral of the density from the start of a panel. */
  massIn(panel: number, offset: number): number {
    const { nodes, weights } = SHORT_GAUSS;
    let sum = 0;
    for (let i = 0; i < nodes.length; i++)
      sum += weights[i]! * this.valueIn(panel, (offset * (1 + nodes[i]!)) / 2);
    return (sum * offset) / 2;
  }

  panelAt(t: number): number {
    return Math.min(countAtMost(this.edges, t), this.fits.length) - 1;
  }

  /** The density at `from + offset`, or 0 before the panel `first`. */
  valueAt(from: number, offset: number, first = 0): number {
    const panel = this.panelAt(from + offset);
    return panel < first ? 0 : this.valueIn(panel, from - this.edges[panel]! + offset);
  }

  /** The integral of the density, without the atoms. */
  massBetween(from: number, to: number): number {
    let sum = 0;
    for (let panel = Math.max(this.panelAt(from), 0); panel < this.fits.length; panel++) {
      const start = this.edges[panel]!;
      if (start >= to) break;
      sum += this.massIn(panel, Math.min(to, this.edges[panel + 1]!) - start);
      if (from > start) sum -= this.massIn(panel, from - start);
    }
    return sum;
  }

  /** The masses that stand for the run of 2^level panels with this index, each with the atom at its start. */
  lump(level: number, index: number): number[] {
    while (this.lumps.length <= level) this.lumps.push([]);
    const lumps = this.lumps[level]!;
    while (lumps.length <= index) lumps.push(undefined);
    lumps[index] ??= level === 0 ? this.lumpOfPanel(index) : this.lumpOfHalves(level, index);
    return lumps[index];
  }

  /** The level of the longest lump that begins with this panel, and ends by that time. */
  levelFrom(panel: number, until: number): number {
    let level = 0;
    for (let size = 2; panel % size === 0 && panel + size <= this.fits.length; size *= 2, level++) {
      if (this.edges[panel + size]! > until) break;
    }
    return level;
  }

  /** Adds the moments of a lump in the variable `shift + scale · (t − origin)`. */
  addLump(moments: number[], level: number, index: number, origin: number, scale: number, shift: number) {
    const masses = this.lump(level, index);
    const from = this.edges[index << level]!;
    const radius = (scale * (this.edges[(index + 1) << level]! - from)) / 2;
    const middle = shift + scale * (from - origin) + radius;
    addMoments(moments, masses, middle, radius);
  }

  private lumpOfPanel(panel: number): number[] {
    const masses = this.atoms[panel] === 0 ? zeros() : massesOfAtom(-1, this.atoms[panel]!);
    const radius = (this.edges[panel + 1]! - this.edges[panel]!) / 2;
    for (let i = 0; i < TERMS; i++)
      masses[i]! += radius * GAUSS.weights[i]! * evaluate(this.fits[panel]!, GAUSS.nodes[i]!);
    return masses;
  }

  private lumpOfHalves(level: number, index: number): number[] {
    const from = this.edges[index << level]!;
    const scale = 2 / (this.edges[(index + 1) << level]! - from);
    const moments = zeros();
    this.addLump(moments, level - 1, 2 * index, from, scale, -1);
    this.addLump(moments, level - 1, 2 * index + 1, from, scale, -1);
    return massesOf(moments);
  }
}
