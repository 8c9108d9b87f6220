// Runs the flat program of a solved structure over a block of lanes. src/kernels/lanes/types.ts describes it.
import { diagram } from "./diagram";
import { junction } from "./junction";
import { takeLogarithms, weibullSeries } from "./lives";

export { layOut } from "./rows";
export { powerSums, tiltedCounts } from "./vote";

enum Operation {
  Logarithms,
  WeibullSeries,
  Junction,
}

export function run(code: usize, end: usize): void {
  while (code < end) {
    const operation = load<i32>(code);
    if (operation === Operation.Logarithms) code = takeLogarithms(code + 4);
    else if (operation === Operation.WeibullSeries) code = weibullSeries(code + 4);
    else if (operation === Operation.Junction) code = junction(code + 4);
    else code = diagram(code + 4);
  }
}
