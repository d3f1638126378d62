import type { TermMatch } from "@limn/query";
import type { TextValue } from "../sources.ts";
import { type Boundary, boundaryOf } from "./boundaries/index.ts";
import { type MatchedItem, matchedItems } from "./items.ts";
import type { Settings } from "./options.ts";
import type { Passage } from "./passages/cutter.ts";
import { PassageFinder, TournamentTree } from "./passages/passage-finder.ts";
import { CountingScorer, type PassageScorer, WeightedScorer } from "./passages/passage-scorers.ts";
import type { TermWeights } from "./passages/term-weights.ts";

/** The passages to show for one field's matches, in the order in which to show them. */
export function fieldPassages(
  matches: readonly TermMatch[],
  values: readonly TextValue[],
  settings: Settings,
  termWeights: TermWeights,
): Passage[] {
  const items = matchedItems(firstOccurrences(matches, settings.phraseLimit), values).filter(
    ({ index }, rank) => index < settings.maxMultiValuedToExamine && rank < settings.maxMultiValuedToMatch,
  );
  if (items.length === 0) return [];
  const weights =
    settings.fragmentList === "simple" ? undefined : termWeights.clauseWeights(items, settings.fragmentSize);
  const finders = items.map((item) => new PassageFinder(item, scorerOf(item, weights), settings));
  const { snippets, fragmentSize, boundary } = settings;
  // With one snippet, or all of them, there is nothing to spread over the clauses.
  const spreads = weights !== undefined && snippets > 1 && snippets < Infinity;
  if (!settings.preserveMulti || values.length === 1) {
    const passages = bestPassages(finders, snippets, spreads ? weights.slice() : []);
    return passages.sort(settings.order === "text" ? byText : byScore);
  }
  let next = 0;
  return values.flatMap((value, index) => {
    if (items[next]?.index !== index) return openingPassage(index, value, fragmentSize, boundary);
    const unshown = spreads ? termWeights.clauseWeights([items[next]], fragmentSize) : [];
    return bestPassages([finders[next++]], snippets, unshown).sort(byText);
  });
}

/** The opening of a field that stands in for one without a match. */
export function alternatePassages(values: readonly TextValue[], settings: Settings): Passage[] {
  const passages: Passage[] = [];
  const most = settings.preserveMulti ? values.length : settings.snippets;
  let room = settings.maxAlternateFieldLength;
  for (let item = 0; item < values.length && passages.length < most && room > 0; item++) {
    const passage = clippedPassage(item, values[item], room, settings.boundary);
    if (passage.text !== "") passages.push(passage);
    room -= values[item].length;
  }
  return passages;
}

/** The words of a sloppy phrase or a span count as one occurrence, and stay together. */
function firstOccurrences(matches: readonly TermMatch[], limit: number): readonly TermMatch[] {
  if (matches.length <= limit) return matches;
  const groups = new Set<number>();
  for (let next = 0; next < matches.length && groups.size < limit; next++) groups.add(matches[next].group);
  return matches.filter(({ group }) => groups.has(group));
}

function scorerOf({ matches }: MatchedItem, weights: readonly number[] | undefined): PassageScorer {
  return weights ? new WeightedScorer(matches, weights) : new CountingScorer();
}

/**
 * The best passage, then the best for each clause that is still missing, heaviest first, then the best of the rest.
 * `unshown` holds the weights, by clause, of those to look out for; each must have a match. It is used up.
 */
function bestPassages(finders: readonly PassageFinder[], count: number, unshown: number[]): Passage[] {
  const passages: Passage[] = [];
  const ranking = new TournamentTree(finders.map((finder) => finder.bestScore));
  while (passages.length < count && ranking.bestScore > 0) {
    const clause = passages.length > 0 ? indexOfHighest(unshown) : -1;
    const rank = clause < 0 || finders.length === 1 ? ranking.best : bestFinderOf(clause, finders);
    passages.push(finders[rank].take(clause, unshown));
    ranking.scores[rank] = finders[rank].bestScore;
    ranking.replay(rank, rank + 1);
  }
  return passages;
}

function bestFinderOf(clause: number, finders: readonly PassageFinder[]): number {
  return indexOfHighest(finders.map((finder) => finder.bestScoreWith(clause)));
}

/** The first among equals, or -1 if none is above 0. */
function indexOfHighest(numbers: readonly number[]): number {
  let best = -1;
  for (let index = 0; index < numbers.length; index++) {
    if (numbers[index] > (best < 0 ? 0 : numbers[best])) best = index;
  }
  return best;
}

function byText(a: Passage, b: Passage): number {
  return a.item - b.item || a.start - b.start;
}

function byScore(a: Passage, b: Passage): number {
  return b.score - a.score || byText(a, b);
}

/** The start of a value, unmarked and about `size` long. */
function openingPassage(item: number, value: TextValue, size: number, boundary: Boundary): Passage {
  const head = value.slice(0, Math.min(value.length, size + boundary.margin));
  return unmarked(item, value.length <= size ? head : head.slice(0, boundary.end(head, 1, size)));
}

/** The same, but never longer than `size`, even if that means cutting the first word or showing nothing. */
function clippedPassage(item: number, value: TextValue, size: number, boundary: Boundary): Passage {
  for (const finer of [boundary, boundaryOf("natural"), boundaryOf("character")]) {
    const passage = openingPassage(item, value, size, finer);
    if (passage.end <= size) return passage;
  }
  return unmarked(item, "");
}

function unmarked(item: number, text: string): Passage {
  return { item, start: 0, end: text.length, score: 0, text, matches: [] };
}
