// Apart from document.ts, since the public types lead here, and must not need those of the YAML library.
import type { FieldPath, InputError } from "../errors.js";

/** Data that was read from files, not yet checked. */
export interface Source {
  readonly value: unknown;
  /** The file and line of a field, or of the nearest field above it. */
  locate(path: FieldPath): { file?: string; line?: number };
  /** The typo in the text that lies behind a refusal of the value, if there is one. */
  explain?(error: InputError): InputError | undefined;
}
