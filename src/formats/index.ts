export { parseGalileo } from "./galileo/read.js";
export type { LifeDataOptions } from "./life-data/options.js";
export { parseLifeData, parseWorkbook } from "./life-data/read.js";
export { type OpenPsaOptions, parseOpenPsa } from "./open-psa/read.js";
export { parseModel } from "./parse-model.js";
export { type PrismOptions, parsePrism } from "./prism/read.js";
export type { TextFile } from "./text.js";
export { writeYaml } from "./write-yaml.js";
