import { expect, onTestFinished, test, vi } from "vitest";
import { parseLifeData, parseWorkbook } from "../../src/formats/index.js";
import { LimitError } from "../../src/index.js";
import { bathtub } from "../run-command.js";
import { dateCell, durationCell, packed, partsOf, workbook } from "../workbook.js";
import { written } from "./lives.js";

const livesIn = async (bytes, options) => written(await parseWorkbook(bytes, options));
const SYSTEMS = [
  ["", 43_831],
  ['date1904="1"', 42_369],
  ['date1904="true"', 42_369],
];
/** `newYear` stands for 1 January 2020. */
const register = (newYear) => [
  [null, "Pump register, north"],
  [null, "Printed", dateCell(newYear + 800)],
  [],
  [null, "pump", "installed", "failed"],
  [null, "P1", dateCell(newYear), dateCell(newYear + 100.25)],
  [null, "P2", dateCell(newYear + 31), null],
  [null, "P3", "2020-01-11", { xml: `s="1"><f>C5+20</f><v>${newYear + 20}</v>` }],
  [null, "P4", dateCell(newYear), { xml: 't="str"><f>""</f><v></v>' }],
  [null, "P5", dateCell(newYear), dateCell(0)],
];
const AGES = [["hours"], [5], [7]];

test.each(SYSTEMS)("dates and formulas below a title, in the system %j", async (system, newYear) => {
  const bytes = workbook({ Pumps: register(newYear) }, system);
  expect(await livesIn(bytes, { asOf: "2021-01-01" })).toBe("100.25 335+ 10 366+ 366+");
});

test.each(SYSTEMS)("durations, also about the false leap day, in the system %j", async (system) => {
  const hours = [5.5, 1234.5, 1430, 1450, 1470, 30_000.25];
  const bytes = workbook({ Pumps: [["run time"], ...hours.map((age) => [durationCell(age)])] }, system);
  expect(await livesIn(bytes)).toBe(hours.join(" "));
});

test("the point of a number is never a mark of thousands, and text keeps its commas and breaks", async () => {
  const rows = [["hours", "note"], [1.234, 'bent, then\n"cracked"'], [450], ["oops"]];
  expect(await livesIn(workbook({ A: rows.slice(0, 3) }))).toBe("1.234 450");
  await expect(livesIn(workbook({ A: rows }), { file: "a.xlsx" })).rejects.toThrow(/a.xlsx, line 4: "hours"/);
  await expect(livesIn(workbook({ A: [["hours"], ["12,5"], [1.234]] }))).rejects.toThrow(/decimal/);
});

test.each([
  [{ xml: 't="e"><v>#REF!</v>' }, /#REF!/],
  [{ xml: "><f>B2+1</f><v></v>" }, /formula/],
])("a cell without a value, %j, makes no survivor", async (cell, message) => {
  const rows = [
    ["installed", "failed"],
    [dateCell(43_831), dateCell(43_931)],
    [dateCell(43_831), cell],
  ];
  await expect(livesIn(workbook({ A: rows }), { asOf: "2021-01-01" })).rejects.toThrow(message);
});

test("the only sheet that shows a table is read, and one of several is asked for", async () => {
  const one = await parseWorkbook(workbook({ About: [["Notes"]], "(lists)": AGES, Pumps: AGES }));
  expect([written(one), one.notes[0]]).toEqual(["5 7", expect.stringMatching(/"Pumps" was read/)]);

  const two = workbook({ North: AGES, South: [["hours"], [8], [9]] });
  await expect(livesIn(two)).rejects.toMatchObject({
    choices: [{ option: "sheet", values: ["North", "South"] }],
  });
  for (const sheet of ["south", 2]) expect(await livesIn(two, { sheet })).toBe("8 9");
  await expect(livesIn(two, { sheet: "Souht" })).rejects.toThrow(/did you mean "South"/);
  expect(() => parseLifeData("hours\n5", { sheet: 1 })).toThrow(/only to a workbook/);
});

test("a tab that is a chart is passed over", async () => {
  const parts = partsOf({ Chart: [], Pumps: AGES });
  const relations = "xl/_rels/workbook.xml.rels";
  parts[relations] = parts[relations].replace("/worksheet", "/chartsheet");
  expect(await livesIn(packed(parts))).toBe("5 7");
});

test("the limit on the unpacked size holds whatever size the archive states", async () => {
  // It packs too badly for the size to be impossible.
  const noise = Array.from({ length: 5e4 }, (_, i) => Math.sin(i)).join("");
  const whole = workbook({ A: [...AGES, [noise]] });
  const stating = (size) => {
    const bytes = Buffer.from(whole);
    // In the archive's directory, a part's size stands 22 bytes before its name.
    bytes.writeUInt32LE(size, bytes.lastIndexOf("xl/sheet0.xml") - 22);
    return livesIn(bytes);
  };
  await expect(stating(3e8)).rejects.toThrow(LimitError);
  await expect(stating(1000)).rejects.toThrow(/damaged.*exceeds limit of 1000/);
  await expect(stating(0)).rejects.toThrow(/damaged.*has no size/);

  const unsized = packed({ ...partsOf({ A: AGES }), "xl/part.bin": noise });
  const name = unsized.lastIndexOf("xl/part.bin");
  await expect(livesIn(unsized.fill(0, name - 26, name - 18))).rejects.toThrow(/part.bin has no size/);
});

test("a workbook is read where streams cannot unpack it, as before Node 20.12", async () => {
  onTestFinished(() => void vi.unstubAllGlobals());
  vi.stubGlobal("DecompressionStream", function refuse() {
    throw new TypeError("deflate-raw is no format");
  });
  expect(await livesIn(workbook({ A: AGES }))).toBe("5 7");
});

test("each reader refuses what is the other's", async () => {
  expect(() => parseLifeData(workbook({ A: AGES }))).toThrow(/parseWorkbook/);
  await expect(livesIn("hours\n5")).rejects.toThrow(/as bytes/);
  await expect(livesIn(Buffer.from("hours\n5"))).rejects.toThrow(/no .xlsx workbook/);
});

test.each([
  ["an .xls file", Buffer.from("d0cf11e0a1b11ae1", "hex")],
  ["a file that was cut short", workbook({ A: AGES }).subarray(0, 900)],
])("%s is refused with the way out", (_, bytes) =>
  expect(livesIn(bytes)).rejects.toThrow(/workbook.*as CSV/),
);

test("fit and report take a workbook", () => {
  const files = { "a.xlsx": workbook({ Other: AGES, Pumps: register(43_831) }) };
  const flags = ["a.xlsx", "--sheet", "Pumps", "--as-of", "2021-01-01", "--distribution", "exponential"];
  const { meanLife, timeUnit } = JSON.parse(bathtub(["fit", ...flags, "--json"], files).stdout);
  expect([meanLife, timeUnit]).toEqual([expect.closeTo((100.25 + 335 + 10 + 2 * 366) / 2, 3), "days"]);
  expect(bathtub(["report", ...flags], files).stdout).toMatch(/still running on 2021-01-01/);
});
