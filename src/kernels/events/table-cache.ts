/** A monotone function, which the kernel tabulates as it goes. */
export interface CurveProgram {
  /** Curves with the same key are the same function, in any program. */
  readonly key: unknown;
  readonly exact: (x: number) => number;
  /** For the inverse of a cumulative hazard: how long it takes from that age to gather so much more. */
  readonly rest?: (age: number, hazard: number) => number;
  /** A bound on the arguments that are worth tabulating. By default they are tail probabilities. */
  readonly top?: number;
}

/** A program's curves past this many are evaluated without a table. */
const MOST_IN_USE = 1024;
/** Tables outlive their program while there are no more than this, so that a sweep builds each once. */
const MOST_KEPT = 64;

export class TableCache<Table> {
  private readonly tables = new Map<unknown, Table>();

  get size(): number {
    return this.tables.size;
  }

  /** The tables of the first curves. A new one is given the lowest slot that is free. */
  open(curves: readonly CurveProgram[], create: (curve: CurveProgram, slot: number) => Table): Table[] {
    const { tables } = this;
    const tabulated = curves.slice(0, MOST_IN_USE);
    const missing = tabulated.filter(({ key }) => !tables.has(key)).length;
    if (missing > 0 && tables.size + missing > MOST_KEPT) tables.clear();
    return tabulated.map((curve) => {
      if (!tables.has(curve.key)) tables.set(curve.key, create(curve, tables.size));
      return tables.get(curve.key)!;
    });
  }
}
