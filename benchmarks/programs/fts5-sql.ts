import type { BenchQuery } from "../corpus/queries.ts";

export const DATABASE_FILE = "index.db";

/** Ranks rowids first, so that only ten rows are read. `ORDER BY rank` is slower: it sorts every match. */
export const TOP_ROWS = "SELECT rowid, bm25(docs) AS score FROM docs WHERE docs MATCH @match ORDER BY score LIMIT 10";
export const TOP_TEN = `SELECT docs.id FROM (${TOP_ROWS}) AS top CROSS JOIN docs ON docs.rowid = top.rowid`;

export function matchExpression({ kind, words }: Pick<BenchQuery, "kind" | "words">): string {
  if (kind === "phrase") return `body: "${words.join(" ")}"`;
  if (kind === "prefix") return `body: "${words[0]}"*`;
  return `body: (${words.map((word) => `"${word}"`).join(kind === "and" ? " AND " : " OR ")})`;
}
