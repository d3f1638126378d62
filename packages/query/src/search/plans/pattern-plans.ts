import { LimnError } from "@limn/base";
import { type FieldVector, VECTOR_PAYLOADS } from "@limn/codec";
import type { Postings } from "@limn/index";
import { type PositionList, SloppyPhrase, SpanEvaluator } from "../../positions/index.ts";
import { describeQuery } from "../../tree/describe.ts";
import type { PhraseQuery, Query, SpanQuery, SynonymQuery } from "../../tree/query.ts";
import { ExactPhrase, rarestFirst } from "../scorers/exact-phrase.ts";
import { FrequencyScorer, type Pattern } from "../scorers/frequency-scorer.ts";
import type { Scorer } from "../scorers/scorer.ts";
import { type DocumentCursor, GatheredUnion, unionOf } from "../scorers/term-union.ts";
import { expand, type FoundTerm } from "../terms/found-terms.ts";
import { type Explanation, explainBy, type Plan } from "./plan.ts";
import type { ScoredField } from "./scored-field.ts";

/** A cursor takes two kilobytes, and a place in a heap that is walked for every document. */
const MOST_PREFIX_CURSORS = 256;

const NOWHERE: PositionList = { positions: new Int32Array(0), count: 0 };

/** Scores how often something occurs as if it were one term. */
class PatternPlan implements Plan {
  readonly #field: ScoredField;
  readonly #query: Query;
  readonly #idf: number;
  readonly #patternIn: (segment: number) => Pattern | undefined;

  constructor(field: ScoredField, query: Query, idf: number, patternIn: (segment: number) => Pattern | undefined) {
    this.#field = field;
    this.#query = query;
    this.#idf = Math.fround(idf);
    this.#patternIn = patternIn;
  }

