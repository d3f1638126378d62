import { type AnalyzerSpec, createAnalyzer } from "@limn/analysis";
import { compileMatcher, type Query, type SpanQuery } from "@limn/query";
import { expect, test } from "vitest";
import { Random, rounds, SEED } from "../../../../test/support/random.ts";
import { locateMatches, type Snippet, type SnippetOptions } from "../../src/snippets/index.ts";
import { documentOf, highlighterOf } from "./support.ts";

const LANGUAGES = ["english", "german", "french", "spanish", "italian", "portuguese", "dutch", "russian"];
const ANALYZERS: AnalyzerSpec[] = [
  ...["standard", "general", "keyword", "whitespace", ...LANGUAGES],
  { tokenizer: { type: "ngram", min: 1, max: 3 }, filters: ["lowercase"] },
  { tokenizer: { type: "edgeNgram", min: 1, max: 5 } },
  { tokenizer: "whitespace", filters: [{ type: "wordDelimiter", catenateAll: true, preserveOriginal: true }] },
  { tokenizer: "standard", filters: ["lowercase", { type: "synonyms", groups: [["nz", "new zealand"]] }] },
  { charFilters: ["html"], tokenizer: "standard", filters: ["folding"] },
  { tokenizer: "whitespace", filters: ["delimitedPayload"] },
];

const WORDS = [
  ..."fox foxes the The dog's l'eau nz 1,500 wi-fi PowerShot Straße ﬁne тёплый 図書館で読む。 สวัสดีครับ नमस्ते 한국어".split(
    " ",
  ),
  ...["new zealand", "cre\u0300me", "👩‍👩‍👧", "🇩🇪🇫🇷🇮🇹", "👍🏽", "\u0301", "\u0600", "\ud83d", "fox|n", "x".repeat(40)],
  ...["<mark>", "</mark>", "<i>fox</i>", "&amp;", "&", '"', "\x1b[0m"],
];
const GAPS = [" ", " ", " ", " ", " ", "", ", ", ". ", "! ", "\n", "\r\n", "\r\n\r\n", "-", "\u00a0", "    "];
const BOUNDARIES = ["natural", "natural", "natural", "simple", "word", "line", "sentence", "character"] as const;

function randomText(random: Random) {
  return random.list(0, random.pick([5, 40, 200]), () => random.pick(WORDS) + random.pick(GAPS)).join("");
}

/** A query of any kind, made of terms that the document has. */
function randomQuery(random: Random, terms: string[], depth: number): Query {
  const field = "body";
  const at = random.int(0, terms.length - 1);
  const run = terms.slice(at, at + random.int(2, 4));
  const letter = run[0].match(/\p{L}/u)?.[0] ?? "f";
  const spans = run.map((term): SpanQuery => ({ type: "spanTerm", field, term }));
  const parts = () => random.list(1, 4, () => randomQuery(random, terms, depth - 1));
  if (depth > 0) {
    return random.pick<() => Query>([
      () => ({ type: "boolean", should: parts() }),
      () => ({ type: "boolean", should: [{ type: "boolean", must: parts() }, ...parts()] }),
      () => ({ type: "disMax", queries: parts(), oneClause: random.chance(0.3) }),
      () => ({ type: "constantScore", query: randomQuery(random, terms, depth - 1), boost: random.pick([0, 2.5]) }),
    ])();
  }
  return random.pick<Query>([
    { type: "term", field, term: run[0] },
    { type: "synonym", field, terms: run },
    { type: "phrase", field, terms: run, slop: random.pick([0, 0, 5]), prefix: random.chance(0.2) },
    { type: "prefix", field, prefix: letter },
    { type: "wildcard", field, pattern: `*${letter}*` },
    { type: "regexp", field, pattern: `.?${letter}.*` },
    { type: "fuzzy", field, term: run[0], edits: 1 },
    { type: "range", field, gte: run[0], lte: `${run[0]}z` },
    { type: "spanNear", clauses: spans, slop: 4, ordered: random.chance(0.5) },
    { type: "spanOr", clauses: spans },
    { type: "spanNot", include: spans[0], exclude: spans[spans.length - 1], post: 1 },
    { type: "spanFirst", match: spans[0], end: 50 },
    { type: "spanMultiTerm", match: { type: "prefix", field, prefix: letter } },
    { type: "spanPayloadCheck", match: { type: "spanTerm", field, term: "fox" }, payloads: ["n"] },
  ]);
}

