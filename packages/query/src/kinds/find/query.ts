import type { Weighted } from "../weighted.ts";
import type { TypedWord } from "./variant.ts";

/**
 * Whatever a person typed into a search box, ranked as `index.find` ranks it. It is read against the words that an
 * index holds, so it needs one.
 *
 * @example
 * console.log(index.count({ type: "find", text: "qiuck brown fo" })); // → 1
 */
export interface FindQuery extends Weighted {
  type: "find";
  /** Its only syntax is `"exact words"`, `-word` and `field:value`. Empty text matches every document. */
  text: string;
  /** Adds the telling words of the best hits. It helps with questions. Default false. */
  expand?: boolean;
  /** @internal The words of the text in their order, once it has been read. */
  typed?: TypedWord[];
  /** @internal The query's boost for each field in which they are looked for. */
  boosts?: Record<string, number>;
  /** @internal Set where the words come from the best hits, so that their order and completeness mean nothing. */
  isFeedback?: boolean;
}
