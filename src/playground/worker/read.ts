import { InputError } from "../../errors.js";
import { readDocument, type Source } from "../../formats/document.js";
import { readGalileo } from "../../formats/galileo/read.js";
import { hasToplevel } from "../../formats/galileo/recognise.js";
import { readRecords } from "../../formats/life-data/records.js";
import { readOpenPsa } from "../../formats/open-psa/read.js";
import { decodeText } from "../../formats/text.js";
import { kindOf } from "../../model/kind.js";
import type { Draft, Outline } from "../messages.js";

const MODEL_KEY = /^\W*(components|system|markov|replacement|allocation)"?:/m;

/** The text decides the format, and the name only where the text does not, as a model may be pasted over data. */
export function readDraft({ name, text }: Draft): Source & Pick<Outline, "kind"> {
  const isXml = /^\s*<[^<]/.test(text);
  if (/\.(tra|lab)$/i.test(name) && !MODEL_KEY.test(text))
    throw new InputError("a PRISM chain is two files and a label; give them to `bathtub report`");
  // A comment in a Galileo file may look like the key of a model.
  const isDft = /\.dft$/i.test(name);
  const isGalileo = MODEL_KEY.test(text) ? isDft && hasToplevel(text) : isDft || hasToplevel(text);
  if (isGalileo && !isXml) return { ...readGalileo(text), kind: "system" };
  if (/\.(csv|tsv|txt|dat)$/i.test(name) && !MODEL_KEY.test(text))
    return { kind: "lifeData", value: readRecords(decodeText(text), {}), locate: () => ({}) };
  const source = isXml ? readOpenPsa([{ name, content: text }])() : readDocument(text);
  return { ...source, kind: kindOf(source.value) };
}
