import type { BooleanQuery, Query } from "../tree/query.ts";
import { boundsTerms, clauseCount } from "./clauses.ts";
import { type Detail, FieldReader, mostDetail, NO_DETAIL } from "./field-reader.ts";
import type { Leaf } from "./leaf.ts";
import { type Label, Marks } from "./marks.ts";
import { PhraseLeaf } from "./phrase-leaf.ts";
import { SpanLeaf } from "./span-leaf.ts";
import { patternLeaf, termsLeaf } from "./term-leaves.ts";
import type { MatchDocument, Matcher, MatcherOptions, TermMatch } from "./types.ts";

/** Prepares the one routine that finds a query's matches in a document. */
export function compileMatcher(query: Query, options: MatcherOptions = {}): Matcher {
  return new QueryMatcher(query, options);
}

/** The document being matched, with a reader for each field of the query. */
interface Subject {
  readonly document: MatchDocument;
  readonly readers: readonly FieldReader[];
}

/** Whether a part of the query holds. If not, it leaves `marks` as it found them; without `marks` it may stop early. */
type Branch = (subject: Subject, marks: Marks | undefined) => boolean;

/** What a part of the query inherits from those around it. */
interface Scope {
  readonly boost: number;
  /** The number of its first clause. */
  readonly clause: number;
  readonly oneClause: boolean;
  /** False under `filter` and `mustNot`. */
  readonly marked: boolean;
}

class QueryMatcher implements Matcher {
  readonly #options: MatcherOptions;
  readonly #fields: { readonly name: string; detail: Detail }[] = [];
  readonly #markedLeaves: { readonly leaf: Leaf; readonly label: Label }[] = [];
  /** What `findInField` needs of a vector. */
  #markedDetail: Detail = NO_DETAIL;
  readonly #root: Branch;

  constructor(query: Query, options: MatcherOptions) {
    this.#options = options;
    this.#root = this.#compile(query, { boost: 1, clause: 0, oneClause: false, marked: true });
  }

  find(document: MatchDocument): TermMatch[] | null {
    const readers = this.#fields.map(({ name, detail }) => new FieldReader(document, name, detail));
    const marks = new Marks();
    return this.#root({ document, readers }, marks) ? marks.finish() : null;
  }

  findInField(document: MatchDocument, field: string): TermMatch[] {
    const reader = new FieldReader(document, field, this.#markedDetail);
    const marks = new Marks();
    for (const { leaf, label } of this.#markedLeaves) {
      if (this.#options.phrases === false) marks.addEveryOccurrence({ ...label, field }, leaf.words(reader));
      else leaf.match(reader, { ...label, field }, marks);
    }
    return marks.finish();
  }

  #compile(query: Query, outer: Scope): Branch {
    const oneClause = outer.oneClause || ("oneClause" in query && query.oneClause === true);
    const scope = { ...outer, boost: outer.boost * (query.boost ?? 1), oneClause };
    switch (query.type) {
      case "boolean":
        return this.#boolean(query, scope);
      case "disMax":
        return this.#boolean({ type: "boolean", should: query.queries }, scope);
      case "constantScore":
        return this.#compile(query.query, scope);
      case "matchAll":
        return () => true;
      case "matchNone":
        return () => false;
      case "exists":
      case "ids":
        return ({ document }) => document.satisfies(query);
      case "range":
        if (boundsTerms(query)) return this.#leaf(patternLeaf(query, this.#options), scope);
        return ({ document }) => document.satisfies(query);
      case "term":
        return this.#leaf(termsLeaf(query.field, [query.term]), scope);
      case "synonym":
        return this.#leaf(termsLeaf(query.field, query.terms), scope);
      case "phrase":
        return this.#leaf(new PhraseLeaf(query), scope);
      case "prefix":
      case "wildcard":
      case "regexp":
      case "fuzzy":
        return this.#leaf(patternLeaf(query, this.#options), scope);
      default:
        return this.#leaf(new SpanLeaf(query, this.#options), scope);
    }
  }

  #boolean(query: BooleanQuery, scope: Scope): Branch {
    let nextClause = scope.clause;
    const numbered = (part: Query): Branch => {
      const clause = nextClause;
      if (!scope.oneClause) nextClause += clauseCount(part);
      return this.#compile(part, { ...scope, clause });
    };
    const unmarked = (part: Query): Branch => this.#compile(part, { ...scope, marked: false });
    const must = query.must?.map(numbered) ?? [];
    const should = query.should?.map(numbered) ?? [];
    const filter = query.filter?.map(unmarked) ?? [];
    const mustNot = query.mustNot?.map(unmarked) ?? [];
    const needed = Math.max(query.minimumShouldMatch ?? 0, must.length + filter.length > 0 ? 0 : 1);

    const holds: Branch = (subject, marks) => {
      for (const branch of must) if (!branch(subject, marks)) return false;
      for (const branch of filter) if (!branch(subject, undefined)) return false;
      for (const branch of mustNot) if (branch(subject, undefined)) return false;
      let held = 0;
      for (const branch of should) {
        if (!marks && held >= needed) break;
        if (branch(subject, marks)) held++;
      }
      return held >= needed;
    };
    return (subject, marks) => {
      const before = marks?.count ?? 0;
      if (holds(subject, marks)) return true;
      marks?.truncate(before);
      return false;
    };
  }

  #leaf(leaf: Leaf, { clause, boost, marked }: Scope): Branch {
    const label: Label = { field: leaf.field, clause, boost };
    const field = this.#register(leaf);
    if (marked) {
      this.#markedLeaves.push({ leaf, label });
      if (this.#options.phrases !== false) this.#markedDetail = mostDetail(this.#markedDetail, leaf.detail);
    }
    if (this.#options.phrases !== false || !leaf.detail.positions) {
      return ({ readers }, marks) => leaf.match(readers[field], label, marks);
    }
    // Positions still decide whether the branch holds, so that the same documents match as in the search.
    return ({ readers }, marks) => {
      if (!leaf.match(readers[field], label, undefined)) return false;
      marks?.addEveryOccurrence(label, leaf.words(readers[field]));
      return true;
    };
  }

  /** Notes what the leaf needs of its field, and gives the index of that field's reader. */
  #register({ field, detail }: Leaf): number {
    const index = this.#fields.findIndex(({ name }) => name === field);
    if (index < 0) return this.#fields.push({ name: field, detail }) - 1;
    this.#fields[index].detail = mostDetail(this.#fields[index].detail, detail);
    return index;
  }
}
