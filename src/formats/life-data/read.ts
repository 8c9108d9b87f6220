import { InputError } from "../../errors.js";
import type { LifeData } from "../../model/life-data.js";
import { validateOptions } from "../../model/validate.js";
import { decodeText, inFile, isWorkbook, textOrBytes } from "../text.js";
import { type LifeDataOptions, optionsSchema } from "./options.js";
import { readRecords } from "./records.js";

async function readWorkbook(bytes: Uint8Array, options: LifeDataOptions): Promise<LifeData> {
  const { readSheet } = await import("./workbook.js");
  try {
    const { text, note } = await readSheet(bytes, options.sheet);
    const data = readRecords(text, { ...options, delimiter: "comma" });
    return note ? { ...data, notes: [note, ...data.notes!] } : data;
  } catch (error) {
    throw error instanceof InputError ? error.at({ file: options.file }) : error;
  }
}

/** Reads life data for `fit` from the text or the bytes of a CSV or TSV file. For the bytes of a workbook, it gives a promise. */
export function parseLifeData(
  content: Uint8Array,
  options: LifeDataOptions & { sheet: string | number },
): Promise<LifeData>;
export function parseLifeData(content: string | Uint8Array, options?: LifeDataOptions): LifeData;
export function parseLifeData(
  content: string | Uint8Array,
  given?: LifeDataOptions,
): LifeData | Promise<LifeData> {
  const options = validateOptions(optionsSchema, given);
  return inFile(options.file, () => {
    const file = textOrBytes(content);
    if (isWorkbook(file)) {
      if (typeof file === "string")
        throw new InputError("this is a workbook that was read as text; give its bytes");
      return readWorkbook(file, options);
    }
    if (options.sheet !== undefined) throw new InputError("applies only to a workbook", { option: "sheet" });
    return readRecords(decodeText(file, options.encoding), options);
  });
}
