// A sparse matrix as assembly/matrix-sparse reads it. A link leads from two neighbouring rows to a pair of columns, so one
// load fetches both entries of the vector. In a chain built from parts, neighbours mostly lead to neighbours; an entry
// with no such partner gets a zero for one. A large matrix waits on memory, so links share their values where they can.
import { LINK_WORDS } from "../../matrix/constants.js";
import type { SparseMatrix } from "../../matrix/types.js";
import { wordsOf } from "../arrays.js";

/** So many pairs of values are remembered. One that has been displaced is stored again. */
const MEMO_BITS = 14;

/**
 * Goes through the entries, joining each in an odd column to the one above it on the left, if there is one.
 * `next[k]` counts the links of pair k. Each link's entries, counted from 1, go to `entries`, and its first row to `rows`.
 */
function joinEntries(matrix: SparseMatrix, next: Int32Array, entries?: Int32Array, rows?: Int32Array): void {
  const { rowStarts, columns, diagonal } = matrix;
  /** For each pair: the row whose entry could join its latest link from the even column, and that link. */
  const open = new Int32Array(2 * next.length).fill(-1);
  for (let i = 0, p = rowStarts[0]!; i < diagonal.length; i++) {
    for (const end = rowStarts[i + 1]!; p < end; p++) {
      const lane = columns[p]! & 1;
      const even = columns[p]! - lane;
      const joins = lane === 1 && open[even] === i;
      const link = joins ? open[even + 1]! : next[even >> 1]!++;
      if (joins) open[even] = -1;
      else if (lane === 0) {
        open[even] = i + 1;
        open[even + 1] = link;
      }
      if (!entries) continue;
      entries[LINK_WORDS * link + lane] = p + 1;
      rows![link] = i - lane;
    }
  }
}

/** Where the links of each pair of columns start, and at the last place their number. Each pair has an even number. */
export function linkStarts(matrix: SparseMatrix): Int32Array {
  const starts = new Int32Array(Math.ceil(matrix.diagonal.length / 2) + 1);
  joinEntries(matrix, starts.subarray(1));
  for (let k = 1; k < starts.length; k++) starts[k]! += starts[k - 1]! + (starts[k]! & 1);
  return starts;
}

/** `table` has room for a pair of values for each link, and one more; both start as zeros. */
export function writeLinks(
  matrix: SparseMatrix,
  starts: Int32Array,
  links: Int32Array,
  table: Float64Array,
): void {
  const { values, scale } = matrix;
  const rows = new Int32Array(starts.at(-1)!);
  joinEntries(matrix, starts.slice(), links, rows);
  const { byteOffset } = table;
  const bits = wordsOf(table);
  const memo = new Int32Array(2 ** MEMO_BITS);
  for (let link = 0, at = 0, end = 2; link < rows.length; link++, at += LINK_WORDS) {
    const left = links[at]! > 0 ? scale * values[links[at]! - 1]! : 0;
    const right = links[at + 1]! > 0 ? scale * values[links[at + 1]! - 1]! : 0;
    table[end] = left;
    table[end + 1] = right;
    const mixed =
      Math.imul(bits[2 * end]! ^ bits[2 * end + 1]!, 0x9e3779b1) ^ bits[2 * end + 2]! ^ bits[2 * end + 3]!;
    const slot = Math.imul(mixed, 0x85ebca6b) >>> (32 - MEMO_BITS);
    if (table[memo[slot]!] !== left || table[memo[slot]! + 1] !== right) {
      memo[slot] = end;
      end += 2;
    }
    links[at] = 8 * rows[link]!;
    links[at + 1] = byteOffset + 8 * memo[slot]!;
  }
}
