// Reads YAML and JSON, and keeps the way back from a field to its line.
import { type Document, isAlias, isMap, isNode, isSeq, LineCounter, parseDocument, visit } from "yaml";
import { type FieldPath, InputError, LimitError } from "../errors.js";
import { isMapping } from "../model/fields.js";
import { checkSize, tooDeep, withinStack } from "../model/limits.js";
import { quote } from "../model/suggest.js";
import { readKeys } from "./keys.js";
import { hasRoundedName, keepSpelling } from "./names.js";
import type { Source } from "./source.js";
import { decodeText, inFile } from "./text.js";
import { typoBehind, typoShownIn } from "./typos.js";

/** YAML costs about a second and 100 MB for each megabyte; JSON is a hundred times cheaper. */
const MAX_YAML_CHARACTERS = 16_000_000;
const MAX_NOTES = 3;

export type { Source };

interface ParsedYaml {
  readonly document: Document;
  lineAt(offset: number): number;
}

// The library's own check for repeated keys takes quadratic time.
const YAML_OPTIONS = { uniqueKeys: false, prettyErrors: false, merge: true };

const faultOf = ({ errors, warnings }: Document) => errors[0] ?? warnings[0];

function parseYaml(text: string): ParsedYaml {
  if (text.length > MAX_YAML_CHARACTERS) {
    throw new LimitError(`YAML is read up to the limit of ${MAX_YAML_CHARACTERS} characters; use valid JSON`);
  }
  const lineCounter = new LineCounter();
  const document = withinStack(() => parseDocument(text, { ...YAML_OPTIONS, lineCounter }));
  const lineAt = (offset: number) => lineCounter.linePos(offset).line;
  const fault = faultOf(document);
  if (!fault) return { document, lineAt };

  const line = lineAt(fault.pos[0]);
  if (fault.code === "RESOURCE_EXHAUSTION") throw tooDeep().at({ line });
  if (fault.code === "MULTIPLE_DOCS")
    throw new InputError("a file holds one document; remove this `---`", { line });
  const faultIn = (mended: string) => faultOf(withinStack(() => parseDocument(mended, YAML_OPTIONS)))?.pos[0];
  throw (
    typoBehind(text, fault.pos[0], faultIn) ??
    new InputError(`this is not valid YAML or JSON: ${fault.message}`, { line })
  );
}

function lineOf({ document, lineAt }: ParsedYaml, path: FieldPath): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node) ? node.items.find((item) => String(item.key) === String(key)) : undefined;
    const found = pair?.key ?? (isSeq(node) ? node.items[Number(key)] : undefined);
    if (!isNode(found)) break;
    offset = found.range?.[0] ?? offset;
    node = pair ? pair.value : found;
  }
  return lineAt(offset);
}

function toValue(document: Document): unknown {
  try {
    const value = withinStack(() => document.toJS({ maxAliasCount: -1 }));
    checkSize(value);
    return value;
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`this is not valid YAML: ${(error as Error).message}`);
  }
}

/** The value with each number as the text that it was written with. */
function toWrittenValue(document: Document): unknown {
  visit(document, {
    Scalar(_, scalar) {
      if (typeof scalar.value === "number") scalar.value = scalar.source;
    },
  });
  return toValue(document);
}

function valueOfYaml(yaml: ParsedYaml, isJson: boolean): unknown {
  const notes = new Set<string>();
  withinStack(() => readKeys(yaml.document, yaml.lineAt, notes));
  const value = toValue(yaml.document);
  keepSpelling(value, () => toWrittenValue(yaml.document), isJson, notes);
  if (notes.size === 0 || !isMapping(value)) return value;
  const { notes: own = [] } = value;
  if (!Array.isArray(own)) return value;
  // A file that `convert` wrote has them already.
  const added = [...notes].slice(0, MAX_NOTES).filter((note) => !own.includes(note));
  return { ...value, notes: [...own, ...added] };
}

function countKeys(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  if (Array.isArray(value)) return value.reduce((sum: number, item) => sum + countKeys(item), 0);
  return Object.values(value).reduce((sum: number, child) => sum + 1 + countKeys(child), 0);
}

/** The value of a text that is JSON with no repeated key. JSON.parse keeps only the last, so the keys are counted. */
function valueOfJson(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  let written = 0;
  const quoted = /"[^"\\]*(?:\\.[^"\\]*)*"\s*:?/g;
  while (quoted.test(text)) if (text[quoted.lastIndex - 1] === ":") written++;
  return written === withinStack(() => countKeys(value)) ? value : undefined;
}

/** Reads a YAML or JSON file. `file` is its name, for messages. */
export function readDocument(content: string | Uint8Array, file?: string): Source & { syntax(): Document } {
  return inFile(file, () => {
    const text = decodeText(content);
    let yaml: ParsedYaml | undefined;
    const parsed = () => (yaml ??= parseYaml(text));
    const json = valueOfJson(text);
    const needsSpelling = () => text.length <= MAX_YAML_CHARACTERS && hasRoundedName(json, text);
    const value = json === undefined || needsSpelling() ? valueOfYaml(parsed(), json !== undefined) : json;
    if (value === null) throw new InputError("the file is empty");
    const explain = (error: InputError) => typoShownIn(error, text)?.at({ file });
    if (typeof value === "string") {
      const error = new InputError(`a model is lines of \`key: value\`, not ${quote(value)}`, { line: 1 });
      throw explain(error) ?? error;
    }
    const locate = (path: FieldPath) => {
      try {
        return { file, line: lineOf(parsed(), path) };
      } catch {
        return { file }; // JSON that is too large or too deep for the YAML parser
      }
    };
    return { value, locate, explain, syntax: () => parsed().document };
  });
}

/** An error in a source's value, with its file and line added. Other errors pass unchanged. */
export function locateError(error: unknown, source: Source): unknown {
  if (!(error instanceof InputError) || error.place.option || error.place.file) return error;
  const { path } = error.place;
  const located = error.at(path ? source.locate(path) : { file: source.locate([]).file });
  return source.explain?.(located) ?? located;
}

/** Runs `use` on the value of a source, and adds file and line to any refusal of that value. */
export async function withSource<Value, Result>(
  source: Source,
  use: (value: Value) => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await use(source.value as Value);
  } catch (error) {
    throw locateError(error, source);
  }
}
