// Whole-row operations for Monte Carlo. src/kernels/rows/types.ts says what each does.
export { fillTails, startStream } from "../random/stream";
export { addExcess, choose, classify, maximum, minimum, scale, setLength, widen } from "./arithmetic";
export { exponential } from "./exponential";
export * from "./screening";
export { histogram, keepLargest, moments } from "./statistics";
export { lookUp, nextGap } from "./tables";
