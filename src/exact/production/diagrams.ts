// Functions of independent parts, each with any number of outcomes, as reduced and ordered decision diagrams with many
// leaves (Bahar and others, 1993).
import { getOrMake } from "../../collections/maps.js";
import type { Budget } from "../../numerics/budget.js";

/** What a block does in one case. In a sum over the members of a vote, `working` counts them. */
export interface Output {
  readonly working: number;
  readonly carried: number;
}

export interface Branch {
  /** Children have lower numbers than their parents. */
  readonly id: number;
  /** The part that decides between the children, or Infinity at a leaf. Parts ascend towards the leaves. */
  readonly part: number;
  readonly children: readonly Branch[];
  /** The bounds of the leaves under it. At a leaf they are one. */
  readonly least: Output;
  readonly most: Output;
}

/** Sums that differ by rounding alone share a leaf. */
const DIGITS = 14;

const bound = (outputs: readonly Output[], pick: (a: number, b: number) => number): Output =>
  outputs.reduce((a, b) => ({ working: pick(a.working, b.working), carried: pick(a.carried, b.carried) }));

export class Diagrams {
  private readonly known = new Map<string, Branch>();

  /** `budget` counts the operands that are looked at. */
  constructor(readonly budget: Budget) {}

  leaf(output: Output): Branch {
    const key = `${output.working}: ${output.carried.toPrecision(DIGITS)}`;
    const id = this.known.size;
    return getOrMake(this.known, key, () => ({
      id,
      part: Infinity,
      children: [],
      least: output,
      most: output,
    }));
  }

  branch(part: number, children: readonly Branch[]): Branch {
    if (children.every((child) => child === children[0])) return children[0]!;
    return getOrMake(this.known, `${part} ${children.map(({ id }) => id)}`, () => ({
      id: this.known.size,
      part,
      children,
      least: bound(
        children.map(({ least }) => least),
        Math.min,
      ),
      most: bound(
        children.map(({ most }) => most),
        Math.max,
      ),
    }));
  }

  /** The function `of` these. It must move one way with all of them, so that it is settled once its bounds agree. */
  combine(operands: readonly Branch[], of: (outputs: readonly Output[]) => Output): Branch {
    const done = new Map<string, Branch>();
    const visit = (some: readonly Branch[]): Branch => {
      const key = some.map(({ id }) => id).join();
      if (done.has(key)) return done.get(key)!;
      this.budget.spend(some.length);
      const least = of(some.map(({ least }) => least));
      const most = of(some.map(({ most }) => most));
      const isSettled = least.working === most.working && least.carried === most.carried;
      const first = some.reduce((a, b) => (b.part < a.part ? b : a));
      const children: Branch[] = [];
      for (let i = 0; i < first.children.length && !isSettled; i++) {
        children.push(visit(some.map((one) => (one.part === first.part ? one.children[i]! : one))));
      }
      const result = isSettled ? this.leaf(least) : this.branch(first.part, children);
      done.set(key, result);
      return result;
    };
    return visit(operands);
  }
}
