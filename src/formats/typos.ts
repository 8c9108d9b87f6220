// Mistakes of typing and pasting in YAML and JSON. The parser stumbles some way after one, or reads it as something
// else, so its own message would mislead. They are looked for only once a file has been refused.
import { InputError } from "../errors.js";
import { quote } from "../model/suggest.js";
import { lineAt } from "./text.js";

export const NO_BREAK_SPACE = "this line has no-break spaces, as from a web page; use plain ones";

interface Typo {
  readonly pattern: RegExp;
  /** What was meant, in as many characters. By default, blanks. */
  mend?(found: string): string;
  /** What a refusal would quote, had the typo been read as part of a key or value. By default, itself. */
  trace?(found: string): string;
  reason(found: string): string;
}

const TYPOS: readonly Typo[] = [
  {
    pattern: /^ *(?:```|~~~).*/,
    trace: (found) => found.trim(),
    reason: () => "this is a Markdown code fence; remove the lines that open and close the block",
  },
  {
    pattern: /(?<![^\s,[\]{}])(?:\/\/.*|\/\*[\s\S]{0,2000}?\*\/)/,
    trace: (found) => found.slice(0, 2),
    reason: (found) =>
      `\`${found.slice(0, 2)}\` starts no comment in YAML or JSON; remove the comment, or start it with \`#\``,
  },
  {
    pattern: /[\u00a0\u2007\u202f]/,
    reason: () => NO_BREAK_SPACE,
  },
  {
    pattern: /[\u2000-\u2006\u2008-\u200d\u2060\u3000\ufeff]/,
    reason: (found) =>
      `this line has the invisible character U+${found.charCodeAt(0).toString(16).toUpperCase()}; type it anew`,
  },
  {
    pattern: /[“”„]|(?<!\w)[‘’]|[‘’](?!\w)/,
    mend: () => '"',
    reason: () => 'this line has curly quotes, as from a word processor; use straight ones (")',
  },
  {
    pattern:
      /(?<![\p{L}\d])\p{L}[\p{L}\d _.-]{0,60} #(?:\d[\w .-]{0,40}?|[A-Za-z]\d*| \d+(?=:))(?= *(?:[:,\]}]|$))/u,
    mend: (found) => found.replace("#", "_"),
    trace: (found) => quote(found.split("#")[0]!.trim()),
    reason: (found) => `a \`#\` after a space starts a comment; put the name in quotes: ${quote(found)}`,
  },
];

/** Quoted text and comments, in which anything may stand. */
const FREE_TEXT = /"[^"\n]*"|(?<!\w)'[^'\n]*'|(?<![^ \t\n])#.*/;

function replaceTypos(
  text: string,
  { pattern }: Typo,
  replace: (found: string, offset: number) => string,
): string {
  const either = new RegExp(`(${pattern.source})|${FREE_TEXT.source}`, "gmu");
  return text.replace(either, (match, found, offset) => (found ? replace(found, offset) : match));
}

/**
 * The typo behind a syntax error at `offset`: one whose mending takes the parser further. `faultIn` gives the
 * offset of the first syntax error in a text.
 */
export function typoBehind(
  text: string,
  offset: number,
  faultIn: (text: string) => number | undefined,
): InputError | undefined {
  const endOfLine = `${text}\n`.indexOf("\n", offset);
  const startOfLineBefore = text.lastIndexOf("\n", text.lastIndexOf("\n", offset - 1) - 1);
  for (const typo of TYPOS) {
    let nearest: { found: string; at: number } | undefined;
    const mended = replaceTypos(text, typo, (found, at) => {
      if (!nearest || (nearest.at < startOfLineBefore && at <= endOfLine)) nearest = { found, at };
      return typo.mend?.(found) ?? found.replace(/./g, " ");
    });
    if (nearest && (faultIn(mended) ?? Infinity) > endOfLine) {
      return new InputError(typo.reason(nearest.found), { line: lineAt(text, nearest.at) });
    }
  }
  return undefined;
}

/** The typo, on the line of a refusal or the next, that shows in the key or value which is refused. */
export function typoShownIn(
  { reason, place: { line, path } }: InputError,
  text: string,
): InputError | undefined {
  if (line === undefined) return undefined;
  const lines = text
    .split("\n", line + 1)
    .slice(line - 1)
    .join("\n");
  const refused = `${path?.at(-1) ?? ""} ${reason}`;
  let error: InputError | undefined;
  for (const typo of TYPOS) {
    replaceTypos(lines, typo, (found, at) => {
      if (refused.includes(typo.trace?.(found) ?? found)) {
        error ??= new InputError(typo.reason(found), { line: line - 1 + lineAt(lines, at) });
      }
      return found;
    });
  }
  return error;
}
