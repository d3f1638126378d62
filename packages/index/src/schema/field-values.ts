import { type Analyzer, loadTokens, type Token, TokenBuffer } from "@limn/analysis";
import { describeValue, LIMITS, LimnError } from "@limn/base";
import { parseDate } from "./dates.ts";
import type { FieldType } from "./definition.ts";
import type { Field } from "./field.ts";

/** A text value that comes with its own tokens, so that no analyzer runs. `text` is what is stored and returned. */
export interface PreTokenized {
  text: string;
  tokens: readonly Token[];
}

export type TextItem = string | PreTokenized;

/** A value as it is indexed: a date is milliseconds and a boolean is 0 or 1. */
export type IndexedItem = TextItem | number;
export type IndexedValue = IndexedItem | readonly IndexedItem[];

/** Positions between the items of an array: more than any slop, so that no phrase bridges two. */
const ITEM_GAP = LIMITS.slop + 100;
const LAST_POSITION = 2 ** 31 - 1 - ITEM_GAP;
/** With fewer items, no plain text within the limit on documents can run out of positions. */
const SAFE_ITEM_COUNT = 1_000_000;
const LAST_DATE = 8.64e15;

const EXPECTED: Record<FieldType, string> = {
  text: "a string, or { text, tokens }",
  keyword: "a string",
  number: "a finite number",
  date: "a Date, milliseconds, or ISO 8601 text such as 2024-03-01",
  boolean: "true or false",
};

export function itemsOf<Item>(value: Item | readonly Item[]): readonly Item[] {
  return Array.isArray(value) ? value : [value as Item];
}

/** Checks a value of a document against its field. `value` must not be null or undefined. */
export function indexedValue(field: Field, value: unknown): IndexedValue {
  if (typeof value === "string" && field.text) return value;
  // A gap in an array of text is kept as an empty item, so that the items keep their indexes.
  const given = Array.from(itemsOf(value), (item) => item ?? (field.text ? "" : null));
  const items = given.filter((item) => item !== null).map((item) => indexedItem(field, item));
  // Whatever analysis could refuse is refused here, before the document leaves for another thread.
  if (field.text && (items.length > SAFE_ITEM_COUNT || items.some((item) => typeof item !== "string"))) {
    analyzeValue(field.analyzer as Analyzer, items, new TokenBuffer());
  }
  return items.length === 1 ? items[0] : items;
}

function indexedItem({ type }: Field, item: unknown): IndexedItem {
  if (type === "text" && typeof item === "string") return item;
  if (type === "text" && isPreTokenized(item)) return { text: item.text, tokens: Array.from(item.tokens, copyOfToken) };
  if (type === "keyword" && typeof item === "string") {
    if (item.length * 3 <= LIMITS.termBytes || Buffer.byteLength(item) <= LIMITS.termBytes) return item;
    throw new LimnError("LIMIT_EXCEEDED", `A keyword may have ${LIMITS.termBytes} bytes. Use a text field.`);
  }
  // Adding 0 turns -0 into 0.
  if (type === "number" && Number.isFinite(item)) return (item as number) + 0;
  if (type === "boolean" && typeof item === "boolean") return Number(item);
  const time = type === "date" ? millisecondsOf(item) : undefined;
  if (time !== undefined) return time;
  throw new LimnError("INVALID_DOCUMENT", `A ${type} field takes ${EXPECTED[type]}, not ${describeValue(item)}.`);
}

/** An import holds tokens until a thread is free, while their owner may reuse them. What is no token is refused later. */
function copyOfToken(token: Token): Token {
  if (typeof token !== "object" || token === null) return token;
  const { term, position, start, end, payload } = token;
  return { term, position, start, end, payload: payload instanceof Uint8Array ? new Uint8Array(payload) : payload };
}

export function millisecondsOf(date: unknown): number | undefined {
  if (typeof date === "string") return parseDate(date)?.start;
  const time = date instanceof Date ? date.getTime() : date;
  return typeof time === "number" && Math.abs(time) <= LAST_DATE ? Math.floor(time) + 0 : undefined;
}

export function isPreTokenized(item: unknown): item is PreTokenized {
  const { text, tokens } = (item ?? {}) as Partial<PreTokenized>;
  return typeof text === "string" && Array.isArray(tokens);
}

/** The tokens of a text field's value. Offsets run on through the items as if one character joined them. */
export function analyzeValue(analyzer: Analyzer, value: IndexedValue, out: TokenBuffer): void {
  if (typeof value === "string") {
    analyzer.analyze(value, out);
    return;
  }
  out.clear();
  const tokens = new TokenBuffer();
  let position = 0;
  let offset = 0;
  for (const item of itemsOf(value) as readonly TextItem[]) {
    if (typeof item === "string") analyzer.analyze(item, tokens);
    else loadTokens(item.tokens, item.text.length, tokens);
    const last = position + (tokens.count > 0 ? tokens.positions[tokens.count - 1] : 0);
    if (last > LAST_POSITION) {
      throw new LimnError("LIMIT_EXCEEDED", `A value may have ${LAST_POSITION} positions. Split the document.`);
    }
    for (let index = 0; index < tokens.count; index++) {
      if (tokens.payloads[index]) out.payloads[out.count] = tokens.payloads[index];
      out.terms.append(tokens.terms.bytes, tokens.termBounds[index], tokens.termBounds[index + 1]);
      out.close(position + tokens.positions[index], offset + tokens.starts[index], offset + tokens.ends[index]);
    }
    position = last + ITEM_GAP;
    offset += (typeof item === "string" ? item : item.text).length + 1;
  }
}
