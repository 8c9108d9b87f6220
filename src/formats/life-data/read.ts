import { InputError } from "../../errors.js";
import type { LifeData } from "../../model/life-data.js";
import { validateOptions } from "../../model/validate.js";
import { decodeText, inFile, isWorkbook, textOrBytes } from "../text.js";
import { type LifeDataOptions, optionsSchema } from "./options.js";
import { readRecords } from "./records.js";

/** Reads life data for `fit` from the text or the bytes of a CSV or TSV file. */
export function parseLifeData(content: string | Uint8Array, given?: LifeDataOptions): LifeData {
  const options = validateOptions(optionsSchema, given);
  return inFile(options.file, () => {
    if (isWorkbook(textOrBytes(content)))
      throw new InputError("this is a workbook; give its bytes to `parseWorkbook`");
    if (options.sheet !== undefined) throw new InputError("applies only to a workbook", { option: "sheet" });
    return readRecords(decodeText(content, options.encoding), options);
  });
}

/** Reads life data for `fit` from the bytes of an .xlsx workbook. Its library is loaded on first use. */
export async function parseWorkbook(content: Uint8Array, given?: LifeDataOptions): Promise<LifeData> {
  const options = validateOptions(optionsSchema, given);
  const { readSheet } = await import("./workbook.js");
  try {
    const bytes = textOrBytes(content);
    if (typeof bytes === "string") throw new InputError("a workbook must be given as bytes, not as text");
    const { text, note } = await readSheet(bytes, options.sheet);
    const data = readRecords(text, { ...options, delimiter: "comma" });
    return note ? { ...data, notes: [note, ...data.notes!] } : data;
  } catch (error) {
    throw error instanceof InputError ? error.at({ file: options.file }) : error;
  }
}
