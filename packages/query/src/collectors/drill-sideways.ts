import type { Field, LiveSegment } from "@limn/index";
import type { Plan } from "../plans/plan.ts";
import type { Scorer } from "../scorers/scorer.ts";
import { borrowDocs, returnDocs, type ScoredDocs, WINDOW_SIZE } from "../scorers/scorer.ts";
import type { Collector } from "./collector.ts";

/** Sees every hit and, if it names a field, the matches that fail only the condition on that field. */
export type FieldCollector = Collector & { readonly field?: Field };

/** What a hit must have in one field, but which the facets of that field ignore. */
export interface Condition {
  readonly field: Field;
  readonly plan: Plan;
}

const NONE = -1;
const SEVERAL = -2;

/** By place in the batch: which condition the document fails. */
const failed = new Int32Array(WINDOW_SIZE);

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
      failed.fill(NONE, 0, batch.count);
      for (const condition of this.#conditions.keys()) this.#test(batch, condition, some);
      for (const [condition, { field }] of this.#conditions.entries()) {
        copyFailing(batch, condition, some);
        for (const facet of this.#facets) if (facet.field === field) facet.add(some);
      }
      returnDocs(some);
      copyFailing(batch, NONE, batch);
    }
    for (const facet of this.#facets) facet.add(batch);
  }

  #test(batch: ScoredDocs, condition: number, passing: ScoredDocs): void {
    const scorer = this.#scorers[condition];
    if (scorer) scorer.probe(passing.copyDocs(batch), 0, true);
    else passing.count = 0;
    const { docs, count } = batch;
    for (let index = 0, next = 0; index < count; index++) {
      if (next < passing.count && passing.docs[next] === docs[index]) next++;
      else failed[index] = failed[index] === NONE ? condition : SEVERAL;
    }
  }
}

function copyFailing({ docs, scores, count }: ScoredDocs, condition: number, out: ScoredDocs): void {
  let kept = 0;
  for (let index = 0; index < count; index++) {
    if (failed[index] !== condition) continue;
    out.docs[kept] = docs[index];
    out.scores[kept++] = scores[index];
  }
  out.count = kept;
}
