import type { Token } from "@limn/analysis";
import type { Encoder, Formatter, Fragmenter, Scorer, TextFragment } from "./parts.ts";
import { TokenCluster } from "./token-cluster.ts";

export interface Parts {
  readonly scorer: Scorer;
  readonly fragmenter: Fragmenter;
  readonly formatter: Formatter;
  readonly encoder: Encoder;
}

/**
 * Cuts the text into marked and scored fragments, each starting where the one before it ends. `tokens` must be in order
 * of start. The last fragment ends with the last token or, with `toTheEnd`, with the text.
 */
export function cutFragments(text: string, tokens: readonly Token[], parts: Parts, toTheEnd: boolean): TextFragment[] {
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
  readonly #parts: Parts;
  #output = "";
  #start = 0;
  #cursor = 0;

  constructor(text: string, parts: Parts) {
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
