import { type Field, type InvertedField, lengthOfNorm, type Postings } from "@limn/index";
import { type FieldScoring, idfOf, scoringOf } from "../scorers/bm25.ts";
import type { Weighting } from "../scorers/term-scorer.ts";
import type { SearchContext } from "../search-context.ts";
import { type FoundTerm, findTerm } from "../terms/found-terms.ts";
import { brief, times } from "./plan.ts";

const NO_NORMS = new Uint8Array(0);

/** The terms of a field, or its unstemmed words, as a plan scores them. */
export class ScoredField {
  readonly search: SearchContext;
  readonly field: Field;
  readonly number: number;
  /** The query's boost times the field's. 0 where scores are not wanted. */
  readonly boost: number;
  readonly #scoring: FieldScoring;

  constructor(search: SearchContext, field: Field, number: number, boost: number) {
    this.search = search;
    this.field = field;
    this.number = number;
    this.boost = boost;
    this.#scoring = scoringOf(search.snapshot, field, number);
  }

  /** `boost` is the query's. */
  static named(search: SearchContext, name: string, boost: number): ScoredField {
    const field = search.snapshot.schema.field(name);
    return new ScoredField(search, field, field.number, times(boost, field.options.boost));
  }

  /** The same field before stemming. */
  get words(): ScoredField {
    const { search, field, boost } = this;
    return field.wordsNumber === this.number ? this : new ScoredField(search, field, field.wordsNumber, boost);
  }

  find(term: string): FoundTerm {
    return findTerm(this.search.snapshot, this.number, term);
  }

  /** 0 for a term that no document has. */
  idf(docFreq: number): number {
    return docFreq === 0 ? 0 : idfOf(docFreq, this.#scoring.docCount);
  }

  open(term: FoundTerm, segment: number): Postings | undefined {
    const info = term.infos[segment];
    return info && this.search.postings().open((this.#in(segment) as InvertedField).files, info);
  }

  /** Cursors for those of `terms` that the segment has. */
  openAll(terms: readonly FoundTerm[], segment: number): Postings[] {
    const cursors: Postings[] = [];
    for (const term of terms) {
      const postings = this.open(term, segment);
      if (postings) cursors.push(postings);
    }
    return cursors;
  }

  /** As `openAll`, but with one cursor that moves from term to term. */
  *openInTurn(terms: readonly FoundTerm[], segment: number): Iterable<Postings> {
    const postings = this.search.postings();
    for (const { infos } of terms) {
      const info = infos[segment];
      this.search.deadline.tick();
      if (info) yield postings.open((this.#in(segment) as InvertedField).files, info);
    }
  }

  weighting(segment: number, idf: number): Weighting {
    const weight = Math.fround(this.boost * idf);
    const norms = weight > 0 ? this.#in(segment)?.norms() : undefined;
    return { weight, norms: norms ?? NO_NORMS, scales: this.#scoring.scales };
  }

  /** The figures behind a score, in words. */
  describe(segment: number, doc: number, idf: number, frequency: number): string {
    const { text } = this.field;
    const parts = [`idf ${brief(idf)}`, `frequency ${brief(frequency)}`];
    if (text) {
      const length = lengthOfNorm(this.#in(segment)?.norms()[doc] ?? 0);
      parts.push(`length ${length} (average ${brief(this.#scoring.averageLength)})`, `k1 ${text.k1}`, `b ${text.b}`);
    }
    if (this.boost !== 1) parts.push(`boost ${brief(this.boost)}`);
    return `BM25 of ${parts.join(", ")}`;
  }

  #in(segment: number): InvertedField | undefined {
    return this.search.snapshot.segments[segment].segment.field(this.number);
  }
}
