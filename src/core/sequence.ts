const BLOCK = 512;

/** A list in blocks. Inserting in the middle moves one block, not all that follows, so many moves stay cheap. */
export class Sequence<Item> {
  readonly #blocks: Item[][] = [];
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
  }

  insert(index: number, item: Item): void {
    const [block, offset] = this.#locate(index);
    const items = this.#blocks[block];
    items.splice(offset, 0, item);
    if (items.length > 2 * BLOCK) this.#blocks.splice(block + 1, 0, items.splice(BLOCK));
    this.length++;
  }

  remove(index: number): Item {
    const [block, offset] = this.#locate(index);
    this.length--;
    return this.#blocks[block].splice(offset, 1)[0];
  }

  toArray(): Item[] {
    return ([] as Item[]).concat(...this.#blocks);
  }
}
