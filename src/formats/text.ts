import { InputError } from "../errors.js";
import { TextDecoder } from "../host.js";
import { isMapping } from "../model/fields.js";
import { classOf, quote } from "../model/suggest.js";

/** A file that the caller has read. */
export interface TextFile {
  /** For messages. */
  readonly name?: string;
  readonly content: string | Uint8Array;
}

/** Checks what a program has passed as a file. */
export function checkFile(file: TextFile): TextFile {
  if (isMapping(file)) return { name: file.name, content: textOrBytes(file.content) };
  throw new InputError(`a file must be { name, content }, with its text or bytes, not ${quote(file)}`);
}

/** Runs `read`, and names the file in any refusal. */
export function inFile<Result>(file: string | undefined, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? error.at({ file }) : error;
  }
}

export const lineAt = (text: string, offset: number) => text.slice(0, offset).split("\n").length;

export function isEncoding(name: string): boolean {
  try {
    return Boolean(new TextDecoder(name));
  } catch {
    return false;
  }
}

/** Whether the content begins as a zip archive, which .xlsx is, or as the older .xls. */
export function isWorkbook(content: string | Uint8Array): boolean {
  const start = typeof content === "string" ? content : String.fromCharCode(...content.subarray(0, 4));
  return ["PK\x03\x04", "\xd0\xcf\x11\xe0"].some((mark) => start.startsWith(mark));
}

/** Ctrl-Z, with which `copy` and some loggers end a file. */
const DOS_END = "\x1a";

/** UTF-16 shows in its byte-order mark or, without one, in the zero half of its first, ASCII, character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}

/** The content of a file, from any realm. Bytes may also come as an ArrayBuffer, as `fetch` gives them. */
export function textOrBytes(content: unknown): string | Uint8Array {
  if (typeof content === "string") return content;
  if (ArrayBuffer.isView(content))
    return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  if (classOf(content) === "ArrayBuffer") return new Uint8Array(content as ArrayBuffer);
  throw new InputError(`the content of a file must be text or bytes, not ${quote(content)}`);
}

/**
 * The text of a file, without its byte-order mark and with LF line ends. Bytes that are not Unicode are read
 * in the `fallback` code page.
 */
export function decodeText(content: string | Uint8Array, fallback = "windows-1252"): string {
  const given = textOrBytes(content);
  const text = typeof given === "string" ? given : decodeBytes(given, fallback);
  if (text.includes("\0")) throw new InputError("this is not a text file");
  const end = text.endsWith(DOS_END) ? -1 : undefined;
  return text
    .slice(0, end)
    .replace(/^\uFEFF/, "")
    .replaceAll("\r\n", "\n")
    .replaceAll("\r", "\n");
}

function decodeBytes(bytes: Uint8Array, fallback: string): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding === "utf-8") {
      // Unless it streams, Node 20 takes Windows-1252 for Latin-1, which lacks the euro sign, dashes and quotes.
      const decoder = new TextDecoder(fallback);
      return decoder.decode(bytes, { stream: true }) + decoder.decode();
    }
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lineAt(lenient, lenient.indexOf("\uFFFD"));
    throw new InputError("this is not UTF-8 or UTF-16 text; save the file as UTF-8", { line });
  }
}
