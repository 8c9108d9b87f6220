/** The families that are yet to be looked at, by index. The lowest comes first, and so inputs before their readers. */
export class Agenda {
  private readonly words: Int32Array;
  /** No earlier word has a bit. */
  private first = 0;

  constructor(private readonly size: number) {
    this.words = new Int32Array(Math.ceil(size / 32));
  }

  add(index: number): void {
    this.words[index >> 5]! |= 1 << index;
    this.first = Math.min(this.first, index >> 5);
  }

  addEach(families: readonly { readonly index: number }[]): void {
    for (let i = 0; i < families.length; i++) this.add(families[i]!.index);
  }

  addAll(): void {
    for (let index = 0; index < this.size; index++) this.add(index);
  }

  clear(): void {
    while (this.first < this.words.length) this.words[this.first++] = 0;
  }

  /** −1 if there is none. */
  take(): number {
    for (const { words } = this; this.first < words.length; this.first++) {
      const word = words[this.first]!;
      if (word === 0) continue;
      words[this.first] = word & (word - 1);
      return 32 * this.first + 31 - Math.clz32(word & -word);
    }
    return -1;
  }
}
