// A term's postings are its blocks of 128 documents. With more than one block, skip data follows them:
//
//   impacts  for each block, its undominated (norm, frequency) pairs: byte norm, vint frequency
//   entries  for each block, four i32: its last document, and where its postings, positions and impacts end
//
// Ends count from the start of the term's postings, positions and impacts. Entries have a fixed width,
// so a cursor copies them out of the cache and searches them without decoding.

export const ENTRY_WORDS = 4;
export const LAST_DOC = 0;
export const POSTINGS_END = 1;
export const POSITIONS_END = 2;
export const IMPACTS_END = 3;

/** Above every document, and still a small integer to V8. */
export const NO_MORE_DOCS = 0x3fffffff;

// A field's length in one byte, rounded down exactly as Lucene rounds it, since scores depend on that:
// lengths below 24 are kept, and what exceeds 24 is a float with 3 bits of mantissa.

const EXACT = 24;
const MANTISSA_BITS = 3;
const IMPLICIT_BIT = 1 << MANTISSA_BITS;

export function normOfLength(length: number): number {
  const excess = length - EXACT;
  if (excess < IMPLICIT_BIT) return length;
  const shift = 31 - Math.clz32(excess) - MANTISSA_BITS;
  return EXACT + (shift << MANTISSA_BITS) + (excess >>> shift);
}

export function lengthOfNorm(norm: number): number {
  const code = norm - EXACT;
  if (code < IMPLICIT_BIT) return norm;
  return EXACT + (IMPLICIT_BIT + (code % IMPLICIT_BIT)) * 2 ** ((code >>> MANTISSA_BITS) - 1);
}
