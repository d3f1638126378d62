import type { Doc } from "./sources.ts";

/** The kinds whose words are drawn from the text. All others but `sentence` are made from these. */
export const BASIC_KINDS = ["term", "and", "or", "phrase", "prefix", "fuzzy"] as const;
type BasicKind = (typeof BASIC_KINDS)[number];

export const QUERY_KINDS = [
  ...BASIC_KINDS,
  ...(["count-term", "count-and", "count-or", "count-phrase", "top100-or", "sentence", "must-should"] as const),
  ...(["not", "sloppy", "two-fields", "wildcard", "suffix", "fuzzy2"] as const),
] as const;
export type QueryKind = (typeof QUERY_KINDS)[number];

export const KINDS: readonly Kind[] = [...QUERY_KINDS, "page"];
export type Kind = QueryKind | "page";

export interface BenchQuery {
  kind: QueryKind;
  /** In Lucene's syntax. */
  query: string;
  /** For engines with another syntax. */
  words: string[];
}

/** An engine warms up on some queries of a kind, and is then timed on others, as a user's queries are new. */
export interface Workload {
  kind: Kind;
  warmUp: BenchQuery[];
  queries: BenchQuery[];
}

const QUERIES_PER_KIND = 2000;
const SENTENCE_WORDS = 14;
const COMMON_KINDS = ["term", "and", "or", "phrase"] as const;
const PAGES_PER_KIND = 100;

/** How many hits a kind asks for. With 0, it counts every match instead. */
export function limitOf(kind: Kind): number {
  return kind.startsWith("count-") ? 0 : kind === "top100-or" ? 100 : 10;
}

export function random(seed: number): () => number {
  let state = seed;
  return (): number => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** Words are drawn as they occur in the text, so common words come up as often as readers meet them. */
function drawBasic(docs: readonly Doc[], seed: number): BenchQuery[] {
  const next = random(seed);
  const pick = <Item>(list: readonly Item[]): Item => list[Math.floor(next() * list.length)];
  const draw = (pattern: string): string[] => {
    const betweenSpaces = new RegExp(`(?<= )${pattern}(?= )`, "g");
    for (let tries = 0; tries < 10_000; tries++) {
      const found = pick(docs).body.toLowerCase().match(betweenSpaces);
      if (found) return pick(found).split(" ");
    }
    throw new Error("The corpus has too few words to draw queries from. Raise --docs.");
  };
  const word = (minLength: number): string => draw(`[a-z]{${minLength},}`)[0];
  const run = (length: number): string[] => draw(`[a-z]{2,}(?: [a-z]{2,}){${length - 1}}`);
  const distinct = (count: number): string[] => {
    const words = new Set<string>();
    while (words.size < count) words.add(word(3));
    return [...words];
  };
  const neighbours = (): string[] => {
    const [first, , last] = run(3);
    return first === last ? neighbours() : [first, last];
  };
  const kinds: Record<BasicKind, [make: () => string[], spell: (words: string[]) => string]> = {
    term: [() => [word(3)], (words) => words[0]],
    and: [neighbours, (words) => words.map((each) => `+${each}`).join(" ")],
    or: [() => distinct(2 + Math.floor(next() * 3)), (words) => words.join(" ")],
    phrase: [() => run(2 + Math.floor(next() * 2)), (words) => `"${words.join(" ")}"`],
    prefix: [() => [word(5).slice(0, 4)], (words) => `${words[0]}*`],
    fuzzy: [() => [word(6).replace(/(..)./, "$1")], (words) => `${words[0]}~1`],
  };
  return BASIC_KINDS.flatMap((kind) => {
    const [make, spell] = kinds[kind];
    return Array.from({ length: QUERIES_PER_KIND }, make).map((words) => ({ kind, query: spell(words), words }));
  });
}

/** The distinct words of runs of the text, as when a question is pasted in. */
function drawSentences(docs: readonly Doc[], seed: number, count: number): BenchQuery[] {
  const next = random(seed);
  const sentences: BenchQuery[] = [];
  while (sentences.length < count) {
    const all = docs[Math.floor(next() * docs.length)].body.toLowerCase().match(/[a-z]{2,}/g) ?? [];
    const start = Math.floor(next() * (all.length - SENTENCE_WORDS));
    const words = [...new Set(all.slice(start, start + SENTENCE_WORDS))];
    if (start >= 0) sentences.push({ kind: "sentence", query: words.join(" "), words });
  }
  return sentences;
}

/** The dearer kinds have fewer queries. */
export function drawQueries(docs: readonly Doc[], seed: number): BenchQuery[] {
  const basic = drawBasic(docs, seed);
  const derive = (
    kind: QueryKind,
    from: BasicKind,
    spell: (query: BenchQuery) => string,
    most?: number,
  ): BenchQuery[] =>
    basic
      .filter((query) => query.kind === from)
      .slice(0, most)
      .map((query) => ({ ...query, kind, query: spell(query) }));
  return [
    ...basic,
    ...COMMON_KINDS.flatMap((kind) => derive(`count-${kind}`, kind, ({ query }) => query).reverse()),
    ...derive("top100-or", "or", ({ query }) => query),
    ...drawSentences(docs, seed, 1000),
    ...derive("must-should", "or", ({ query }) => `+${query}`),
    ...derive("not", "or", ({ words }) => `${words[0]} -${words[1]}`),
    ...derive("sloppy", "phrase", ({ query }) => `${query}~3`, 1000),
    ...derive("two-fields", "or", ({ words }) => words.map((word) => `title:${word} body:${word}`).join(" ")),
    ...derive("wildcard", "prefix", ({ words }) => `${words[0].slice(0, 2)}*${words[0].at(-1)}`, 1000),
    ...derive("suffix", "fuzzy", ({ words }) => `*${words[0].slice(-4)}`, 200),
    ...derive("fuzzy2", "fuzzy", ({ words }) => `${words[0]}~2`, 600),
  ];
}

/** The first half of a kind warms up. Pages take some of each half of the term, and, or and phrase queries. */
export function workload(all: readonly BenchQuery[], kind: Kind): Workload {
  if (kind === "page") {
    const parts = COMMON_KINDS.map((each) => workload(all, each));
    const some = (half: "warmUp" | "queries"): BenchQuery[] =>
      parts.flatMap((part) => part[half].slice(0, PAGES_PER_KIND));
    return { kind, warmUp: some("warmUp"), queries: some("queries") };
  }
  const ofKind = all.filter((query) => query.kind === kind);
  return { kind, warmUp: ofKind.slice(0, ofKind.length / 2), queries: ofKind.slice(ofKind.length / 2) };
}
