import type { TermMatch } from "@limn/query";
import type { MatchedItem } from "../items.ts";
import type { Settings } from "../options/settings.ts";
import type { SnippetMatch } from "../public-types.ts";
import { type Cut, Cutter } from "./cutter.ts";
import type { Passage } from "./excerpt.ts";
import type { Tally } from "./tally.ts";
import { Tournament } from "./tournament.ts";

/** Repeats give way to context once the matches take up more than this share of a passage. */
const CROWDED = 0.7;

/**
 * Yields the passages of one item, best first. Each match opens a window that holds as many of the following ones as
 * fit in a passage. Windows are ranked by offsets alone; text is read only for those that are taken.
 */
export class PassageFinder {
  readonly #item: number;
  readonly #matches: readonly TermMatch[];
  readonly #tally: Tally;
  readonly #size: number;
  /** For each window, the index after its last match. */
  readonly #windowEnds: number[];
  readonly #ranking: Tournament;
  readonly #cutter: Cutter;

  constructor(item: MatchedItem, tally: Tally, { fragmentSize, boundary }: Settings) {
    const count = item.matches.length;
    this.#item = item.index;
    this.#matches = item.matches;
    this.#tally = tally;
    this.#size = fragmentSize;
    this.#windowEnds = new Array(count);
    const scores: number[] = new Array(count);
    this.#scoreWindows(0, count, scores);
    this.#ranking = new Tournament(scores);
    this.#cutter = new Cutter(item, fragmentSize, boundary);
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
    const tally = this.#tally;
    for (let first = from, next = from; first < to; first++) {
      const limit = matches[first].start + this.#size;
      while (next < to && (next === first || matches[next].end <= limit)) tally.push(next++);
      this.#windowEnds[first] = next;
      scores[first] = tally.score;
      tally.shift(first);
    }
  }

  #cutAround(window: number): Cut {
    const matches = this.#matches;
    const tally = this.#tally;
    let first = window;
    let last = this.#windowEnds[window] - 1;
    for (let index = first; index <= last; index++) tally.push(index);
    while (matches[last].end - matches[first].start > CROWDED * this.#size) {
      if (tally.isSpare(last)) tally.pop(last--);
      else if (tally.isSpare(first)) tally.shift(first++);
      else break;
    }
    for (let index = first; index <= last; index++) tally.shift(index);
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
    for (let index = from; index < to; index++) this.#tally.push(index);
    const { score } = this.#tally;
    for (let index = from; index < to; index++) this.#tally.shift(index);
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
