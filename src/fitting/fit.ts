// Fits life distributions to failure records by maximum likelihood: to all of them, and to each group and each mode.
import * as v from "valibot";
import { InputError, LimitError, orReason } from "../errors.js";
import type { BackendOption } from "../kernels/backend.js";
import { duration } from "../model/distribution-schema.js";
import { between, flag, oneOf } from "../model/fields.js";
import { type LifeData, type Records, resolveLifeData } from "../model/life-data.js";
import { hasUnit } from "../model/numerals.js";
import { secondsIn } from "../model/time-units.js";
import { optionFields, validateOptions } from "../model/validate.js";
import { FAMILY_NAMES } from "./families.js";
import { fitRecords, type RecordsFit, type Request, RICHER_NAMES, unitCountsOf } from "./fit-records.js";
import type { Fitted } from "./fitted.js";
import { spellsOf } from "./recurrent.js";
import { pickRows, rowsByName } from "./rows.js";
import type { UnitCounts } from "./sample.js";

export interface FitOptions extends BackendOption {
  /** The one family to fit. Without it, all but `weibull3` and `mixture` are fitted and ranked. */
  distribution?: Request["distribution"];
  /** Holds the shape of a Weibull (the default then) or a gamma life at this value. */
  shape?: number;
  /** Of the two-sided intervals; 0.95 by default. */
  confidence?: number;
  /** Forecasts the failures while each unit in service ages by so much. It may have a unit, if the data have one. */
  forecast?: number | string;
  /** Adds `cumulative.band`, the fitted curve with its interval at each age. */
  band?: boolean;
}

/** A group or a mode: its fit, or the `reason` why it has none. */
export type PartFit =
  | (FitResult & { reason?: undefined })
  | (Partial<Omit<FitResult, "distribution">> & {
      distribution?: undefined;
      counts: UnitCounts;
      reason: string;
    });

/** With `groups` or `modes`, the other keys are those of all the records together. */
export interface FitResult extends RecordsFit {
  /** How the columns of a file were read. */
  columns?: { name: string; readAs: string }[];
  timeUnit?: string;
  groups?: Record<string, PartFit>;
  /** Each with the failures of the other modes as survivors. */
  modes?: Record<string, PartFit>;
}

const MAX_PARTS = 1000;

const optionsSchema = optionFields({
  distribution: v.optional(oneOf([...FAMILY_NAMES, ...RICHER_NAMES])),
  shape: v.optional(between(0.001, 1e6)),
  confidence: v.optional(between(0.01, 0.999999), 0.95),
  forecast: v.optional(duration),
  band: v.optional(flag),
});

/** A fit for each name among some rows. Any text is a safe key of the result. */
function fitEach(
  key: "group" | "mode",
  rowsOf: Map<string, number[]>,
  recordsOf: (name: string, rows: number[]) => Records,
  fitOne: (records: Records) => FitResult,
): Record<string, PartFit> {
  if (rowsOf.size > MAX_PARTS)
    throw new LimitError(`the data have ${rowsOf.size} ${key}s; the limit is ${MAX_PARTS}`);
  return Object.fromEntries(
    Array.from(rowsOf, ([name, rows]) => {
      const records = recordsOf(name, rows);
      const fitted = orReason(() => fitOne(records));
      return [name, typeof fitted === "string" ? { counts: unitCountsOf(records), reason: fitted } : fitted];
    }),
  );
}

function fitWithParts({ group, mode, ...records }: Records, request: Request): FitResult {
  if (!group && !mode) return fitRecords(records, request)[0];
  const { upper, unit } = records;
  const groups =
    group &&
    fitEach(
      "group",
      rowsByName(group),
      (_, rows) => pickRows({ ...records, mode }, rows),
      (part) => fitWithParts(part, request),
    );
  const lives: Fitted[] = [];
  const modes =
    mode &&
    fitEach(
      "mode",
      rowsByName(mode, (row) => upper[row]! < Infinity),
      (name) => ({ ...records, upper: upper.map((age, row) => (mode[row] === name ? age : Infinity)) }),
      (part) => {
        // Modes compete for the survivors, so that none has a forecast of its own unless failures recur.
        const [result, life] = fitRecords(part, unit ? request : { ...request, forecast: undefined });
        lives.push(life);
        return result;
      },
    );
  const hasEveryMode = lives.length > 0 && lives.length === Object.keys(modes!).length;
  const fitWhole = (asked: Request) => fitRecords(records, asked, hasEveryMode ? lives : undefined)[0];
  const isFitted = lives.length > 0 || Object.values(groups ?? {}).some(({ reason }) => !reason);
  let whole = isFitted ? orReason(() => fitWhole(request)) : fitWhole(request);
  const added: string[] = [];
  if (typeof whole === "string") {
    added.push(`${whole}. So another family stands for them.`);
    whole = fitWhole({ ...request, shape: undefined, distribution: unit && "exponential" });
  }
  if (modes && whole.forecast && !hasEveryMode) {
    added.push(
      "As a mode has no fit, the forecast is made from one life for all modes, which may hide wear.",
    );
  }
  const together = (sentences: string[]) => [...added, ...sentences].map((text) => `All together: ${text}`);
  return {
    ...whole,
    doubts: together(whole.doubts!),
    notes: together(whole.notes),
    ...(groups && { groups }),
    ...(modes && { modes }),
  };
}

/** Fits a life distribution. Throws an InputError if the data allow no finite estimate. */
export function fit(data: LifeData, options?: FitOptions): FitResult {
  if (hasUnit(options?.forecast) && !secondsIn(String(data?.timeUnit))) {
    throw new InputError(
      "must be a plain number, in the unit of the ages, as the data name no unit of time",
      {
        option: "forecast",
      },
    );
  }
  const { shape, ...given } = validateOptions(optionsSchema, options, data);
  const distribution = given.distribution ?? (shape === undefined && !data?.unit ? undefined : "weibull");
  if (shape !== undefined && !/weibull|gamma/.test(distribution!)) {
    throw new InputError("applies only to weibull and gamma", { option: "shape" });
  }
  const records = resolveLifeData(data);
  const { lower, upper, unit, mode } = records;
  if (unit && distribution !== "weibull" && distribution !== "exponential") {
    const reason = "must be weibull or exponential for failures that recur (--recurrent)";
    throw new InputError(reason, { option: "distribution" });
  }
  if (mode && upper.some((age, row) => age !== lower[row] && age < Infinity)) {
    throw new InputError(
      "a fit for each mode (--mode) needs the age of each failure: one between two ages does not say how long the unit survived the other modes",
    );
  }
  const result = fitWithParts(unit ? spellsOf(records) : records, { ...given, shape, distribution });
  const doubts = [...(data.doubts ?? [])];
  if (result.modes && "" in result.modes) {
    doubts.push(
      "Some failures have no mode. They are fitted as one of their own, which flatters the modes that they were of.",
    );
  }
  return {
    ...result,
    ...(data.columns && { columns: [...data.columns] }),
    ...(data.timeUnit && { timeUnit: data.timeUnit }),
    doubts: [...doubts, ...result.doubts!],
    notes: [...new Set([...doubts, ...(data.notes ?? []), ...result.notes])],
  };
}