  scorer(segment: number): Scorer | undefined {
    const pattern = this.#patternIn(segment);
    return (
      pattern && new FrequencyScorer(pattern, this.#field.weighting(segment, this.#idf), this.#field.search.deadline)
    );
  }

  explain(segment: number, doc: number): Explanation | undefined {
    return explainBy(this.scorer(segment), doc, () => {
      const pattern = this.#patternIn(segment) as Pattern;
      for (const cursor of pattern.cursors) cursor.advance(doc);
      const figures = this.#field.describe(segment, doc, this.#idf, pattern.frequency(doc));
      return { description: `${describeQuery(this.#query)}: ${figures}`, details: [] };
    });
  }
}

const greatestDocFreq = (terms: readonly FoundTerm[]): number =>
  terms.reduce((most, { docFreq }) => Math.max(most, docFreq), 0);

/** A cursor for each group, unless the segment has no term of some group. */
function openGroups(groups: readonly (() => Postings[])[]): DocumentCursor[] | undefined {
  const cursors: DocumentCursor[] = [];
  for (const open of groups) {
    const members = open();
    if (members.length === 0) return undefined;
    cursors.push(unionOf(members));
  }
  return cursors;
}

export function synonymPlan(field: ScoredField, query: SynonymQuery): Plan {
  const terms = [...new Set(query.terms)].map((term) => field.find(term));
  return new PatternPlan(field, query, field.idf(greatestDocFreq(terms)), (segment) => {
    const cursors = openGroups([() => field.openAll(terms, segment)]);
    return cursors && { cursors, isBoundedByTerms: true, frequency: () => cursors[0].freq() };
  });
}

/** The idf is the sum over the phrase's terms. A prefix counts as its commonest word. */
export function phrasePlan(field: ScoredField, query: PhraseQuery): Plan {
  const { slop = 0, prefix = false } = query;
  const slotTerms = query.terms.map((slot) => (typeof slot === "string" ? [slot] : [...new Set(slot)]));
  const positions = query.positions ?? slotTerms.map((_, index) => index);
  let idf = 0;
  const slots = slotTerms.map((texts, index) => {
    if (!prefix || index < slotTerms.length - 1) {
      const terms = texts.map((term) => field.find(term));
      for (const { docFreq } of terms) idf += field.idf(docFreq);
      return { source: field, terms };
    }
    const { words } = field;
    const found = texts.flatMap((text) =>
      expand(
        field.search,
        words.number,
        { type: "prefix", field: query.field, prefix: text },
        Number.POSITIVE_INFINITY,
      ),
    );
    idf += words.idf(greatestDocFreq(found));
    return { source: words, terms: [...new Map(found.map((term) => [term.term, term])).values()] };
  });

  const sloppy = slop > 0 && slots.length > 1 ? new SloppyPhrase(positions, slotTerms, slop, prefix) : undefined;
  return new PatternPlan(field, query, idf, (segment) => {
    const groups = slots.map(
      ({ source, terms }) =>
        () =>
          source.openAll(terms, segment),
    );
    const last = slots[slots.length - 1];
    const isGathered = prefix && slots.length > 1 && last.terms.length > MOST_PREFIX_CURSORS;
    const cursors = openGroups(isGathered ? groups.slice(0, -1) : groups);
    if (cursors && isGathered) {
      const lead = unionOf(groups[cursors.indexOf(rarestFirst(cursors)[0])]());
      cursors.push(new GatheredUnion(last.source.openInTurn(last.terms, segment), lead));
    }
    if (!cursors || !sloppy) return cursors && new ExactPhrase(cursors, positions);
    return {
      cursors: rarestFirst(cursors),
      isBoundedByTerms: false,
      frequency: () => sloppy.frequency(cursors.map((cursor) => cursor.positions())),
    };
  });
}

/** The field that all parts of a span query share. */
export function fieldOfSpan(query: SpanQuery): string {
  return new SpanEvaluator(query, () => []).field;
}

export function spanPlan(field: ScoredField, query: SpanQuery): Plan {
  const { search, words } = field;
  const evaluator = new SpanEvaluator(query, (pattern) =>
    expand(search, words.number, pattern).map(({ term }) => term),
  );
  if (evaluator.needsPayloads && !((field.field.vectorFlags ?? 0) & VECTOR_PAYLOADS)) {
    throw new LimnError(
      "FIELD_OPTION_REQUIRED",
      `A payload check needs \`termVectors: { positions: true, payloads: true }\` on the field ${JSON.stringify(field.field.name)}.`,
    );
  }
  const sources = evaluator.terms.map(({ unstemmed }) => (unstemmed ? words : field));
  const terms = evaluator.terms.map(({ term }, index) => sources[index].find(term));
  // Where a field has no stemmer, a term can be there both as itself and for a pattern, and counts once.
  const idfs = new Map<string, number>();
  for (const [index, { term, scored }] of evaluator.terms.entries()) {
    if (scored) idfs.set(`${sources[index].number} ${term}`, sources[index].idf(terms[index].docFreq));
  }

  return new PatternPlan(
    field,
    query,
    [...idfs.values()].reduce((sum, idf) => sum + idf, 0),
    (segment) => {
      const open = (index: number): Postings | undefined => sources[index].open(terms[index], segment);
      const cursors = openGroups(evaluator.required.map((group) => () => group.flatMap((index) => open(index) ?? [])));
      if (!cursors) return undefined;
      const postings = terms.map((_, index) => open(index));
      const frequency = (doc: number): number =>
        evaluator.frequency({
          positions: (index) => (postings[index]?.advance(doc) === doc ? postings[index].positions() : NOWHERE),
          payloads(index) {
            const vectors = search.snapshot.segments[segment].segment.vectors.document(doc);
            return payloadsOf(
              vectors.field(field.number),
              terms[index].term,
              sources[index] !== field ? postings[index] : undefined,
            );
          },
        });
      return { cursors: rarestFirst(cursors), isBoundedByTerms: false, frequency };
    },
  );
}

/** Payloads are kept in the vector of stems. Those of an unstemmed `word` are found there by its positions. */
function payloadsOf(
  vector: FieldVector | undefined,
  term: string,
  word: Postings | undefined,
): readonly Uint8Array[] | undefined {
  if (!word) return vector?.occurrences(term)?.payloads;
  const byPosition = new Map<number, Uint8Array>();
  for (const { positions, payloads } of vector?.entries() ?? []) {
    for (const [index, payload] of payloads?.entries() ?? []) byPosition.set((positions as Int32Array)[index], payload);
  }
  const { positions, count } = word.positions();
  return Array.from(positions.subarray(0, count), (position) => byPosition.get(position) ?? new Uint8Array(0));
}
