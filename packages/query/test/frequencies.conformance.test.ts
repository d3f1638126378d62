import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import { accepts } from "../../../test/support/reference/patterns.ts";
import { findPhrase, termsOfSlots } from "../../../test/support/reference/phrases.ts";
import { findSpans } from "../../../test/support/reference/spans.ts";
import { type Word, Words } from "../../../test/support/reference/words.ts";
import type { MultiTermQuery } from "../src/kinds/pattern/query.ts";
import { SloppyPhrase } from "../src/kinds/phrase/occurrences.ts";
import type { PhraseQuery } from "../src/kinds/phrase/query.ts";
import { SpanEvaluator } from "../src/kinds/span/evaluator.ts";
import type { SpanQuery } from "../src/kinds/span/query.ts";

const JARS = "/usr/share/java";
const TERMS = ["a", "b", "ca", "cb", "d"];
const PAYLOADS = ["x", "y"];
const field = "body";

function randomDocument(random: Random): Words {
  let position = -1;
  const words = random.list(1, 16, (): Word[] => {
    position += random.chance(0.1) ? 2 : 1;
    const terms = new Set(random.list(1, random.chance(0.2) ? 2 : 1, () => random.pick(TERMS)));
    const place = { field, item: 0, position, start: position, end: position + 1 };
    return [...terms].map((term) => ({ ...place, term, payload: Buffer.from(random.pick(PAYLOADS)) }));
  });
  return new Words(words.flat());
}

function phraseOf(random: Random, terms: PhraseQuery["terms"]): PhraseQuery {
  let position = -1;
  const positions = terms.map(() => {
    position += random.chance(0.15) ? 2 : 1;
    return position;
  });
  return { type: "phrase", field, terms, positions, slop: random.int(1, 6) };
}

function randomSpan(random: Random, depth: number): SpanQuery {
  const inner = () => randomSpan(random, random.int(0, depth - 1));
  if (depth === 0) {
    if (random.chance(0.1)) return { type: "spanMultiTerm", match: { type: "prefix", field, prefix: "c" } };
    return { type: "spanTerm", field, term: random.pick(TERMS) };
  }
  return random.pick<() => SpanQuery>([
    () => ({ type: "spanNear", clauses: random.list(2, 3, inner), slop: random.int(0, 4), ordered: true }),
    () => ({ type: "spanNear", clauses: random.list(2, 3, inner), slop: random.int(0, 4), ordered: false }),
    () => ({ type: "spanOr", clauses: random.list(1, 3, inner) }),
    () => ({ type: "spanNot", include: inner(), exclude: inner(), pre: random.int(0, 2), post: random.int(0, 2) }),
    () => ({ type: "spanFirst", match: inner(), end: random.int(1, 10) }),
    () => ({ type: "spanPayloadCheck", match: inner(), payloads: random.list(1, 2, () => random.pick(PAYLOADS)) }),
  ])();
}

const counted = (items: unknown[]) => [items.length, ...items].join(" ");

function notation(query: PhraseQuery | SpanQuery): string {
  switch (query.type) {
    case "phrase": {
      const slots = termsOfSlots(query).map((terms, slot) => `${query.positions?.[slot]} ${counted(terms)}`);
      return `phrase ${query.slop} ${counted(slots)}`;
    }
    case "spanTerm":
      return `term ${query.term}`;
    case "spanMultiTerm":
      return "prefix c";
    case "spanOr":
      return `or ${counted(query.clauses.map(notation))}`;
    case "spanNear":
      return `near ${counted(query.clauses.map(notation))} ${query.slop} ${query.ordered}`;
    case "spanNot":
      return `not ${notation(query.include)} ${notation(query.exclude)} ${query.pre} ${query.post}`;
    case "spanFirst":
      return `first ${notation(query.match)} ${query.end}`;
    case "spanPayloadCheck":
      return `payloads ${notation(query.match)} ${counted(query.payloads)}`;
  }
}

function askLucene(documents: Words[], queries: (PhraseQuery | SpanQuery)[]): number[][] {
  const jars = readdirSync(JARS).filter((name) => /^lucene-(core|queries)-8.*\.jar$/.test(name));
  const classPath = jars.map((name) => `${JARS}/${name}`).join(":");
  const program = fileURLToPath(new URL("lucene/Frequencies.java", import.meta.url));
  const lines = documents.map(({ all }) => all.map((w) => `${w.term} ${w.position} ${w.payload}`).join(" "));
  const input = [...lines, "", ...queries.map(notation)].join("\n");
  const flags = ["-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", classPath];
  const output = execFileSync("java", [...flags, program], { input, encoding: "utf8", maxBuffer: 2 ** 30 });
  return JSON.parse(`[${output.trimEnd().replaceAll("\n", ",")}]`);
}

const listOf = (words: readonly Word[]) => ({
  positions: Int32Array.from(words, ({ position }) => position),
  count: words.length,
});

/** The frequency by the engine, and by the reference that the engine's other duels rely on. */
function frequenciesOf(query: PhraseQuery | SpanQuery, words: Words): number[] {
  if (query.type === "phrase") {
    const slots = termsOfSlots(query);
    const phrase = new SloppyPhrase(query.positions ?? [], slots, query.slop ?? 0);
    const lists = slots.map((terms) => listOf(words.ofAny(terms)));
    return [phrase.frequency(lists), findPhrase(query, words, words).frequency];
  }
  const expand = (pattern: MultiTermQuery) => TERMS.filter((term) => accepts(pattern, term));
  const evaluator = new SpanEvaluator(query, expand);
  const occurrences = (index: number) => words.of(evaluator.terms[index].term);
  const frequency = evaluator.frequency({
    positions: (index) => listOf(occurrences(index)),
    payloads: (index) => occurrences(index).map(({ payload }) => payload ?? new Uint8Array()),
  });
  return [frequency, findSpans(query, { indexed: words, unstemmed: words, expand }).frequency];
}

function duel(makeQuery: (random: Random) => PhraseQuery | SpanQuery): void {
  const random = new Random(SEED);
  const documents = Array.from({ length: 100 }, () => randomDocument(random));
  const queries = Array.from({ length: rounds(600) }, () => makeQuery(random));
  const answers = askLucene(documents, queries);
  const differences = queries.flatMap((query, q) =>
    documents.flatMap((words, d) => {
      const found = frequenciesOf(query, words);
      // Equal spans of an `or` may be summed in another order, which can move the last bit of a float32.
      if (found.every((frequency) => Math.abs(frequency - answers[q][d]) <= 1e-6 * frequency)) return [];
      const text = words.all.map(({ term, position }) => `${term}@${position}`).join(" ");
      return [`${notation(query)} in ${text}: ${found.join(" and ")}, but ${answers[q][d]} in Lucene`];
    }),
  );
  expect(differences.sort((a, b) => a.length - b.length).slice(0, 5)).toEqual([]);
  expect(answers.flat().filter((frequency) => frequency > 0).length).toBeGreaterThan(queries.length * 5);
}

test("sloppy phrases, with gaps and repeated words, have Lucene's frequencies", () => {
  duel((random) =>
    phraseOf(
      random,
      random.list(2, 5, () => random.pick(TERMS)),
    ),
  );
});

test("sloppy phrases with a choice of words in a slot have Lucene's frequencies", () => {
  duel((random) => {
    const slot = () => [...new Set(random.list(1, 2, () => random.pick(TERMS)))];
    return phraseOf(random, random.list(2, 4, slot));
  });
});

test("nested spans have Lucene's frequencies", () => {
  duel((random) => randomSpan(random, random.int(1, 3)));
});
