/** The memory of the JS row kernels, in all the views that they read. Addresses are in bytes, as in WASM. */
export class RowMemory {
  protected numbers = new Float64Array(0);
  protected words = new Int32Array(0);
  protected halves = new Uint16Array(0);
  protected bytes = new DataView(this.words.buffer);
  protected length = 0;

  setLength(length: number): void {
    this.length = length;
  }

  reserve(bytes: number): ArrayBuffer {
    const old = this.words;
    if (bytes > old.byteLength) {
      this.words = new Int32Array(2 * Math.ceil(Math.max(bytes, 1.5 * old.byteLength) / 8));
      this.words.set(old);
      const { buffer } = this.words;
      this.numbers = new Float64Array(buffer);
      this.halves = new Uint16Array(buffer);
      this.bytes = new DataView(buffer);
    }
    return this.words.buffer;
  }
}
