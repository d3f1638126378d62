import { LIMITS } from "@limn/base";
import type { Field, LiveSegment } from "@limn/index";
import type { Plan } from "../plans/plan.ts";
import type { Scorer } from "../scorers/scorer.ts";
import { borrowDocs, returnDocs, type ScoredDocs, WINDOW_SIZE } from "../scorers/scorer.ts";
import type { Deadline } from "../search-context.ts";
import type { Collector } from "./collector.ts";

/** Sees every hit and, if it names a field, the matches that fail only the condition on that field. */
export type FieldCollector = Collector & { readonly field?: Field; finish?(deadline: Deadline): void };

/** What a hit must have in one field, but which the facets of that field ignore. */
export interface Condition {
  readonly field: Field;
  readonly plan: Plan;
}

/** The marks of any two conditions add up to more than that of one, so a shortfall tells which one alone was failed. */
const markOf = (condition: number): number => LIMITS.fields + condition;

/** By place in the window: the sum of the marks of the conditions that the document fails. */
const shortfalls = new Int32Array(WINDOW_SIZE);

/**
 * Applies conditions and counts facets in one pass. A document that fails no condition is a hit, and counts in every
 * facet. One that fails a single condition counts only in the facets of that field.
 */
export class DrillSideways {
  readonly #facets: readonly FieldCollector[];
  readonly #conditions: readonly Condition[];
  #scorers: readonly (Scorer | undefined)[] = [];

  constructor(facets: readonly FieldCollector[], conditions: readonly Condition[]) {
    this.#facets = facets;
    this.#conditions = conditions;
  }

  /** `index` is the place of the segment in the snapshot. */
  enter(entry: LiveSegment, index: number): void {
    for (const facet of this.#facets) facet.enter(entry);
    this.#scorers = this.#conditions.map(({ plan }) => plan.scorer(index));
  }

  /** Counts the batch, which must not be empty, and leaves only the hits in it. */
  narrow(batch: ScoredDocs): void {
    if (this.#conditions.length > 0) {
      const some = borrowDocs();
      this.#findShortfalls(batch, some);
      for (const [condition, { field }] of this.#conditions.entries()) {
        copyWith(batch, markOf(condition), some);
        for (const facet of this.#facets) if (facet.field === field) facet.add(some);
      }
      returnDocs(some);
      copyWith(batch, 0, batch);
    }
    for (const facet of this.#facets) facet.add(batch);
  }

  #findShortfalls(batch: ScoredDocs, passing: ScoredDocs): void {
    const { docs, count } = batch;
    const first = docs[0];
    const all = this.#scorers.reduce((sum, _, condition) => sum + markOf(condition), 0);
    for (let index = 0; index < count; index++) shortfalls[docs[index] - first] = all;
    for (const [condition, scorer] of this.#scorers.entries()) {
      if (!scorer) continue;
      scorer.probe(passing.copyDocs(batch), 0, true);
      const mark = markOf(condition);
      for (let index = 0; index < passing.count; index++) shortfalls[passing.docs[index] - first] -= mark;
    }
  }
}

/** It has no branch, since the processor cannot guess which documents pass. */
function copyWith({ docs, scores, count }: ScoredDocs, shortfall: number, out: ScoredDocs): void {
  const first = docs[0];
  let kept = 0;
  for (let index = 0; index < count; index++) {
    const doc = docs[index];
    out.docs[kept] = doc;
    out.scores[kept] = scores[index];
    kept += +(shortfalls[doc - first] === shortfall);
  }
  out.count = kept;
}
