import { BLOCK_SIZE } from "@limn/codec";
import { type Deletions, NO_MORE_DOCS, type Postings } from "@limn/index";
import { ScoreHeap } from "../collectors/score-heap.ts";
import { minImpact, scoreOf } from "./bm25.ts";
import type { ScoredDocs, Scorer, TermGroups } from "./scorer.ts";

/** What turns a frequency in a document into a score. A weight of 0 means that scores are not wanted. */
export interface Weighting {
  readonly weight: number;
  readonly norms: Uint8Array;
  readonly scales: Float32Array;
}

/** The greatest impact of the blocks from `first` on that reach into the documents before `to`. */
export function maxImpact(postings: Postings, { norms, scales }: Weighting, first: number, to: number): number {
  const impacts = postings.impacts(norms, scales);
  let greatest = 0;
  for (let block = first; block < postings.blockCount; block++) {
    if (impacts[block] > greatest) greatest = impacts[block];
    if (postings.lastDocOf(block) >= to - 1) break;
  }
  return greatest;
}

const MOST_SINGLE_READS = 4;
const places = new Int32Array(BLOCK_SIZE + 1);
const indexes = new Int32Array(BLOCK_SIZE + 1);

/** Scores one term. It decodes a block only if the block's best document could reach the minimum competitive score. */
export class TermScorer implements Scorer {
  readonly cost: number;
  readonly minCount: number;
  readonly isCountExact = true;
  readonly maxScore: number;
  readonly #postings: Postings;
  readonly #weighting: Weighting;
  /** The first block that may hold a document of the current window. */
  #block = 0;

  constructor(postings: Postings, weighting: Weighting) {
    this.cost = this.minCount = postings.docFreq;
    this.maxScore = weighting.weight;
    this.#postings = postings;
    this.#weighting = weighting;
  }

  next(target: number): number {
    const postings = this.#postings;
    const block = this.#seek(target);
    if (block === postings.blockCount) return NO_MORE_DOCS;
    return block === postings.blockNumber ? postings.advance(target) : target;
  }

