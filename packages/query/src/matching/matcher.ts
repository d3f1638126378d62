import { kindOf } from "../kinds/index.ts";
import type { Query } from "../kinds/query.ts";
import { type Clauses, type Detail, type FieldMatcher, FieldReader, mostDetail, NO_DETAIL } from "./field-matcher.ts";
import { type Label, Marks } from "./marks.ts";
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
interface ClauseScope {
  readonly boost: number;
  /** Inside a `oneClause` group, the number that its matches share, once one has needed it. */
  readonly group: { clause?: number } | undefined;
  /** False under `filter` and `mustNot`. */
  readonly marked: boolean;
}

class QueryMatcher implements Matcher {
  readonly #options: MatcherOptions;
  readonly #fields: { readonly name: string; detail: Detail }[] = [];
  readonly #markedLeaves: { readonly leaf: FieldMatcher; readonly label: Label }[] = [];
  /** What `findInField` needs of a vector. */
  #markedDetail: Detail = NO_DETAIL;
  readonly #root: Branch;
  clauseCount = 0;

  constructor(query: Query, options: MatcherOptions) {
    this.#options = options;
    this.#root = this.#compile(query, { boost: 1, group: undefined, marked: true });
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

  #compile(query: Query | FieldMatcher | Clauses, outer: ClauseScope): Branch {
    if ("detail" in query) return this.#leaf(query, outer);
    const scope = { ...outer, boost: outer.boost * (query.boost ?? 1) };
    const matching = query.type === "boolean" ? query : kindOf(query).match(query, this.#options);
    if ("holds" in matching) return ({ document }) => matching.holds(document);
    if ("words" in matching) return this.#leaf(matching, scope);
    return this.#boolean(matching, matching.oneClause ? { ...scope, group: scope.group ?? {} } : scope);
  }

  #boolean(query: Clauses, scope: ClauseScope): Branch {
    const numbered = (part: Query | FieldMatcher | Clauses): Branch => this.#compile(part, scope);
    const unmarked = (part: Query | FieldMatcher | Clauses): Branch => this.#compile(part, { ...scope, marked: false });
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

  #leaf(leaf: FieldMatcher, { group = {}, boost, marked }: ClauseScope): Branch {
    if (marked) {
      group.clause ??= this.clauseCount;
      this.clauseCount = Math.max(this.clauseCount, group.clause + (leaf.clauseCount ?? 1));
    }
    const label: Label = { field: leaf.field, clause: group.clause ?? -1, boost };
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
  #register({ field, detail }: FieldMatcher): number {
    const index = this.#fields.findIndex(({ name }) => name === field);
    if (index < 0) return this.#fields.push({ name: field, detail }) - 1;
    this.#fields[index].detail = mostDetail(this.#fields[index].detail, detail);
    return index;
  }
}
