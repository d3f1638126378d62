import { LIMITS, LimnError } from "@limn/base";
import type { Snapshot } from "@limn/index";
import { type SimilarSource, similarQuery, splitBoost } from "@limn/query";
import type { SearchResult, SimilarOptions } from "../types/search.ts";
import { fieldOfType, textFieldNames } from "./fields.ts";
import { IndexedDocument } from "./indexed-document.ts";
import { search } from "./search.ts";

const DEFAULT_TERMS = 25;

export function similar(snapshot: Snapshot, id: string, options: SimilarOptions): SearchResult {
  const { schema } = snapshot;
  const { maxTerms = DEFAULT_TERMS, fields = textFieldNames(schema) } = options;
  if (maxTerms > LIMITS.clauses)
    throw new LimnError("LIMIT_EXCEEDED", `maxTerms may be ${LIMITS.clauses}, not ${maxTerms}.`);
  const document = new IndexedDocument(snapshot, snapshot.require(id), undefined);
  const sources = fields.flatMap((entry): SimilarSource[] => {
    const [name, boost] = schema.find(entry) ? [entry, 1] : splitBoost(entry);
    const field = fieldOfType(schema, name, ["text", "keyword"], "find similar documents");
    const vector =
      field.vectorFlags === undefined
        ? document.vector(name, { unstemmed: false, positions: false, payloads: false })
        : document.storedVector(field.number);
    return vector ? [{ field, boost, vector }] : [];
  });
  return search(snapshot, similarQuery(snapshot, id, sources, maxTerms), options);
}
