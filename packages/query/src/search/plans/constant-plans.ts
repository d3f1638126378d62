import type { Field } from "@limn/index";
import type { MultiTermQuery, RangeQuery } from "../../tree/query.ts";
import { ConstantScorer, type DocumentSet } from "../scorers/constant-scorer.ts";
import { BitSet, TestedSet } from "../scorers/document-sets.ts";
import type { Scorer } from "../scorers/scorer.ts";
import type { Search } from "../search.ts";
import { termWalk } from "../terms/walk.ts";
import { type Explanation, explainBy, type Plan } from "./plan.ts";

/** Undefined if the segment has no such document. */
export type SetIn = (segment: number) => DocumentSet | undefined;

export class ConstantPlan implements Plan {
  readonly score: number;
  readonly #setIn: SetIn;
  readonly #describe: () => string;

  constructor(setIn: SetIn, score: number, describe: () => string) {
    this.#setIn = setIn;
    this.score = score;
    this.#describe = describe;
  }

  scorer(segment: number): Scorer | undefined {
    const set = this.#setIn(segment);
    return set && new ConstantScorer(set, this.score);
  }

  explain(segment: number, doc: number): Explanation | undefined {
    return explainBy(this.scorer(segment), doc, () => ({
      description: `${this.#describe()}: a constant score`,
      details: [],
    }));
  }
}

export function everything({ snapshot }: Search): SetIn {
  return (index) => new TestedSet(snapshot.segments[index].segment.docCount);
}

export function withIds(search: Search, ids: readonly string[]): SetIn {
  const addresses = ids.map((id) => search.snapshot.find(id));
  return (index) => {
    const entry = search.snapshot.segments[index];
    const set = new BitSet(search, entry.segment.docCount);
    for (const address of addresses) if (address?.entry === entry) set.addDocument(address.doc);
    return set.cost > 0 ? set : undefined;
  };
}

export function withTerms(search: Search, field: Field, query: MultiTermQuery): SetIn {
  const walk = termWalk(query, search.deadline);
  return (index) => {
    const { segment } = search.snapshot.segments[index];
    const words = segment.field(field.wordsNumber);
    if (!words) return undefined;
    const set = new BitSet(search, segment.docCount);
    walk(words, (cursor) => set.addTerm(words, cursor.info()));
    return set.cost > 0 ? set : undefined;
  };
}

export function withAnyValue(search: Search, field: Field): SetIn {
  if (!field.text) return withValueIn(search, field, {});
  return (index) => {
    const { segment } = search.snapshot.segments[index];
    const norms = segment.field(field.number)?.norms();
    return norms && new TestedSet(segment.docCount, (doc) => norms[doc] > 0);
  };
}

export function withValueIn({ snapshot }: Search, field: Field, range: Omit<RangeQuery, "type" | "field">): SetIn {
  const {
    gt,
    gte = Number.NEGATIVE_INFINITY,
    lt,
    lte = Number.POSITIVE_INFINITY,
  } = range as Record<string, number | undefined>;
  const low = gt === undefined ? gte : Math.max(gte, nextAbove(gt));
  const high = lt === undefined ? lte : Math.min(lte, -nextAbove(-lt));
  return (index) => {
    const { segment } = snapshot.segments[index];
    const column = segment.column(field.number);
    return column && new TestedSet(segment.docCount, (doc) => column.leastFrom(doc, low) <= high);
  };
}

/** The least double above `value`, which turns an exclusive bound into an inclusive one. */
function nextAbove(value: number): number {
  if (value === 0) return Number.MIN_VALUE;
  if (value === Number.POSITIVE_INFINITY) return value;
  const double = Float64Array.of(value);
  new BigInt64Array(double.buffer)[0] += value > 0 ? 1n : -1n;
  return double[0];
}
