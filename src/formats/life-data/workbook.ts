// A sheet of an .xlsx workbook as CSV, with a line for each of its rows, so that one reader serves both.
import { strFromU8, unzipSync, zipSync } from "fflate";
import { type CellValue, readXlsx, type Sheet, streamXlsxRows } from "hucre/xlsx";
import { InputError, LimitError } from "../../errors.js";
import { listSome, noneNamed, quote } from "../../model/suggest.js";
import { question } from "./options.js";

const MAX_UNPACKED = 200 * 2 ** 20;
/** Of the packed list of sheets. */
const MAX_LIST = 2 ** 18;
const MAX_ROWS = 2 ** 20;
/** Sheets are chosen, and their formats judged, by this many rows. */
const HEAD = 200;
/** An empty part packs to no more. */
const EMPTY_PART = 8;
/** The first byte of an .xls file, and of any workbook with a password. */
const OLD_KIND = 0xd0;
const DEFLATED = 8;
const [SECOND, HOUR, DAY] = [1000, 3_600_000, 86_400_000];
/** The days from which a workbook's dates count. */
const EPOCHS = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
/** Stands for such a cell, so that it is refused where it is used, and not taken for a blank. */
const UNCALCULATED = "a formula that was saved without its value";
const SAVE_AS = "save the sheet of records as .xlsx, without a password, or as CSV";

const tooLarge = () =>
  new LimitError("the workbook passes the limit of 200 MB unpacked; save the sheet of records as CSV");

/** The sizes that the archive states. Unpacking stops at a part's stated size, unless that is 0. */
function checkSize(bytes: Uint8Array): void {
  let total = 0;
  unzipSync(bytes, {
    filter({ name, size, originalSize, compression }) {
      if (compression === DEFLATED && originalSize === 0 && (size === 0 || size > EMPTY_PART))
        throw new Error(`${name} has no size`);
      total += Math.max(size, originalSize);
      if (total > MAX_UNPACKED) throw tooLarge();
      return false;
    },
  });
}

/** For each tab, whether it is a chart, at which the library would stop. */
function findCharts(bytes: Uint8Array): boolean[] {
  const isList = (name: string) => /^xl\/(workbook\.xml|_rels\/workbook\.xml\.rels)$/.test(name);
  const parts = unzipSync(bytes, { filter: ({ name, size }) => isList(name) && size < MAX_LIST });
  const xml = Object.values(parts)
    .map((part) => strFromU8(part))
    .join("");
  const tags: string[] = xml.match(/<(\w+:)?(sheet|Relationship)\s[^<]*/g) ?? [];
  const idOf = (tag: string) => /[\s:]id=["']([^"']*)/i.exec(tag)?.[1];
  const charts = new Set(tags.filter((tag) => /\/chartsheet["']/.test(tag)).map(idOf));
  return tags.filter((tag) => /^<(\w+:)?sheet/.test(tag)).map((tag) => charts.has(idOf(tag)));
}

/** Before Node 20.12, the library can stream only a sheet that is not packed. */
function streamable(bytes: Uint8Array): Uint8Array {
  try {
    new DecompressionStream("deflate-raw");
    return bytes;
  } catch {
    return zipSync(unzipSync(bytes), { level: 0 });
  }
}

function chooseSheet(sheets: readonly Sheet[], asked: string | undefined): Sheet {
  const names = sheets.map(({ name }) => name);
  if (asked !== undefined) {
    const found =
      sheets.find(({ name }) => name.trim().toLowerCase() === asked.trim().toLowerCase()) ??
      sheets[Number(asked) - 1];
    if (found) return found;
    throw new InputError(noneNamed("sheet", asked, names), { option: "sheet" }, [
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

/** A workbook keeps both a date and a duration, such as 1234:30, as a number of days. */
function textOfDays(milliseconds: number, isDuration: boolean, epoch: number): string {
  const time = Math.round(milliseconds / SECOND) * SECOND;
  const [day, clock] = new Date(epoch + time).toJSON()?.split(/[T.]/) ?? ["#NUM!", "00:00:00"];
  if (isDuration || time < DAY) return Math.floor(time / HOUR) + clock!.slice(2);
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
  if (bytes[0] === OLD_KIND)
    throw new InputError(`this is a workbook of the old kind, or one with a password; ${SAVE_AS}`);
  checkSize(bytes);
  const isChart = findCharts(bytes);
  const { sheets, dateSystem } = await readXlsx(bytes, {
    sheets: (_, index) => !isChart[index],
    range: `A1:XFD${HEAD}`,
    readStyles: true,
  });
  const sheet = chooseSheet(sheets, asked);
  const epoch = EPOCHS[dateSystem ?? "1900"];
  const durations = new Set<number>();
  for (const [place, { style }] of sheet.cells ?? []) {
    if (/\[(h+|m+|s+)\]/i.test(style?.numFmt ?? "")) durations.add(Number(place.split(",")[1]));
  }
  const lines: string[] = [];
  let size = 0;
  // The system of 1904 has no false leap day, so its dates give back the number that a cell holds.
  const rows = streamXlsxRows(streamable(bytes), { sheet: sheet.name, dateSystem: "1904" });
  for await (const { index, values } of rows) {
    const cells = values.map((value, column) => {
      if (value instanceof Date)
        return textOfDays(value.getTime() - EPOCHS[1904], durations.has(column), epoch);
      const isUncalculated = value === null && sheet.cells?.get(`${index},${column}`)?.formula !== undefined;
      return isUncalculated ? UNCALCULATED : textOf(value);
    });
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
