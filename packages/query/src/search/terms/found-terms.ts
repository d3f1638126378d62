import { compareTerms, LIMITS, LimnError } from "@limn/codec";
import type { Snapshot, TermCursor, TermInfo } from "@limn/index";
import { compileFuzzy } from "../../automata/index.ts";
import { describeQuery } from "../../tree/describe.ts";
import type { FuzzyQuery, MultiTermQuery } from "../../tree/query.ts";
import type { Search } from "../search.ts";
import { walkAutomaton } from "./automaton-walk.ts";
import { termWalk } from "./walk.ts";

/** As in Lucene, a fuzzy word stands for no more than its closest terms. */
const MOST_FUZZY_TERMS = 50;

/** A term across all segments. */
export interface FoundTerm {
  readonly term: string;
  docFreq: number;
  /** By segment. */
  readonly infos: (TermInfo | undefined)[];
}

export interface FuzzyTerm extends FoundTerm {
  readonly edits: number;
  /** 1 for the word itself, and less by each edit's share of the shorter of the two. */
  readonly similarity: number;
}

export function findTerm({ segments }: Snapshot, field: number, term: string): FoundTerm {
  const found: FoundTerm = { term, docFreq: 0, infos: [] };
  for (const { segment } of segments) {
    const info = segment.field(field)?.lookup(term);
    found.infos.push(info);
    if (info) found.docFreq += info.docFreq;
  }
  return found;
}

/** Adds the cursor's term, as one segment has it, to those found so far. */
function note<Term extends FoundTerm>(
  terms: Map<string, Term>,
  cursor: TermCursor,
  segment: number,
  create: (term: string) => Term,
): void {
  const term = cursor.text();
  const found = terms.get(term) ?? create(term);
  terms.set(term, found);
  const info = cursor.copyInfo();
  found.infos[segment] = info;
  found.docFreq += info.docFreq;
}

/** Every term that a pattern stands for, in no particular order. More than `most` is an error. */
export function expand(
  search: Search,
  field: number,
  query: MultiTermQuery,
  most: number = LIMITS.expansions,
): FoundTerm[] {
  if (query.type === "fuzzy") return closestTerms(search, field, query);
  const walk = termWalk(query, search.deadline);
  const terms = new Map<string, FoundTerm>();
  for (const [index, { segment }] of search.snapshot.segments.entries()) {
    const inverted = segment.field(field);
    if (!inverted) continue;
    walk(inverted, (cursor) => {
      note(terms, cursor, index, (term) => ({ term, docFreq: 0, infos: [] }));
      if (terms.size <= most) return;
      throw new LimnError(
        "LIMIT_EXCEEDED",
        `${describeQuery(query)} stands for over ${most} terms, the limit within a phrase or span. Make it longer.`,
      );
    });
  }
  return [...terms.values()];
}

/** The most similar first; of equals, the first in the dictionary. */
export function closestTerms(
  search: Search,
  field: number,
  query: FuzzyQuery,
  most: number = MOST_FUZZY_TERMS,
): FuzzyTerm[] {
  const automaton = compileFuzzy(query);
  const wordLength = [...query.term].length;
  const terms = new Map<string, FuzzyTerm>();
  for (const [index, { segment }] of search.snapshot.segments.entries()) {
    const cursor = segment.field(field)?.sharedTerms();
    if (!cursor) continue;
    walkAutomaton(cursor, automaton, search.deadline, (_, length) => {
      const edits = automaton.edits(length);
      const similarity = edits === 0 ? 1 : Math.fround(1 - Math.fround(edits / Math.min(length, wordLength)));
      note(terms, cursor, index, (term) => ({ term, docFreq: 0, infos: [], edits, similarity }));
    });
  }
  return [...terms.values()]
    .sort((left, right) => right.similarity - left.similarity || compareTerms(left.term, right.term))
    .slice(0, most);
}
