// The product of a row vector and a sparse matrix, two neighbouring columns at a time, one in each lane. Each entry of
// the result is gathered in a register and written once. src/kernels/wasm/matrix/links.ts lays the matrix out.
import { LINK_WORDS } from "../../src/kernels/matrix/constants";
import { add, addTimes, splat, times } from "../linear/pair";
import { Indices, Vector } from "../linear/storage";

export { addScaled, dot } from "../linear/vectors";

const LINK_BYTES = 4 * LINK_WORDS;

function addLink(sum: v128, x: Vector, link: usize): v128 {
  const words = load<u64>(link);
  return addTimes(sum, v128.load(changetype<usize>(x) + <u32>words), v128.load(<u32>(words >> 32)));
}

/**
 * y ← x·(diagonal + links) for the pairs from `to` − 1 down to `from`, with entries under `floor` in size set to 0.
 * The links of pair k start at link number `starts[k]`. A zero stands before each vector, and another after it.
 */
// biome-ignore format: the vectors, then the matrix
export function product(
  y: Vector, x: Vector,
  diagonal: Vector, from: i32, to: i32, starts: Indices, links: usize, floor: f64,
): void {
  const floors = splat(floor);
  let link = links + LINK_BYTES * starts[to];
  for (let k = to - 1; k >= from; k--) {
    const first = links + LINK_BYTES * starts[k];
    let sum = times(x.pair(2 * k), diagonal.pair(2 * k));
    let other = splat(0);
    while (link > first) {
      link -= 2 * LINK_BYTES;
      sum = inline.always(addLink(sum, x, link + LINK_BYTES));
      other = inline.always(addLink(other, x, link));
    }
    sum = add(sum, other);
    y.setPair(2 * k, v128.andnot(sum, f64x2.lt(f64x2.abs(sum), floors)));
  }
}
