// Whether the system works in a state and what it carries: as it is, or if one more of a family of units worked.
import { exitsOn } from "../../behaviour/queries.js";
import type { NetworkGate } from "../../behaviour/types.js";
import { remembering } from "../../collections/remembering.js";
import { maximumFlow } from "../../numerics/max-flow.js";
import type { ChainState } from "./counters.js";
import type { Family } from "./families.js";
import { isPriorityGate } from "./fates.js";
import type { Pool, StateSpace } from "./state-space.js";
import { evaluate, valueIn } from "./values.js";

export interface StateOutput {
  /** 1 or 0. */
  readonly working: number;
  readonly carried: number;
}

/** So many times an amount, which may be infinite. */
const times = (count: number, amount: number) => (count > 0 ? count * amount : 0);

export class Outputs {
  private state: ChainState = [];
  /** How many of each family work in that state, and with the change. */
  readonly values: Int32Array;
  private readonly changed: Int32Array;
  /** What an element carries or, in a family of units or pairs, each that works. */
  private readonly each: Float64Array;
  /** The claimants that take a free place because of the change. */
  private readonly newcomers: Family[] = [];
  private readonly flowOf = remembering((network: NetworkGate) => maximumFlow(network));

  /** Without `carries`, only whether it works is found. */
  constructor(
    private readonly space: StateSpace,
    private readonly carries: boolean,
  ) {
    this.values = new Int32Array(space.all.length);
    this.changed = new Int32Array(space.all.length);
    this.each = new Float64Array(space.all.length);
  }

  enter(state: ChainState): void {
    this.state = state;
    evaluate(this.space, state, this.values);
  }

  /** A `mended` unit is as one just repaired: in a standby group it takes a place if one is free. */
  of(mended?: Family): StateOutput {
    const { space, state, changed, values, each } = this;
    this.newcomers.length = 0;
    for (const family of space.all) {
      const { element, index } = family;
      if (isPriorityGate(element)) changed[index] = this.answerOf(family);
      else if (element.kind === "process") changed[index] = values[index]! + Number(family === mended);
      else if (element.kind === "resource") {
        const pool = space.pools.get(element)!;
        const newcomer = this.newcomerTo(pool, family);
        if (newcomer) this.newcomers.push(newcomer);
        changed[index] = Number(pool.taken.in(state) + Number(!!newcomer) === element.size);
      } else changed[index] = mended ? valueIn(space, state, family, changed) : values[index]!;
      if (this.carries) each[index] = this.carriedBy(family);
    }
    const system = space.all.at(-1)!;
    return { working: changed[system.index]!, carried: this.sumOf(system) };
  }

  /** Whether a priority gate works once it has answered the change, which may be one that the chain never makes. */
  private answerOf({ index, inputs }: Family): number {
    const local = this.space.localsOf[index]!.find(({ count }) => count.in(this.state) > 0);
    if (!local) return this.values[index]!;
    const { states } = local.family.element.machine;
    for (let state = states[local.name]!; ; ) {
      const exit = exitsOn(state, "input").find(
        ({ input, works }) => this.changed[inputs[input]!.index]! > 0 === works,
      );
      if (!exit) return Number(state.works);
      state = states[exit.to]!;
    }
  }

  /** The claimant of a block follows its one input. A shared spare goes to the first group that has a place for it. */
  private newcomerTo({ taken, resource }: Pool, { inputs }: Family): Family | undefined {
    if (taken.in(this.state) >= resource.size) return undefined;
    return inputs.find((claimant) => {
      const { index } = claimant.inputs[0] ?? claimant;
      const isTaken = this.newcomers.some(({ inputs }) => inputs[0]?.index === index);
      return this.changed[index]! > this.values[index]! && !isTaken;
    });
  }

  private sumOf({ element, index, shock }: Family): number {
    return element.kind === "process" || shock
      ? times(this.changed[index]!, this.each[index]!)
      : this.each[index]!;
  }

  private leastOf(family: Family): number {
    const { alike, index } = family;
    if (alike.length === 1) return this.sumOf(family);
    return this.changed[index] === alike.length ? this.each[index]! : 0;
  }

  private carriedBy(family: Family): number {
    const { element, inputs, index, shock } = family;
    const { space, changed, each } = this;
    switch (element.kind) {
      case "process":
        return element.machine.capacity ?? (inputs[0] ? this.sumOf(inputs[0]) : Infinity);
      case "vote": {
        const least = element.carries === "least";
        if (shock) {
          const [own, shared] = [each[inputs[0]!.index]!, each[shock.index]!];
          return least ? Math.min(own, shared) : own + shared;
        }
        if (least) return inputs.reduce((amount, input) => Math.min(amount, this.leastOf(input)), Infinity);
        return element.k > 1 && changed[index] === 0
          ? 0
          : inputs.reduce((sum, input) => sum + this.sumOf(input), 0);
      }
      case "not":
        return times(changed[index]!, Infinity);
      case "network":
        return this.flowOf(element)((edge) => this.sumOf(inputs[edge]!));
      case "resource": {
        const pool = space.pools.get(element)!;
        let sum = 0;
        for (const claimant of inputs) {
          let running = Number(this.newcomers.includes(claimant));
          for (const { holds, count } of space.localsOf[claimant.index]!)
            if (holds === pool) running += count.in(this.state);
          sum += times(running, each[claimant.index]!);
        }
        return sum;
      }
      case "influence":
        return 0;
    }
  }
}
