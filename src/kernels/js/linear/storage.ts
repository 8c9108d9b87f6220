// The arrays of the portable kernels. In WASM they are bare addresses, and so have no length.

export type Vector = Float64Array;
export type Indices = Int32Array;
