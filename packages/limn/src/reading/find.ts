import type { Snapshot } from "@limn/index";
import { correctedText } from "@limn/query";
import type { FindOptions, FindResult } from "../types/search.ts";
import { queryOf } from "./fields.ts";
import { search } from "./search.ts";

export function find(snapshot: Snapshot, text: string, { expand, ...options }: FindOptions): FindResult {
  const query = queryOf(snapshot, { type: "find", text, expand }, options);
  const result: FindResult = search(snapshot, query, options);
  const corrected = correctedText(query, () => result.hits[0] && snapshot.find(result.hits[0].id));
  if (corrected !== undefined) result.corrected = corrected;
  return result;
}
