import type { Doc } from "./sources.ts";

export const QUERY_KINDS = ["term", "and", "or", "phrase", "prefix", "fuzzy"] as const;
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

/** The queries of one pass. */
export interface Workload {
  kind: Kind;
  queries: BenchQuery[];
}

const QUERIES_PER_KIND = 200;
const PAGE_KINDS: readonly QueryKind[] = ["term", "and", "or", "phrase"];

function random(seed: number): () => number {
  let state = seed;
  return (): number => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** Words are drawn as they occur in the text, so common words come up as often as readers meet them. */
export function drawQueries(docs: readonly Doc[], seed: number): BenchQuery[] {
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
  const kinds: Record<QueryKind, [make: () => string[], spell: (words: string[]) => string]> = {
    term: [() => [word(3)], (words) => words[0]],
    and: [neighbours, (words) => words.map((each) => `+${each}`).join(" ")],
    or: [() => distinct(2 + Math.floor(next() * 3)), (words) => words.join(" ")],
    phrase: [() => run(2 + Math.floor(next() * 2)), (words) => `"${words.join(" ")}"`],
    prefix: [() => [word(5).slice(0, 4)], (words) => `${words[0]}*`],
    fuzzy: [() => [word(6).replace(/(..)./, "$1")], (words) => `${words[0]}~1`],
  };
  return QUERY_KINDS.flatMap((kind) => {
    const [make, spell] = kinds[kind];
    return Array.from({ length: QUERIES_PER_KIND }, make).map((words) => ({ kind, query: spell(words), words }));
  });
}

/** A page is measured on the first quarter of the term, and, or and phrase queries. */
export function workload(queries: readonly BenchQuery[], kind: Kind): Workload {
  const ofKind = (wanted: QueryKind): BenchQuery[] => queries.filter((query) => query.kind === wanted);
  if (kind !== "page") return { kind, queries: ofKind(kind) };
  return { kind, queries: PAGE_KINDS.flatMap((each) => ofKind(each).slice(0, QUERIES_PER_KIND / PAGE_KINDS.length)) };
}
