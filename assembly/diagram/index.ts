// Passes over a binary decision diagram whose nodes are sorted children first, variable by variable.
// src/kernels/diagram/types.ts describes them and their buffers.

function entry(list: usize, index: usize): usize {
  return <usize>load<i32>(list + (index << 2));
}

export function ascend(
  count: i32,
  low: usize,
  high: usize,
  bounds: usize,
  chances: usize,
  values: usize,
): void {
  let node: usize = 2;
  for (let v = count - 1; v >= 0; v--) {
    const yes = v128.load64_splat(chances + (v << 4));
    const no = v128.load64_splat(chances + (v << 4), 8);
    for (const end = entry(bounds, v); node < end; node++) {
      const ifNo = v128.load(values + (entry(low, node) << 4));
      const ifYes = v128.load(values + (entry(high, node) << 4));
      v128.store(values + (node << 4), f64x2.add(f64x2.mul(no, ifNo), f64x2.mul(yes, ifYes)));
    }
  }
}

export function descend(
  count: i32,
  low: usize,
  high: usize,
  bounds: usize,
  chances: usize,
  values: usize,
  weights: usize,
  sums: usize,
): void {
  const one = f64x2.splat(1);
  for (let v = 0; v < count; v++) {
    const yes = load<f64>(chances + (v << 4));
    const no = load<f64>(chances + (v << 4), 8);
    let slopes = f64x2.splat(0);
    let terms = f64x2.splat(0);
    for (let node = entry(bounds, v + 1), end = entry(bounds, v); node < end; node++) {
      const weight = load<f64>(weights + (node << 3));
      const ifNo = entry(low, node);
      const ifYes = entry(high, node);
      store<f64>(weights + (ifNo << 3), load<f64>(weights + (ifNo << 3)) + no * weight);
      store<f64>(weights + (ifYes << 3), load<f64>(weights + (ifYes << 3)) + yes * weight);
      const a = v128.load(values + (ifYes << 4));
      const b = v128.load(values + (ifNo << 4));
      const both = f64x2.add(a, b);
      // Lane 0 counts where the children are more likely false, and lane 1 elsewhere.
      const small = f64x2.lt(v128.shuffle<f64>(both, both, 0, 0), one);
      const share = v128.and(f64x2.splat(weight), v128.xor(small, i64x2(0, -1)));
      slopes = f64x2.add(slopes, f64x2.mul(share, f64x2.sub(a, b)));
      terms = f64x2.add(terms, f64x2.mul(share, both));
    }
    store<f64>(sums + (v << 4), f64x2.extract_lane(slopes, 0) - f64x2.extract_lane(slopes, 1));
    store<f64>(sums + (v << 4), f64x2.extract_lane(terms, 0) + f64x2.extract_lane(terms, 1), 8);
  }
}
