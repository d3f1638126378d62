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
