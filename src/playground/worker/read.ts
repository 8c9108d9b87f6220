// From a draft to its input. The file in the editor decides what that is, and takes those of the others that it needs.
import { InputError } from "../../errors.js";
import { type DataTable, dataTablesOf } from "../../formats/data-tables.js";
import { locateError, readDocument, type Source } from "../../formats/document.js";
import { readGalileo } from "../../formats/galileo/read.js";
import { hasToplevel } from "../../formats/galileo/recognise.js";
import type { LifeDataOptions } from "../../formats/life-data/options.js";
import { parseLifeData } from "../../formats/life-data/read.js";
import { readOpenPsa } from "../../formats/open-psa/read.js";
import { parsePrism } from "../../formats/prism/read.js";
import { kindOf } from "../../model/kind.js";
import type { LifeData } from "../../model/life-data.js";
import { NUMERAL } from "../../model/numerals.js";
import { baseNameOf, filesOf, isPrismName, isTableName, nameOfTable, stemOf } from "../draft.js";
import type { Draft, OpenFile, Outline } from "../messages.js";
import { labelOfOption } from "../wording.js";

const MODEL_KEY = /^\W*(components|system|markov|replacement|allocation)"?:/m;

/** The text decides, and the name only where the text does not, as a model may be pasted over data. */
export function formatOf({ name, text }: OpenFile): "openPsa" | "galileo" | "prism" | "records" | "model" {
  const hasKey = MODEL_KEY.test(text);
  if (isPrismName(name) && !hasKey) return "prism";
  // A comment in a Galileo file may look like the key of a model.
  const [isDft, isXml] = [/\.dft$/i.test(name), /^\s*<[^<]/.test(text)];
  if (!isXml && (hasKey ? isDft && hasToplevel(text) : isDft || hasToplevel(text))) return "galileo";
  if (isTableName(name) && !hasKey) return "records";
  return isXml ? "openPsa" : "model";
}

/** The files that make one input with the one in the editor. The first of them keeps the answers. */
export function groupOf(draft: Draft): OpenFile[] {
  const format = formatOf(draft);
  if (format !== "openPsa" && format !== "prism") return [draft];
  const alike = filesOf(draft).filter((file) => formatOf(file) === format);
  // Of several chains, each is known by its name.
  const named = alike.filter(({ name }) => stemOf(name) === stemOf(draft.name));
  return format === "prism" && named.length > 1 ? named : alike;
}

/** The answers as options of the readers and of the fit, which check them. */
export function optionsOf({ answers = {} }: OpenFile): Record<string, string | undefined> {
  const options = Object.entries(answers).map(([option, { chosen }]) => {
    const isNumber = (option === "skip" || option === "shape") && NUMERAL.test(chosen[0]!);
    return [option, option === "failed" ? chosen : isNumber ? Number(chosen[0]) : chosen[0]];
  });
  return Object.fromEntries(options);
}

const contentOf = ({ name, text }: OpenFile) => ({ name, content: text });

/** What the model says of a table counts for more than the answers. */
function recordsOf(file: OpenFile, { sheet, ...written }: LifeDataOptions = {}): LifeData {
  const { distribution, shape, top, up, down, ...answered } = optionsOf(file);
  return parseLifeData(file.text, { ...answered, ...written });
}

function readTable(table: DataTable, draft: Draft): LifeData {
  const { path, options } = table;
  const file = draft.others?.find(({ name }) => name === nameOfTable(table));
  if (!file) throw new InputError(`${baseNameOf(table.file)} is not open; add it with “Open”`, { path });
  try {
    return recordsOf(file, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { option } = error.place;
    const named = option && (option in options ? option : labelOfOption(option, undefined));
    const { message } = error.at({ file: file.name, option: named });
    throw new InputError(`${message}. Choose ${file.name} above to settle this`, { path });
  }
}

function readModel(draft: Draft): Source {
  const source = readDocument(draft.text);
  if (!draft.text.includes("data")) return source;
  try {
    const { tables, fill } = dataTablesOf(source.value);
    const paths = new Map(tables.map((table) => [nameOfTable(table), table.file]));
    const twin = tables.find((table) => paths.get(nameOfTable(table)) !== table.file);
    if (twin)
      throw new InputError("the page cannot tell this file from another of its name; rename one", {
        path: twin.path,
      });
    return { ...source, value: fill(tables.map((table) => readTable(table, draft))) };
  } catch (error) {
    throw locateError(error, source);
  }
}

export function readDraft(draft: Draft): Source & Pick<Outline, "kind"> {
  const group = groupOf(draft);
  const { top, up, down } = optionsOf(group[0]!);
  switch (formatOf(draft)) {
    case "galileo":
      return { ...readGalileo(draft.text), kind: "system" };
    case "openPsa":
      return { ...readOpenPsa(group.map(contentOf))({ top }), kind: "system" };
    case "records":
      return { kind: "lifeData", value: recordsOf(draft), locate: () => ({}) };
    case "prism": {
      const [tra, lab] = [/\.tra$/i, /\.lab$/i].map((ending) => group.find(({ name }) => ending.test(name)));
      if (!tra || !lab)
        throw new InputError(
          `a PRISM chain is two files; add its ${tra ? ".lab" : ".tra"} file with “Add files”`,
        );
      return {
        kind: "markov",
        value: parsePrism(contentOf(tra), contentOf(lab), { up, down }),
        locate: () => ({}),
      };
    }
    case "model": {
      const source = readModel(draft);
      return { ...source, kind: kindOf(source.value) };
    }
  }
}
