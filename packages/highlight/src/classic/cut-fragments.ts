import type { Token } from "@limn/analysis";
import type { Encoder, Formatter, Fragmenter, Scorer, TextFragment, TokenGroup } from "./parts.ts";

export interface HighlighterParts {
  readonly scorer: Scorer;
  readonly fragmenter: Fragmenter;
  readonly formatter: Formatter;
  readonly encoder: Encoder;
}

/**
 * Cuts the text into marked and scored fragments, each starting where the one before it ends. `tokens` must be in order
 * of start. The last fragment ends with the last token or, with `toTheEnd`, with the text.
 */
export function cutFragments(
  text: string,
  tokens: readonly Token[],
  parts: HighlighterParts,
  toTheEnd: boolean,
): TextFragment[] {
  const { scorer, fragmenter } = parts;
  const writer = new FragmentWriter(text, parts);
  const fragments: TextFragment[] = [];
  let cluster = new TokenCluster();
  fragmenter.start(text);
  scorer.startFragment(0);
  for (const token of tokens) {
    if (cluster.endsBefore(token)) {
      writer.write(cluster, Math.min(cluster.end, token.start));
      cluster = new TokenCluster();
      if (fragmenter.isNewFragment(token) && !writer.isEmpty) {
        const fragment = writer.take(scorer.getFragmentScore());
        fragments.push(fragment);
        scorer.startFragment(fragment.end);
      }
    }
    cluster.add(token, scorer.getTokenScore(token));
  }
  writer.write(cluster, cluster.end);
  if (toTheEnd) writer.copyUpTo(text.length);
  fragments.push(writer.take(scorer.getFragmentScore()));
  return fragments;
}

/** Its one cursor only moves forward, which is why no text can be repeated or dropped. */
class FragmentWriter {
  readonly #text: string;
  readonly #parts: HighlighterParts;
  #output = "";
  #start = 0;
  #cursor = 0;

  constructor(text: string, parts: HighlighterParts) {
    this.#text = text;
    this.#parts = parts;
  }

  get isEmpty(): boolean {
    return this.#cursor === this.#start;
  }

  write(cluster: TokenCluster, end: number): void {
    for (const group of cluster.groups(end)) {
      this.copyUpTo(group.start);
      const encoded = this.#encodeUpTo(group.end);
      this.#output += this.#parts.formatter.highlightTerm(encoded, group);
    }
    this.copyUpTo(end);
  }

  copyUpTo(end: number): void {
    if (end > this.#cursor) this.#output += this.#encodeUpTo(end);
  }

  take(score: number): TextFragment {
    const fragment = { text: this.#output, score, start: this.#start, end: this.#cursor };
    this.#output = "";
    this.#start = this.#cursor;
    return fragment;
  }

  #encodeUpTo(end: number): string {
    const piece = this.#text.slice(this.#cursor, end);
    this.#cursor = end;
    return this.#parts.encoder.encodeText(piece);
  }
}

/** The best first; among equals, the earlier. */
export function bestFragments(fragments: readonly TextFragment[], count: number): TextFragment[] {
  return fragments.toSorted((a, b) => b.score - a.score || a.start - b.start).slice(0, count);
}

/** Joins each run of neighbours. A run has the score of its best fragment, and the rank of the last that has it. */
export function mergeContiguous(ranked: readonly TextFragment[]): TextFragment[] {
  const runs: { readonly fragment: TextFragment; rank: number }[] = [];
  for (const [rank, next] of [...ranked.entries()].sort(([, a], [, b]) => a.start - b.start)) {
    const run = runs.at(-1);
    if (run?.fragment.end !== next.start) {
      runs.push({ fragment: { ...next }, rank });
      continue;
    }
    run.fragment.text += next.text;
    run.fragment.end = next.end;
    if (next.score >= run.fragment.score) {
      run.fragment.score = next.score;
      run.rank = rank;
    }
  }
  return runs.sort((a, b) => a.rank - b.rank).map(({ fragment }) => fragment);
}

/** N-grams overlap in a chain as long as the text. After this many tokens it may be broken, so that it can be cut. */
const LONG_CHAIN = 50;

/** Tokens that overlap, directly or through others. They are added in order of start. */
class TokenCluster {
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
