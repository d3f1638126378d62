import { type Batch, borrowBatch, returnBatch } from "./batch.ts";
import type { Scorer } from "./scorer.ts";

/** The part of a scorer that finds documents. The scores that it writes are ignored. */
export type DocumentSet = Pick<Scorer, "cost" | "leastCount" | "isCountExact" | "next" | "collect" | "probe">;

/** Gives every document of a set the same score. */
export class ConstantScorer implements Scorer {
  readonly ceiling: number;
  readonly #set: DocumentSet;

  constructor(set: DocumentSet, score: number) {
    this.#set = set;
    this.ceiling = score;
  }

  get cost(): number {
    return this.#set.cost;
  }

  get leastCount(): number {
    return this.#set.leastCount;
  }

  get isCountExact(): boolean {
    return this.#set.isCountExact;
  }

  next(target: number): number {
    return this.#set.next(target);
  }

  bound(): number {
    return this.ceiling;
  }

  collect(from: number, to: number, floor: number, out: Batch): void {
    out.count = 0;
    if (this.ceiling < floor) return;
    this.#set.collect(from, to, 0, out);
    out.scores.fill(this.ceiling, 0, out.count);
  }

  probe(batch: Batch, floor: number, isRequired: boolean): void {
    const matches = borrowBatch().copyDocs(batch);
    this.#set.probe(matches, 0, true);
    matches.scores.fill(this.ceiling, 0, matches.count);
    batch.absorb(matches, floor, isRequired);
    returnBatch(matches);
  }

  offerWitnesses(): void {}
}
