// Runs the flat program of a solved structure over a block of lanes. src/kernels/lanes/constants.ts describes it.
import { Operation } from "../../src/kernels/lanes/constants";
import { diagram } from "./diagram";
import { junction } from "./junction";
import { takeLogarithms, weibullSeries } from "./lives";

export { layOut } from "./rows";
export { powerSums, tiltedCounts } from "./vote";

/** Runs one instruction, and returns where the next starts. */
function execute(operation: Operation, operands: usize): usize {
  switch (operation) {
    case Operation.logarithms:
      return takeLogarithms(operands);
    case Operation.weibullSeries:
      return weibullSeries(operands);
    case Operation.junction:
      return junction(operands);
    case Operation.diagram:
      return diagram(operands);
  }
  return unreachable();
}

export function run(code: usize, end: usize): void {
  while (code < end) code = execute(load<Operation>(code), code + 4);
}
