import * as kernel from "../../events/portable/index.js";
import { TableCache } from "../../events/table-cache.js";
import type { EventHost } from "../../events/types.js";
import { openDraws, TabulatedCurve } from "./draws.js";

export function jsEventHost(): EventHost {
  const cache = new TableCache<TabulatedCurve>();
  return {
    backend: "js",
    kernel,
    open(curves) {
      const tables = cache.open(curves, (curve) => new TabulatedCurve(curve));
      openDraws(
        curves.map(({ exact }, i) => tables[i] ?? { at: exact }),
        curves,
      );
    },
    copySums: (tally) => tally.sums.values.slice(),
  };
}
