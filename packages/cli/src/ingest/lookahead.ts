/** A stream that can be read ahead of its reader, who still gets every item. */
export class Lookahead<Item> {
  readonly #source: AsyncIterator<Item>;
  readonly #queue: Item[] = [];

  constructor(source: AsyncIterable<Item>) {
    this.#source = source[Symbol.asyncIterator]();
  }

  /** Up to `count` of the items that the reader will get next. */
  async *ahead(count: number): AsyncIterable<Item> {
    for (let at = 0; at < count && (at < this.#queue.length || (await this.#fetch())); at++) yield this.#queue[at];
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Item> {
    try {
      while (this.#queue.length > 0 || (await this.#fetch())) yield this.#queue.shift() as Item;
    } finally {
      await this.#source.return?.();
    }
  }

  async #fetch(): Promise<boolean> {
    const next = await this.#source.next();
    if (!next.done) this.#queue.push(next.value);
    return !next.done;
  }
}
