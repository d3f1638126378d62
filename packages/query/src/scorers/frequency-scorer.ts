import { type PhraseShape, sharedPhraseFilter } from "@limn/codec";
import { Postings } from "@limn/index";
import type { Deadline } from "../search-context.ts";
import { minImpact, scoreOf } from "./bm25.ts";
import { padded, type ScoredDocs, type Scorer } from "./scorer.ts";
import { maxImpact, type Weighting } from "./term-scorer.ts";
import type { DocumentCursor } from "./term-union.ts";

/** Something that occurs in a document, as a phrase or a span does. */
export interface FrequencySource {
  /** A document that holds it is on all of these. Rarest first, and never empty. */
  readonly cursors: readonly DocumentCursor[];
  /** The frequency is at most this many times that of each cursor. It may be infinite. */
  readonly mostPerOccurrence: number;
  /** Set for a phrase. */
  readonly phrase?: PhraseShape;
  /** Another bound, for the document that all cursors are on, which reads no positions. */
  maxFrequency?(): number;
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
  /** Set for a phrase whose terms all have blocks: the block that the filter has reached in each. */
  readonly #blocks: number[] | undefined;

  constructor(source: FrequencySource, weighting: Weighting, deadline: Deadline) {
    this.cost = source.cursors[0].docFreq;
    this.maxScore = weighting.weight;
    this.#source = source;
    this.#weighting = weighting;
    this.#deadline = deadline;
    const { cursors, phrase } = source;
    const isFiltered = phrase && this.cost > 1 && cursors.every((cursor) => cursor instanceof Postings);
    this.#blocks = isFiltered ? cursors.map(() => 0) : undefined;
  }

  next(target: number): number {
    return Math.max(target, this.#next);
  }

  maxScoreIn(from: number, to: number): number {
    if (this.#next >= to) return 0;
    const { cursors, mostPerOccurrence } = this.#source;
    const lead = cursors[0];
    if (mostPerOccurrence === Number.POSITIVE_INFINITY || this.maxScore === 0 || !(lead instanceof Postings))
      return this.maxScore;
    const first = lead.findBlock(from, Math.max(0, lead.blockNumber));
    return scoreOf(this.maxScore, this.#padded(maxImpact(lead, this.#weighting, first, to)));
  }

  collect(from: number, to: number, minScore: number, out: ScoredDocs): void {
    out.count = 0;
    if (minScore > 0 && this.maxScoreIn(from, to) < minScore) return;
    const lead = this.#source.cursors[0];
    const least = minImpact(this.maxScore, minScore);
    const skips = least > 0 && lead instanceof Postings && this.#source.mostPerOccurrence < Number.POSITIVE_INFINITY;
    // Once there is a score to reach, frequencies rule out most documents, and their positions are better left unread.
    const rest = least === 0 ? this.#collectFiltered(this.next(from), to, least, out) : from;
    let doc = lead.advance(this.next(rest));
    for (; doc < to; doc = lead.advance(this.next(doc + 1))) {
      if (skips) doc = this.#nextPromising(lead, to, least);
      if (doc >= to) break;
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

  /** Returns how far the filter got, which is short of `to` if it does not apply. */
  #collectFiltered(from: number, to: number, least: number, out: ScoredDocs): number {
    const { cursors, phrase } = this.#source;
    const filter = this.#blocks && sharedPhraseFilter();
    if (!filter || !phrase) return from;
    const { docs, positions, frequencies } = filter;
    const { weight, norms, scales } = this.#weighting;
    const isPair = phrase.isLeadFirst !== undefined;
    let start = from;
    while (start < to) {
      this.#deadline.check();
      const reached = filter.find(cursors as Postings[], phrase, this.#blocks, start, to);
      if (reached === start) break;
      for (let index = 0, { count } = filter; index < count; ) {
        const doc = docs[index];
        const first = index;
        let starts = 1;
        while (++index < count && docs[index] === doc) starts += +(positions[index] !== positions[index - 1]);
        if (isPair && frequencies[first] === 0) continue;
        let score = 0;
        // Of a longer sloppy phrase, the filter only says where it may be.
        if (phrase.slop > 0 && !isPair) score = this.#score(cursors[0].advance(doc), least);
        else if (weight > 0) score = scoreOf(weight, (isPair ? frequencies[first] : starts) * scales[norms[doc]]);
        if (score < 0) continue;
        out.docs[out.count] = doc;
        out.scores[out.count++] = score;
      }
      start = reached;
    }
    return start;
  }

  /** From a bound on a term's impact to one on the source's, with room for the rounding of either. */
  #padded(impact: number): number {
    const factor = this.#source.mostPerOccurrence;
    return factor === 1 ? impact : padded(impact * factor);
  }

  /** The first document from the lead's own on, and before `to`, where the lead alone allows an impact of `least`. */
  #nextPromising(lead: Postings, to: number, least: number): number {
    const { norms, scales } = this.#weighting;
    const needed = least / this.#source.mostPerOccurrence;
    const impacts = lead.impacts(norms, scales);
    let { doc } = lead;
    while (doc < to) {
      if (impacts[lead.blockNumber] >= needed) {
        const { docs, count } = lead.block;
        const freqs = lead.block.freqs();
        let { index } = lead;
        while (index < count && docs[index] < to && freqs[index] * scales[norms[docs[index]]] < needed) index++;
        if (index < count) return lead.advance(docs[index]);
      }
      doc = lead.advance(Math.min(to, lead.block.lastDoc + 1));
    }
    return doc;
  }

  /** The lead must be on `doc`. Returns -1 if it does not match, or cannot have an impact of `least`. */
  #score(doc: number, least: number): number {
    const source = this.#source;
    const { cursors } = source;
    const { weight, norms, scales } = this.#weighting;
    const scale = weight > 0 ? scales[norms[doc]] : 0;
    const reach = scale * source.mostPerOccurrence;
    // Where one occurrence is enough, no frequency need be read.
    const prunes = reach < least;
    if (prunes && cursors[0].freq() * reach < least) return -1;
    for (let index = 1; index < cursors.length; index++) {
      const reached = cursors[index].advance(doc);
      if (reached !== doc) {
        this.#next = reached;
        return -1;
      }
      if (prunes && cursors[index].freq() * reach < least) return -1;
    }
    if (scale < least && source.maxFrequency && source.maxFrequency() * scale < least) return -1;
    this.#deadline.tick();
    const frequency = source.frequency(doc);
    return frequency > 0 ? scoreOf(weight, frequency * scale) : -1;
  }
}
