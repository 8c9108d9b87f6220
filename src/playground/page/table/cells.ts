// From what is typed or pasted into a cell to what the model holds.
import { InputError } from "../../../errors.js";
import { type DecimalMark, numberIn } from "../../../formats/life-data/numbers.js";
import { splitUnit } from "../../../model/numerals.js";
import { quote } from "../../../model/suggest.js";
import { roundToDigits } from "../../../numerics/rounding.js";
import { faultIn } from "../../edit/apply.js";
import { Arranger } from "../../edit/arrange.js";
import { copyOf, type Mapping } from "../../edit/data.js";
import type { Edit } from "../../edit/types.js";

export type Fields = Extract<Edit, { type: "set" }>["fields"];

const MARKS = ["point", "comma"] as const;

/** The number in a cell, with a decimal point and with a decimal comma. */
export const readingsOf = (cell: string) => MARKS.map((mark) => numberIn(splitUnit(cell)[0], mark));

/** The mark that these cells show. Where it matters and none shows it, the error's choices are the two readings. */
export function decimalMarkOf(cells: readonly string[]): DecimalMark {
  const readings = cells.map(readingsOf);
  const shown = MARKS.filter((_, i) => readings.some((both) => both[i]! >= 0 && Number.isNaN(both[1 - i])));
  if (shown.length === 1) return shown[0]!;
  // 1.234 is taken as it is, but 50.000 looks like thousands.
  const doubt = cells.findIndex(
    (cell, i) => Math.abs(readings[i]![0]! - readings[i]![1]!) > 0 && /,|\.\d\d0/.test(cell),
  );
  if (doubt < 0) return "point";
  const values = readings[doubt]!.map(String);
  throw new InputError(`${quote(cells[doubt])} could be ${values.join(" or ")}.`, {}, [
    { option: "decimal", values },
  ]);
}

/** A number, a figure with its unit, or else the text itself, which may name a parameter. */
export function figureIn(
  cell: string,
  key: unknown,
  mark: DecimalMark,
  timeUnit: unknown,
  unitOfColumn = "",
): number | string {
  const amount = [numberIn(splitUnit(cell)[0], mark), ...readingsOf(cell)].find(Number.isFinite);
  const unit = splitUnit(cell)[1] || unitOfColumn;
  if (amount === undefined) return cell;
  if (unit === "%") return /reliability|share/.test(`${key}`) ? roundToDigits(amount / 100, 15) : cell;
  return unit === "" || unit === timeUnit ? amount : `${amount} ${unit}`;
}

/** The error that these fields would bring into the model, if any. */
export function faultFrom(model: Mapping, fields: Fields): InputError | undefined {
  const changed = copyOf(model);
  new Arranger(changed).set(fields);
  const fault = faultIn(changed);
  const [section, name] = fault?.place.path ?? [];
  const isOwn = section === "components" && fields.some(([path]) => path[1] === name);
  return fault && (isOwn || !faultIn(model)) ? fault : undefined;
}
