import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createAnalyzer } from "@limn/analysis";
import type { Query, SpanTermQuery } from "@limn/query";
import { expect, test } from "vitest";
import { readCases } from "../../../../test/support/conformance.ts";
import { Random, rounds, SEED } from "../../../../test/support/random.ts";
import {
  DefaultEncoder,
  GradientFormatter,
  Highlighter,
  NullFragmenter,
  QueryScorer,
  QueryTermScorer,
  SimpleFragmenter,
  SimpleHTMLEncoder,
  SimpleHTMLFormatter,
  SimpleSpanFragmenter,
  SpanGradientFormatter,
  type TermStatistics,
} from "../../src/public.ts";

const analyzer = createAnalyzer("standard");
const field = "body";
const wordsOf = (text: string) => Array.from(analyzer.tokenStream(text), ({ term }) => term);

/** A query, and the items that make Fragments.java build the same. */
type Twin = [query: Query, items: (string | number)[]];

const listOf = (twins: Twin[]) => [twins.length, ...twins.flatMap(([, items]) => items)];
const queriesOf = (twins: Twin[]) => twins.map(([query]) => query);
const spanTerm = (term: string): SpanTermQuery => ({ type: "spanTerm", field, term });

/** Lucene's QueryTermScorer ignores patterns, so only `rich` queries have them. */
function randomQuery(random: Random, words: string[], rich: boolean, depth: number): Twin {
  const at = random.int(0, words.length - 1);
  const word = words[at];
  const stem = word.replace(/[^a-z]/g, "").slice(0, random.int(2, 4)) || "a";
  const clauses = (least: number) => random.list(least, 2, () => randomQuery(random, words, rich, depth + 1));
  const kinds: Record<string, () => Twin> = {
    term() {
      const named = random.chance(0.9) ? field : "title";
      return [{ type: "term", field: named, term: word }, [named, word]];
    },
    phrase() {
      const terms = [...words.slice(at, at + random.int(2, 4)), "the"].slice(0, random.int(2, 4));
      return [{ type: "phrase", field, terms }, [terms.length, ...terms]];
    },
    spanFirst: () => [{ type: "spanFirst", match: spanTerm(word), end: at + 9 }, [word, at + 9]],
    spanNear() {
      const terms = [word, words[at + 2] ?? "the"];
      return [{ type: "spanNear", clauses: terms.map(spanTerm), slop: 1 }, [2, ...terms, 1]];
    },
  };
  if (rich) {
    const edits = Math.max(0, Math.min(random.int(1, 2), word.length - 3));
    const other = random.pick(words);
    Object.assign(kinds, {
      prefix: () => [{ type: "prefix", field, prefix: stem }, [stem]],
      wildcard: () => [{ type: "wildcard", field, pattern: `*${stem}?` }, [`*${stem}?`]],
      regexp: () => [{ type: "regexp", field, pattern: `${stem}[a-m].*` }, [`${stem}[a-m].*`]],
      range: () => [{ type: "range", field, gte: stem, lt: `${stem}n` }, [stem, `${stem}n`]],
      fuzzy: () => [{ type: "fuzzy", field, term: word, edits }, [word, edits]],
      spanNot: () => [
        { type: "spanNot", include: spanTerm(word), exclude: spanTerm(other), pre: 3, post: 3 },
        [word, other, 3],
      ],
    });
  }
  const compounds: Record<string, () => Twin> = {
    boolean() {
      const lists = [clauses(0), clauses(1), clauses(0)];
      const [must, should, mustNot] = lists.map(queriesOf);
      return [{ type: "boolean", must, should, mustNot }, lists.flatMap(listOf)];
    },
    disMax() {
      const twins = clauses(1);
      return [{ type: "disMax", queries: queriesOf(twins) }, listOf(twins)];
    },
    constantScore() {
      const [query, items] = randomQuery(random, words, rich, depth + 1);
      return [{ type: "constantScore", query }, items];
    },
  };
  const [kind, make] = random.pick(Object.entries(depth < 2 && random.chance(0.4) ? compounds : kinds));
  const [query, items] = make();
  const boost = random.pick([1, 1, 1, 3, 0.5, 0.3]);
  return [{ ...query, boost }, [boost, kind, ...items]];
}