  maxScoreIn(from: number, to: number): number {
    if (this.maxScore === 0 || this.next(from) >= to) return 0;
    return scoreOf(this.maxScore, maxImpact(this.#postings, this.#weighting, this.#block, to));
  }

  collect(from: number, to: number, minScore: number, out: ScoredDocs): void {
    const postings = this.#postings;
    const { weight, norms, scales } = this.#weighting;
    const least = minImpact(weight, minScore);
    const impacts = least > 0 ? postings.impacts(norms, scales) : undefined;
    out.count = 0;
    for (let block = this.#seek(from); block < postings.blockCount; block++) {
      if (!impacts || (impacts[block] >= least && scoreOf(weight, impacts[block]) >= minScore)) {
        postings.loadBlock(block);
        postings.advance(from);
        if (weight === 0) this.#listBlock(to, out);
        else this.#scoreBlock(to, least, out);
      }
      if (postings.lastDocOf(block) >= to - 1) break;
    }
  }

  probe(batch: ScoredDocs, minScore: number, isRequired: boolean): void {
    const postings = this.#postings;
    const { weight, norms, scales } = this.#weighting;
    const impacts = minScore > 0 && weight > 0 ? postings.impacts(norms, scales) : undefined;
    const { docs, scores, count } = batch;
    let kept = 0;
    for (let index = 0; index < count; ) {
      const block = this.#seek(docs[index]);
      const isPast = block === postings.blockCount;
      if (isPast && isRequired) break;
      const last = isPast ? NO_MORE_DOCS : postings.lastDocOf(block);
      const needed = minScore - (isPast ? 0 : impacts ? scoreOf(weight, impacts[block]) : weight);
      const first = kept;
      for (; index < count && docs[index] <= last; index++) {
        docs[kept] = docs[index];
        scores[kept] = scores[index];
        kept += +(scores[kept] >= needed);
      }
      if (isPast || kept === first) continue;
      postings.loadBlock(block);
      kept = this.#probeBlock(batch, first, kept, isRequired);
    }
    batch.count = kept;
  }

  /** A block's upper bound is exact, so each block has a document that reaches it. */
  offerKnownScores(best: ScoreHeap, deletions: Deletions | undefined): void {
    const postings = this.#postings;
    const { weight, norms, scales } = this.#weighting;
    if (weight === 0 || postings.blockCount === 1) return;
    const impacts = postings.impacts(norms, scales);
    if (deletions) this.#offerLiveScores(best, impacts, deletions);
    else for (let block = 0; block < postings.blockCount; block++) best.offer(scoreOf(weight, impacts[block]), 0);
  }

  asTerms(): TermGroups {
    return { required: [[this.#postings]], excluded: [] };
  }

  /** Probes [from, to) of the batch, which lie in the loaded block, and returns where those that it keeps end. */
  #probeBlock({ docs, scores }: ScoredDocs, from: number, to: number, isRequired: boolean): number {
    const { block } = this.#postings;
    const { weight, norms, scales } = this.#weighting;
    const found = block.locate(docs, from, to, places, indexes);
    const freqs = weight > 0 && found > MOST_SINGLE_READS ? block.freqs() : undefined;
    for (let match = 0; match < found; match++) {
      const doc = docs[places[match]];
      let score = scores[places[match]];
      if (weight > 0)
        score += scoreOf(weight, (freqs ? freqs[indexes[match]] : block.freqAt(indexes[match])) * scales[norms[doc]]);
      const place = isRequired ? from + match : places[match];
      docs[place] = doc;
      scores[place] = score;
    }
    return isRequired ? from + found : to;
  }

  #seek(target: number): number {
    this.#block = this.#postings.findBlock(target, this.#block);
    return this.#block;
  }

  /**
   * The document behind a block's bound may be deleted, so the best blocks are looked into. They are a few more than the
   * page needs, to make up for those that disappoint.
   */
  #offerLiveScores(best: ScoreHeap, impacts: Float32Array, deletions: Deletions): void {
    const postings = this.#postings;
    const { weight, norms, scales } = this.#weighting;
    const leading = new ScoreHeap(best.size + Math.min(deletions.count, best.size));
    for (let block = 0; block < postings.blockCount; block++) leading.offer(impacts[block], block);
    for (const block of leading.drain().docs) {
      if (scoreOf(weight, impacts[block]) <= best.threshold) break;
      if (deletions.sparesAll(block === 0 ? 0 : postings.lastDocOf(block - 1), postings.lastDocOf(block))) {
        best.offer(scoreOf(weight, impacts[block]), 0);
        continue;
      }
      postings.loadBlock(block);
      const { docs, count } = postings.block;
      const freqs = postings.block.freqs();
      let greatest = 0;
      for (let index = 0; index < count; index++) {
        const impact = freqs[index] * scales[norms[docs[index]]];
        if (impact > greatest && !deletions.has(docs[index])) greatest = impact;
      }
      if (greatest > 0) best.offer(scoreOf(weight, greatest), 0);
    }
    postings.loadBlock(0);
  }

  #listBlock(to: number, out: ScoredDocs): void {
    const postings = this.#postings;
    const { docs, count } = postings.block;
    let kept = out.count;
    let { index } = postings;
    for (; index < count && docs[index] < to; index++) {
      out.docs[kept] = docs[index];
      out.scores[kept++] = 0;
    }
    out.count = kept;
    postings.block.index = Math.min(index, count - 1);
  }

  #scoreBlock(to: number, least: number, out: ScoredDocs): void {
    const postings = this.#postings;
    const { weight, norms, scales } = this.#weighting;
    const { docs, count } = postings.block;
    const freqs = postings.block.freqs();
    const { docs: outDocs, scores } = out;
    let kept = out.count;
    let { index } = postings;
    for (; index < count && docs[index] < to; index++) {
      const impact = freqs[index] * scales[norms[docs[index]]];
      if (impact < least) continue;
      outDocs[kept] = docs[index];
      scores[kept++] = scoreOf(weight, impact);
    }
    out.count = kept;
    postings.block.index = Math.min(index, count - 1);
  }
}
