import type { TermMatch } from "@limn/query";

/** Scores a window that slides over a list of matches. It is told of each match that enters or leaves, by index. */
export interface PassageScorer {
  /** Above 0 unless the window is empty. */
  readonly score: number;
  /** The match must be the one after the window's last. */
  push(index: number): void;
  /** The match must be the window's first. */
  shift(index: number): void;
  /** The match must be the window's last. */
  pop(index: number): void;
  /** Whether the window would show the same words and clauses without this match. */
  isSpare(index: number): boolean;
}

/** Scores a window by its number of matches. */
export class CountingScorer implements PassageScorer {
  score = 0;

  push(): void {
    this.score++;
  }

  shift(): void {
    this.score--;
  }

  pop(): void {
    this.score--;
  }

  isSpare(): boolean {
    return false;
  }
}

/** The most that everything but distinct clauses can add to a score, as a share of the lightest clause. */
const TIE_BREAK = 0.1;
/** The share of its weight that a clause lacks where none of its matches is the typed word itself. */
const INEXACT_LOSS = 0.25;

/**
 * Scores a window by the weights of its distinct clauses. Among equals it prefers words that stand together as they do
 * in the query, then more distinct words (one pattern can match many), then more matches.
 */
export class WeightedScorer implements PassageScorer {
  readonly #matches: readonly TermMatch[];
  readonly #weights: readonly number[];
  readonly #tieBreak: number;
  /** For each match, a number for its word. */
  readonly #words: number[];
  readonly #wordCounts: number[] = [];
  readonly #clauseCounts: number[];
  readonly #exactCounts: number[];
  #weight = 0;
  #size = 0;
  #distinctWords = 0;
  #links = 0;

  /** `weights` is by clause, with 0 for those that have no match. */
  constructor(matches: readonly TermMatch[], weights: readonly number[]) {
    this.#matches = matches;
    this.#weights = weights;
    this.#clauseCounts = weights.map(() => 0);
    this.#exactCounts = weights.map(() => 0);
    this.#words = this.#numberWords();
    let lightest = Infinity;
    for (const weight of weights) if (weight > 0 && weight < lightest) lightest = weight;
    this.#tieBreak = TIE_BREAK * lightest;
  }

  get score(): number {
    const extra = 2 * this.#links + this.#distinctWords - 1 / this.#size;
    return this.#weight + (this.#tieBreak * extra) / (extra + 1);
  }

  push(index: number): void {
    const { clause, isInexact } = this.#matches[index];
    if (this.#size++ > 0 && this.#followsOn(index)) this.#links++;
    if (this.#wordCounts[this.#words[index]]++ === 0) this.#distinctWords++;
    if (this.#clauseCounts[clause]++ === 0) this.#weight += (1 - INEXACT_LOSS) * this.#weights[clause];
    if (!isInexact && this.#exactCounts[clause]++ === 0) this.#weight += INEXACT_LOSS * this.#weights[clause];
  }

  shift(index: number): void {
    this.#remove(index, index + 1);
  }

  pop(index: number): void {
    this.#remove(index, index);
  }

  isSpare(index: number): boolean {
    if (this.#wordCounts[this.#words[index]] < 2 || this.#clauseCounts[this.#matches[index].clause] < 2) return false;
    return !(index > 0 && this.#followsOn(index)) && !(index + 1 < this.#matches.length && this.#followsOn(index + 1));
  }

  /**
   * Takes a match out of the window. It was adjacent to one other there, and `link` is the index of the later of the
   * two.
   */
  #remove(index: number, link: number): void {
    const { clause, isInexact } = this.#matches[index];
    if (--this.#size > 0 && this.#followsOn(link)) this.#links--;
    if (--this.#wordCounts[this.#words[index]] === 0) this.#distinctWords--;
    if (--this.#clauseCounts[clause] === 0) this.#weight -= (1 - INEXACT_LOSS) * this.#weights[clause];
    if (!isInexact && --this.#exactCounts[clause] === 0) this.#weight -= INEXACT_LOSS * this.#weights[clause];
  }

  /** Whether the match continues a phrase: a sloppy one, or one that was typed without quotes. */
  #followsOn(index: number): boolean {
    const before = this.#matches[index - 1];
    const match = this.#matches[index];
    return match.group === before.group || (match.clause === before.clause + 1 && match.start - before.end <= 1);
  }

  #numberWords(): number[] {
    const matches = this.#matches;
    const words: number[] = new Array(matches.length);
    const numbers = new Map<string, number>();
    let lastTerm: string | undefined;
    let number = 0;
    for (let index = 0; index < matches.length; index++) {
      const term = matches[index].terms[0];
      if (term !== lastTerm) {
        lastTerm = term;
        number = numbers.get(term) ?? numbers.size;
        if (number === numbers.size) numbers.set(term, this.#wordCounts.push(0) - 1);
      }
      words[index] = number;
    }
    return words;
  }
}
