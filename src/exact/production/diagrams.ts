// Functions of independent variables, each with any number of outcomes, as reduced and ordered decision diagrams with many
// leaves (Bahar and others, 1993).
import { getOrMake } from "../../collections/maps.js";
import { LimitError } from "../../errors.js";
import type { Budget } from "../../numerics/budget.js";

/** What a block does in one case. In a sum over the members of a vote, `working` counts them. */
export interface Output {
  readonly working: number;
  readonly carried: number;
}

export interface Branch {
  /** Children have lower numbers than their parents. */
  readonly id: number;
  /** The variable that decides between the children, or Infinity at a leaf. Variables ascend towards the leaves. */
  readonly variable: number;
  readonly children: readonly Branch[];
  /** The bounds of the leaves under it. At a leaf they are one. */
  readonly least: Output;
  readonly most: Output;
}

/** Sums that differ by rounding alone share a leaf. */
const DIGITS = 14;
/** Of the recursion, which takes one level for each variable. */
const MAX_DEPTH = 2000;
/** What an entry of a table and a new leaf cost, in operands looked at. */
const [ENTRY_WORK, LEAF_WORK] = [0.25, 1];

const NO_CHILDREN: readonly Branch[] = [];

function rounded(amount: number): number {
  const scale = 10 ** (DIGITS - Math.ceil(Math.log10(amount)));
  return scale > 0 && scale < Infinity ? Math.round(amount * scale) / scale : amount;
}

export const isLeaf = ({ variable }: Branch) => variable === Infinity;

const bound = (outputs: readonly Output[], pick: (a: number, b: number) => number): Output =>
  outputs.reduce((a, b) => ({ working: pick(a.working, b.working), carried: pick(a.carried, b.carried) }));

export class Diagrams {
  private readonly known = new Map<string, Branch>();
  /** By `working`, and by `carried` once it is rounded. */
  private readonly leaves: Map<number, Branch>[] = [];
  private count = 0;

  /** `budget` counts the operands that are looked at. */
  constructor(readonly budget: Budget) {}

  leaf(output: Output): Branch {
    this.leaves[output.working] ??= new Map();
    return getOrMake(this.leaves[output.working]!, rounded(output.carried), () => {
      this.budget.spend(LEAF_WORK);
      return { id: this.count++, variable: Infinity, children: NO_CHILDREN, least: output, most: output };
    });
  }

  branch(variable: number, children: readonly Branch[]): Branch {
    if (children.every((child) => child === children[0])) return children[0]!;
    return getOrMake(this.known, `${variable} ${children.map(({ id }) => id)}`, () => ({
      id: this.count++,
      variable,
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

  /** The function `of` two that each read at most one variable. Its variables may be out of order, so it is not for `combine`. */
  table(a: Branch, b: Branch, of: (a: Output, b: Output) => Output): Branch {
    this.budget.spend(ENTRY_WORK * a.children.length * b.children.length);
    const over = (one: Branch, next: (output: Output) => Branch) =>
      isLeaf(one)
        ? next(one.least)
        : this.branch(
            one.variable,
            one.children.map(({ least }) => next(least)),
          );
    return over(a, (first) => over(b, (second) => this.leaf(of(first, second))));
  }

  /** The function `of` these. It must move one way with all of them, so that it is settled once its bounds agree. */
  combine(operands: readonly Branch[], of: (outputs: readonly Output[]) => Output): Branch {
    const done = new Map<string, Branch>();
    const visit = (some: readonly Branch[], depth: number): Branch => {
      const key = some.map(({ id }) => id).join();
      if (done.has(key)) return done.get(key)!;
      if (depth > MAX_DEPTH)
        throw new LimitError(`production takes at most ${MAX_DEPTH} units in blocks that share some`);
      this.budget.spend(some.length);
      const least = of(some.map(({ least }) => least));
      const most = of(some.map(({ most }) => most));
      const isSettled = least.working === most.working && least.carried === most.carried;
      const first = some.reduce((a, b) => (b.variable < a.variable ? b : a));
      const children: Branch[] = [];
      for (let i = 0; i < first.children.length && !isSettled; i++) {
        children.push(
          visit(
            some.map((one) => (one.variable === first.variable ? one.children[i]! : one)),
            depth + 1,
          ),
        );
      }
      const result = isSettled ? this.leaf(least) : this.branch(first.variable, children);
      done.set(key, result);
      return result;
    };
    return visit(operands, 0);
  }
}
