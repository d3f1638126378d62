/** A text after a char filter, with the way back to the text before it. */
export interface FilteredText {
  readonly text: string;
  /** Where a token that starts at `offset` starts in the original. */
  originalStart(offset: number): number;
  /** Where a token that ends at `offset` ends in the original. */
  originalEnd(offset: number): number;
}

/** Returns undefined if it has nothing to change. */
export type CharFilter = (text: string) => FilteredText | undefined;

/** A text put together from ranges of an original, each copied or replaced, in order. */
export class Excerpts {
  readonly #original: string;
  readonly #texts: string[] = [];
  /** By excerpt: where it starts in the new text, and what it stands for in the original. */
  readonly #offsets: number[] = [];
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];
  readonly #isCopy: boolean[] = [];
  #length = 0;

  constructor(original: string) {
    this.#original = original;
  }

  copy(start: number, end: number): void {
    if (end > start) this.#add(this.#original.slice(start, end), start, end, true);
  }

  /** A token that holds any of `text` covers the whole range. */
  replace(start: number, end: number, text: string): void {
    this.#add(text, start, end, false);
  }

  finish(): FilteredText {
    const map = (offset: number, excerpt: number, bounds: readonly number[]): number =>
      this.#isCopy[excerpt] ? this.#starts[excerpt] + offset - this.#offsets[excerpt] : bounds[excerpt];
    return {
      text: this.#texts.join(""),
      originalStart: (offset): number => map(offset, this.#excerptAt(offset), this.#starts),
      originalEnd: (offset): number => map(offset, this.#excerptAt(offset - 1), this.#ends),
    };
  }

  #add(text: string, start: number, end: number, isCopy: boolean): void {
    this.#texts.push(text);
    this.#offsets.push(this.#length);
    this.#starts.push(start);
    this.#ends.push(end);
    this.#isCopy.push(isCopy);
    this.#length += text.length;
  }

  #excerptAt(offset: number): number {
    const offsets = this.#offsets;
    let low = 0;
    for (let high = offsets.length - 1; low < high; ) {
      const middle = (low + high + 1) >>> 1;
      if (offsets[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
