import type { SchemaDefinition } from "@limn/index";
import type { Random } from "../random.ts";
import type { Source } from "./documents.ts";

export const SCHEMA = {
  body: "text",
  title: { type: "text", analyzer: "english", boost: 2, k1: 0.9, b: 0.4 },
  /** With no vectors, so that its matches come from its stored text. Joined parts stack words on one position. */
  notes: {
    type: "text",
    analyzer: { tokenizer: "whitespace", filters: [{ type: "wordDelimiter", catenateWords: true }] },
    termVectors: false,
  },
  parts: {
    type: "text",
    analyzer: { tokenizer: "whitespace", filters: ["delimitedPayload"] },
    termVectors: { positions: true, offsets: true, payloads: true },
  },
  /** Not stored, so that matches come from vectors alone, and from the postings for what a vector lacks. */
  hidden: { type: "text", analyzer: "english", stored: false },
  bare: { type: "text", stored: false, termVectors: { offsets: true } },
  tags: { type: "keyword", boost: 1.5 },
  year: "number",
  price: { type: "number", boost: 3 },
  added: "date",
  draft: "boolean",
} as const satisfies SchemaDefinition;

export const PAYLOADS = ["n", "v"];
export const DAY = 86_400_000;

/** Short strings of few letters, so that each has many neighbours for patterns and fuzzy words to find. */
const PLAIN = ["ab", "ba", "abc", "cab", "b", "bad", "чат", "abcd", "dd", "a𐐨b"].concat(
  Array.from({ length: 150 }, (_, index) => (index * 5 + 21).toString(4).replace(/\d/g, (digit) => "abcd"[+digit])),
);
const ENGLISH = (
  "run running the runs runner of connect connected connection service services serving and " +
  "fly flies flying cat cats cat's generous generation general university universe"
).split(" ");
/** U+FF5E sorts before an emoji in UTF-8, and after it in UTF-16. */
const TAGS = ["red", "green", "Red", "blue", "dark red", "__proto__", "é", "～", "😀", "re", "reed", "10", "9"];

const VOCABULARIES: Record<string, readonly string[]> = {
  body: PLAIN,
  title: ENGLISH,
  notes: ["ab", "a-b", "ba", "ab-c", "abc", "b", "c-ab", "b-a-d", "bad", "c"],
  parts: PLAIN.slice(0, 6),
  hidden: ENGLISH,
  bare: PLAIN.slice(0, 12),
  tags: TAGS,
};

/** A word as a document has it. The first few of a vocabulary are in most documents, and the last in hardly any. */
export function randomWord(random: Random, field: string): string {
  const words = VOCABULARIES[field];
  return words[Math.floor((words.length + 1) ** (random.next() ** 1.3)) - 1];
}

export function randomNumber(random: Random, field: string): number {
  if (field === "year") return random.int(1990, 2020);
  if (field === "price") return random.chance(0.05) ? random.pick([-1e300, 2 ** 53, 1e-9]) : random.int(-400, 4000) / 8;
  return random.int(-20, 40) * DAY + random.pick([0, 0, 1, DAY - 1]);
}

function randomText(random: Random, field: string, longest: number, topic?: string): string {
  // A few long and a few repetitive texts give the blocks of a term very different bounds.
  const length = random.int(0, random.chance(0.02) ? longest * 12 : longest);
  const refrain = random.chance(0.04) ? randomWord(random, field) : topic;
  const words = Array.from({ length }, () => (refrain && random.chance(0.6) ? refrain : randomWord(random, field)));
  const withPayload = (word: string) => (random.chance(0.8) ? `${word}|${random.pick(PAYLOADS)}` : word);
  return (field === "parts" ? words.map(withPayload) : words).join(" ");
}

/** @param topic A word to fill much of the body with. */
export function randomDocument(random: Random, id: string, topic?: string): Source {
  const source: Source = { id };
  const fill = (field: string, presence: number, asArray: number, make: () => unknown) => {
    if (random.chance(presence)) source[field] = random.chance(asArray) ? random.list(0, 3, make) : make();
    else if (random.chance(0.1)) source[field] = null;
  };
  const date = (time: number) => random.pick([time, new Date(time), new Date(time).toISOString()]);
  fill("body", 0.95, 0.1, () => randomText(random, "body", 20, topic));
  fill("title", 0.8, 0.1, () => randomText(random, "title", 6));
  fill("notes", 0.3, 0.3, () => randomText(random, "notes", 8));
  fill("parts", 0.2, 0.1, () => randomText(random, "parts", 6));
  fill("hidden", 0.15, 0, () => randomText(random, "hidden", 8));
  fill("bare", 0.15, 0, () => randomText(random, "bare", 8));
  fill("tags", 0.8, 0.5, () => randomWord(random, "tags"));
  fill("year", 0.9, 0, () => randomNumber(random, "year"));
  fill("price", 0.6, 0.3, () => randomNumber(random, "price"));
  fill("added", 0.7, 0.1, () => date(randomNumber(random, "added")));
  fill("draft", 0.5, 0.1, () => random.chance(0.3));
  return source;
}
