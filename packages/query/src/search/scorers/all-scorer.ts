import { type Batch, borrowBatch, returnBatch } from "./batch.ts";
import { padded, relaxed, type Scorer, sumOf } from "./scorer.ts";

/**
 * Documents that match all the required clauses and none of the excluded; optional ones add to the score. The
 * rarest clause leads, and each other one is probed only where the sum can still reach the floor.
 */
export class AllScorer implements Scorer {
  readonly cost: number;
  readonly leastCount = 0;
  readonly isCountExact = false;
  readonly ceiling: number;
  /** The required ones, rarest first, then the optional. */
  readonly #clauses: readonly Scorer[];
  readonly #requiredCount: number;
  readonly #excluded: readonly Scorer[];
  /** By clause: the most that those after it can add in the current window. */
  readonly #rest: number[];

  /** `required` must not be empty. */
  constructor(required: readonly Scorer[], optional: readonly Scorer[], excluded: readonly Scorer[]) {
    this.#clauses = [...required.toSorted((left, right) => left.cost - right.cost), ...optional];
    this.#requiredCount = required.length;
    this.#excluded = excluded;
    this.#rest = this.#clauses.map(() => 0);
    this.cost = this.#clauses[0].cost;
    this.ceiling = padded(sumOf(this.#clauses, ({ ceiling }) => ceiling));
  }

  next(target: number): number {
    let next = target;
    for (let index = 0; index < this.#requiredCount; index++) next = this.#clauses[index].next(next);
    return next;
  }

  bound(from: number, to: number): number {
    return padded(sumOf(this.#clauses, (clause) => clause.bound(from, to)));
  }

  collect(from: number, to: number, floor: number, out: Batch): void {
    const clauses = this.#clauses;
    const rest = this.#rest;
    rest[clauses.length - 1] = 0;
    for (let index = clauses.length - 1; index > 0; index--) {
      rest[index - 1] = floor > 0 ? rest[index] + clauses[index].bound(from, to) : 0;
    }
    clauses[0].collect(from, to, relaxed(floor) - rest[0], out);
    this.#narrow(out, 1, floor);
  }

  probe(batch: Batch, floor: number, isRequired: boolean): void {
    const matches = borrowBatch().copyDocs(batch);
    this.#narrow(matches, 0, 0);
    batch.absorb(matches, floor, isRequired);
    returnBatch(matches);
  }

  offerWitnesses(): void {}

  #narrow(batch: Batch, first: number, floor: number): void {
    const clauses = this.#clauses;
    for (let index = first; index < clauses.length && batch.count > 0; index++) {
      clauses[index].probe(batch, relaxed(floor) - this.#rest[index], index < this.#requiredCount);
    }
    batch.round(floor);
    for (const excluded of this.#excluded) {
      if (batch.count === 0) return;
      const matches = borrowBatch().copyDocs(batch);
      excluded.probe(matches, 0, true);
      batch.remove(matches);
      returnBatch(matches);
    }
  }
}