const ENTITIES: Record<string, string> = { "&lt;": "<", "&gt;": ">", "&amp;": "&", "&quot;": '"', "&#39;": "'" };

/** Reads a snippet as a browser would, giving its text and the offsets of its marks. */
function read({ marked, start }: Snippet) {
  expect(marked).toMatch(/^[^<>"']*(<mark>[^<>"']+<\/mark>[^<>"']*)*$/);
  const marks: number[][] = [];
  let text = "";
  for (const [index, piece] of marked.split(/<\/?mark>/).entries()) {
    const plain = piece.replace(/&[^;]*;?/g, (entity) => ENTITIES[entity]);
    if (index % 2 === 1) marks.push([start + text.length, start + text.length + plain.length]);
    text += plain;
  }
  return { text, marks };
}

function joined(ranges: { start: number; end: number }[]) {
  const result: number[][] = [];
  for (const { start, end } of ranges) {
    const last = result.at(-1);
    if (last && start < last[1]) last[1] = Math.max(last[1], end);
    else result.push([start, end]);
  }
  return result;
}

function graphemeEdgesOf(text: string) {
  const segments = new Intl.Segmenter("en", { granularity: "grapheme" }).segment(text);
  return (at: number) => at === text.length || segments.containing(at)?.index === at;
}

test.each(ANALYZERS.map((spec, index) => [spec, index] as const))(
  "snippets are true to text under %j",
  (spec, index) => {
    let checked = 0;
    for (let round = 0; round < rounds(25); round++) {
      const seed = SEED + round * ANALYZERS.length + index;
      const random = new Random(seed);
      const items = random.list(1, random.pick([1, 4]), () => randomText(random));
      const terms = items.flatMap((item) => Array.from(createAnalyzer(spec).tokenStream(item), ({ term }) => term));
      if (terms.length === 0) continue;
      const query = randomQuery(random, terms, random.int(0, 2));
      const options = {
        snippets: random.pick([1, 3, Infinity]),
        fragmentSize: random.pick([0, 1, 10, 30, 100, 300]),
        fragmentList: random.pick(["weighted", "weighted", "simple"] as const),
        boundary: random.pick(BOUNDARIES),
        order: "text",
      } satisfies SnippetOptions;

      const document = documentOf({ body: items }, spec);
      const highlighter = highlighterOf(query, options, ["body"], (_, term) => term.length * 20);
      const snippets = highlighter.highlight(document).body ?? [];
      const matches = locateMatches(compileMatcher(query).find(document) ?? [], document);
      const label = `seed ${seed}`;
      expect(snippets.length > 0, label).toBe(matches.length > 0);
      expect(snippets.length, label).toBeLessThanOrEqual(options.snippets);

      const sliced = documentOf({ body: items }, spec, (text) => ({
        length: text.length,
        slice: text.slice.bind(text),
      }));
      expect(highlighter.highlight(sliced).body ?? [], label).toEqual(snippets);

      for (const [item, value] of items.entries()) {
        const expected = joined(matches.filter((match) => match.item === item));
        const isGraphemeEdge = graphemeEdgesOf(value);
        const own = snippets.filter((snippet) => snippet.item === item);
        for (const [rank, snippet] of own.entries()) {
          const { start, end } = snippet;
          const { text, marks } = read(snippet);
          expect(text, label).toBe(value.slice(start, end));
          expect(marks, label).toEqual(expected.filter((range) => range[1] > start && range[0] < end));
          expect(marks, label).toEqual(snippet.matches.map((match) => [match.start, match.end]));
          expect(snippet.score, label).toBeGreaterThan(0);
          expect(start, label).toBeGreaterThanOrEqual(own[rank - 1]?.end ?? 0);
          for (const edge of [start, end]) {
            expect(isGraphemeEdge(edge), `${label}, ${edge}`).toBe(true);
            if (options.boundary !== "natural" && options.boundary !== "word") continue;
            expect(value.slice(Math.max(0, edge - 1), edge + 1), label).not.toMatch(/[\wß-ÿа-ё]{2}/);
          }
          checked++;
        }
        if (options.snippets === Infinity)
          expect(
            own.flatMap((snippet) => read(snippet).marks),
            label,
          ).toEqual(expected);
      }
    }
    expect(checked).toBeGreaterThan(5);
  },
);
