// XML as a tree of elements that know their place. The parser expands no declared entity and opens no other file.
import { SaxesParser } from "saxes";
import { InputError, type Place } from "../../errors.js";
import { MAX_NESTING, tooDeep } from "../../model/limits.js";
import { NUMERAL, numeralAdvice } from "../../model/numerals.js";
import { quote } from "../../model/suggest.js";
import { decodeText, inFile, isEncoding, type TextFile } from "../text.js";

export interface Element {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: Element[];
  readonly file: string | undefined;
  readonly line: number;
}

/** These describe an element to people, and have no bearing on any result. */
const DOCUMENTATION = ["label", "attributes"];

export const placeOf = ({ file, line }: Element): Place => ({ file, line });

export function refusal(element: Element, reason: string): InputError {
  return new InputError(`<${element.tag}> ${reason}`, placeOf(element));
}

export function unsupported(element: Element): InputError {
  const advice = /include$/.test(element.tag) ? "; name all the files of the model instead" : "";
  return refusal(element, `is not supported here${advice}`);
}

export function attributeOf(element: Element, name: string): string {
  const value = element.attributes[name]?.trim();
  if (!value) throw refusal(element, `needs the attribute ${name}`);
  return value;
}

export function numberOf(element: Element, name: string): number {
  const text = attributeOf(element, name);
  if (NUMERAL.test(text)) return Number(text);
  const advice = numeralAdvice(text) ?? "write it as in 0.001 or 1e-3";
  throw refusal(element, `${name} must be a number, not ${quote(text)}; ${advice}`);
}

export function booleanOf(element: Element): boolean {
  const text = attributeOf(element, "value");
  if (!["true", "1", "false", "0"].includes(text))
    throw refusal(element, `must be true or false, not ${quote(text)}`);
  return text === "true" || text === "1";
}

export function onlyChild(element: Element, what: string): Element {
  if (element.children.length !== 1)
    throw refusal(element, `needs one ${what}, but has ${element.children.length}`);
  return element.children[0]!;
}

/** The code page that the file declares, if this runtime knows it. */
function declaredEncoding(content: string | Uint8Array): string | undefined {
  if (typeof content === "string") return undefined;
  const start = String.fromCharCode(...content.subarray(0, 200));
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start)?.[1];
  return declared && !/^utf/i.test(declared) && isEncoding(declared) ? declared : undefined;
}

/** The root element of a file, without labels and attribute lists. */
export function parseXml({ name: file, content }: TextFile): Element {
  const parser = new SaxesParser<{ xmlns: false }>({ xmlns: false });
  const document: Element = { tag: "", attributes: {}, children: [], file, line: 1 };
  const open = [document];
  let line = 1;
  const refuse = (reason: string) => {
    throw new InputError(reason, { line: parser.line });
  };

  parser.on("opentagstart", () => {
    line = parser.line;
  });
  parser.on("opentag", ({ name: tag, attributes }) => {
    const element: Element = { tag, attributes, children: [], file, line };
    if (open.length === 1 && tag !== "opsa-mef") {
      throw refusal(element, "is not the root of an Open-PSA file, which is <opsa-mef>");
    }
    if (!DOCUMENTATION.includes(tag)) open.at(-1)!.children.push(element);
    if (open.push(element) > MAX_NESTING) throw tooDeep().at({ line });
  });
  parser.on("closetag", () => open.pop());
  parser.on("text", (text) => {
    if (text.trim() && open.length > 1 && !open.some(({ tag }) => DOCUMENTATION.includes(tag))) {
      throw refusal(open.at(-1)!, `holds the text ${quote(text.trim())}, where only elements may stand`);
    }
  });
  parser.on("doctype", (doctype) => {
    if (doctype.includes("<!ENTITY"))
      refuse("entity declarations are not supported; write their text in place");
  });
  parser.on("error", ({ message }) => refuse(`this is not valid XML: ${message.replace(/^\d+:\d+: /, "")}`));

  inFile(file, () => {
    const text = decodeText(content, declaredEncoding(content));
    if (text.trim() === "") throw new InputError("the file is empty");
    parser.write(text).close();
  });
  return document.children[0]!;
}
