import { tableValues } from "../random/table";
import { rowBytes } from "./arithmetic";

export function lookUp(out: usize, x: usize, table: usize, offset: f64, slope: f64): bool {
  return tableValues(out, x, rowBytes, table, offset, slope);
}

export function nextGap(x: usize, from: i32): i32 {
  let i: usize = 8 * (from & ~1);
  for (let wanted = 3 << (from & 1), end = rowBytes; i < end; i += 16, wanted = 3) {
    const pair = v128.load(x + i);
    const gaps = i64x2.bitmask(f64x2.ne(pair, pair)) & wanted;
    if (gaps) return <i32>(i >> 3) + ctz(gaps);
  }
  return <i32>(i >> 3);
}
