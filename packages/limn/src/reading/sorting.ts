import { checkOptions, invalidArgument, isObject, LimnError, LOCALE, type Rules, STRING } from "@limn/base";
import { ByteReader, ByteWriter, writeUtf8 } from "@limn/codec";
import { type Field, itemsOf, type Schema } from "@limn/index";
import { type Bookmark, BY_SCORE, collationOf, MOST_LISTED_HITS, type SortSpec, type SortValue } from "@limn/query";
import type { SearchOptions, SortKey } from "../types/search.ts";
import { fieldOfType, VALUE_TYPES } from "./fields.ts";

const SPELLINGS = 'a name such as "year", "-year" (descending), "id" or "_score", or { field, order }';
const KEY_RULES: Rules<Exclude<SortKey, string>> = {
  field: STRING,
  order: ['"asc" or "desc"', (order) => order === "asc" || order === "desc"],
  locale: LOCALE,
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
  const { field, order = field === "_score" ? "desc" : "asc", locale } = key;
  const isDescending = order === "desc";
  const collation = locale === undefined ? undefined : collationOf(locale);
  if (field === "id") return { by: "id", isDescending, collation };
  if (field === "_score") {
    if (collation)
      throw new LimnError("INVALID_ARGUMENT", 'Only a keyword field or "id" can sort by a locale, not "_score".');
    return { by: "score", isDescending };
  }
  if (!schema.find(field)) throw schema.unknownField(field, ` A sort key is ${SPELLINGS}.`);
  if (collation) return { by: fieldOfType(schema, field, ["keyword"], "sort by a locale"), isDescending, collation };
  return { by: fieldOfType(schema, field, VALUE_TYPES, "sort hits"), isDescending };
}

/** How hits are arranged into pages. */
export interface Arrangement {
  readonly sort: readonly SortSpec[] | undefined;
  readonly groupBy: Field | undefined;
}

/** Names an arrangement, so that a bookmark made under another is noticed. */
function signatureOf({ sort = [], groupBy }: Arrangement): string {
  const keys = sort.map(
    ({ by, isDescending, collation }) =>
      `${isDescending ? "-" : "+"}${typeof by === "string" ? by : by.number}${collation ? `@${collation.locale}` : ""}`,
  );
  return keys.join("") + (groupBy ? `/${groupBy.number}` : "");
}

// A bookmark is base64url of the JSON [signature, key, ...values] of the last hit. If it lists hits, a line feed and
// vlongs follow: the first new key, and then each listed key as a zigzag distance from the one before.
const LINE_FEED = 10;
/** Reused, since nearly every search ends with a bookmark. */
const out = new ByteWriter();

export function encodeAfter({ last, listed, firstNewKey }: Bookmark, arrangement: Arrangement): string {
  out.clear();
  writeUtf8(out, JSON.stringify([signatureOf(arrangement), last.key, ...last.values]));
  if (listed.length > 0) {
    out.byte(LINE_FEED);
    out.vlong(firstNewKey);
  }
  let previous = firstNewKey;
  for (const key of listed) {
    out.vlong(key < previous ? 2 * (previous - key) - 1 : 2 * (key - previous));
    previous = key;
  }
  return Buffer.from(out.view.buffer).toString("base64url", 0, out.length);
}

export function decodeAfter(after: string, arrangement: Arrangement): Bookmark {
  const specs = arrangement.sort ?? BY_SCORE;
  const fits = (value: unknown, index: number): boolean => {
    const { by } = specs[index];
    if (typeof by === "string") return typeof value === (by === "id" ? "string" : "number");
    return value === null || typeof value === (by.type === "keyword" ? "string" : "number");
  };
  let cause: unknown;
  try {
    const bytes = Buffer.from(after, "base64url");
    const end = bytes.includes(LINE_FEED) ? bytes.indexOf(LINE_FEED) : bytes.length;
    const [signature, key, ...values]: [string, number, ...SortValue[]] = JSON.parse(bytes.toString("utf8", 0, end));
    const list = decodeList(bytes.subarray(end + 1));
    const isSound = Number.isSafeInteger(key) && values.length === specs.length && values.every(fits);
    // A list ends with the last hit, unless the bookmark was cut short.
    const isWhole = end === bytes.length || (list.listed.at(-1) === key && list.listed.length <= MOST_LISTED_HITS);
    if (isSound && isWhole && signature === signatureOf(arrangement)) return { last: { key, values }, ...list };
  } catch (error) {
    cause = error;
  }
  const expected = 'the "next" of a search with the same sort and groupBy';
  throw new LimnError("INVALID_ARGUMENT", `"after" must be ${expected}.`, { cause });
}

function decodeList(bytes: Uint8Array): Omit<Bookmark, "last"> {
  const input = ByteReader.of("after", bytes);
  const firstNewKey = input.remaining > 0 ? input.vlong() : 0;
  const listed: number[] = [];
  for (let key = firstNewKey; input.remaining > 0; listed.push(key)) {
    const zigzag = input.vlong();
    key += zigzag % 2 === 1 ? -(zigzag + 1) / 2 : zigzag / 2;
  }
  return { listed, firstNewKey };
}
