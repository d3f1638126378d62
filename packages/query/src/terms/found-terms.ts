import { compareTerms, readUtf8 } from "@limn/codec";
import type { Snapshot, TermCursor, TermInfo } from "@limn/index";
import { type InvertedField, NO_MORE_DOCS, type Postings } from "@limn/index";
import type { FuzzyQuery, MultiTermQuery } from "../kinds/pattern/query.ts";
import type { SearchContext } from "../search-context.ts";
import { MergedTerms } from "./automaton-walk.ts";
import { walkFuzzy } from "./fuzzy-scan.ts";
import { termPattern } from "./term-pattern.ts";

/** A term across all segments. */
export interface FoundTerm {
  readonly term: string;
  docFreq: number;
  /** By segment. */
  readonly infos: (TermInfo | undefined)[];
}

export interface FuzzyTerm extends FoundTerm {
  readonly edits: number;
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
  found: Term,
  cursor: TermCursor,
  segment: number,
): void {
  terms.set(found.term, found);
  const info = cursor.copyInfo();
  found.infos[segment] = info;
  found.docFreq += info.docFreq;
}

/** Every term that a pattern stands for, or the first `most` that are found, in no particular order. */
export function expand(
  search: SearchContext,
  field: number,
  query: MultiTermQuery,
  most: number = Number.POSITIVE_INFINITY,
): FoundTerm[] {
  const pattern = termPattern(query);
  const terms = new Map<string, FoundTerm>();
  for (const [index, { segment }] of search.snapshot.segments.entries()) {
    const cursor = segment.field(field)?.sharedTerms();
    if (!cursor) continue;
    pattern.walk(cursor, search.deadline, () => {
      if (terms.size >= most) return;
      const term = cursor.text();
      note(terms, terms.get(term) ?? { term, docFreq: 0, infos: [] }, cursor, index);
    });
  }
  return [...terms.values()];
}

/** Calls `visit` with `terms` on each of the terms that it picks, in order. */
export type TermWalk = (terms: MergedTerms, visit: () => void) => void;

export function walkPrefix(prefix: string): TermWalk {
  const bytes = Buffer.from(prefix);
  return (terms, visit) => {
    for (let hasTerm = terms.seek(prefix); hasTerm && terms.startsWith(bytes); hasTerm = terms.next()) visit();
  };
}

export interface CountedTerm extends FoundTerm {
  count: number;
}

/**
 * The `most` terms of a walk with the greatest count above 0, in no particular order. `countOf` may not exceed a term's
 * document frequency. A term is decoded and counted only if that could place it, since a letter can start a million.
 */
export function commonestTerms(
  { segments }: Snapshot,
  field: number,
  most: number,
  walk: TermWalk,
  countOf: (found: FoundTerm) => number,
): CountedTerm[] {
  const cursors = segments.map(({ segment }) => segment.field(field)?.sharedTerms());
  const terms = new MergedTerms(cursors.filter((cursor) => cursor !== undefined));
  const kept: CountedTerm[] = [];
  let least = 0;
  const cut = (): void => {
    kept.sort((left, right) => right.count - left.count || compareTerms(left.term, right.term)).length = most;
    least = kept[most - 1].count;
  };
  walk(terms, () => {
    const docFreq = terms.docFreq();
    if (docFreq <= least) return;
    const infos = cursors.map((cursor) => (cursor && terms.isOnTerm(cursor) ? cursor.copyInfo() : undefined));
    const found = { term: readUtf8(terms.term.bytes, 0, terms.term.length), docFreq, infos, count: 0 };
    found.count = countOf(found);
    if (found.count > least && kept.push(found) === 2 * most) cut();
  });
  if (kept.length > most) cut();
  return kept;
}

/** 1 for the word itself, and less by each edit's share of the shorter of the two lengths. */
export function similarityOf(edits: number, length: number, otherLength: number): number {
  return Math.fround(1 - Math.fround(edits / Math.max(1, Math.min(length, otherLength))));
}

/** The most similar first; of equals, the first in the dictionary. */
export function closestTerms(
  search: SearchContext,
  field: number,
  query: FuzzyQuery,
  most: number = Number.POSITIVE_INFINITY,
): FuzzyTerm[] {
  const wordLength = [...query.term].length;
  const terms = new Map<string, FuzzyTerm>();
  for (const [index, { segment }] of search.snapshot.segments.entries()) {
    const words = segment.field(field)?.sharedTerms();
    if (!words) continue;
    walkFuzzy(words, query, search.deadline, (cursor, edits, length) => {
      const term = cursor.text();
      const similarity = similarityOf(edits, length, wordLength);
      note(terms, terms.get(term) ?? { term, docFreq: 0, infos: [], edits, similarity }, cursor, index);
    });
  }
  return [...terms.values()]
    .sort((left, right) => right.similarity - left.similarity || compareTerms(left.term, right.term))
    .slice(0, most);
}

/**
 * The documents that hold a term and are not deleted, which its document frequency overstates until a merge.
 * Counting stops once it has reached `enough`. `postings` is a cursor to reuse.
 */
export function liveCount(
  { segments }: Snapshot,
  field: number,
  { infos }: FoundTerm,
  postings: Postings,
  enough: number = Number.POSITIVE_INFINITY,
): number {
  let count = 0;
  for (const [index, { segment, deletions }] of segments.entries()) {
    const info = infos[index];
    if (!info) continue;
    if (!deletions) {
      count += info.docFreq;
      continue;
    }
    postings.open((segment.field(field) as InvertedField).files, info);
    for (let doc = postings.advance(0); doc !== NO_MORE_DOCS && count < enough; doc = postings.advance(doc + 1)) {
      if (!deletions.has(doc)) count++;
    }
  }
  return count;
}
