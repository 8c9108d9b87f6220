import { strToU8, zipSync } from "fflate";

const SPACES = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SPACES}/spreadsheetml/2006/main"`;
const TYPES = `${SPACES}/officeDocument/2006/relationships`;
const STYLES = `<styleSheet ${MAIN}><numFmts><numFmt numFmtId="164" formatCode="[h]:mm"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="164"/></cellXfs></styleSheet>`;

const relations = (list) =>
  `<Relationships xmlns="${SPACES}/package/2006/relationships">${list
    .map(([type, target], i) => `<Relationship Id="rId${i}" Type="${TYPES}/${type}" Target="${target}"/>`)
    .join("")}</Relationships>`;

/** A number, a text, null, or the XML of a cell from its attributes on. */
function cellOf(value, place) {
  if (value === null) return "";
  const plain = typeof value === "number" ? `><v>${value}</v>` : `t="inlineStr"><is><t>${value}</t></is>`;
  return `<c r="${place}" ${value.xml ?? plain}</c>`;
}

export const dateCell = (serial) => ({ xml: `s="1"><v>${serial}</v>` });
export const durationCell = (hours) => ({ xml: `s="2"><v>${hours / 24}</v>` });

/** The parts of an .xlsx file with these sheets, each a list of rows. A name in brackets is that of a hidden sheet. */
export function partsOf(sheets, properties = "") {
  const names = Object.keys(sheets);
  const listed = names.map(
    (name, i) =>
      `<sheet name="${name}" sheetId="${i + 1}" r:id="rId${i}"${name[0] === "(" ? ' state="hidden"' : ""}/>`,
  );
  const rowOf = (row, r) =>
    `<row r="${r + 1}">${row.map((value, c) => cellOf(value, "ABCDEFGH"[c] + (r + 1))).join("")}</row>`;
  return {
    "[Content_Types].xml": `<Types xmlns="${SPACES}/package/2006/content-types"/>`,
    "_rels/.rels": relations([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${TYPES}"><workbookPr ${properties}/><sheets>${listed.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relations([
      ...names.map((_, i) => ["worksheet", `sheet${i}.xml`]),
      ["styles", "styles.xml"],
    ]),
    "xl/styles.xml": STYLES,
    ...Object.fromEntries(
      names.map((name, i) => [
        `xl/sheet${i}.xml`,
        `<worksheet ${MAIN}><sheetData>${sheets[name].map(rowOf).join("")}</sheetData></worksheet>`,
      ]),
    ),
  };
}

export const packed = (parts) =>
  Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))));

export const workbook = (sheets, properties) => packed(partsOf(sheets, properties));
