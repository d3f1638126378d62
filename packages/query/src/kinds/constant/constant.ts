import type { Field } from "@limn/index";
import { existsQuery } from "../../parser/value-queries.ts";
import { ConstantPlan, type DocIdSetSupplier, NOTHING } from "../../plans/plan.ts";
import { ScoredField } from "../../plans/scored-field.ts";
import { DocIdSetBuilder, FilteredDocIdSet } from "../../scorers/doc-id-sets.ts";
import { withAnyTerm } from "../../scorers/value-range.ts";
import type { SearchContext } from "../../search-context.ts";
import type { Kind } from "../kind.ts";
import { withValueIn } from "../pattern/pattern.ts";
import type { ExistsQuery, IdsQuery, MatchAllQuery, MatchNoneQuery } from "./query.ts";

export const matchAll: Kind<MatchAllQuery> = {
  properties: [],
  check: (_, { scope }) => scope.counted({ type: "matchAll" }),
  describe: () => "*:*",
  match: () => ({ holds: () => true }),
  plan(_, { snapshot }, boost) {
    const setIn: DocIdSetSupplier = (index) => new FilteredDocIdSet(snapshot.segments[index].segment.docCount);
    return new ConstantPlan(setIn, boost, () => "*:*");
  },
};

export const matchNone: Kind<MatchNoneQuery> = {
  properties: [],
  check: (_, { scope }) => scope.counted({ type: "matchNone" }),
  describe: () => "nothing",
  match: () => ({ holds: () => false }),
  plan: () => NOTHING,
};

export const exists: Kind<ExistsQuery> = {
  properties: ["field"],
  check: (object, { scope }) => scope.counted(existsQuery(object.field(scope))),
  describe: ({ field }) => `${field}:*`,
  match: (query) => ({ holds: (document) => document.satisfies(query) }),
  plan(query, search, outerBoost) {
    const { field, boost } = ScoredField.named(search, query.field, outerBoost);
    return new ConstantPlan(withAnyValue(search, field), boost, () => `${field.name}:*`);
  },
};

export const ids: Kind<IdsQuery> = {
  properties: ["ids"],
  check: (object, { scope }) => scope.counted({ type: "ids", ids: object.get("ids").list((id) => id.string()) }),
  describe: describeIds,
  match: (query) => ({ holds: (document) => document.satisfies(query) }),
  plan: (query, search, boost) => new ConstantPlan(withIds(search, query.ids), boost, () => describeIds(query)),
};

function describeIds({ ids }: IdsQuery): string {
  return ids.length === 1 ? `id:${ids[0]}` : `id:(${ids.join(" ")})`;
}

function withIds(search: SearchContext, ids: readonly string[]): DocIdSetSupplier {
  const addresses = ids.map((id) => search.snapshot.find(id));
  return (index) => {
    const entry = search.snapshot.segments[index];
    const set = new DocIdSetBuilder(search, entry.segment.docCount);
    for (const address of addresses) if (address?.entry === entry) set.addDocument(address.doc);
    return set.build();
  };
}

function withAnyValue(search: SearchContext, field: Field): DocIdSetSupplier {
  if (!field.hasTerms) return withValueIn(search, field, {});
  return (index) => {
    const { segment } = search.snapshot.segments[index];
    const terms = segment.field(field.number);
    if (!terms) return undefined;
    const column = segment.column(field.number);
    const holds = (doc: number): boolean => (column ? column.extreme(doc, false) >= 0 : terms.norms()[doc] > 0);
    return withAnyTerm(search, terms, new FilteredDocIdSet(segment.docCount, holds));
  };
}
