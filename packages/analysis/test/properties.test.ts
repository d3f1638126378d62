import { expect, test } from "vitest";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import {
  type Analyzer,
  canonicalAnalyzerSpec,
  createAnalyzer,
  type FilterSpec,
  type TokenizerSpec,
} from "../src/index.ts";
import type { PipelineSpec } from "../src/spec/types.ts";
import { BUILT_IN } from "../src/spec/types.ts";
import { randomText } from "./support/samples.ts";

const TOKENIZERS: TokenizerSpec[] = [
  "standard",
  "whitespace",
  "keyword",
  { type: "ngram", min: 2 },
  { type: "edgeNgram", max: 4 },
];

function randomFilter(random: Random): FilterSpec {
  const flags = ["catenateWords", "catenateNumbers", "catenateAll", "preserveOriginal", "splitOnNumerics"];
  return random.pick<FilterSpec>([
    ...(["lowercase", "folding", "possessive", "elision", "stop", "delimitedPayload"] as const),
    { type: "wordDelimiter", ...Object.fromEntries(flags.map((flag) => [flag, random.chance(0.5)])) },
    {
      type: "synonyms",
      groups: [
        ["nz", "new zealand"],
        ["the", "wi-fi", "a"],
      ],
    },
  ]);
}

function randomSpec(random: Random): PipelineSpec {
  if (random.chance(0.2)) return random.pick(Object.values(BUILT_IN));
  const filters = random.list(0, 4, () => randomFilter(random));
  if (random.chance(0.3)) filters.push("stemmer");
  return { charFilters: random.chance(0.3) ? ["html"] : [], tokenizer: random.pick(TOKENIZERS), filters };
}

function forRandomTexts(check: (analyzer: Analyzer, text: string, spec: PipelineSpec, label: string) => void) {
  const random = new Random(SEED);
  for (let round = 0; round < rounds(300); round++) {
    const spec = randomSpec(random);
    const analyzer = createAnalyzer(spec);
    for (const text of random.list(10, 10, () => randomText(random)))
      check(analyzer, text, spec, JSON.stringify({ spec, text }));
  }
}

test("terms are not empty, positions never fall, and offsets lie between characters of the text", () => {
  forRandomTexts((analyzer, text, _, label) => {
    const splitsPair = (offset: number) => (text.codePointAt(offset - 1) ?? 0) > 0xffff;
    const faults = [...analyzer.tokenStream(text)].filter(({ term, position, start, end }, index, all) => {
      const inOrder = position >= (all[index - 1]?.position ?? 0) && start >= 0 && start <= end && end <= text.length;
      return term === "" || !inOrder || splitsPair(start) || splitsPair(end);
    });
    expect(faults, label).toEqual([]);
  });
});

test("the stretches of a query are in order, apart, and hold only well-formed paths", () => {
  forRandomTexts((analyzer, text, _, label) => {
    const faults = analyzer.analyzeQuery(text).filter(({ start, end, gap, paths }, index, all) => {
      const inOrder = start >= (all[index - 1]?.end ?? 0) && start < end && end <= text.length && gap >= 0;
      const wellFormed = paths.every(({ terms, length }) => {
        const fits = terms.every(
          ({ term, position }, at) => term !== "" && position >= (terms[at - 1]?.position ?? 0) && position < length,
        );
        return terms.length > 0 && fits;
      });
      return !inOrder || paths.length === 0 || !wellFormed;
    });
    expect(faults, label).toEqual([]);
  });
});

/** Whether some choice of paths puts each term of the query where the document has it. */
function findsItself(analyzer: Analyzer, text: string): boolean {
  const indexed = new Set(Array.from(analyzer.tokenStream(text), ({ term, position }) => `${position} ${term}`));
  let offsets = [0];
  for (const { gap, paths } of analyzer.analyzeQuery(text)) {
    const ends = offsets.flatMap((offset) =>
      paths
        .filter(({ terms }) => terms.every(({ term, position }) => indexed.has(`${offset + gap + position} ${term}`)))
        .map(({ length }) => offset + gap + length),
    );
    offsets = [...new Set(ends)];
  }
  return offsets.length > 0;
}

test("a text, as a phrase, finds itself", () => {
  forRandomTexts((analyzer, text, { charFilters = [], tokenizer, filters = [] }, label) => {
    const typeOf = (step: FilterSpec | TokenizerSpec) => (typeof step === "string" ? step : step.type);
    const types = [tokenizer, ...filters].map(typeOf);
    // Markup is not query text. Tokens that are stacked and then split have no one right position.
    const stackers = types
      .slice(0, Math.max(0, types.lastIndexOf("wordDelimiter")))
      .filter((type) => /gram|wordD|syn/.test(type));
    if (charFilters.length === 0 && stackers.length === 0) expect(findsItself(analyzer, text), label).toBe(true);
  });
});

test("unstemmed tokens stand where the stemmed ones do", () => {
  const places = (analyzer: Analyzer, text: string) =>
    Array.from(analyzer.tokenStream(text), ({ position, start, end }) => [position, start, end]);
  forRandomTexts((analyzer, text, _, label) => {
    if (analyzer.unstemmed) expect(places(analyzer.unstemmed, text), label).toEqual(places(analyzer, text));
  });
});

test("the canonical form is stable, survives JSON, and analyses alike", () => {
  forRandomTexts((analyzer, text, spec, label) => {
    const stored = JSON.parse(JSON.stringify(canonicalAnalyzerSpec(spec)));
    expect(canonicalAnalyzerSpec(stored), label).toEqual(stored);
    expect(createAnalyzer(stored).analyzeQuery(text), label).toEqual(analyzer.analyzeQuery(text));
  });
});
