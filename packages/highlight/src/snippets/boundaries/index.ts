import type { SnippetBoundary } from "../public-types.ts";
import type { Boundary } from "./boundary.ts";
import { NaturalBoundary } from "./natural.ts";
import { SimpleBoundary } from "./simple.ts";
import { characterBoundary, lineBoundary, sentenceBoundary, wordBoundary } from "./units.ts";

export type { Boundary };

const DEFAULT_LOCALE = "en";

export function boundaryOf(option: SnippetBoundary): Boundary {
  const given: Exclude<SnippetBoundary, string> = typeof option === "string" ? { type: option } : option;
  if (given.type === "simple") {
    return new SimpleBoundary(given.chars ?? ".,!? \t\n", given.maxScan ?? 20, wordBoundary(DEFAULT_LOCALE));
  }
  const locale = given.locale ?? DEFAULT_LOCALE;
  switch (given.type) {
    case "natural":
      return new NaturalBoundary(wordBoundary(locale));
    case "word":
      return wordBoundary(locale);
    case "line":
      return lineBoundary(locale);
    case "sentence":
      return sentenceBoundary(locale);
    case "character":
      return characterBoundary(locale);
  }
}
