import { lazy } from "@limn/base";
import type { FieldVector } from "@limn/codec";
import { termPredicate } from "../automata/index.ts";
import type { MultiTermQuery } from "../tree/query.ts";
import { type FieldReader, NO_DETAIL } from "./field-reader.ts";
import type { Leaf } from "./leaf.ts";
import type { Label, Marks } from "./marks.ts";
import type { MatcherOptions } from "./types.ts";
import { lookUp, type TermOccurrences } from "./words.ts";

/** Gives the terms that a pattern stands for. They include all such terms of the vector, and maybe others. */
export type Expander = (vector: FieldVector | undefined) => readonly string[];

export function expanderOf(query: MultiTermQuery, options: MatcherOptions): Expander {
  if (query.type === "fuzzy" && options.expandFuzzy) return lazy(() => options.expandFuzzy?.(query) ?? []);
  const predicate = termPredicate(query);
  return (vector) => vector?.terms(predicate.prefix).filter((term) => predicate.test(term)) ?? [];
}

export function termsLeaf(field: string, terms: readonly string[]): Leaf {
  return anyWordLeaf(field, (reader) => lookUp(reader.vector(false), terms, false));
}

export function patternLeaf(query: MultiTermQuery, options: MatcherOptions): Leaf {
  const expand = expanderOf(query, options);
  return anyWordLeaf(query.field, (reader) => {
    const vector = reader.vector(true);
    return lookUp(vector, expand(vector), true);
  });
}

function anyWordLeaf(field: string, words: (reader: FieldReader) => TermOccurrences[]): Leaf {
  return {
    field,
    detail: NO_DETAIL,
    words,
    match(reader: FieldReader, label: Label, marks: Marks | undefined): boolean {
      const found = words(reader);
      marks?.addEveryOccurrence(label, found);
      return found.length > 0;
    },
  };
}
