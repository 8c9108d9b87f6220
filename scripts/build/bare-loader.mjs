/** All that the kernels use of AssemblyScript's loader, without its helpers for strings and arrays. */
export const instantiateSync = (bytes, imports) => ({
  instance: new WebAssembly.Instance(new WebAssembly.Module(bytes), imports),
});
