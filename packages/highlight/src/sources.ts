import type { TextFormat } from "@limn/analysis";
import type { FieldVector } from "@limn/codec";
import type { MatchDocument } from "@limn/query";

/** What an index knows of its terms, for IDF weights. */
export interface TermStatistics {
  readonly documentCount: number;
  /** `unstemmed` asks about a word as written, where the field holds stems. */
  documentFrequency(field: string, term: string, unstemmed?: boolean): number;
}

/** The term vectors of one document. Read once, they serve all its fields. */
export interface DocumentVectors {
  /** Null if the document has no vector for the field. */
  get(field: string): FieldVector | null;
}

/** A string, or a long stored value of which only the slices asked for are read. */
export interface TextValue {
  readonly length: number;
  slice(start: number, end: number): string;
}

export interface HighlightDocument extends MatchDocument {
  /**
   * The items of the field (one, unless it is an array), or none if the document lacks it. A vector's offsets run on
   * through the items as if one character joined them. Throws if the text is neither stored nor supplied.
   */
  text(field: string): readonly TextValue[];
  /** The mark-up that the field's text is in, if any. */
  format?(field: string): TextFormat | undefined;
}
