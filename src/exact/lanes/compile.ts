// Compiles a structure and its lives into a flat program. Weibull and exponential lives are part of the program, and
// those in series are fused. Any other life is an input, read for each lane.
import { Exponential } from "../../distributions/exponential.js";
import { Weibull } from "../../distributions/weibull.js";
import { Operation } from "../../kernels/lanes/constants.js";
import type { LaneProgram } from "../../kernels/lanes/types.js";
import type { Module } from "../decompose.js";
import { eventOf, isNegated, substitute } from "../logic/literal.js";
import type { Lumped } from "../lump.js";
import { DiagramSolver } from "../solvers/diagram.js";
import { JunctionSolver } from "../solvers/junction.js";
import { Code } from "./code.js";
import { type LaneLife, WeibullSets } from "./lives.js";
import { LaneVote, VOTE_ROWS } from "./vote.js";

/** Of a shape times the logarithm of a scale: past it, the rounding of that logarithm would show in R. */
const MAX_EXPONENT = 300;
const UNSET = -1;

export interface CompiledStructure extends LaneProgram {
  /** The inputs: after the times come these lives, and then the parameters of those. */
  readonly read: readonly LaneLife[];
  readonly sets: readonly WeibullSets[];
  /** The code is run up to each vote, and goes on after its inputs. */
  readonly votes: readonly LaneVote[];
}

function weibullOf(life: LaneLife): Pick<Weibull, "shape" | "scale"> | undefined {
  if (life instanceof WeibullSets) return life.inLane(0);
  if (life instanceof Exponential && life.constantRate > 0) return { shape: 1, scale: 1 / life.constantRate };
  return life instanceof Weibull && life.location === 0 ? life : undefined;
}

class Compiler {
  private readonly code = new Code();
  private readonly read: LaneLife[] = [];
  private readonly sets: WeibullSets[] = [];
  private readonly votes: LaneVote[] = [];
  private events = 1;
  /** Times and scales are counted in a power of two near the first scale, which keeps their logarithms small. */
  private readonly shift: number;
  private readonly timeUnit: number;
  /** By event of the structure, its literal in the program. A Weibull life gets one when it is needed. */
  private readonly literals: Int32Array;
  /** By life, the literal of its parameters, or 0 if they are the same in all lanes. */
  private readonly parameters: Int32Array;

  constructor(private readonly structure: Lumped<LaneLife>) {
    const { kinds, modules } = structure;
    const first = kinds.find(weibullOf);
    this.shift = first ? Math.round(Math.log2(weibullOf(first)!.scale)) : 0;
    this.timeUnit = 2 ** this.shift;
    this.literals = new Int32Array(kinds.length + modules.length).fill(UNSET);
    this.parameters = new Int32Array(kinds.length).fill(UNSET);
    this.code.push(Operation.logarithms, 0, this.shift);
    for (let kind = 0; kind < kinds.length; kind++) {
      if (this.canCompute(kinds[kind]!)) this.parameters[kind] = 0;
      else this.literals[kind] = 2 * this.read.push(kinds[kind]!);
    }
    this.events += this.read.length;
    kinds.forEach((life, kind) => {
      if (!(life instanceof WeibullSets) || this.parameters[kind] === UNSET) return;
      this.sets.push(life);
      this.parameters[kind] = this.newEvent();
      this.code.push(Operation.logarithms, this.parameters[kind], this.shift);
    });
  }

  compile(): CompiledStructure {
    const { code, read, sets, votes, structure } = this;
    for (const module of structure.modules) this.literals[eventOf(module.output)] = this.module(module);
    let failure = this.literal(structure.root);
    if (isNegated(failure)) failure = this.any([failure], 0);
    const [events, workRows] = [this.events, votes.length > 0 ? VOTE_ROWS : 0];
    return {
      code: code.finish(),
      slots: code.slots,
      events,
      workRows,
      read,
      sets,
      votes,
      root: eventOf(failure),
    };
  }

  private canCompute(life: LaneLife): boolean {
    const fits = (shape: number, scale: number) =>
      shape * (1 + Math.abs(Math.log(scale / this.timeUnit))) <= MAX_EXPONENT;
    if (life instanceof WeibullSets)
      return life.shapes.every((shape, lane) => fits(shape, life.scales[lane]!));
    const weibull = weibullOf(life);
    return weibull !== undefined && fits(weibull.shape, weibull.scale);
  }

  private newEvent(): number {
    return 2 * this.events++;
  }

  private literal(literal: number): number {
    const event = eventOf(literal);
    if (this.literals[event] === UNSET) this.literals[event] = this.weibullSeries([event], [1]);
    return substitute(literal, this.literals[event]!);
  }

  private module(module: Module): number {
    const { solver, inputs, counts } = module;
    if (solver instanceof JunctionSolver) return this.junction(module, solver.negation);
    const literals = inputs.map((input) => this.literal(input));
    const output = this.newEvent();
    if (solver instanceof DiagramSolver) {
      this.code.pushDiagram(solver.diagram, literals, output);
    } else {
      this.votes.push(new LaneVote(solver.threshold, { inputs: literals, counts, output }, this.code.length));
      for (let i = 0; i < inputs.length; i++) this.code.push(literals[i]!, counts?.[i] ?? 1);
    }
    return output;
  }

  private junction({ inputs, counts }: Module, negation: number): number {
    const [fused, copies, others]: [number[], number[], number[]] = [[], [], []];
    for (let i = 0; i < inputs.length; i++) {
      const [literal, count] = [inputs[i]! ^ negation, counts?.[i] ?? 1];
      if (!isNegated(literal) && (this.parameters[eventOf(literal)] ?? UNSET) !== UNSET) {
        fused.push(eventOf(literal));
        copies.push(count);
        continue;
      }
      // Like inputs are joined by doubling.
      for (let left = count, block = this.literal(literal); left > 0; left >>= 1) {
        if (left & 1) others.push(block);
        if (left > 1) block = this.any([block, block], 0);
      }
    }
    if (fused.length > 0) others.push(this.weibullSeries(fused, copies));
    return others.length === 1 ? others[0]! ^ negation : this.any(others, negation);
  }

  /** A new event that is true, or with `negation` false, if any of the literals is. */
  private any(literals: readonly number[], negation: number): number {
    const output = this.newEvent();
    this.code.push(Operation.junction, output ^ negation, literals.length);
    for (const literal of literals) this.code.push(literal);
    return output;
  }

  private weibullSeries(kinds: readonly number[], copies: readonly number[]): number {
    const output = this.newEvent();
    this.code.push(Operation.weibullSeries, output, kinds.length);
    for (let i = 0; i < kinds.length; i++) {
      const { shape, scale } = weibullOf(this.structure.kinds[kinds[i]!]!)!;
      this.code.push(this.parameters[kinds[i]!]!, copies[i]!);
      this.code.pushDouble(shape);
      this.code.pushDouble(Math.log(scale / this.timeUnit));
    }
    return output;
  }
}

export const compileLanes = (structure: Lumped<LaneLife>): CompiledStructure =>
  new Compiler(structure).compile();
