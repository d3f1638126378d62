import type { LiveSegment } from "@limn/index";
import type { ScoredDocs } from "../scorers/scorer.ts";
import type { RankedDocument, SearchAfter, TopDocsCollector } from "./collector.ts";
import { ScoreHeap } from "./score-heap.ts";

export class TopScoreCollector implements TopDocsCollector {
  eligible = 0;
  readonly #best: ScoreHeap;
  readonly #after: SearchAfter | undefined;
  /** The segments so far, each with the number that its first document has in the heap. */
  readonly #entered: { readonly entry: LiveSegment; readonly base: number }[] = [];
  #base = 0;
  #nextBase = 0;
  /** In this segment, the first document that follows the previous page's. */
  #firstAfter = 0;

  constructor(size: number, after: SearchAfter | undefined) {
    this.#best = new ScoreHeap(size);
    this.#after = after;
  }

  /** Just above the threshold, since a later document loses a tie. */
  get minScore(): number {
    return this.#best.threshold * (1 + 2 ** -40) + Number.MIN_VALUE;
  }

  enter(entry: LiveSegment): void {
    this.#base = this.#nextBase;
    this.#nextBase += entry.segment.docCount;
    this.#entered.push({ entry, base: this.#base });
    if (this.#after) this.#firstAfter = entry.segment.keys.countBelow(this.#after.key + 1);
  }

  add({ docs, scores, count }: ScoredDocs): void {
    const best = this.#best;
    const afterScore = this.#after ? (this.#after.values[0] as number) : Number.POSITIVE_INFINITY;
    let passed = 0;
    for (let index = 0; index < count; index++) {
      const score = scores[index];
      if (score >= afterScore && (score > afterScore || docs[index] < this.#firstAfter)) passed++;
      else if (score > best.threshold) best.offer(score, this.#base + docs[index]);
    }
    this.eligible += count - passed;
  }

  results(): RankedDocument[] {
    const { scores, docs } = this.#best.drain();
    return docs.map((doc, index) => {
      let at = this.#entered.length - 1;
      while (this.#entered[at].base > doc) at--;
      const { entry, base } = this.#entered[at];
      return { entry, doc: doc - base, score: scores[index], values: [scores[index]] };
    });
  }
}
