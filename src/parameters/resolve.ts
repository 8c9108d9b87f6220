import { resolveSystem } from "../model/resolve.js";
import { modelSchema } from "../model/schema.js";
import type { System } from "../model/system.js";
import type { Settings } from "../model/types.js";
import { readPlain } from "./template.js";

/** As `resolveSystem`, for a model as users write it: with parameters, of which `set` changes some, and with data. */
export const resolveModel = (model: unknown, set?: Settings): System =>
  readPlain(modelSchema, model, set, resolveSystem);
