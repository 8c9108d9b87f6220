// AssemblyScript's number types, for the portable kernels: those that are written once, and run as WASM and as JS.
// In JS they are all plain numbers, so portable code divides no integers and lets none overflow.

export type i32 = number;
export type f64 = number;
