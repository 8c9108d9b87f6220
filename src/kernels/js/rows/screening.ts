// The twins of assembly/rows/screening.ts. A code has 15 bits, so one subtraction compares both codes of a word,
// each under a guard bit.
import {
  CELLS,
  DECIDED_QUEUE,
  LAST_CODE,
  ONE_CANDIDATE,
  RECORD_BYTES,
  type Row,
  type ScreeningOperations,
  UNDECIDED_QUEUE,
} from "../../rows/types.js";
import { fillTails } from "../random/stream.js";
import { JsDraws } from "./draws.js";

const GUARDS = 0x80008000 | 0;
const FLIP = LAST_CODE << 16;
/** An exclusive or with this reverses the order of both codes. */
const REVERSED = LAST_CODE * 0x10001;

/** a − b in each half of the word where that is positive, and 0 in the other. */
function excess(a: number, b: number): number {
  const difference = ((a | GUARDS) - b) | 0;
  const guards = difference & GUARDS;
  return difference & (guards - (guards >>> 15));
}

const larger = (a: number, b: number) => (b + excess(a, b)) | 0;

/** All ones if the bounds overlap the window, and otherwise 0. */
function overlaps(bounds: number, window: number): number {
  const difference = ((window | GUARDS) - (bounds ^ FLIP)) | 0;
  return (difference & (difference << 16)) >> 31;
}

/** The index of a row's i-th word. `| 0` spares V8 a check for overflow. */
const at = (row: Row, i: number) => ((row >>> 2) + i) | 0;

export class JsScreening extends JsDraws implements ScreeningOperations {
  drawCells(cells: Row, state: number): void {
    fillTails(this.words, this.numbers, state, cells, this.length >> 2, true);
  }

  lookUpBounds(out: Row, cells: Row, codes: number): void {
    const { words, bytes, length } = this;
    for (let i = 0; i < length; i += 2) {
      const pair = words[at(cells, i >> 1)]!;
      words[at(out, i)] = bytes.getInt32((codes + ((pair & 0xffff) << 1)) | 0, true);
      words[at(out, i + 1)] = bytes.getInt32((codes + ((pair >>> 16) << 1)) | 0, true);
    }
  }

  minimumBounds(out: Row, a: Row, b: Row, c: Row, d: Row): void {
    this.maximumBounds(out, a, b, c, d, REVERSED);
  }

  maximumBounds(out: Row, a: Row, b: Row, c: Row, d: Row, order = 0): void {
    const { words, length } = this;
    const onlyTwo = c === b && d === b;
    for (let i = 0; i < length; i++) {
      let most = larger(words[at(a, i)]! ^ order, words[at(b, i)]! ^ order);
      if (!onlyTwo) most = larger(most, larger(words[at(c, i)]! ^ order, words[at(d, i)]! ^ order));
      words[at(out, i)] = most ^ order;
    }
  }

  widenBounds(to: Row, from: Row, edge: Row): boolean {
    const { words, length } = this;
    let changed = 0;
    for (let i = 0; i < length; i++) {
      const known = words[at(to, i)]!;
      const before = words[at(from, i)]!;
      const gain = excess((before - excess(before, words[at(edge, i)]!)) | 0, known);
      words[at(to, i)] = known + gain;
      changed |= gain;
    }
    return changed !== 0;
  }

  openWindow(bounds: Row): void {
    const { words, length } = this;
    for (let i = 0; i < length; i++) {
      const pair = words[at(bounds, i)]!;
      words[at(bounds, i)] = ((pair << 16) | (pair >>> 16)) ^ FLIP;
    }
  }

  passWindow(bounds: Row, window: Row): void {
    const { words, length } = this;
    for (let i = 0; i < length; i++) {
      const open = words[at(window, i)]!;
      words[at(bounds, i)] = open & overlaps(words[at(bounds, i)]!, open);
    }
  }

  addCandidate(candidates: Row, bounds: Row, window: Row, unit: number): void {
    const { words, length } = this;
    for (let i = 0; i < length; i++) {
      const open = words[at(window, i)]!;
      if (open !== 0 && overlaps(words[at(bounds, i)]!, open))
        words[at(candidates, i)]! += ONE_CANDIDATE + unit;
    }
  }

  queueTrials(counts: number, records: number, candidates: Row, length: number, units: number): void {
    const { words, halves } = this;
    for (let trial = 0; trial < length; trial++) {
      const unit = words[at(candidates, trial)]! - ONE_CANDIDATE;
      if (unit >= 0 && unit < units) {
        const record = (records + unit * RECORD_BYTES) >>> 1;
        halves[record + (DECIDED_QUEUE >> 1) + words[at(counts, unit)]!++] = halves[record + trial]!;
      } else {
        const place = (UNDECIDED_QUEUE >> 1) + words[at(counts, units)]!++;
        for (let i = 0, record = records >>> 1; i < units; i++, record += RECORD_BYTES >> 1) {
          halves[record + place] = halves[record + trial]!;
        }
      }
    }
  }

  placeInCells(tails: Row, cells: Row): void {
    const { numbers: m, halves, length } = this;
    const width = 1 / CELLS;
    for (let i = 0; i < length; i++) {
      const signedCell = (halves[(cells >>> 1) + i]! << 22) >> 22;
      m[(tails >>> 3) + i] = (signedCell + 0.5 + m[(tails >>> 3) + i]!) * width;
    }
  }
}
