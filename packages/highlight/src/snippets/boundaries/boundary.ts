/** Decides where a passage begins and ends. Offsets are into `text`, which may be only a part of the value. */
export interface Boundary {
  /** How much text it may look at beyond the offsets that it is given. */
  readonly margin: number;
  /** A start at or before `first`, which must be shown. It is near `target`, and if it can be, not before `earliest`. */
  start(text: string, earliest: number, target: number, first: number): number;
  /** An end at or after `last`, up to which text must be shown. It is near `target`, and if it can be, not after it. */
  end(text: string, last: number, target: number): number;
}
