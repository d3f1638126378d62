import type { TokenBuffer } from "../token-buffer.ts";

/** A text after a char filter, with the way back to the text before it. */
export interface FilteredText {
  readonly text: string;
  /** Where a token that starts at `offset` starts in the original. */
  originalStart(offset: number): number;
  /** Where a token that ends at `offset` ends in the original. */
  originalEnd(offset: number): number;
  /** Where an offset of the original lies in `text`. */
  filteredOffset(offset: number): number;
}

/** Points the tokens of a filtered text into the original. */
export function mapOffsets(filtered: FilteredText, { count, starts, ends }: TokenBuffer): void {
  for (let index = 0; index < count; index++) {
    starts[index] = filtered.originalStart(starts[index]);
    ends[index] = filtered.originalEnd(ends[index]);
  }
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

  get length(): number {
    return this.#length;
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
      originalStart: (offset): number => map(offset, lastAtOrBefore(this.#offsets, offset), this.#starts),
      originalEnd: (offset): number => map(offset, lastAtOrBefore(this.#offsets, offset - 1), this.#ends),
      filteredOffset: (offset): number => this.#filteredOffset(offset),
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

  #filteredOffset(offset: number): number {
    const excerpt = lastAtOrBefore(this.#starts, offset);
    const within = offset - this.#starts[excerpt];
    if (!(within > 0)) return this.#offsets[excerpt] ?? 0;
    const { length } = this.#texts[excerpt];
    return this.#offsets[excerpt] + (this.#isCopy[excerpt] ? Math.min(within, length) : length);
  }
}

/** The index of the last of the rising `offsets` that is not above `offset`, or 0. */
function lastAtOrBefore(offsets: readonly number[], offset: number): number {
  let low = 0;
  for (let high = offsets.length - 1; low < high; ) {
    const middle = (low + high + 1) >>> 1;
    if (offsets[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}
