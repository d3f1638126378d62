import fc from "fast-check";
import { expect, test } from "vitest";
import { foldWord } from "../../packages/analysis/src/language/characters.ts";
import { indexOf } from "../../packages/limn/test/support.ts";

const ALPHABETS = [
  "abcs",
  "aBC1",
  "éeÉß",
  "aeu\u0308",
  "книгй",
  "δρόςΣ",
  "كتاأة",
  "שלום",
  "किताब",
  "上海𠮷",
  "カかメｶ",
  "학교가을",
  "กานเ้",
  "ıİiI",
  "ﬁＡǆ",
];
const word = fc
  .constantFrom(...ALPHABETS)
  .chain((letters) => fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 6 }));
const gap = fc.constantFrom(
  " ",
  " ",
  " ",
  "",
  ".",
  "_",
  "-",
  "-\n",
  "'",
  "。",
  "++ ",
  " 🍕 ",
  "\u00ad",
  "\ud800",
  '"',
  " -",
  ":",
  "<b>",
  "&",
);
const prose = fc.array(fc.tuple(word, gap), { minLength: 1, maxLength: 6 }).map((pairs) => pairs.flat().join(""));

/** With room for the text that is typed to be a piece of a document. */
function filled(language: string, field: object = {}) {
  const bodies = fc.sample(prose, { numRuns: 150, seed: language.charCodeAt(0) }).map((body) => body.toWellFormed());
  const schema = { body: { type: "text", ...field }, tags: "keyword" } as const;
  const documents = bodies.map((body, at) => ({ body, tags: at % 10 === 0 ? bodies[at + 1] : undefined }));
  const piece = fc
    .tuple(fc.constantFrom(...bodies), fc.nat(12), fc.nat(12))
    .map(([body, from, length]) => body.slice(from, from + length + 1));
  return { index: indexOf(schema, documents, { language }), bodies, typed: fc.oneof(piece, prose) };
}

const lettersOf = (text: string) => foldWord(text).replace(/[^\p{L}\p{N}]/gu, "");

test.each(["any", "en", "de", "ar"])("%s: every mark lies on the term that it stands for", (language) => {
  const { index, bodies, typed } = filled(language);
  const check = (text: string) => {
    for (const { id, highlights } of index.find(text, { fields: ["body"], highlight: true }).hits) {
      const matches = index.matches(id, { type: "find", text }, { fields: ["body"] });
      const tokens = [...index.tokens(id, "body")];
      for (const [at, match] of matches.entries()) {
        expect(match.text).toBe(bodies[Number(id)].slice(match.start, match.end));
        expect(match.text.isWellFormed()).toBe(true);
        expect(match.start).toBeGreaterThanOrEqual(matches[at - 1]?.end ?? 0);
        const first = tokens.filter(({ start }) => start === match.start).map(({ term }) => lettersOf(term));
        expect(first.some((term) => lettersOf(match.text).startsWith(term))).toBe(true);
        expect(tokens.map(({ end }) => end)).toContain(match.end);
      }
      expect(highlights.body?.[0].marked.includes("<mark>") ?? false).toBe(matches.length > 0);
    }
  };
  fc.assert(fc.property(typed, check), { numRuns: 250 });
});

test.each(["any", "de"])("%s: a quoted word is marked, and nothing else", (language) => {
  const { index, bodies } = filled(language);
  for (const [id, body] of bodies.entries()) {
    for (const { start, end } of index.tokens(String(id), "body")) {
      const quoted = body.slice(start, end).toLowerCase();
      // Nobody types a line's end.
      if (quoted.includes("\n")) continue;
      const marks = index.matches(String(id), { type: "find", text: `"${quoted}"` }, { fields: ["body"] });
      expect([quoted, ...new Set(marks.map(({ text }) => lettersOf(text)))]).toEqual([quoted, lettersOf(quoted)]);
    }
  }
});

test.each([
  ["en", {}],
  ["ko", {}],
  ["de", { analyzer: "english" }],
  ["fr", { analyzer: { tokenizer: "ngram" } }],
])("%s %j: a document has marks exactly when it is a hit", (language, field) => {
  const { index, bodies, typed } = filled(language, field);
  const check = (text: string) => {
    const query = { type: "find", text } as const;
    // What has no word to look for browses.
    fc.pre(JSON.stringify(index.parse(query)).includes('"typed"'));
    const hits = index.find(text, { limit: bodies.length, select: [] }).hits.map(({ id }) => id);
    const tried = [...hits.slice(0, 4), ...hits.slice(-4), "0", "1", "10", "11"];
    expect(tried.filter((id) => index.matches(id, query).length > 0)).toEqual(tried.filter((id) => hits.includes(id)));
  };
  fc.assert(fc.property(typed, check), { numRuns: 150 });
});

test.each(["de", "tr", "any"])("%s: no text throws", (language) => {
  const { index, typed } = filled(language);
  const unit = fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code));
  const part = fc.oneof(
    typed,
    fc.string(),
    fc.string({ unit: "binary" }),
    fc.string({ unit }),
    fc.constantFrom("tags:", "body:", "id:", "_id:>", '"', " -"),
  );
  const check = (parts: string[], expand: boolean) => {
    const text = parts.join("");
    expect(index.find(text, { highlight: true, expand }).total).toBe(index.count({ type: "find", text, expand }));
  };
  fc.assert(fc.property(fc.array(part, { maxLength: 4 }), fc.boolean(), check), { numRuns: 300 });
});
