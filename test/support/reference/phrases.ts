import type { PhraseQuery } from "@limn/query";
import type { Mark, Word, Words } from "./words.ts";

/** How often something occurs in a document, with loose occurrences counting for less, and where. */
export interface Found {
  frequency: number;
  marks: readonly Mark[];
}

export const termsOfSlots = (query: PhraseQuery): string[][] => query.terms.map((slot) => [slot].flat());

export function findPhrase(query: PhraseQuery, indexed: Words, unstemmed: Words): Found {
  const slots = termsOfSlots(query).map((terms, slot) => {
    if (!query.prefix || slot < query.terms.length - 1) return indexed.ofAny(terms);
    return unstemmed.all.filter(({ term }) => terms.some((prefix) => term.startsWith(prefix)));
  });
  if (slots.length === 0 || slots.some((words) => words.length === 0)) return { frequency: 0, marks: [] };
  const offsets = query.positions ?? slots.map((_, slot) => slot);
  return query.slop ? findSloppy(query, slots, offsets) : findExact(slots, offsets);
}

function findExact(slots: (readonly Word[])[], offsets: number[]): Found {
  const marks: Mark[] = [];
  for (const origin of new Set(slots[0].map(({ position }) => position - offsets[0]))) {
    const standing = slots.map((words, slot) => words.filter(({ position }) => position === origin + offsets[slot]));
    if (standing.some((words) => words.length === 0)) continue;
    const words = standing.flat();
    const start = Math.min(...words.map((word) => word.start));
    marks.push({ field: words[0].field, item: words[0].item, start, end: Math.max(...words.map((word) => word.end)) });
  }
  return { frequency: marks.length, marks };
}

/**
 * Lucene's count of sloppy matches. A choice is one word for each slot. The slot that lags most moves on until it has
 * passed another, and the tightest choice on that way is a match if it is within the slop.
 */
function findSloppy(query: PhraseQuery, slots: (readonly Word[])[], offsets: number[]): Found {
  const rivals = rivalPairs(query, offsets);
  const originsOf = (choice: number[]) => choice.map((index, slot) => slots[slot][index].position - offsets[slot]);
  const spreadOf = (choice: number[]) => Math.max(...originsOf(choice)) - Math.min(...originsOf(choice));
  const moved = (choice: number[], slot: number) => settled(choice.with(slot, choice[slot] + 1));
  const settled = (choice: number[]): number[] | undefined => {
    if (choice.some((index, slot) => index === slots[slot].length)) return undefined;
    const clash = rivals.find(([a, b]) => slots[a][choice[a]].position === slots[b][choice[b]].position);
    return clash ? moved(choice, clash[1]) : choice;
  };

  let frequency = 0;
  const marks: Mark[] = [];
  for (let choice = settled(slots.map(() => 0)); choice; ) {
    const origins = originsOf(choice);
    const lagging = origins.indexOf(Math.min(...origins));
    const next = slots.length > 1 ? Math.min(...origins.toSpliced(lagging, 1)) : Number.NEGATIVE_INFINITY;
    let tightest: number[] = choice;
    for (choice = moved(choice, lagging); choice && originsOf(choice)[lagging] <= next; ) {
      if (spreadOf(choice) < spreadOf(tightest)) tightest = choice;
      choice = moved(choice, lagging);
    }
    if (spreadOf(tightest) > (query.slop ?? 0)) continue;
    frequency = Math.fround(frequency + Math.fround(1 / (1 + spreadOf(tightest))));
    marks.push(...tightest.map((index, slot) => slots[slot][index]));
  }
  return { frequency, marks };
}

/** The slots that one position of the document cannot fill both of, the earlier first. */
function rivalPairs(query: PhraseQuery, offsets: number[]): [number, number][] {
  const terms = termsOfSlots(query);
  const whole = query.prefix ? terms.slice(0, -1) : terms;
  const reachedFrom = (slot: number) => {
    const reached = new Set(whole[slot]);
    for (const term of reached) for (const other of whole.filter((t) => t.includes(term)).flat()) reached.add(other);
    return reached;
  };
  const pairs = offsets.flatMap((_, b) => offsets.slice(0, b).map((_, a): [number, number] => [a, b]));
  return pairs.filter(([a, b]) => offsets[a] !== offsets[b] && (b === whole.length || reachedFrom(a).has(whole[b][0])));
}
