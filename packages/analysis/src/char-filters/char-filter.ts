/** A text after a char filter, with the way back to the text before it. */
export interface FilteredText {
  readonly text: string;
  /** Where a token that starts at `offset` starts in the original. */
  originalStart(offset: number): number;
  /** Where a token that ends at `offset` ends in the original. */
  originalEnd(offset: number): number;
}

/** Returns undefined if it has nothing to change. */
export type CharFilter = (text: string) => FilteredText | undefined;
