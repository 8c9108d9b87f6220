import { type Imports, instantiateSync } from "@assemblyscript/loader";
import { LimitError } from "../../errors.js";

const PAGE_BYTES = 65_536;
const CACHE_LINE_BYTES = 64;

export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

/**
 * A running WASM module. The kernels allocate nothing, so all memory past the module's own data is
 * scratch space that the caller lays out anew for each job: it grows to the largest job and no further.
 */
export class WasmInstance<Exports> {
  readonly exports: Exports;
  /** The address of the first scratch byte, on a cache line. */
  readonly scratch: number;
  private readonly memory: WebAssembly.Memory;

  constructor(wasmBase64: string, imports: Imports = {}) {
    const { exports } = instantiateSync(decodeBase64(wasmBase64), imports).instance;
    this.exports = exports as Exports;
    this.memory = exports.memory as WebAssembly.Memory;
    this.scratch = Math.max(this.memory.buffer.byteLength, CACHE_LINE_BYTES);
  }

  /** Makes room for this many scratch bytes. Views of an earlier buffer may be detached by it. */
  reserve(bytes: number): ArrayBuffer {
    const missing = this.scratch + bytes - this.memory.buffer.byteLength;
    try {
      if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    } catch {
      throw new LimitError(
        `the job needs ${Math.ceil(bytes / 2 ** 20)} MB of memory, more than WASM can have here; make the job smaller`,
      );
    }
    return this.memory.buffer;
  }
}
