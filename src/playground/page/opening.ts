// From the files that were picked or dropped to a draft.
import { InputError } from "../../errors.js";
import { type DataTable, dataTablesOf } from "../../formats/data-tables.js";
import { readDocument } from "../../formats/document.js";
import { readSheet } from "../../formats/life-data/workbook.js";
import { decodeText, isWorkbook } from "../../formats/text.js";
import { baseNameOf, draftOf, filesOf, isPrismName, isTableName, nameOfSheet, stemOf } from "../draft.js";
import type { Draft, OpenFile } from "../messages.js";

const MAX_BYTES = 32e6;
const MAX_FILES = 200;

const isModelName = ({ name }: { name: string }) => /\.(ya?ml|json)$/i.test(name);

/** None while the text has a fault. */
function tablesNamedIn({ text }: OpenFile): DataTable[] {
  try {
    return text.includes("data") ? dataTablesOf(readDocument(text).value).tables : [];
  } catch {
    return [];
  }
}

/** A workbook opens as the sheets that a model's `tables` name, or else as the one that is `chosen` or likely. */
async function readFile(file: File, tables: DataTable[], chosen?: string): Promise<OpenFile[]> {
  const { name } = file;
  const asked = tables.filter((table) => baseNameOf(table.file) === name).map(({ options }) => options);
  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (!isWorkbook(bytes)) return [{ name, text: decodeText(bytes, asked[0]?.encoding) }];
    const sheets = asked.length > 0 ? [...new Set(asked.map(({ sheet }) => sheet))] : [undefined];
    const read = async (sheet?: string | number) => ({
      name: nameOfSheet(name, sheet),
      text: (await readSheet(bytes, sheet ?? chosen)).text,
    });
    return await Promise.all(sheets.map(read));
  } catch (error) {
    throw (error instanceof InputError ? error : new InputError((error as Error).message)).at({ file: name });
  }
}

/**
 * The files take the place of the `present` ones, unless they are to be added or those call for them. `sheets` has the
 * sheet that was chosen of each workbook.
 */
export async function openFiles(
  picked: readonly File[],
  present: Draft,
  isAdding: boolean,
  sheets: ReadonlyMap<string, string>,
): Promise<{ draft: Draft; isAdded: boolean }> {
  if (picked.length > MAX_FILES || picked.reduce((sum, { size }) => sum + size, 0) > MAX_BYTES)
    throw new InputError(`the limits are 32 MB and ${MAX_FILES} files; use the command`);
  const before = filesOf(present);
  const wanted = before
    .filter((file) => file.name === present.name || isModelName(file))
    .flatMap(tablesNamedIn);
  const isCalledFor = ({ name }: File) =>
    wanted.some(({ file }) => baseNameOf(file) === name) ||
    (isPrismName(name) && isPrismName(present.name) && stemOf(name) === stemOf(present.name));
  const isAdded = isAdding || picked.every(isCalledFor);
  const files = new Map<string, OpenFile>(isAdded ? before.map((file) => [file.name, file]) : []);
  const tables = isAdded ? wanted : [];
  // Models go first, as they say how their tables are read.
  for (const file of picked.toSorted((a, b) => Number(isModelName(b)) - Number(isModelName(a)))) {
    for (const read of await readFile(file, tables, sheets.get(file.name))) {
      files.set(read.name, { ...files.get(read.name), ...read });
      if (isModelName(read)) tables.push(...tablesNamedIn(read));
    }
  }
  const all = [...files.values()];
  const main = all.find(({ name }) => !isTableName(name) && !/\.(lab|sta)$/i.test(name)) ?? all[0]!;
  return { draft: draftOf(all, isAdded ? present.name : main.name), isAdded };
}
