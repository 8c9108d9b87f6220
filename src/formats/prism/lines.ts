import { InputError } from "../../errors.js";
import { TextEncoder } from "../../host.js";
import { quote } from "../../model/suggest.js";
import { decodeText, inFile, type TextFile } from "../text.js";

/** Reads a file line by line, without blank lines and comments, and never holds all its lines at once. */
export class Lines {
  readonly text: string;
  /** Where the next line starts, and how many lie before it. A reader that goes through the text itself moves both. */
  offset = 0;
  line = 0;

  constructor(readonly file: TextFile) {
    this.text = inFile(file.name, () => decodeText(file.content));
  }

  /** The next line, trimmed, or undefined at the end. */
  next(): string | undefined {
    const { text } = this;
    while (this.offset < text.length) {
      const found = text.indexOf("\n", this.offset);
      const end = found < 0 ? text.length : found;
      const line = text.slice(this.offset, end).trim();
      this.offset = end + 1;
      this.line++;
      if (line !== "" && !line.startsWith("#")) return line;
    }
    return undefined;
  }

  /**
   * A byte for each character of the text, which is quicker to go through. Only ASCII need come out right, and a
   * line may end in a carriage return.
   */
  bytes(): Uint8Array {
    const { content } = this.file;
    if (typeof content !== "string" && content.length === this.text.length) return content;
    return new TextEncoder().encode(this.text.replace(/[\x80-\uffff]/g, "?"));
  }

  get place() {
    return { file: this.file.name, line: this.line || undefined };
  }

  refuse(reason: string): InputError {
    return new InputError(reason, this.place);
  }

  state(word: string | undefined, states: number): number {
    if (word !== undefined && /^\d+$/.test(word) && Number(word) < states) return Number(word);
    throw this.refuse(`a state must be a whole number from 0 to ${states - 1}, not ${quote(word ?? "")}`);
  }
}
