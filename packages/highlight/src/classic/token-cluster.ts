import type { Token } from "@limn/analysis";
import type { TokenGroup } from "./parts.ts";

/** N-grams overlap in a chain as long as the text. After this many tokens it may be broken, so that it can be cut. */
const LONG_CHAIN = 50;

/** Tokens that overlap, directly or through others. They are added in order of start. */
export class TokenCluster {
  readonly #tokens: Token[] = [];
  readonly #scores: number[] = [];
  #end = 0;
  #matchEnd = 0;

  add(token: Token, score: number): void {
    this.#tokens.push(token);
    this.#scores.push(score);
    this.#end = Math.max(this.#end, token.end);
    if (score > 0) this.#matchEnd = Math.max(this.#matchEnd, token.end);
  }

  get end(): number {
    return this.#end;
  }

  /** Whether the cluster may end before the token. It never ends within a match. */
  endsBefore({ start }: Token): boolean {
    const last = this.#tokens.at(-1);
    if (last === undefined || start === last.start) return false;
    return start >= (this.#tokens.length < LONG_CHAIN ? this.#end : this.#matchEnd);
  }

  /** What the formatter is to write, in order and without overlaps: each match, or else all the text up to `end`. */
  groups(end: number): TokenGroup[] {
    const tokens = this.#tokens;
    const scores = this.#scores;
    const matches = this.#matches();
    if (matches.length > 0) return matches.map((match) => this.#groupAt(match, matches.length === 1));
    const start = tokens[0]?.start ?? end;
    return start < end ? [{ tokens, scores, totalScore: 0, start, end }] : [];
  }

  /** Tokens that scored are one match if they touch, or if they are parts of one token, as in `wi-fi`. */
  #matches(): Match[] {
    const matches: Match[] = [];
    for (const [index, { start, end }] of this.#tokens.entries()) {
      const score = this.#scores[index];
      if (!(score > 0) || start === end) continue;
      const last = matches.at(-1);
      if (last && (start <= last.end || this.#tokens.some((whole) => whole.start <= last.start && whole.end >= end))) {
        last.end = Math.max(last.end, end);
        last.totalScore = Math.fround(last.totalScore + score);
      } else matches.push({ start, end, totalScore: score });
    }
    return matches;
  }

  #groupAt(match: Match, isOnlyMatch: boolean): TokenGroup {
    const belongs = ({ start, end }: Token): boolean => isOnlyMatch || (start < match.end && end > match.start);
    const scores = this.#scores.filter((_, index) => belongs(this.#tokens[index]));
    return { tokens: this.#tokens.filter(belongs), scores, ...match };
  }
}

interface Match {
  readonly start: number;
  end: number;
  totalScore: number;
}
