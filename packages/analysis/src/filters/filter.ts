import type { QueryStretch } from "../analyzer.ts";
import type { TokenBuffer } from "../token-buffer.ts";
import type { CharMap } from "../unicode/char-map.ts";

/** Changes a term with no regard to its neighbours. The empty string removes the token and leaves a gap. */
export type TermMap = (term: string) => string;

/** Works on a whole text's tokens. */
export interface Pass {
  /** Writes to the empty `out` what becomes of `input`, whose offsets point into `text`. Absent if only queries change. */
  filter?(input: TokenBuffer, out: TokenBuffer, text: string): void;
  filterQuery(stretches: readonly QueryStretch[]): QueryStretch[];
}

/** The narrower a filter's kind, the cheaper it runs: inside the tokenizer, behind a cache, or as a pass of its own. */
export type Filter =
  | { readonly kind: "chars"; readonly chars: CharMap }
  | { readonly kind: "term"; readonly map: TermMap }
  | { readonly kind: "pass"; readonly pass: Pass };
