// The twins of assembly/rows.
import type { Row, RowOperations } from "../../rows/types.js";
import { JsStatistics } from "./statistics.js";

export class JsRows extends JsStatistics implements RowOperations {
  scale(out: Row, x: Row, factor: number): void {
    const { numbers: m, length } = this;
    for (let i = 0; i < length; i++) m[(out >>> 3) + i] = m[(x >>> 3) + i]! * factor;
  }

  minimum(out: Row, a: Row, b: Row): void {
    this.choose(out, a, b, b, a);
  }

  maximum(out: Row, a: Row, b: Row): void {
    this.choose(out, b, a, b, a);
  }

  addExcess(out: Row, base: Row, x: Row, from: Row, factor: number): void {
    const { numbers: m, length } = this;
    for (let i = 0; i < length; i++) {
      const excess = m[(x >>> 3) + i]! - m[(from >>> 3) + i]!;
      m[(out >>> 3) + i] = m[(base >>> 3) + i]! + (excess > 0 ? excess * factor : 0);
    }
  }

  choose(out: Row, a: Row, b: Row, yes: Row, no: Row): void {
    const { numbers: m, length } = this;
    const otherwise = no >>> 3;
    const gap = (yes >>> 3) - otherwise;
    // The comparison picks an address, because a branch on random numbers is mispredicted half the time.
    for (let i = 0; i < length; i++) {
      m[(out >>> 3) + i] = m[otherwise + i + (gap & -Number(m[(a >>> 3) + i]! > m[(b >>> 3) + i]!))]!;
    }
  }

  classify(out: Row, x: Row, low: number, high: number, inside: number, outside: number): void {
    const { numbers: m, length } = this;
    const outcomes = Float64Array.of(outside, inside);
    for (let i = 0; i < length; i++) {
      const value = m[(x >>> 3) + i]!;
      m[(out >>> 3) + i] = outcomes[Number(low <= value) & Number(value <= high)]!;
    }
  }

  widen(to: Row, from: Row, edge: Row): boolean {
    const { numbers: m, length } = this;
    let changed = false;
    for (let i = 0; i < length; i++) {
      const known = m[(to >>> 3) + i]!;
      const before = m[(from >>> 3) + i]!;
      const across = m[(edge >>> 3) + i]!;
      if (Number(before > known) & Number(across > known)) {
        m[(to >>> 3) + i] = Math.min(before, across);
        changed = true;
      }
    }
    return changed;
  }
}
