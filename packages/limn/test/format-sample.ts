// What the committed indexes in fixtures/ hold. A released format's folder is never written again.
import type { Index } from "@limn/limn";

export const SCHEMA = {
  title: { type: "text", analyzer: "english", boost: 2 },
  body: "text",
  secret: { type: "text", analyzer: "standard", stored: false, k1: 0.9, b: 0.4 },
  tagged: {
    type: "text",
    analyzer: { tokenizer: "whitespace", filters: ["delimitedPayload"] },
    termVectors: { positions: true, offsets: true, payloads: true },
  },
  bare: { type: "text", termVectors: false },
  tags: "keyword",
  size: "number",
  added: "date",
  draft: "boolean",
} as const;

const ANIMALS = ["fox", "dog", "heron", "otter", "émeu", "猫", "wolf"];

/** Enough of them that common words have several blocks of postings. */
export function note(number: number) {
  const [first, second] = [ANIMALS[number % 7], ANIMALS[number % 5]];
  return {
    id: `n${number}`,
    title: `Running with ${first} ${number}`,
    body: `The quick ${first} met the ${second}${" again".repeat(number % 4)}.`,
    tags: number % 3 === 0 ? [first, "third"] : first,
    size: number % 10 === 0 ? undefined : number * 1.5,
    added: new Date(Date.UTC(2020, 0, 1 + number)),
    draft: number % 2 === 1,
  };
}

/** Every kind of stored value, and a text long enough to lie in pieces. */
export const ODD = {
  id: "odd ☃",
  title: ["Two foxes", null, "jumped high"],
  body: `${"Some filler words. ".repeat(2000)}A needle at last.`,
  secret: "hidden treasure",
  tagged: "bank|noun bank|verb",
  bare: { text: "New York", tokens: [{ term: "nyc", position: 0, start: 0, end: 8 }] },
  size: [-3, 2 ** 40],
  extra: { big: 2n ** 70n, lone: "a\ud800", bytes: Uint8Array.of(1, 2), list: [true, null, 0.25] },
};

export const DELETED = ["n3", "n140", "n305"];
export const REPLACEMENT = { id: "n7", body: "The replacement." };

/** Three segments, two with deletions. Its writer must end without `close`, which leaves two of them in the catalog. */
export function fill(index: Index): void {
  for (let number = 0; number < 300; number++) index.put(note(number));
  index.commit();
  for (let number = 300; number < 340; number++) index.put(note(number));
  index.commit();
  index.put(ODD);
  index.put(REPLACEMENT);
  for (const id of DELETED) index.delete(id);
  index.setMetadata("source", { version: 7 });
  index.commit();
}

/** What format 2 added. The index is written in one language and reindexed in this one. */
export const LANGUAGE = "de";
export const PAGES_SCHEMA = {
  "authors.name": "text",
  "authors.born": "number",
  notes: { type: "text", format: "markdown" },
  page: { type: "text", format: "html", language: "en" },
} as const;

export const PAGES = [
  {
    id: "house",
    authors: [{ name: "Jürgen Müller", born: 1961 }, { born: 1990 }, { name: "Anna Groß" }],
    notes: "# Alte **Häuser**\n\nDas [Fachwerkhaus](geheim.md) steht am Fluss.",
  },
  { id: "mice", page: `<p class="hidden">${"Some filler words. ".repeat(200)}The m&#105;ll <b>wheels</b> turned.</p>` },
];
