import { LimitError } from "../../errors.js";
import { unpack } from "./unpack.js";

const PAGE_BYTES = 65_536;
const CACHE_LINE_BYTES = 64;

/** A module that imports nothing needs no loader, and an app that uses only such modules bundles none. */
const instantiate = (bytes: BufferSource) => new WebAssembly.Instance(new WebAssembly.Module(bytes));

/**
 * A running WASM module. The kernels allocate nothing, so all memory past the module's own data is
 * scratch space that the caller lays out anew for each job: it grows to the largest job and no further.
 */
export class WasmInstance<Exports> {
  readonly exports: Exports;
  /** The address of the first scratch byte, on a cache line. */
  readonly scratch: number;
  private readonly memory: WebAssembly.Memory;

  constructor(packedWasm: string, start = instantiate) {
    const { exports } = start(unpack(packedWasm));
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
