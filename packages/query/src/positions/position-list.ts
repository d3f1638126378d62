/** Where a term stands in one document: the first `count` entries, never falling. */
export interface PositionList {
  readonly positions: Int32Array;
  readonly count: number;
}
