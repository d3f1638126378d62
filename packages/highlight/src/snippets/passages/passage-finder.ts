import type { TermMatch } from "@limn/query";
import type { MatchedItem } from "../items.ts";
import type { Settings } from "../options.ts";
import type { SnippetMatch } from "../public-types.ts";
import { type Cut, type Passage, PassageCutter } from "./cutter.ts";
import type { PassageScorer } from "./passage-scorers.ts";

/** Repeats give way to context once the matches take up more than this share of a passage. */
const CROWDED = 0.7;

/**
 * Yields the passages of one item, best first. Each match opens a window that holds as many of the following ones as
 * fit in a passage. Windows are ranked by offsets alone; text is read only for those that are taken.
 */
export class PassageFinder {
  readonly #item: number;
  readonly #matches: readonly TermMatch[];
  readonly #scorer: PassageScorer;
  readonly #size: number;
  /** For each window, the index after its last match. */
  readonly #windowEnds: number[];
  readonly #ranking: TournamentTree;
  readonly #cutter: PassageCutter;

  constructor(item: MatchedItem, scorer: PassageScorer, { fragmentSize, boundary }: Settings) {
    const count = item.matches.length;
    this.#item = item.index;
    this.#matches = item.matches;
    this.#scorer = scorer;
    this.#size = fragmentSize;
    this.#windowEnds = new Array(count);
    const scores: number[] = new Array(count);
    this.#scoreWindows(0, count, scores);
    this.#ranking = new TournamentTree(scores);
    this.#cutter = new PassageCutter(item, fragmentSize, boundary);
  }

  /** 0 when every match has been shown. */
  get bestScore(): number {
    return this.#ranking.bestScore;
  }

  /** 0 if the item has no match of the clause, which no passage may have shown yet. */
  bestScoreWith(clause: number): number {
    const window = this.#bestWith(clause);
    return window < 0 ? 0 : this.#ranking.scores[window];
  }

  /** The best passage with a match of `clause`, or with -1 the best of all. Zeroes its clauses in `unshown`. */
  take(clause: number, unshown: number[]): Passage {
    const { start, end, text, from, to } = this.#cutAround(clause < 0 ? this.#ranking.best : this.#bestWith(clause));
    this.#retire(from, to);
    if (unshown.length > 0) for (let index = from; index < to; index++) unshown[this.#matches[index].clause] = 0;
    const matches = joinOverlaps(this.#matches, from, to);
    return { item: this.#item, start, end, score: this.#scoreOf(from, to), text, matches };
  }

  #bestWith(clause: number): number {
    const { scores } = this.#ranking;
    let best = -1;
    for (let window = scores.length - 1, nearest = scores.length; window >= 0; window--) {
      if (this.#matches[window].clause === clause) nearest = window;
      if (nearest < this.#windowEnds[window] && (best < 0 || scores[window] >= scores[best])) best = window;
    }
    return best;
  }

  /** Scores the windows that open in [from, to), letting none reach past `to`. */
  #scoreWindows(from: number, to: number, scores: number[]): void {
    const matches = this.#matches;
    const scorer = this.#scorer;
    for (let first = from, next = from; first < to; first++) {
      const limit = matches[first].start + this.#size;
      while (next < to && (next === first || matches[next].end <= limit)) scorer.push(next++);
      this.#windowEnds[first] = next;
      scores[first] = scorer.score;
      scorer.shift(first);
    }
  }

  #cutAround(window: number): Cut {
    const matches = this.#matches;
    const scorer = this.#scorer;
    let first = window;
    let last = this.#windowEnds[window] - 1;
    for (let index = first; index <= last; index++) scorer.push(index);
    while (matches[last].end - matches[first].start > CROWDED * this.#size) {
      if (scorer.isSpare(last)) scorer.pop(last--);
      else if (scorer.isSpare(first)) scorer.shift(first++);
      else break;
    }
    for (let index = first; index <= last; index++) scorer.shift(index);
    return this.#cutter.cut(first, last + 1);
  }

  /** Takes the matches in [from, to) out of the running, and out of the windows that reached them. */
  #retire(from: number, to: number): void {
    const { scores } = this.#ranking;
    let affected = from;
    while (affected > 0 && scores[affected - 1] > 0 && this.#windowEnds[affected - 1] > from) affected--;
    this.#scoreWindows(affected, from, scores);
    for (let index = from; index < to; index++) scores[index] = 0;
    this.#ranking.replay(affected, to);
  }

  #scoreOf(from: number, to: number): number {
    for (let index = from; index < to; index++) this.#scorer.push(index);
    const { score } = this.#scorer;
    for (let index = from; index < to; index++) this.#scorer.shift(index);
    return score;
  }
}

function joinOverlaps(matches: readonly TermMatch[], from: number, to: number): SnippetMatch[] {
  const joined: SnippetMatch[] = [];
  let last: SnippetMatch | undefined;
  for (let index = from; index < to; index++) {
    const { start, end, clause } = matches[index];
    if (last && start < last.end) {
      last.end = Math.max(last.end, end);
    } else {
      last = { start, end, clause };
      joined.push(last);
    }
  }
  return joined;
}

/** Keeps track of the highest of a list of scores while they change. The earlier of equals wins. */
export class TournamentTree {
  /** Call `replay` after changing any. */
  readonly scores: number[];
  /** A binary tree with its root at 1. Each node holds the index of the best score below it; leaves come last. */
  readonly #winners: number[];

  /** There must be at least one score. */
  constructor(scores: number[]) {
    const count = scores.length;
    this.scores = scores;
    this.#winners = new Array(2 * count);
    for (let index = 0; index < count; index++) this.#winners[count + index] = index;
    this.#play(1, count - 1);
  }

  get best(): number {
    return this.#winners[1];
  }

  get bestScore(): number {
    return this.scores[this.#winners[1]];
  }

  /** Takes note of changes to the scores in [from, to). */
  replay(from: number, to: number): void {
    const count = this.scores.length;
    for (let low = (count + from) >> 1, high = (count + to - 1) >> 1; high > 0; low >>= 1, high >>= 1) {
      this.#play(Math.max(low, 1), high);
    }
  }

  #play(lowNode: number, highNode: number): void {
    const scores = this.scores;
    const winners = this.#winners;
    for (let node = highNode; node >= lowNode; node--) {
      const left = winners[2 * node];
      const right = winners[2 * node + 1];
      winners[node] = scores[left] > scores[right] || (scores[left] === scores[right] && left < right) ? left : right;
    }
  }
}
