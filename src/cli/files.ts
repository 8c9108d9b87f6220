import { readFileSync, statSync, writeFileSync } from "node:fs";
import { InputError, LimitError } from "../errors.js";

/** Just under the longest string that V8 can hold. */
const MAX_BYTES = 500 * 2 ** 20;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

/** Turns a failure of the file system into a refusal: the file "cannot be" `action`. */
export function refuseFailure<T>(file: string, action: string, attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code ? new InputError(`cannot be ${action}: ${CAUSES[code] ?? message}`, { file }) : error;
  }
}

/** The files that the command has read. */
const inputs: string[] = [];

/** The bytes of a file, or of standard input for "-". */
export function readBytes(file: string): Uint8Array {
  return refuseFailure(file, "read", () => {
    if (file === "-") return readFileSync(0);
    inputs.push(file);
    if (statSync(file).size > MAX_BYTES) throw new LimitError("is past the limit of 500 MB", { file });
    return readFileSync(file);
  });
}

/** Writes a command's output file, unless the command has read it. */
export function writeOutput(file: string, text: string): void {
  const identityOf = (path: string) => {
    const stats = statSync(path, { throwIfNoEntry: false, bigint: true });
    return stats && `${stats.dev} ${stats.ino}`;
  };
  refuseFailure(file, "written", () => {
    const target = identityOf(file);
    if (target && inputs.some((input) => identityOf(input) === target)) {
      throw new InputError("is also an input, and would be lost; choose another output file", { file });
    }
    writeFileSync(file, text);
  });
}
