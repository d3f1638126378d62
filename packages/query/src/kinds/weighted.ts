/** What every query may carry. */
export interface Weighted {
  /** Multiplies the score. Default 1. */
  boost?: number;
}
