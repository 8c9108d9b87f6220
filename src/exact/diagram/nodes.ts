import type { Diagram } from "../../kernels/diagram/types.js";

/** The variable of each node. The two constants come after the last. */
export function variablesOf({ bounds }: Diagram): Int32Array {
  const count = bounds.length - 1;
  const variables = new Int32Array(bounds[0]!).fill(count, 0, 2);
  for (let v = 0; v < count; v++) variables.fill(v, bounds[v + 1], bounds[v]);
  return variables;
}

/** The last node that needs each node. The constants and the root are needed for good. */
export function lastUses({ low, high, root }: Diagram): Int32Array {
  const last = new Int32Array(low.length);
  for (let node = 2; node < low.length; node++) last[low[node]!] = last[high[node]!] = node;
  last[0] = last[1] = last[root] = 0;
  return last;
}
