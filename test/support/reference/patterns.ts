import type { FuzzyQuery, MultiTermQuery, RangeQuery } from "@limn/query";

const encodings = new Map<string, string>();

/** One character for each byte of UTF-8. */
function encoded(text: string): string {
  const bytes = encodings.get(text) ?? Buffer.from(text).toString("latin1");
  encodings.set(text, bytes);
  return bytes;
}

/** Numbers by size, and strings by their UTF-8 bytes. */
export function compareValues(a: string | number, b: string | number): number {
  const [left, right] = typeof a === "string" ? [encoded(a), encoded(String(b))] : [a, b];
  return Number(left > right) - Number(left < right);
}

export function inRange(value: string | number, { gt, gte, lt, lte }: RangeQuery): boolean {
  const against = (bound: string | number | boolean) =>
    compareValues(value, typeof bound === "boolean" ? Number(bound) : bound);
  return (
    (gt === undefined || against(gt) > 0) &&
    (gte === undefined || against(gte) >= 0) &&
    (lt === undefined || against(lt) < 0) &&
    (lte === undefined || against(lte) <= 0)
  );
}

/** Whether a pattern stands for a term. A regexp must keep to the syntax that JavaScript's shares. */
export function accepts(query: MultiTermQuery, term: string): boolean {
  switch (query.type) {
    case "prefix":
      return term.startsWith(query.prefix);
    case "wildcard":
      return matchesWhole(query.pattern.replace(/\\?./gsu, wildcardToRegexp), term);
    case "regexp":
      return matchesWhole(query.pattern, term);
    case "range":
      return inRange(term, query);
    case "fuzzy": {
      const fixed = [...query.term].slice(0, query.prefixLength ?? 0).join("");
      return term.startsWith(fixed) && editsFrom(query, term) <= (query.edits ?? 2);
    }
  }
}

const matchesWhole = (source: string, term: string) => new RegExp(`^(?:${source})$`, "su").test(term);

function wildcardToRegexp(piece: string): string {
  if (piece === "*") return ".*";
  if (piece === "?") return ".";
  return `\\u{${[...piece].at(-1)?.codePointAt(0)?.toString(16)}}`;
}

/** Insertions, deletions, substitutions and swaps of neighbours, after the part that must be exact. */
function editsFrom({ term, prefixLength = 0 }: FuzzyQuery, other: string): number {
  const [a, b] = [[...term].slice(prefixLength), [...other].slice([...term].slice(0, prefixLength).length)];
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const substituted = table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i][j] = Math.min(table[i - 1][j] + 1, table[i][j - 1] + 1, substituted);
      if (swapped) table[i][j] = Math.min(table[i][j], table[i - 2][j - 2] + 1);
    }
  }
  return table[a.length][b.length];
}

export interface Variant {
  term: string;
  /** 1 for the word itself, and less for each edit, the more so in a short word. */
  similarity: number;
}

/** The 50 terms of `vocabulary` that are most like the fuzzy word. */
export function closestVariants(query: FuzzyQuery, vocabulary: readonly string[]): Variant[] {
  const similarityOf = (term: string) => {
    const shorter = Math.min([...term].length, [...query.term].length);
    return term === query.term ? 1 : Math.fround(1 - Math.fround(editsFrom(query, term) / shorter));
  };
  return vocabulary
    .filter((term) => accepts(query, term))
    .map((term) => ({ term, similarity: similarityOf(term) }))
    .sort((a, b) => b.similarity - a.similarity || compareValues(a.term, b.term))
    .slice(0, 50)
    .map(({ term, similarity }) => ({ term, similarity: Math.max(0, similarity) }));
}
