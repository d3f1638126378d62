import type { LiveSegment } from "@limn/index";
import type { ScoredDocs } from "../scorers/scorer.ts";
import type { RankedDocument, TopDocsCollector } from "./collector.ts";
import { ScoreHeap } from "./score-heap.ts";

export class TopScoreCollector implements TopDocsCollector {
  readonly #best: ScoreHeap;
  /** The segments so far, each with the number that its first document has in the heap. */
  readonly #entered: { readonly entry: LiveSegment; readonly base: number }[] = [];
  #base = 0;
  #nextBase = 0;

  constructor(size: number) {
    this.#best = new ScoreHeap(size);
  }

  /** Just above the threshold, since a later document loses a tie. */
  get minScore(): number {
    return this.#best.threshold * (1 + 2 ** -40) + Number.MIN_VALUE;
  }

  enter(entry: LiveSegment): void {
    this.#base = this.#nextBase;
    this.#nextBase += entry.segment.docCount;
    this.#entered.push({ entry, base: this.#base });
  }

  add({ docs, scores, count }: ScoredDocs): void {
    const best = this.#best;
    for (let index = 0; index < count; index++) {
      const score = scores[index];
      if (score > best.threshold) best.offer(score, this.#base + docs[index]);
    }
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
