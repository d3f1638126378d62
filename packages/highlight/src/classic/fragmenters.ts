import type { Token } from "@limn/analysis";
import { checkOptions, named } from "@limn/base";
import { checkedCount, checkedPart } from "../tokens/token-list.ts";
import type { Fragmenter } from "./parts.ts";
import type { QueryScorer } from "./scorers.ts";
import { SpanSet } from "./weighted-terms.ts";

const DEFAULT_FRAGMENT_SIZE = 100;

/** Never cuts: the whole text is one fragment. */
export class NullFragmenter implements Fragmenter {
  start(): void {}

  isNewFragment(): boolean {
    return false;
  }
}

/** Cuts before the token that reaches each multiple of `fragmentSize`. */
export class SimpleFragmenter implements Fragmenter {
  readonly fragmentSize: number;
  #nextCut = 0;

  constructor(fragmentSize: number = DEFAULT_FRAGMENT_SIZE) {
    this.fragmentSize = checkedCount("fragmentSize", fragmentSize, 1);
  }

  start(): void {
    this.#nextCut = this.fragmentSize;
  }

  isNewFragment({ end }: Token): boolean {
    if (end < this.#nextCut) return false;
    this.#nextCut += this.fragmentSize;
    return true;
  }
}

export interface SimpleSpanFragmenterOptions {
  /** Never cut within a phrase or a span. By default the cuts are Lucene's, which may fall after its first word. */
  wholeSpans?: boolean;
}

/** Cuts like `SimpleFragmenter`, but holds a phrase or a span together, and clauses no short fragment at the end. */
export class SimpleSpanFragmenter implements Fragmenter {
  readonly #scorer: QueryScorer;
  readonly #bySize: SimpleFragmenter;
  readonly #wholeSpans: boolean;
  #isHeld: (token: Token) => boolean = () => false;
  /** A token that ends after this offset would begin a fragment of less than half the size. */
  #lastCut = 0;

  constructor(
    scorer: QueryScorer,
    fragmentSize: number = DEFAULT_FRAGMENT_SIZE,
    options: SimpleSpanFragmenterOptions = {},
  ) {
    this.#scorer = checkedPart("The scorer of a SimpleSpanFragmenter", scorer, "getWeightedSpanTerm");
    this.#bySize = new SimpleFragmenter(fragmentSize);
    this.#wholeSpans = checkOptions("SimpleSpanFragmenter", options, named("wholeSpans")).wholeSpans ?? false;
  }

  get fragmentSize(): number {
    return this.#bySize.fragmentSize;
  }

  start(text: string): void {
    this.#bySize.start();
    this.#lastCut = text.length - Math.floor(this.fragmentSize / 2);
    this.#isHeld = this.#wholeSpans ? holdWholeSpans(this.#scorer) : holdAsLuceneDoes(this.#scorer);
  }

  isNewFragment(token: Token): boolean {
    return !this.#isHeld(token) && token.end <= this.#lastCut && this.#bySize.isNewFragment(token);
  }
}

function holdWholeSpans(scorer: QueryScorer): (token: Token) => boolean {
  const spans = new SpanSet(scorer.positionSpans);
  return ({ position }) => spans.covers(position - 1, position);
}

/** Lucene notices a span one word late: the words held are its third to the one after its last. */
function holdAsLuceneDoes(scorer: QueryScorer): (token: Token) => boolean {
  let heldThrough = -1;
  return ({ term, position }) => {
    if (position <= heldThrough) return true;
    const span = scorer.getWeightedSpanTerm(term)?.spanSet.startingAt(position - 1);
    if (span) heldThrough = span.end + 1;
    return false;
  };
}
