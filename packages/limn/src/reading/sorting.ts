import { checkOptions, invalidArgument, isObject, LimnError, type Rules, STRING } from "@limn/base";
import { itemsOf, type Schema } from "@limn/index";
import type { RankedDocument, SearchAfter, SortSpec, SortValue } from "@limn/query";
import type { SearchOptions, SortKey } from "../types/search.ts";
import { fieldOfType } from "./fields.ts";

const BY_SCORE: readonly SortSpec[] = [{ by: "score", isDescending: true }];
const SPELLINGS = 'a name such as "year", "-year" (descending), "id" or "_score", or { field, order }';
const KEY_RULES: Rules<Exclude<SortKey, string>> = {
  field: STRING,
  order: ['"asc" or "desc"', (order) => order === "asc" || order === "desc"],
};

/** Undefined for the default order, which is the only one that can skip documents. */
export function sortOf(schema: Schema, sort: SearchOptions["sort"]): SortSpec[] | undefined {
  if (sort === undefined) return undefined;
  const specs = Array.from(itemsOf(sort), (key) => specOf(schema, key));
  const isDefault = specs.every(({ by, isDescending }) => by === "score" && isDescending);
  return isDefault ? undefined : specs;
}

function specOf(schema: Schema, key: SortKey): SortSpec {
  if (typeof key === "string") {
    const hasMinus = key.startsWith("-") && !schema.find(key);
    return specOf(schema, hasMinus ? { field: key.slice(1), order: "desc" } : { field: key });
  }
  if (!isObject(key) || key.field === undefined) throw invalidArgument("A sort key", SPELLINGS, key);
  checkOptions("sort", key, KEY_RULES);
  const { field, order = field === "_score" ? "desc" : "asc" } = key;
  const isDescending = order === "desc";
  if (field === "_score" || field === "id") return { by: field === "id" ? "id" : "score", isDescending };
  if (!schema.find(field)) throw schema.unknownField(field, ` A sort key is ${SPELLINGS}.`);
  return { by: fieldOfType(schema, field, ["keyword", "number", "date", "boolean"], "sort hits"), isDescending };
}

/** Names an order, so that a bookmark made under another is noticed. */
function signatureOf(sort: readonly SortSpec[] | undefined): string {
  return (
    sort
      ?.map(({ by, isDescending }) => `${isDescending ? "-" : "+"}${typeof by === "string" ? by : by.number}`)
      .join("") ?? ""
  );
}

export function encodeAfter({ entry, doc, values }: RankedDocument, sort: readonly SortSpec[] | undefined): string {
  return Buffer.from(JSON.stringify([signatureOf(sort), entry.segment.keys.keyOf(doc), ...values])).toString(
    "base64url",
  );
}

export function decodeAfter(after: string, sort: readonly SortSpec[] | undefined): SearchAfter {
  const specs = sort ?? BY_SCORE;
  const fits = (value: unknown, index: number): boolean => {
    const { by } = specs[index];
    if (typeof by === "string") return typeof value === (by === "id" ? "string" : "number");
    return value === null || typeof value === (by.type === "keyword" ? "string" : "number");
  };
  let cause: unknown;
  try {
    const [signature, key, ...values]: [string, number, ...SortValue[]] = JSON.parse(
      Buffer.from(after, "base64url").toString(),
    );
    const isSound = Number.isSafeInteger(key) && values.length === specs.length && values.every(fits);
    if (isSound && signature === signatureOf(sort)) return { key, values };
  } catch (error) {
    cause = error;
  }
  throw new LimnError("INVALID_ARGUMENT", '"after" must be the "next" of a search with the same sort.', { cause });
}
