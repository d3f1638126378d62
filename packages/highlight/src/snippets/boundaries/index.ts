import type { SnippetBoundary } from "../public-types.ts";
import { NaturalBoundary } from "./natural.ts";
import { type Boundary, SimpleBoundary } from "./simple.ts";
import { UnitBoundary } from "./units.ts";

export type { Boundary };

const DEFAULT_LOCALE = "en";

export function boundaryOf(option: SnippetBoundary): Boundary {
  const given: Exclude<SnippetBoundary, string> = typeof option === "string" ? { type: option } : option;
  if (given.type === "simple") {
    const { chars = ".,!? \t\n", maxScan = 20 } = given;
    return new SimpleBoundary(chars, maxScan, new UnitBoundary("word", DEFAULT_LOCALE));
  }
  const { type, locale = DEFAULT_LOCALE } = given;
  return type === "natural" ? new NaturalBoundary(new UnitBoundary("word", locale)) : new UnitBoundary(type, locale);
}