function randomCall(random: Random, texts: string[], words: string[][]) {
  const text = random.int(0, texts.length - 1);
  const positions = random.chance(0.7);
  const [query, items] = randomQuery(random, words[text], positions, 0);
  // Lucene's span fragmenter forgets a phrase if a later clause has one of its words, and Limn's holds only the first
  // of two spans that share a word. The manual lists both, and the cuts are not compared there.
  const has = (...kinds: string[]) => kinds.some((kind) => items.includes(kind));
  const mixed = has("phrase", "spanFirst", "spanNot") && has("term", "prefix", "wildcard", "regexp", "range", "fuzzy");
  const bySpans = positions && !mixed && !has("spanNear");
  const settings = {
    text,
    merge: random.chance(0.5),
    maxFragments: random.int(1, 8),
    positions,
    idf: random.chance(0.3),
    fragmenter: random.pick(bySpans ? ["simple", "span", "span", "null"] : ["simple", "null"]),
    size: random.int(5, 130),
    limit: random.chance(0.2) ? random.int(200, 1000) : 51_200,
    html: random.chance(0.5),
    formatter: random.pick(["simple", "simple", "gradient", "spanGradient"]),
  };
  return { ...settings, query, line: [...Object.values(settings), ...items].map(encodeURIComponent).join(" ") };
}

function askLimn(call: ReturnType<typeof randomCall>, text: string, statistics: TermStatistics) {
  const options = { field, statistics: call.idf ? statistics : undefined };
  const spans = new QueryScorer(call.query, options);
  const highlighter = new Highlighter({
    scorer: call.positions ? spans : new QueryTermScorer(call.query, options),
    fragmenter: {
      simple: new SimpleFragmenter(call.size),
      span: new SimpleSpanFragmenter(spans, call.size),
      null: new NullFragmenter(),
    }[call.fragmenter],
    formatter: {
      simple: new SimpleHTMLFormatter(),
      gradient: new GradientFormatter({ maxScore: 5, minForegroundColor: "#001020", maxForegroundColor: "#FF80C0" }),
      spanGradient: new SpanGradientFormatter({
        maxScore: 3,
        minForegroundColor: "#000000",
        maxForegroundColor: "#0A0B0C",
        minBackgroundColor: "#102030",
        maxBackgroundColor: "#F0E0D0",
      }),
    }[call.formatter],
    encoder: call.html ? new SimpleHTMLEncoder() : new DefaultEncoder(),
    maxDocCharsToAnalyze: call.limit,
  });
  const { maxFragments, merge } = call;
  return highlighter
    .getBestTextFragments(analyzer, text, { maxFragments, merge })
    .flatMap(({ text, score }) => [text, score]);
}

function askLucene(texts: string[], lines: string[]) {
  const jars = readdirSync("/usr/share/java").filter((name) =>
    /^lucene-(core|highlighter|memory|queries)-8/.test(name),
  );
  const program = fileURLToPath(new URL("Fragments.java", import.meta.url));
  const output = execFileSync("java", ["-cp", jars.map((name) => `/usr/share/java/${name}`).join(":"), program], {
    input: [...texts.map(encodeURIComponent), "", ...lines, ""].join("\n"),
    encoding: "utf8",
    maxBuffer: 2 ** 29,
  });
  const parse = (item: string, index: number) =>
    index % 2 === 1 ? Number(item) : decodeURIComponent(item.replaceAll("+", " "));
  return output.split("\n").map((line) => line.split(" ").slice(0, -1).map(parse));
}

test("random queries and settings give the fragments and scores that Lucene gives", () => {
  const random = new Random(SEED);
  const corpus: string[] = readCases("corpus.jsonl.gz").map(({ body }) => body);
  const real = corpus.filter((text) => text.length > 100 && text.length < 6000);
  // Few words make phrases repeat and overlap.
  const dense = () => random.list(20, 150, () => random.pick(["ab", "abc", "Bed", "beds", "the", "x/y"])).join(" ");
  const texts = random.list(200, 200, () => (random.chance(0.25) ? dense() : random.pick(real)));
  const words = texts.map(wordsOf);
  const distinct = words.map((list) => new Set(list));
  const statistics: TermStatistics = {
    documentCount: texts.length,
    documentFrequency: (_, term) => distinct.filter((terms) => terms.has(term)).length,
  };
  const calls = random.list(rounds(2000), rounds(2000), () => randomCall(random, texts, words));
  const answers = askLucene(
    texts,
    calls.map(({ line }) => line),
  );
  for (const [index, call] of calls.entries()) {
    expect(askLimn(call, texts[call.text], statistics), call.line).toEqual(answers[index]);
  }
  expect(answers.filter((answer) => Number(answer[1]) > 0).length).toBeGreaterThan(calls.length / 2);
});
