import { Postings } from "@limn/index";
import type { Deadline } from "../search-context.ts";
import { minImpact, scoreOf } from "./bm25.ts";
import type { ScoredDocs, Scorer } from "./scorer.ts";
import { maxImpact, type Weighting } from "./term-scorer.ts";
import type { DocumentCursor } from "./term-union.ts";

/** Something that occurs in a document, as a phrase or a span does. */
export interface FrequencySource {
  /** A document that holds it is on all of these. Rarest first, and never empty. */
  readonly cursors: readonly DocumentCursor[];
  /** Whether the frequency is at most that of each cursor. */
  readonly isBoundedByTerms: boolean;
  /** In the document that all cursors are on; 0 if it is not there. */
  frequency(doc: number): number;
}

/**
 * Scores a phrase or span by BM25, a document at a time. It reads a document's positions only if the frequencies of its
 * terms allow a competitive score.
 */
export class FrequencyScorer implements Scorer {
  readonly cost: number;
  readonly minCount = 0;
  readonly isCountExact = false;
  readonly maxScore: number;
  readonly #source: FrequencySource;
  readonly #weighting: Weighting;
  readonly #deadline: Deadline;
  /** The first document that may still match, judging by where the cursors stand. */
  #next = 0;

  constructor(source: FrequencySource, weighting: Weighting, deadline: Deadline) {
    this.cost = source.cursors[0].docFreq;
    this.maxScore = weighting.weight;
    this.#source = source;
    this.#weighting = weighting;
    this.#deadline = deadline;
  }

  next(target: number): number {
    return Math.max(target, this.#next);
  }

  maxScoreIn(from: number, to: number): number {
    if (this.#next >= to) return 0;
    const { cursors, isBoundedByTerms } = this.#source;
    const lead = cursors[0];
    if (!isBoundedByTerms || this.maxScore === 0 || !(lead instanceof Postings)) return this.maxScore;
    const first = lead.findBlock(from, Math.max(0, lead.blockNumber));
    return scoreOf(this.maxScore, maxImpact(lead, this.#weighting, first, to));
  }

  collect(from: number, to: number, minScore: number, out: ScoredDocs): void {
    out.count = 0;
    if (minScore > 0 && this.maxScoreIn(from, to) < minScore) return;
    const lead = this.#source.cursors[0];
    const least = minImpact(this.maxScore, minScore);
    let doc = lead.advance(this.next(from));
    for (; doc < to; doc = lead.advance(this.next(doc + 1))) {
      const score = this.#score(doc, least);
      if (score < 0) continue;
      out.docs[out.count] = doc;
      out.scores[out.count++] = score;
    }
    this.#next = doc;
  }

  probe(batch: ScoredDocs, minScore: number, isRequired: boolean): void {
    const lead = this.#source.cursors[0];
    const { docs, scores, count } = batch;
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const doc = docs[index];
      const isCandidate = doc >= this.#next && lead.advance(doc) === doc;
      const score = isCandidate ? this.#score(doc, minImpact(this.maxScore, minScore - scores[index])) : -1;
      if (score < 0 && isRequired) continue;
      docs[kept] = doc;
      scores[kept] = scores[index] + Math.max(0, score);
      if (scores[kept] >= minScore) kept++;
    }
    batch.count = kept;
  }

  offerKnownScores(): void {}

  /** The lead must be on `doc`. Returns -1 if it does not match, or cannot have an impact of `least`. */
  #score(doc: number, least: number): number {
    const source = this.#source;
    const { cursors } = source;
    const { weight, norms, scales } = this.#weighting;
    const scale = weight > 0 ? scales[norms[doc]] : 0;
    const prunes = least > 0 && source.isBoundedByTerms;
    if (prunes && cursors[0].freq() * scale < least) return -1;
    for (let index = 1; index < cursors.length; index++) {
      const reached = cursors[index].advance(doc);
      if (reached !== doc) {
        this.#next = reached;
        return -1;
      }
      if (prunes && cursors[index].freq() * scale < least) return -1;
    }
    this.#deadline.tick();
    const frequency = source.frequency(doc);
    return frequency > 0 ? scoreOf(weight, frequency * scale) : -1;
  }
}
