/**
 * Node's flags for the build and the tests. V8's helper threads would take a third of all CPU, much of it to optimise
 * code that one short task has made hot.
 */
export const THRIFTY = [
  "--single-threaded-gc",
  "--min-semi-space-size=32",
  "--max-semi-space-size=32",
  ...(process.versions.node.startsWith("20.") ? ["--interrupt-budget=1000000"] : []),
];
