import type { FieldVector, Occurrences } from "@limn/codec";
import type { PositionList } from "@limn/index";
import type { TermMatch } from "./types.ts";

/** The occurrences of one term in a vector. */
export interface TermOccurrences {
  /** The term alone, in the form that its matches share. */
  readonly terms: readonly [string];
  readonly unstemmed: boolean;
  readonly occurrences: Occurrences;
}

/** Those of `terms` that the vector holds. */
export function lookUp(
  vector: FieldVector | undefined,
  terms: Iterable<string>,
  unstemmed: boolean,
): TermOccurrences[] {
  const found: TermOccurrences[] = [];
  for (const term of terms) {
    const occurrences = vector?.occurrences(term);
    if (occurrences) found.push({ terms: [term], unstemmed, occurrences });
  }
  return found;
}

const NO_POSITIONS = new Int32Array(0);

export function positionsOf(word: TermOccurrences | undefined): PositionList {
  const positions = word?.occurrences.positions ?? NO_POSITIONS;
  return { positions, count: positions.length };
}

/** What all the matches of one leaf have in common. */
export interface Label {
  readonly field: string;
  readonly clause: number;
  readonly boost: number;
}

/** The range of text and of positions that an exact phrase takes up. */
export type PhraseRange = Pick<TermMatch, "start" | "end" | "terms" | "unstemmed" | "firstPosition" | "lastPosition">;

/** The matches found so far in one document. */
export class Marks {
  readonly #matches: TermMatch[] = [];
  #groups = 0;

  get count(): number {
    return this.#matches.length;
  }

  /** Takes back all but the first `count` matches, as when their branch turns out not to hold. */
  truncate(count: number): void {
    this.#matches.length = count;
  }

  newGroup(): number {
    return this.#groups++;
  }

  addPhrase({ field, clause, boost }: Label, range: PhraseRange): void {
    const { start, end, terms, unstemmed, firstPosition, lastPosition } = range;
    const group = this.newGroup();
    this.#matches.push({ field, start, end, clause, terms, unstemmed, boost, group, firstPosition, lastPosition });
  }

  /** A vector without offsets can show that a document matches, but leaves nothing to mark. */
  addWord({ field, clause, boost }: Label, word: TermOccurrences, occurrence: number, group: number): void {
    const { terms, unstemmed } = word;
    const { starts, ends, positions } = word.occurrences;
    if (!starts || !ends) return;
    const start = starts[occurrence];
    const end = Math.max(start, ends[occurrence]);
    const firstPosition = positions ? positions[occurrence] : -1;
    const lastPosition = firstPosition;
    this.#matches.push({ field, start, end, clause, terms, unstemmed, boost, group, firstPosition, lastPosition });
  }

  addEveryOccurrence(label: Label, words: readonly TermOccurrences[]): void {
    for (const word of words) {
      for (let index = 0; index < word.occurrences.freq; index++) this.addWord(label, word, index, this.newGroup());
    }
  }

  /** Replaces all but the first `count` matches by what `change` makes of them. */
  rewrite(count: number, change: (matches: TermMatch[]) => TermMatch[]): void {
    for (const match of change(this.#matches.splice(count))) this.#matches.push(match);
  }

  ofClause({ field, clause }: Label): TermMatch[] {
    return this.#matches.filter((match) => match.clause === clause && match.field === field);
  }

  /** The matches in order, with one for each clause at each range. */
  finish(): TermMatch[] {
    // Each term added a sorted run, and the sort merges runs.
    const matches = this.#matches.sort(inTextOrder);
    let kept = 0;
    for (const match of matches) {
      if (kept > 0 && inTextOrder(matches[kept - 1], match) === 0) matches[kept - 1] = fuse(matches[kept - 1], match);
      else matches[kept++] = match;
    }
    matches.length = kept;
    return matches;
  }
}

function inTextOrder(a: TermMatch, b: TermMatch): number {
  if (a.field !== b.field) return a.field < b.field ? -1 : 1;
  return a.start - b.start || a.end - b.end || a.clause - b.clause;
}

/** One match for two of one clause on the same text, such as a word and its synonym. */
function fuse(first: TermMatch, second: TermMatch): TermMatch {
  const added = first.unstemmed === second.unstemmed ? second.terms.filter((term) => !first.terms.includes(term)) : [];
  return {
    ...first,
    terms: added.length > 0 ? [...first.terms, ...added] : first.terms,
    boost: Math.max(first.boost, second.boost),
    firstPosition: Math.min(first.firstPosition, second.firstPosition),
    lastPosition: Math.max(first.lastPosition, second.lastPosition),
  };
}
