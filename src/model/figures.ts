// Times and rates that are written with a unit, such as `5 y` or `120 FIT`. Their schemas give plain numbers in the
// model's `timeUnit`, which `validate` hands them.
import * as v from "valibot";
import { roundIfNear } from "../numerics/rounding.js";
import { eitherOf } from "./fields.js";
import { NUMERAL, numeralAdvice, splitUnit } from "./numerals.js";
import { quote } from "./suggest.js";
import { secondsIn, UNIT_NAMES } from "./time-units.js";

export interface FigureConfig extends v.Config<v.BaseIssue<unknown>> {
  readonly timeUnit?: unknown;
}

export type Dimension = "time" | "rate";

interface Units {
  readonly dimension: Dimension;
  /** What a figure of it must be, for a message. */
  readonly allowed: string;
  /** The seconds in a unit as it is written or, for a rate, those to which it refers. */
  secondsOf(unit: string): number | undefined;
  convert(amount: number, from: number, to: number): number;
}

const TIME: Units = {
  dimension: "time",
  allowed: `a time such as 250 or 5 y, in ${UNIT_NAMES}`,
  secondsOf: secondsIn,
  convert: (amount, from, to) => (amount * from) / to,
};

const RATE: Units = {
  dimension: "rate",
  allowed: `a rate such as 2e-6, 120 FIT or 0.3 /y, per ${UNIT_NAMES}`,
  secondsOf(unit) {
    if (/^fits?$/i.test(unit)) return 3600e9;
    if (/^fpmh$/i.test(unit)) return 3600e6;
    const [, many = "1", name] =
      /^(?:1? ?\/|per ) ?(million|[1-9]\d*(?:\.\d+)?(?:e\d\d?)?)? ?(\D+)$/i.exec(unit) ??
      /^(1)?(\D+?)(?:\^?-1|⁻¹)$/.exec(unit) ??
      [];
    const seconds = secondsIn(name);
    return seconds && seconds * (Number(many) || 1e6);
  },
  convert: (amount, from, to) => (amount * to) / from,
};

/** The plain number, or why there is none. */
function readFigure(written: string, units: Units, timeUnit: unknown): number | string {
  const [amount, unit] = splitUnit(written);
  const from = units.secondsOf(unit);
  if (!from || !NUMERAL.test(amount)) {
    const advice = (from || !unit) && numeralAdvice(written);
    return `must be ${units.allowed}, not ${quote(written)}${advice ? `; ${advice}` : ""}`;
  }
  const to = typeof timeUnit === "string" && secondsIn(timeUnit);
  if (to)
    return from === to
      ? Number(amount)
      : roundIfNear(units.convert(Number(amount), from, to), 12, 2 * Number.EPSILON);
  const cause =
    timeUnit === undefined
      ? `no \`timeUnit\` is given; add the unit of the results and of plain numbers (${UNIT_NAMES}), as in \`timeUnit: h\``
      : `\`timeUnit\` is ${quote(timeUnit)}; set that to ${UNIT_NAMES}, or work the figure out as a plain number`;
  return `${quote(written)} cannot be converted, as ${cause}`;
}

function figure(units: Units, plain: v.GenericSchema<number>): v.GenericSchema<unknown, number> {
  const withUnit = v.pipe(
    v.string(),
    v.rawTransform<string, number>(({ dataset: { value: written }, config, addIssue, NEVER }) => {
      const value = readFigure(written, units, (config as FigureConfig).timeUnit);
      if (typeof value === "string") addIssue({ message: value });
      else {
        const { issues } = v.safeParse(plain, value);
        if (!issues) return value;
        addIssue({ message: `${issues[0].message} (written ${quote(written)})` });
      }
      return NEVER;
    }),
  );
  const schema = eitherOf(plain, withUnit, (input) => typeof input === "string");
  return Object.assign(schema, { dimension: units.dimension });
}

/** A time, with or without a unit. `plain` checks it once it is in `timeUnit`. */
export const asTime = (plain: v.GenericSchema<number>) => figure(TIME, plain);

/** So much in each unit of time, with or without that unit. */
export const asRate = (plain: v.GenericSchema<number>) => figure(RATE, plain);

/** What the unit of a figure says that it is. */
export function dimensionOf(written: unknown): Dimension | undefined {
  if (typeof written !== "string") return undefined;
  return RATE.secondsOf(splitUnit(written)[1]) ? "rate" : "time";
}

/** A figure for a field that is not yet known. */
export const asTimeOrRate = (plain: v.GenericSchema<number>) =>
  eitherOf(asTime(plain), asRate(plain), (input) => dimensionOf(input) === "rate");
