import type { TermInfo } from "../dictionary/layout.ts";
import { TermCursor } from "../dictionary/term-cursor.ts";
import type { PostingsFiles } from "../postings/postings.ts";
import type { CachedFile } from "../store/cached-file.ts";
import type { InvertedFieldInfo } from "./segment-info.ts";

interface FieldFiles extends PostingsFiles {
  readonly terms: CachedFile;
  readonly columns: CachedFile;
}

/** The terms of one field in one segment. */
export class InvertedField {
  readonly files: FieldFiles;
  readonly info: InvertedFieldInfo;
  readonly #segmentSize: number;
  #cursor: TermCursor | undefined;
  #norms: Uint8Array | undefined;

  constructor(files: FieldFiles, info: InvertedFieldInfo, segmentSize: number) {
    this.files = files;
    this.info = info;
    this.#segmentSize = segmentSize;
  }

  /** False for a keyword field, which has neither norms nor positions. */
  get isText(): boolean {
    return this.info.normsOffset > 0;
  }

  /** A cursor of the caller's own. */
  terms(): TermCursor {
    return new TermCursor(this.files.terms, this.info);
  }

  /** A cursor that `lookup` and other callers move too: seek it first, and finish with it before they run. */
  sharedTerms(): TermCursor {
    this.#cursor ??= this.terms();
    return this.#cursor;
  }

  lookup(term: string): TermInfo | undefined {
    const cursor = this.sharedTerms();
    return cursor.seekExact(term) ? cursor.copyInfo() : undefined;
  }

  termAt(ordinal: number): string {
    const cursor = this.sharedTerms();
    cursor.seekOrdinal(ordinal);
    return cursor.text();
  }

  /**
   * A byte for each document, 0 where the field has no term, and all 0 in a keyword field. Scoring reads one for
   * every posting, so they are held whole once a field is searched.
   */
  norms(): Uint8Array {
    if (!this.#norms) {
      const norms = new Uint8Array(this.#segmentSize);
      if (this.isText) this.files.columns.read(this.info.normsOffset, norms.length, norms, 0);
      this.#norms = norms;
    }
    return this.#norms;
  }
}
