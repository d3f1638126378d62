import { LIMITS, LimnError } from "@limn/base";
import { compareTerms, readUtf8 } from "@limn/codec";
import type { Snapshot, TermCursor, TermInfo } from "@limn/index";
import { compileFuzzy, MAX_EDITS } from "../../automata/index.ts";
import { describeQuery } from "../../tree/describe.ts";
import type { FuzzyQuery, MultiTermQuery } from "../../tree/query.ts";
import type { Search } from "../search.ts";
import { walkAutomaton } from "./automaton-walk.ts";
import { MergedTerms } from "./merged-terms.ts";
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
function note(terms: Map<string, FoundTerm>, cursor: TermCursor, segment: number): void {
  const term = cursor.text();
  const found = terms.get(term) ?? { term, docFreq: 0, infos: [] };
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
      note(terms, cursor, index);
      if (terms.size <= most) return;
      throw new LimnError(
        "LIMIT_EXCEEDED",
        `${describeQuery(query)} stands for over ${most} terms, the limit within a span. Make it longer.`,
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
  const cursors = search.snapshot.segments.map(({ segment }) => segment.field(field)?.sharedTerms());
  const merged = new MergedTerms(
    cursors.filter((cursor) => cursor !== undefined),
    wordLength - (query.edits ?? MAX_EDITS),
  );
  const terms: FuzzyTerm[] = [];
  walkAutomaton(merged, automaton, search.deadline, ({ term: { bytes, length: byteLength } }, length) => {
    const edits = automaton.edits(length);
    const similarity = edits === 0 ? 1 : Math.fround(1 - Math.fround(edits / Math.min(length, wordLength)));
    const infos = cursors.map((cursor) => (cursor && merged.isOnTerm(cursor) ? cursor.copyInfo() : undefined));
    const docFreq = infos.reduce((sum, info) => sum + (info?.docFreq ?? 0), 0);
    terms.push({ term: readUtf8(bytes, 0, byteLength), docFreq, infos, edits, similarity });
  });
  return terms
    .sort((left, right) => right.similarity - left.similarity || compareTerms(left.term, right.term))
    .slice(0, most);
}
