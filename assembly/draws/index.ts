// As much of assembly/rows as it takes to draw from a distribution, for an app that does no more.
export { fillTails, startStream } from "../random/stream";
export { setLength } from "../rows/arithmetic";
export { lookUp, nextGap } from "../rows/tables";
