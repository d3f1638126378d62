import { boosted } from "../../tree/compose.ts";
import type { Query } from "../../tree/query.ts";
import type { Target } from "../context.ts";
import { stretchesQuery } from "./text.ts";

/** Neighbouring words that an analyzer takes as one thing, such as a synonym of several words. */
export interface JoinedWords {
  readonly first: number;
  /** Exclusive. */
  readonly end: number;
  /** What else finds them, beside the words one by one. */
  readonly ways: Query[];
}

/** Analyses the words together. The results are in order; where those of two fields overlap, the first is kept. */
export function joinedWords(words: readonly string[], targets: readonly Target[]): JoinedWords[] {
  const text = words.join(" ");
  const found: JoinedWords[] = [];
  for (const { name, analyzer, boost } of targets) {
    let first = 0;
    let firstEnd = words[0].length;
    for (const stretch of analyzer?.analyzeQuery(text) ?? []) {
      while (firstEnd <= stretch.start && first + 1 < words.length) firstEnd += words[++first].length + 1;
      let end = first + 1;
      for (let reach = firstEnd + 1; reach < stretch.end && end < words.length; ) reach += words[end++].length + 1;
      if (end === first + 1) continue;

      // The text as typed adds nothing to its words, unless it is a single token.
      const paths = stretch.paths.filter(({ terms }, index) => index > 0 || terms.length === 1);
      const way = paths.length > 0 && stretchesQuery(name, [{ ...stretch, paths }]);
      if (!way) continue;
      const rival = found.find((other) => other.first < end && first < other.end);
      if (!rival) found.push({ first, end, ways: [boosted(way, boost)] });
      else if (rival.first === first && rival.end === end) rival.ways.push(boosted(way, boost));
    }
  }
  return found.sort((a, b) => a.first - b.first);
}
