import { LIMITS, lazy } from "@limn/base";
import type { PathTerm, QueryPath, QueryStretch } from "../analyzer.ts";
import { rewritePaths } from "../stretches.ts";
import { TermCache, type TermMap } from "../term-cache.ts";
import type { TokenBuffer } from "../token-buffer.ts";
import type { CharMap } from "../unicode/char-map.ts";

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

function isValid(term: string): boolean {
  return term !== "" && (term.length * 3 <= LIMITS.termBytes || Buffer.byteLength(term) <= LIMITS.termBytes);
}

/** Runs several maps, in order, as one pass behind one cache. */
export function termPass(maps: readonly TermMap[]): Pass {
  const map: TermMap = (term) => maps.reduce((mapped, next) => (mapped === "" ? "" : next(mapped)), term);
  const sharedCache = lazy(() => new TermCache(map));

  function mapPath(path: QueryPath): QueryPath[] {
    const terms: PathTerm[] = path.terms.map(({ term, position }) => ({ term: map(term), position }));
    return [{ terms: terms.filter(({ term }) => isValid(term)), length: path.length }];
  }

  return {
    filter({ count, terms, termBounds, positions, starts, ends, payloads }, out): void {
      const cache = sharedCache();
      const hasPayloads = payloads.length > 0;
      for (let index = 0; index < count; index++) {
        cache.write(out.terms, terms.bytes, termBounds[index], termBounds[index + 1]);
        out.closeIfValid(positions[index], starts[index], ends[index], hasPayloads ? payloads[index] : undefined);
      }
    },
    filterQuery: (stretches): QueryStretch[] => rewritePaths(stretches, mapPath),
  };
}
