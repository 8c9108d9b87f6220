import { InputError } from "../errors.js";

/** A file that the caller has read. */
export interface TextFile {
  /** For messages. */
  readonly name?: string;
  readonly content: string | Uint8Array;
}

/** Ctrl-Z, with which `copy` and some loggers end a file. */
const DOS_END = "\x1a";

/** UTF-16 shows in its byte-order mark or, without one, in the zero half of its first, ASCII, character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}

/**
 * The text of a file, without its byte-order mark and with LF line ends. Bytes that are not Unicode are read
 * in the `fallback` code page if one is given, and refused otherwise.
 */
export function decodeText(content: string | Uint8Array, fallback?: string): string {
  const text = typeof content === "string" ? content : decodeBytes(content, fallback);
  if (text.includes("\0")) throw new InputError("this is not a text file");
  const end = text.endsWith(DOS_END) ? -1 : undefined;
  return text
    .slice(0, end)
    .replace(/^\uFEFF/, "")
    .replaceAll("\r\n", "\n")
    .replaceAll("\r", "\n");
}

function decodeBytes(bytes: Uint8Array, fallback: string | undefined): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (fallback !== undefined && encoding === "utf-8") return new TextDecoder(fallback).decode(bytes);
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf("\uFFFD")).split("\n").length;
    throw new InputError("this is not UTF-8 or UTF-16 text; save the file as UTF-8", { line });
  }
}
