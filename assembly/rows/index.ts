// Whole-row operations for Monte Carlo. src/kernels/rows/types.ts says what each does.
export * from "../draws/index";
export { addExcess, choose, classify, maximum, minimum, scale, widen } from "./arithmetic";
export { exponential } from "./exponential";
export * from "./screening";
export { histogram, keepLargest, moments } from "./statistics";
