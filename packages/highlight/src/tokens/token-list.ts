import type { Token, TokenStream } from "@limn/analysis";
import { invalidArgument, lazy } from "@limn/base";
import { compareTerms, decodedVector, type FieldVector } from "@limn/codec";

/** A vector forgets the order of the tokens at one position, so every token source puts them in this one. */
export function inStreamOrder(a: Token, b: Token): number {
  return a.position - b.position || a.start - b.start || a.end - b.end || compareTerms(a.term, b.term);
}

/** What `for...of` does with a stream. */
export function* fromTheStart(stream: TokenStream): Generator<Token> {
  stream.reset();
  for (let token = stream.next(); token !== null; token = stream.next()) yield token;
}

/** Replays tokens that are loaded when the first is asked for. */
export class TokenList implements TokenStream {
  readonly #tokens: () => readonly Token[];
  #next = 0;

  constructor(load: () => readonly Token[]) {
    this.#tokens = lazy(load);
  }

  next(): Token | null {
    const tokens = this.#tokens();
    // A copy, so that a filter which edits its tokens finds them unchanged after a reset.
    return this.#next < tokens.length ? { ...tokens[this.#next++] } : null;
  }

  reset(): void {
    this.#next = 0;
  }

  [Symbol.iterator](): Iterator<Token> {
    return fromTheStart(this);
  }
}

/** A term vector as plain data, which is how `index.termVector(id, field)` gives it. */
export interface ListedVector {
  readonly terms: readonly {
    readonly term: string;
    readonly freq: number;
    readonly positions?: readonly number[];
    readonly starts?: readonly number[];
    readonly ends?: readonly number[];
    readonly payloads?: readonly Uint8Array[];
  }[];
}

export function fieldVectorOf(vector: FieldVector | ListedVector): FieldVector {
  if (!Array.isArray(vector?.terms)) return checkedPart("The term vector", vector as FieldVector, "entries");
  const entries = Array.from((vector as ListedVector).terms, (entry) => {
    if (!isEntry(entry)) throw invalidArgument("Each term of a vector", "as index.termVector() gives it", entry);
    const { term, freq, positions, starts, ends, payloads } = entry;
    return { term, freq, positions: packed(positions), starts: packed(starts), ends: packed(ends), payloads };
  });
  const flags = {
    hasPositions: entries.every(({ positions }) => positions),
    hasOffsets: entries.every(({ starts, ends }) => starts && ends),
    hasPayloads: entries.some(({ payloads }) => payloads),
  };
  return decodedVector(flags, entries);
}

function isEntry(entry: ListedVector["terms"][number]): boolean {
  if (typeof entry?.term !== "string") return false;
  const lists = [entry.positions, entry.starts, entry.ends, entry.payloads];
  return lists.every((list) => list === undefined || list?.length === entry.freq);
}

function packed(numbers: readonly number[] | undefined): Int32Array | undefined {
  return numbers && Int32Array.from(numbers);
}

/** Gives back a whole number from `least` up, or Infinity. */
export function checkedCount(name: string, value: number, least: number): number {
  if ((Number.isInteger(value) || value === Infinity) && value >= least) return value;
  throw invalidArgument(name, `a whole number from ${least} up`, value);
}

/** Gives back an object that has the methods, so that a wrong part is reported where it is plugged in. */
export function checkedPart<Part>(name: string, part: Part, ...methods: (keyof Part & string)[]): Part {
  if (methods.every((method) => typeof part?.[method] === "function")) return part;
  throw invalidArgument(name, `an object with ${methods.map((method) => `${method}()`).join(", ")}`, part);
}

/** The last start offset to let through. As in Lucene, -1 is no limit. */
export function offsetLimit({ maxStartOffset = -1 }: { maxStartOffset?: number }): number {
  return checkedCount("maxStartOffset", maxStartOffset, -1) === -1 ? Infinity : maxStartOffset;
}
