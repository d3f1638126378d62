import { type AnalyzerSpec, createAnalyzer, type Token } from "@limn/analysis";
import type { MultiTermQuery, Query, SpanQuery } from "@limn/query";
import { expect, test } from "vitest";
import { Random, rounds, SEED } from "../../../../test/support/random.ts";
import {
  Highlighter,
  NullFragmenter,
  QueryScorer,
  QueryTermScorer,
  SimpleFragmenter,
  SimpleSpanFragmenter,
  type TextFragment,
  type TokenSource,
  TokenStreamFromTermVector,
} from "../../src/public.ts";
import { field, spanTerm, storedVector, term, token } from "./support.ts";

const ANALYZERS: AnalyzerSpec[] = [
  ...["standard", "general", "keyword", "whitespace", "english", "german", "french", "russian"],
  { tokenizer: { type: "ngram", min: 1, max: 3 } },
  { tokenizer: { type: "edgeNgram", min: 1, max: 6 } },
  { charFilters: ["html"], tokenizer: "standard", filters: ["folding"] },
  { tokenizer: "whitespace", filters: ["delimitedPayload"] },
  { tokenizer: "whitespace", filters: [{ type: "wordDelimiter", catenateAll: true, preserveOriginal: true }] },
  {
    tokenizer: "standard",
    filters: [
      {
        type: "synonyms",
        groups: [
          ["tv", "television set"],
          ["fox", "red old dog"],
        ],
      },
    ],
  },
];

const WORDS = (
  "fox red old dog the running runs tv television set 1,500 Wi-Fi PowerShot500 l'été Straße ﬁn чай 東京都 😀 " +
  'é run|v <B> </B> <i>x</i> &amp; & "it\'s" a/b .'
).split(" ");

const randomText = (random: Random) =>
  random.list(1, 40, () => random.pick(WORDS) + random.pick([" ", " ", " ", "", "\n"])).join("");

function randomQuery(random: Random, tokens: readonly Token[], depth = 0): Query {
  const at = random.int(0, tokens.length - 1);
  const word = (ahead = random.int(0, 3)) => tokens[(at + ahead) % tokens.length].term;
  const inner = () => random.list(1, 3, () => randomQuery(random, tokens, depth + 1));
  const pattern = () =>
    random.pick<MultiTermQuery>([
      { type: "prefix", field, prefix: [...word()][0] },
      { type: "wildcard", field, pattern: "*o*" },
      { type: "regexp", field, pattern: "[a-r]{1,3}" },
      { type: "fuzzy", field, term: word(), edits: random.int(0, 2) },
      { type: "range", field, gte: word(), lt: "t" },
    ]);
  const span = (): SpanQuery => (random.chance(0.8) ? spanTerm(word()) : { type: "spanMultiTerm", match: pattern() });
  const leaves: (() => Query)[] = [
    () => term(word()),
    pattern,
    () => ({ type: "synonym", field, terms: [word(), word()] }),
    () => ({
      type: "phrase",
      field,
      terms: [word(0), word()],
      slop: random.pick([0, 0, 3]),
      prefix: random.chance(0.2),
    }),
    () => ({ type: "spanNear", clauses: [span(), span()], slop: 2, ordered: random.chance(0.5) }),
    () => ({ type: "spanOr", clauses: [span(), span()] }),
    () => ({ type: "spanNot", include: span(), exclude: span() }),
    () => ({ type: "spanFirst", match: span(), end: 20 }),
    () => ({ type: "spanPayloadCheck", match: spanTerm("run"), payloads: ["v"] }),
  ];
  const compounds: (() => Query)[] = [
    () => ({ type: "boolean", must: inner(), should: inner(), mustNot: inner() }),
    () => ({ type: "disMax", queries: inner() }),
    () => ({ type: "constantScore", query: inner()[0] }),
  ];
  return random.pick(depth < 2 && random.chance(0.3) ? compounds : leaves)();
}

const ENTITIES: Record<string, string> = { quot: '"', amp: "&", lt: "<", gt: ">", "#x27": "'", "#x2F": "/" };
const unescaped = (html: string) => html.replace(/&([^;]+);/g, (_, name) => ENTITIES[name]);

/** Checks the fragments against the text, and gives the offsets that they mark. */
function check(fragments: TextFragment[], text: string) {
  const marks = new Set<number>();
  for (const fragment of fragments) {
    expect(fragment.text).toMatch(/^[^<>]*(<B>[^<>]+<\/B>[^<>]*)*$/);
    const pieces = fragment.text.split(/<\/?B>/).map(unescaped);
    expect(pieces.join("")).toBe(text.slice(fragment.start, fragment.end));
    let offset = fragment.start;
    for (const [index, { length }] of pieces.entries()) {
      for (const end = offset + length; offset < end; offset++) if (index % 2 === 1) marks.add(offset);
    }
  }
  return marks;
}

/** Gives whether anything was marked. */
function trial(random: Random, text: string, tokens: readonly Token[], source: TokenSource) {
  const query = randomQuery(random, tokens);
  const spans = new QueryScorer(query);
  const scorer = random.chance(0.7) ? spans : new QueryTermScorer(query);
  const size = random.int(1, 60);
  const fragmenter = random.pick([
    new NullFragmenter(),
    new SimpleFragmenter(size),
    new SimpleSpanFragmenter(spans, size, { wholeSpans: random.chance(0.5) }),
  ]);
  const highlighter = new Highlighter({ scorer, fragmenter });
  const all = highlighter.getBestTextFragments(source, text, { merge: false, maxFragments: Infinity });
  const marks = check(all, text);

  all.sort((a, b) => a.start - b.start);
  expect([...all.map(({ start }) => start), text.length]).toEqual([0, ...all.map(({ end }) => end)]);
  const unmarked = tokens
    .filter((one) => scorer.getTokenScore(one) > 0 && one.end > one.start)
    .filter(({ start, end }) => !marks.has(start) || !marks.has(end - 1));
  expect(unmarked).toEqual([]);

  const limited = new Highlighter({ scorer, fragmenter, maxDocCharsToAnalyze: random.int(0, text.length * 2) });
  check(limited.getBestTextFragments(source, text, { maxFragments: random.int(1, 5) }), text);
  return marks.size > 0;
}

test.each(ANALYZERS.map((spec) => [spec]))(
  "fragments tile the text, and are slices of it with balanced tags: %j",
  (spec) => {
    const analyzer = createAnalyzer(spec);
    let withMarks = 0;
    for (let round = 0; round < rounds(60); round++) {
      const random = new Random(SEED + round);
      const text = `fox ${randomText(random)}`;
      const tokens = [...analyzer.tokenStream(text)];
      const stored = () => new TokenStreamFromTermVector(storedVector(tokens, { payloads: true }));
      if (trial(random, text, tokens, random.chance(0.7) ? analyzer : stored())) withMarks++;
    }
    expect(withMarks).toBeGreaterThan(rounds(15));
  },
);

test("the same holds for tokens at any offsets in any order", () => {
  for (let round = 0; round < rounds(300); round++) {
    const random = new Random(SEED + round);
    const text = randomText(random);
    const longest = random.pick([2, 8, text.length]);
    let position = 0;
    const tokens = random.list(1, 150, () => {
      const start = random.int(0, text.length);
      position += random.int(0, 2);
      return token(random.pick(WORDS), position, start, Math.min(text.length, start + random.int(0, longest)));
    });
    trial(random, text, tokens, tokens);
  }
});
