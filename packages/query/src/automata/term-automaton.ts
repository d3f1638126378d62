/**
 * Recognises terms one code point at a time. It keeps a state for each depth, so a walk over a sorted dictionary
 * resumes at the prefix that a term shares with the last one. Depth 0 is the start.
 */
export interface TermAutomaton {
  /** Sets the state at `depth + 1` from that at `depth`. False if no accepted term goes on this way. */
  step(depth: number, codePoint: number): boolean;
  /** Whether the code points that led to `depth` are an accepted term. */
  accepts(depth: number): boolean;
  /** The least code point above `after` for which `step(depth, ...)` would hold, or -1. Changes no state. */
  nextLabel(depth: number, after: number): number;
}

export interface FuzzyAutomaton extends TermAutomaton {
  /** The edit distance of the term accepted at `depth`. */
  edits(depth: number): number;
}
