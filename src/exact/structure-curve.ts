// The survival curve of a structure, one time at a time. Its density is the sum of each part's density times the
// structure's slope in that part, carried up through the modules; in a coherent structure no term of it is negative.
import type { SurvivalPoint } from "../distributions/survival.js";
import type { Module } from "./decompose.js";
import type { LaneLife } from "./lanes/lives.js";
import { eventOf, isNegated } from "./logic/literal.js";
import type { Lumped } from "./lump.js";
import { PartReader } from "./part-reader.js";
import { DiagramSolver } from "./solvers/diagram.js";
import { JunctionSolver } from "./solvers/junction.js";

/** Densities are scaled so that the largest is this, or in some time units they would underflow before R does. */
const LARGEST_DENSITY = 2 ** 500;
/** Below this, R has lost too many digits to underflow to divide by. */
export const SMALLEST_RELIABILITY = 1e-312;

const isSeries = ({ solver }: Module): boolean => solver instanceof JunctionSolver && solver.negation === 0;

export class StructureCurve {
  /** Whether `at` can give a hazard where R has underflowed, as it can in a series. */
  readonly hazardOutlastsReliability: boolean;
  private readonly reader: PartReader;
  private readonly chances: Float64Array;
  /** By literal, how fast its chance rises, in the scale of LARGEST_DENSITY. */
  private readonly rates: Float64Array;
  /** By event. They outlast the underflow of R in a series, which the rates do not. */
  private readonly hazards: Float64Array;
  private readonly slopes: Float64Array;

  constructor(private readonly structure: Lumped<LaneLife>) {
    const { kinds, modules, root } = structure;
    const top = modules.find(({ output }) => output === root);
    this.hazardOutlastsReliability = top ? isSeries(top) : !isNegated(root);
    this.reader = new PartReader(kinds);
    const events = kinds.length + modules.length;
    this.chances = new Float64Array(2 * events);
    this.rates = new Float64Array(2 * events);
    this.hazards = new Float64Array(events);
    this.slopes = new Float64Array(modules.reduce((most, { inputs }) => Math.max(most, inputs.length), 0));
  }

  at(t: number, lane: number): SurvivalPoint {
    const { chances, hazards } = this;
    const { modules, root } = this.structure;
    const scale = this.readParts(t, lane);
    for (const module of modules) {
      module.solver.evaluate(module, chances);
      this.setRate(module.output, this.rateOf(module));
      const hazard = this.hazardOf(module.output, scale);
      hazards[eventOf(module.output)] = Number.isNaN(hazard) ? this.seriesHazard(module) : hazard;
    }
    const hazard = isNegated(root) ? this.hazardOf(root, scale) : hazards[eventOf(root)]!;
    return { reliability: chances[root ^ 1]!, unreliability: chances[root]!, hazard };
  }

  reliabilityAt(t: number, lane: number): number {
    const { chances } = this;
    const { modules, root } = this.structure;
    this.reader.read(t, lane, chances);
    for (const module of modules) {
      const { solver, output } = module;
      if (eventOf(output) === eventOf(root) && solver instanceof DiagramSolver)
        return solver.chanceOf(root ^ 1, module, chances);
      solver.evaluate(module, chances);
    }
    return chances[root ^ 1]!;
  }

  /** Returns the scale of the rates. */
  private readParts(t: number, lane: number): number {
    const { chances, hazards } = this;
    const { kinds } = this.structure;
    this.reader.read(t, lane, chances, hazards);
    let largest = 1 / LARGEST_DENSITY;
    for (let i = 0; i < kinds.length; i++) {
      const density = hazards[i]! * chances[2 * i + 1]!;
      if (density > largest && density < Infinity) largest = density;
    }
    const scale = LARGEST_DENSITY / largest;
    for (let i = 0; i < kinds.length; i++) {
      const reliability = chances[2 * i + 1]!;
      this.setRate(2 * i, reliability === 0 ? 0 : scale * reliability * hazards[i]!);
    }
    return scale;
  }

  private setRate(literal: number, rate: number): void {
    this.rates[literal] = rate;
    this.rates[literal ^ 1] = -rate;
  }

  private rateOf(module: Module): number {
    const { rates, slopes } = this;
    const { solver, inputs, counts } = module;
    let first = 0;
    while (first < inputs.length && rates[inputs[first]!] === 0) first++;
    if (first === inputs.length) return 0;
    solver.differentiate(module, this.chances, slopes, rates);
    let rate = 0;
    for (let i = first; i < inputs.length; i++)
      rate += (counts ? counts[i]! : 1) * slopes[i]! * rates[inputs[i]!]!;
    return rate;
  }

  private hazardOf(failure: number, scale: number): number {
    const reliability = this.chances[failure ^ 1]!;
    return reliability < SMALLEST_RELIABILITY ? Number.NaN : this.rates[failure]! / (scale * reliability);
  }

  private seriesHazard(module: Module): number {
    if (!isSeries(module)) return Number.NaN;
    const { inputs, counts } = module;
    return inputs.reduce(
      (sum, input, i) =>
        sum + (isNegated(input) ? Number.NaN : (counts?.[i] ?? 1) * this.hazards[eventOf(input)]!),
      0,
    );
  }
}
