/** Aliases for esbuild, for libraries from which no bundler can drop what goes unused. */
export const SHAKEABLE = {
  // Its entry is one CommonJS file.
  "ml-matrix": "./node_modules/ml-matrix/src/index.js",
  "@assemblyscript/loader": "./scripts/build/bare-loader.mjs",
};
