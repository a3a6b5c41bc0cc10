const BLOCK = 512;

/** A list in blocks. Inserting in the middle moves one block, not all that follows, so many moves stay cheap. */
export class Sequence<Item> {
  readonly #blocks: Item[][] = [];
  /** The block of each item. It is kept from the first `indexOf` on. */
  #homes: Map<Item, Item[]> | undefined;
  length: number;

  constructor(items: readonly Item[]) {
    this.length = items.length;
    for (let start = 0; start <= items.length; start += BLOCK) this.#blocks.push(items.slice(start, start + BLOCK));
  }

  /** The number of the block that holds `index`, and the offset in it. One past the end is in the last block. */
  #locate(index: number): [number, number] {
    const blocks = this.#blocks;
    let block = 0;
    let offset = index;
    while (block < blocks.length - 1 && offset >= blocks[block].length) offset -= blocks[block++].length;
    return [block, offset];
  }

  get(index: number): Item {
    const [block, offset] = this.#locate(index);
    return this.#blocks[block][offset];
  }

  set(index: number, item: Item): void {
    const [block, offset] = this.#locate(index);
    this.#blocks[block][offset] = item;
    this.#homes?.set(item, this.#blocks[block]);
  }

  insert(index: number, item: Item): void {
    const [block, offset] = this.#locate(index);
    const items = this.#blocks[block];
    items.splice(offset, 0, item);
    this.#homes?.set(item, items);
    if (items.length > 2 * BLOCK) {
      this.#blocks.splice(block + 1, 0, items.splice(BLOCK));
      this.#noteHomes(this.#blocks[block + 1]);
    }
    this.length++;
  }

  remove(index: number): Item {
    const [block, offset] = this.#locate(index);
    this.length--;
    return this.#blocks[block].splice(offset, 1)[0];
  }

  #noteHomes(block: Item[]): void {
    if (this.#homes) for (const item of block) this.#homes.set(item, block);
  }

  /** Where an item stands that is in the list exactly once. */
  indexOf(item: Item): number {
    if (!this.#homes) {
      this.#homes = new Map();
      for (const block of this.#blocks) this.#noteHomes(block);
    }
    const home = this.#homes.get(item) as Item[];
    let index = home.indexOf(item);
    for (let block = 0; this.#blocks[block] !== home; block++) index += this.#blocks[block].length;
    return index;
  }

  toArray(): Item[] {
    return ([] as Item[]).concat(...this.#blocks);
  }
}
