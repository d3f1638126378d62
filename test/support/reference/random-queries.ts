import type { MultiTermQuery, PhraseQuery, Query, RangeQuery, SpanQuery } from "@limn/query";
import type { Random } from "../random.ts";
import { fieldsOf } from "./documents.ts";
import { PAYLOADS, randomNumber, randomWord, SCHEMA } from "./random-documents.ts";

const TEXT_FIELDS: string[] = [...Array(6).fill("body"), "title", "title", "notes", "parts", "hidden", "bare"];
const TERM_FIELDS = [...TEXT_FIELDS, "tags"];

/** Makes queries of every kind for the documents of `randomDocument`. */
export class RandomQueries {
  readonly #random: Random;
  readonly #ids: readonly string[];
  readonly #fields = fieldsOf(SCHEMA);

  constructor(random: Random, ids: readonly string[]) {
    this.#random = random;
    this.#ids = ids;
  }

  /** A query with at most `depth` levels of others around its leaves. */
  query(depth: number): Query {
    const random = this.#random;
    const query = depth > 0 ? this.#compound(depth) : this.#leaf();
    return random.chance(0.2) ? { ...query, boost: random.pick([0, 0.1, 0.5, 2, 7.5]) } : query;
  }

  /** The shapes that have scorers of their own for the best few hits: plain terms, joined in one way. */
  plainQuery(): Query {
    const random = this.#random;
    const terms = (min: number, max: number) => random.list(min, max, () => this.#termQuery());
    return this.#oneOf<Query>(
      () => this.#termQuery(),
      () => ({ type: "boolean", should: terms(2, 8) }),
      () => ({ type: "boolean", must: terms(2, 3) }),
      () => ({ type: "boolean", must: terms(1, 1), should: terms(1, 3), mustNot: terms(0, 1) }),
      () => ({ type: "phrase", field: "body", terms: random.list(2, 3, () => this.#term("body")) }),
    );
  }

  #oneOf<T>(...makers: (() => T)[]): T {
    return this.#random.pick(makers)();
  }

  #compound(depth: number): Query {
    const random = this.#random;
    const clauses = (min: number, max: number) => random.list(min, max, () => this.query(random.int(0, depth - 1)));
    const some = (chance: number) => (random.chance(chance) ? clauses(1, 2) : []);
    return this.#oneOf<Query>(
      () => ({ type: "boolean", should: clauses(1, 5) }),
      () => ({ type: "boolean", must: clauses(1, 3) }),
      () => ({ type: "boolean", should: clauses(2, 5), minimumShouldMatch: random.int(0, 3) }),
      () => ({ type: "boolean", must: some(0.5), should: some(0.7), filter: some(0.3), mustNot: some(0.5) }),
      () => ({
        type: "boolean",
        must: some(0.5),
        filter: some(0.5),
        should: clauses(1, 3),
        minimumShouldMatch: random.int(0, 2),
      }),
      () => ({ type: "disMax", queries: clauses(1, 4), tieBreaker: random.pick([0, 0.3, 1]) }),
      () => ({ type: "constantScore", query: this.query(depth - 1) }),
    );
  }

