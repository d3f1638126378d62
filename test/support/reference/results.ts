import type { FacetBucket } from "@limn/query";
import type { FacetOptions, SortKey } from "../../../packages/limn/src/types/search.ts";
import { type AnalysedDocument, type Field, numberOf } from "./documents.ts";
import { compareValues } from "./patterns.ts";

export interface Scored {
  document: AnalysedDocument;
  score: number;
}

function spelledOut(key: SortKey): { field: string; descending: boolean } {
  if (typeof key === "string") return { field: key.replace(/^-/, ""), descending: key[0] === "-" || key === "_score" };
  return { field: key.field, descending: key.order ? key.order === "desc" : key.field === "_score" };
}

/** Takes hits in the order of their documents, and keeps that order among equals. */
export function sorted<Hit extends Scored>(hits: readonly Hit[], sort: SortKey | readonly SortKey[] = "_score"): Hit[] {
  return [sort]
    .flat()
    .map(spelledOut)
    .reduceRight(
      (ordered, { field, descending }) => {
        const keyed = ordered.map((hit) => {
          const values = field === "_score" ? [hit.score] : hit.document.values(field).toSorted(compareValues);
          return { hit, value: values.at(descending ? -1 : 0) };
        });
        keyed.sort(({ value: a }, { value: b }) => {
          if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
          return descending ? compareValues(b, a) : compareValues(a, b);
        });
        return keyed.map(({ hit }) => hit);
      },
      [...hits],
    );
}

/** A document counts once in each bucket that any of its values falls in. */
export function facetOf(
  documents: readonly AnalysedDocument[],
  name: string,
  { field = name, limit = 10, ranges }: FacetOptions,
  fields: ReadonlyMap<string, Field>,
): FacetBucket[] {
  if (ranges) {
    return ranges.map(({ label, from, to }) => {
      const inside = (value: string | number) =>
        (from === undefined || Number(value) >= numberOf(from)) && (to === undefined || Number(value) < numberOf(to));
      const count = documents.filter((document) => document.values(field).some(inside)).length;
      return { value: label ?? `${from ?? ""}..${to ?? ""}`, count };
    });
  }
  const counts = new Map<string | number, number>();
  for (const document of documents) {
    for (const value of new Set(document.values(field))) counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  const type = fields.get(field)?.type;
  const shown = (value: string | number) => {
    if (type === "date") return new Date(value).toISOString();
    return type === "boolean" ? value === 1 : value;
  };
  return [...counts]
    .sort(([a, ofA], [b, ofB]) => ofB - ofA || compareValues(a, b))
    .slice(0, limit)
    .map(([value, count]) => ({ value: shown(value), count }));
}
