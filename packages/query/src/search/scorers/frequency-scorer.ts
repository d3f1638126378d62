import { Postings } from "@limn/index";
import { leastImpact, scoreOf } from "../bm25.ts";
import type { Deadline } from "../deadline.ts";
import type { Batch } from "./batch.ts";
import type { Scorer } from "./scorer.ts";
import { greatestImpact, type Weighting } from "./term-scorer.ts";
import type { DocumentCursor } from "./term-union.ts";

/** Something that occurs in a document, as a phrase or a span does. */
export interface Pattern {
  /** A document that holds the pattern is on all of these. Rarest first, and never empty. */
  readonly cursors: readonly DocumentCursor[];
  /** Whether the frequency is at most that of each cursor. */
  readonly isBoundedByTerms: boolean;
  /** In the document that all cursors are on; 0 if the pattern is not there. */
  frequency(doc: number): number;
}

/** Scores a pattern by BM25, a document at a time. It reads positions only where term frequencies leave hope. */
export class FrequencyScorer implements Scorer {
  readonly cost: number;
  readonly leastCount = 0;
  readonly isCountExact = false;
  readonly ceiling: number;
  readonly #pattern: Pattern;
  readonly #weighting: Weighting;
  readonly #deadline: Deadline;
  /** No document before this matches, from where the cursors stand. */
  #next = 0;

  constructor(pattern: Pattern, weighting: Weighting, deadline: Deadline) {
    this.cost = pattern.cursors[0].docFreq;
    this.ceiling = weighting.weight;
    this.#pattern = pattern;
    this.#weighting = weighting;
    this.#deadline = deadline;
  }

  next(target: number): number {
    return Math.max(target, this.#next);
  }

  bound(from: number, to: number): number {
    if (this.#next >= to) return 0;
    const { cursors, isBoundedByTerms } = this.#pattern;
    const lead = cursors[0];
    if (!isBoundedByTerms || this.ceiling === 0 || !(lead instanceof Postings)) return this.ceiling;
    const first = lead.findBlock(from, Math.max(0, lead.blockNumber));
    return scoreOf(this.ceiling, greatestImpact(lead, this.#weighting, first, to));
  }

  collect(from: number, to: number, floor: number, out: Batch): void {
    out.count = 0;
    if (floor > 0 && this.bound(from, to) < floor) return;
    const lead = this.#pattern.cursors[0];
    const least = leastImpact(this.ceiling, floor);
    let doc = lead.advance(this.next(from));
    for (; doc < to; doc = lead.advance(this.next(doc + 1))) {
      const score = this.#score(doc, least);
      if (score < 0) continue;
      out.docs[out.count] = doc;
      out.scores[out.count++] = score;
    }
    this.#next = doc;
  }

  probe(batch: Batch, floor: number, isRequired: boolean): void {
    const lead = this.#pattern.cursors[0];
    const { docs, scores, count } = batch;
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const doc = docs[index];
      const isCandidate = doc >= this.#next && lead.advance(doc) === doc;
      const score = isCandidate ? this.#score(doc, leastImpact(this.ceiling, floor - scores[index])) : -1;
      if (score < 0 && isRequired) continue;
      docs[kept] = doc;
      scores[kept] = scores[index] + Math.max(0, score);
      if (scores[kept] >= floor) kept++;
    }
    batch.count = kept;
  }

  offerWitnesses(): void {}

  /** The lead must be on `doc`. Returns -1 if it does not match, or cannot have an impact of `least`. */
  #score(doc: number, least: number): number {
    const pattern = this.#pattern;
    const { cursors } = pattern;
    const { weight, norms, scales } = this.#weighting;
    const scale = weight > 0 ? scales[norms[doc]] : 0;
    const prunes = least > 0 && pattern.isBoundedByTerms;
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
    const frequency = pattern.frequency(doc);
    return frequency > 0 ? scoreOf(weight, frequency * scale) : -1;
  }
}
