// A system as a structure of independent parts, compiled once. Spares and reductions change the curves of some
// parts and never the structure. Where units depend on each other across the system, the whole is one part.
import { getOrMake } from "../../collections/maps.js";
import type { SolvedCurve } from "../../distributions/solved-curve.js";
import type { SurvivalCurve } from "../../distributions/survival.js";
import { compileStructure, type Structure } from "../../exact/structure.js";
import { isUnit, mapNodes } from "../../model/rewrite.js";
import { type Node, nodesUnder, type System, type UnitType } from "../../model/system.js";
import { ModuleTree } from "./module-tree.js";

/** A part's reliability or availability over time. */
export interface PartCurve extends SolvedCurve {
  /** The mean life, where there is a better way to it than integrating the curve. */
  mean?(): number;
}

/** A version of the system: the curves that differ from its own, by the index of the part. */
export type Variant = ReadonlyMap<number, PartCurve>;

export const ORIGINAL: Variant = new Map();

/** The relative error of closed-form lives, and of a pass over a structure. */
export const ROUNDING = 1e-14;

/** A change is local if the modules in which its paths meet have at most so many inputs for each part of the system. */
const LOCAL_SHARE = 0.4;

export class DecomposedSystem {
  readonly structure: Structure;
  readonly tree: ModuleTree;
  /** What each of the structure's parts stands for. */
  readonly parts: readonly Node[];
  /** The curves of the system as it is. */
  readonly curves: readonly PartCurve[];
  /** How the parts have been solved so far. */
  readonly methods = new Set<string>();
  /** For each node, the index of the part that it is in. */
  private readonly partIndices = new Map<Node, number>();
  private readonly widths = new WeakMap<Variant, number>();
  private worst = ROUNDING;

  constructor(
    system: System,
    private readonly solve: (graph: Node) => PartCurve,
    readonly indivisible: boolean,
  ) {
    this.structure = compileStructure(indivisible ? system.units[0]! : system.root);
    this.tree = new ModuleTree(this.structure);
    this.parts = indivisible ? [system.root] : this.structure.parts;
    for (const [index, part] of this.parts.entries())
      for (const node of nodesUnder(part)) this.partIndices.set(node, index);
    this.curves = this.parts.map(this.solver((part) => part));
  }

  /** The variant in which `change` has been made to each of `nodes`. It must treat like units alike. */
  variant(nodes: ReadonlySet<Node>, change: (node: Node) => Node): Variant {
    const solveChanged = this.solver((part) =>
      mapNodes(part, (node, original) => (nodes.has(original) ? change(node) : node)),
    );
    const variant = new Map<number, PartCurve>();
    for (const node of nodes) {
      const index = this.partIndices.get(node);
      if (index !== undefined && !variant.has(index)) variant.set(index, solveChanged(this.parts[index]!));
    }
    return variant;
  }

  /** The index of the part that this node is by itself, if it is one. */
  indexOf(node: Node): number | undefined {
    const index = this.partIndices.get(node);
    return !this.indivisible && this.parts[index!] === node ? index : undefined;
  }

  /** Whether the variant differs in so few parts that following them costs less than solving it whole. */
  isLocal(variant: Variant): boolean {
    if (variant.size === 1) return true;
    const width = getOrMake(this.widths, variant, () => this.tree.widthOf(variant.keys()));
    return width <= LOCAL_SHARE * this.parts.length;
  }

  curveOf(variant: Variant): SurvivalCurve {
    return this.structure.curve((part) => {
      const index = this.partIndices.get(part)!;
      return variant.get(index) ?? this.curves[index]!;
    });
  }

  /** The relative error of a variant's R and Q. */
  accuracyOf(variant: Variant): number {
    const curves = this.curves.map((curve, index) => variant.get(index) ?? curve);
    return this.recordAccuracy(curves.reduce((most, curve) => Math.max(most, curve.accuracy()), ROUNDING));
  }

  /** Records that a value of this relative error was used. */
  recordAccuracy(accuracy: number): number {
    this.worst = Math.max(this.worst, accuracy);
    return accuracy;
  }

  /** The largest relative error of any value used so far. */
  accuracy(): number {
    return this.worst;
  }

  /** Solves the graph that is made of a part, and that only once for the units of one component. */
  private solver(graphOf: (part: Node) => Node): (part: Node) => PartCurve {
    const solved = new Map<Node | UnitType, PartCurve>();
    return (part) => {
      const key = isUnit(part) ? part.component : part;
      const curve = getOrMake(solved, key, () => this.solve(graphOf(part)));
      this.methods.add(curve.method);
      return curve;
    };
  }
}
