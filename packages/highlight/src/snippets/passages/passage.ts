import type { Snippet } from "../public-types.ts";

/** A snippet before it is marked up. */
export interface Passage extends Pick<Snippet, "item" | "start" | "end" | "score" | "matches"> {
  readonly text: string;
}
