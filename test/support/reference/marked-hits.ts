import type { AnalyzerSpec } from "@limn/analysis";
import type { QueryInput } from "@limn/query";
import { openIndex } from "../../../packages/limn/src/index.ts";
import type { QueryOptions } from "../../../packages/limn/src/types/search.ts";
import { scratchFolder } from "../folders.ts";
import { bracketed } from "./marked-text.ts";

export interface UserCase {
  docs: { id: string; body: string | string[] }[];
  query: QueryInput;
  analyzer?: AnalyzerSpec;
  options?: QueryOptions;
}

/** Indexes the documents and gives, by id, the body of each that is a hit or has a match, with its matches in brackets. */
export function markedHits({ docs, query, analyzer, options }: UserCase): Record<string, string | string[]> {
  const index = openIndex(scratchFolder(), { schema: { body: { type: "text", analyzer } } });
  try {
    for (const document of docs) index.put(document);
    index.commit();
    const hits = index.search(query, { ...options, limit: docs.length }).hits.map(({ id }) => id);
    const marked = docs.flatMap(({ id, body }) => {
      const matches = index.matches(id, query, options);
      if (hits.includes(id)) return [[id, bracketed(body, matches)]];
      return matches.length > 0 ? [[id, "has matches, but is no hit"]] : [];
    });
    return Object.fromEntries(marked);
  } finally {
    index.close();
  }
}
