// A sheet of an .xlsx workbook as CSV, with a line for each of its rows, so that one reader serves both.
import { unzipSync } from "fflate";
import { type CellValue, readXlsx, type Sheet, streamXlsxRows } from "hucre/xlsx";
import { InputError, LimitError } from "../../errors.js";
import { listSome, quote, suggest } from "../../model/suggest.js";
import { question } from "./options.js";

const MAX_UNPACKED = 200 * 2 ** 20;
const MAX_ROWS = 2 ** 20;
/** Sheets are chosen, and their formats judged, by this many rows. */
const HEAD = 200;
/** An empty part packs to no more. */
const EMPTY_PART = 8;
const [SECOND, HOUR, DAY] = [1000, 3_600_000, 86_400_000];
const SAVE_AS = "save the sheet of records as .xlsx, without a password, or as CSV";

const tooLarge = () =>
  new LimitError("the workbook passes the limit of 200 MB unpacked; save the sheet of records as CSV");

/** The sizes that the archive states. Unpacking stops at a part's stated size, unless that is 0. */
function checkSize(bytes: Uint8Array): void {
  let total = 0;
  unzipSync(bytes, {
    filter({ name, size, originalSize }) {
      if (originalSize === 0 && (size > EMPTY_PART || (size === 0 && /\.(xml|rels)$/.test(name))))
        throw new Error(`${name} has no size`);
      total += Math.max(size, originalSize);
      if (total > MAX_UNPACKED) throw tooLarge();
      return false;
    },
  });
}

function chooseSheet(sheets: readonly Sheet[], asked: string | undefined): Sheet {
  const names = sheets.map(({ name }) => name);
  if (asked !== undefined) {
    const found =
      sheets.find(({ name }) => name.trim().toLowerCase() === asked.trim().toLowerCase()) ??
      sheets[Number(asked) - 1];
    if (found) return found;
    throw new InputError(`no sheet is named ${quote(asked)}${suggest(asked, names)}`, { option: "sheet" }, [
      { option: "sheet", values: names },
    ]);
  }
  const isFigure = (cell: CellValue) => cell instanceof Date || /^[<>]?\d/.test(String(cell));
  const shown = sheets.filter(({ hidden, veryHidden }) => !hidden && !veryHidden);
  const tables = shown.filter(({ rows }) => rows.filter((row) => row.some(isFigure)).length > 1);
  const likely = tables.length > 0 ? tables : shown;
  if (likely.length === 1) return likely[0]!;
  const values = likely.map(({ name }) => name);
  throw question(
    `the sheets ${listSome(values.map(quote), 10)} could each hold the records; choose one with --sheet`,
    { sheet: values },
  );
}

/** The columns of durations, such as 1234:30, which a workbook keeps as dates. Refuses a formula that has no value. */
function surveyCells({ cells = new Map() }: Sheet): Set<number> {
  const durations = new Set<number>();
  for (const [place, { formula, value, style }] of cells) {
    const [row, column] = place.split(",").map(Number) as [number, number];
    if (formula !== undefined && value === null) {
      throw new InputError(
        "a formula here was never calculated; open the workbook in a spreadsheet and save it again",
        { line: row + 1 },
      );
    }
    if (value instanceof Date && /\[(h+|m+|s+)\]/i.test(style?.numFmt ?? "")) durations.add(column);
  }
  return durations;
}

function textOfDate(date: Date, isDuration: boolean, is1904: boolean): string {
  const time = Math.round(date.getTime() / SECOND) * SECOND;
  // The year 1900 of a workbook has a 29 February.
  const epoch = is1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, time < Date.UTC(1900, 2, 1) ? 31 : 30);
  const [day, clock] = new Date(time).toJSON()?.split(/[T.]/) ?? ["#NUM!", ""];
  if (isDuration || (time >= epoch && time - epoch < DAY))
    return Math.floor((time - epoch) / HOUR) + clock!.slice(2);
  return clock === "00:00:00" ? day! : `${day} ${clock}`;
}

function textOf(value: Exclude<CellValue, Date>): string {
  // With a fourth decimal, the point of 1.234 cannot be taken for a mark of thousands.
  if (typeof value === "number") return String(value).replace(/^[1-9]\d{0,2}\.\d{3}$/, "$&0");
  const text = String(value ?? "")
    .replace(/[\s\0]+/g, " ")
    .trim();
  return /[",;|]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

async function convert(
  bytes: Uint8Array,
  asked: string | undefined,
): Promise<{ text: string; note?: string }> {
  if (bytes[0] !== "P".charCodeAt(0))
    throw new InputError(`this is a workbook of the old kind, or one with a password; ${SAVE_AS}`);
  checkSize(bytes);
  const { sheets, dateSystem } = await readXlsx(bytes, { maxRows: HEAD, readStyles: true });
  const sheet = chooseSheet(sheets, asked);
  const durations = surveyCells(sheet);
  const lines: string[] = [];
  let size = 0;
  for await (const { index, values } of streamXlsxRows(bytes, { sheet: sheet.name })) {
    const cells = values.map((value, column) =>
      value instanceof Date ? textOfDate(value, durations.has(column), dateSystem === "1904") : textOf(value),
    );
    if (!(index >= lines.length && index < MAX_ROWS)) throw new Error("its rows are out of order");
    lines[index] = cells.join(",");
    // One text can stand in any number of cells.
    size += lines[index].length;
    if (size > MAX_UNPACKED) throw tooLarge();
  }
  const isGuess = asked === undefined && sheets.length > 1;
  return {
    text: lines.join("\n"),
    note: isGuess ? `The sheet ${quote(sheet.name)} was read; --sheet chooses another.` : undefined,
  };
}

/** The sheet of that name or number, or else the only one that shows a table. */
export async function readSheet(bytes: Uint8Array, sheet?: string | number): ReturnType<typeof convert> {
  try {
    return await convert(bytes, sheet?.toString());
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `this is no .xlsx workbook, or a damaged one (${quote((error as Error).message)}); ${SAVE_AS}`,
    );
  }
}