  #leaf(): Query {
    const random = this.#random;
    if (random.chance(0.3)) return this.#termQuery();
    const field = random.pick(TERM_FIELDS);
    return this.#oneOf<Query>(
      () => ({ type: "synonym", field, terms: this.#terms(field, 3) }),
      () => this.#phrase(0),
      () => this.#phrase(random.pick([1, 2, 3, 8, 1000])),
      () => this.#pattern(field),
      () => this.#pattern(field),
      () => this.#valueRange(),
      () => this.#span(random.pick(TEXT_FIELDS), random.int(0, 2)),
      () => this.#span(random.pick(TEXT_FIELDS), 1),
      () =>
        this.#oneOf<Query>(
          () => ({ type: "exists", field: random.pick(Object.keys(SCHEMA)) }),
          () => ({ type: "ids", ids: random.list(0, 6, () => random.pick([...this.#ids, "unknown"])) }),
          () => ({ type: random.chance(0.7) ? "matchAll" : "matchNone" }),
        ),
    );
  }

  /** A word as the index holds it; now and then, one that it lacks. */
  #term(field: string): string {
    const word = this.#random.chance(0.03) ? "absent" : randomWord(this.#random, field);
    const definition = this.#fields.get(field);
    return (definition?.type === "text" && definition.analysis.tokenStream(word).next()?.term) || word;
  }

  #terms(field: string, most: number): string[] {
    return [...new Set(this.#random.list(1, most, () => this.#term(field)))];
  }

  #termQuery(): Query {
    const field = this.#random.pick(TERM_FIELDS);
    return { type: "term", field, term: this.#term(field) };
  }

  #prefix(field: string): string {
    return [...randomWord(this.#random, field)].slice(0, this.#random.int(1, 5)).join("");
  }

  #phrase(slop: number): PhraseQuery {
    const random = this.#random;
    const field = random.pick(TEXT_FIELDS);
    const slot = () => (random.chance(0.15) ? this.#terms(field, 3) : this.#term(field));
    const terms = random.list(2, random.chance(0.2) ? 4 : 2, slot);
    const query: PhraseQuery = { type: "phrase", field, terms, slop };
    if (random.chance(0.2)) {
      query.prefix = true;
      terms[terms.length - 1] = this.#prefix(field);
    }
    if (random.chance(0.25)) query.positions = terms.map((_, at) => at + random.int(0, 1)).sort((a, b) => a - b);
    return query;
  }

  #pattern(field: string): MultiTermQuery {
    const random = this.#random;
    const word = () => randomWord(random, field);
    const garbled = (replacements: (letter: string) => string[]) =>
      [...word()].map((letter) => (random.chance(0.3) ? random.pick(replacements(letter)) : letter)).join("");
    const regexp = () =>
      garbled((c) => [".", ".*", `${c}+`, `${c}?`, `[${c}b-d]`, `[^${c}]`, `(${c}|ab)`, `${c}{1,2}`]);
    const typo = () => garbled((letter) => ["", "a", `${letter}b`, letter]) || "a";
    return this.#oneOf<MultiTermQuery>(
      () => ({ type: "prefix", field, prefix: this.#prefix(field) }),
      () => ({ type: "wildcard", field, pattern: garbled((letter) => ["?", "*", `${letter}*`]) }),
      () => ({ type: "regexp", field, pattern: regexp() }),
      () => ({ type: "fuzzy", field, term: typo(), edits: random.int(0, 2), prefixLength: random.pick([0, 0, 1, 2]) }),
      () => this.#range(field, word),
    );
  }

  #valueRange(): RangeQuery {
    const field = this.#random.pick(["year", "price", "added", "draft"]);
    return this.#range(field, () => (field === "draft" ? this.#random.int(0, 1) : randomNumber(this.#random, field)));
  }

  #range(field: string, bound: () => string | number): RangeQuery {
    const random = this.#random;
    const [low, high] = [bound(), bound()].sort((a, b) => (a < b ? -1 : 1));
    const lower = { [random.pick(["gt", "gte"])]: low };
    const upper = { [random.pick(["lt", "lte"])]: high };
    return { type: "range", field, ...random.pick([lower, upper, { ...lower, ...upper }, { gte: low, lte: low }]) };
  }

  #span(field: string, depth: number): SpanQuery {
    const random = this.#random;
    if (depth === 0) {
      if (random.chance(0.2)) return { type: "spanMultiTerm", match: this.#pattern(field) };
      return { type: "spanTerm", field, term: this.#term(field) };
    }
    const inner = () => this.#span(field, random.int(0, depth - 1));
    if (field === "parts" && random.chance(0.6)) {
      const match = this.#span(field, random.int(0, 1));
      const length = match.type === "spanNear" ? match.clauses.length : 1;
      return { type: "spanPayloadCheck", match, payloads: random.list(length, length, () => random.pick(PAYLOADS)) };
    }
    return this.#oneOf<SpanQuery>(
      () => ({ type: "spanNear", clauses: random.list(2, 3, inner), slop: random.int(0, 5) }),
      () => ({ type: "spanNear", clauses: random.list(2, 3, inner), slop: random.int(0, 5), ordered: false }),
      () => ({ type: "spanOr", clauses: random.list(1, 3, inner) }),
      () => ({ type: "spanNot", include: inner(), exclude: inner(), pre: random.int(0, 2), post: random.int(0, 2) }),
      () => ({ type: "spanFirst", match: inner(), end: random.int(1, 6) }),
    );
  }
}
