import type { Doc } from "./sources.ts";

export interface TypedDoc extends Doc {
  /** The first letter of the title. */
  initial: string;
  /** Of the body. */
  length: number;
  /** Spread evenly over 1900 to 2024. */
  year: number;
}

/** The filter of the sorted search, inclusive: two documents in five pass. */
export const YEARS = { from: 1950, to: 1999 } as const;

export function* withTypedFields(docs: Iterable<Doc>): Generator<TypedDoc> {
  let ordinal = 0;
  for (const doc of docs) {
    const scattered = Math.imul(ordinal++, 0x9e3779b1) >>> 8;
    const initial = /[a-z]/.exec(doc.title.toLowerCase())?.[0] ?? "other";
    yield { ...doc, initial, length: doc.body.length, year: 1900 + (scattered % 125) };
  }
}
