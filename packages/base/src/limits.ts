/** Bounds on input, set above what real use brings. Passing one is a `LIMIT_EXCEEDED` error unless noted. */
export const LIMITS = {
  /** Bytes of one document, as stored. */
  documentBytes: 128 * 1024 * 1024,
  /** Depth of objects and arrays in one document. */
  documentDepth: 100,
  /** UTF-8 bytes of an id. */
  idBytes: 4096,
  /** UTF-8 bytes of a term. A longer token of text is left out; a longer keyword is refused. */
  termBytes: 32_766,
  /** Fields in a schema. */
  fields: 1000,
  /** UTF-16 units of a query string. */
  queryLength: 65_536,
  /** Depth of brackets, or of query objects. */
  queryDepth: 64,
  /** Terms and other leaves in one query. */
  clauses: 4096,
  /** Terms that a pattern may stand for in a span query. */
  expansions: 16_384,
  /** States of the automaton for a wildcard or regexp. */
  automatonStates: 10_000,
  /** Slop of a phrase or span. It stays below the gap between array items, so no match can bridge two. */
  slop: 1000,
  /** `offset + limit` of one search. `after` pages to any depth. */
  pageDepth: 100_000,
} as const;
