// The syntax of a Galileo file: statements of words, each ended by a semicolon.
import { InputError, LimitError } from "../../errors.js";
import { MAX_MEMBERS } from "../../model/limits.js";

const MAX_CHARACTERS = 100_000_000;

export interface Word {
  readonly text: string;
  readonly quoted: boolean;
  readonly line: number;
  /** What follows an equals sign. */
  value?: string;
}

export const refusal = ({ line }: { readonly line: number }, reason: string) =>
  new InputError(reason, { line });

/** A comment, a quoted name, a mark, or a bare word, which may end in `<=`. The first two may be left open. */
const TOKEN = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"[^"\n]*"?|[;=\n]|[^\s;="]+?(?=[\s;="]|\/[/*]|$)(?:(?<=<)=)?/g;

function* tokensOf(text: string): Generator<Word> {
  let line = 1;
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === "\n") line++;
    else if (token.startsWith("/*")) {
      if (token.length < 4 || !token.endsWith("*/"))
        throw refusal({ line }, "this comment is never closed with */");
      line += token.split("\n").length - 1;
    } else if (token.startsWith('"')) {
      if (token.length < 2 || !token.endsWith('"')) throw refusal({ line }, "a name lacks its closing quote");
      if (token.length === 2) throw refusal({ line }, "a name must not be empty");
      yield { text: token.slice(1, -1), quoted: true, line };
    } else if (!token.startsWith("//")) yield { text: token, quoted: false, line };
  }
}

export const missingSemicolon = (last: Word) => refusal(last, "this statement lacks the ; at its end");

/** The words of each statement. */
export function* statementsOf(text: string): Generator<Word[]> {
  if (text.length > MAX_CHARACTERS)
    throw new LimitError(`a Galileo file is read up to the limit of ${MAX_CHARACTERS} characters`);
  let words: Word[] = [];
  let key: Word | undefined;
  let count = 0;
  for (const token of tokensOf(text)) {
    if (++count > 4 * MAX_MEMBERS)
      throw new LimitError(`the file passes the limit of ${4 * MAX_MEMBERS} words`);
    const mark = !token.quoted && token.text;
    if (key && (mark === ";" || mark === "=")) throw refusal(key, `${key.text}= lacks its value`);
    if (key) {
      key.value = token.text;
      key = undefined;
    } else if (mark === "=") {
      key = words.at(-1);
      if (!key || key.value !== undefined) throw refusal(token, "this = has no attribute before it");
    } else if (mark !== ";") words.push(token);
    else if (words.length > 0) {
      yield words;
      words = [];
    }
  }
  if (words.length > 0) throw missingSemicolon(words.at(-1)!);
}
