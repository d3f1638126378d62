import type { Snapshot } from "@limn/index";
import { type Explanation, explainBy, type Plan } from "../../plans/plan.ts";
import type { SearchContext } from "../../search-context.ts";
import { Placement, type PlacementRules } from "./placement.ts";
import type { FindQuery } from "./query.ts";
import { bonusesFor, type RankedWord, rankFields, rankWords } from "./ranking.ts";
import { FindScorer } from "./scorer.ts";
import type { Variant } from "./variant.ts";
import { Source, type SourcePart, WordReader } from "./word-reader.ts";

/** Reading the positions in so many documents takes most of a frame. */
const CROWD = 12_000;

/**
 * Whether the text is very common words and then a first letter, as in `of the s`. That says next to nothing yet and
 * lasts for one keystroke, but finding where its words stand together would take longer than any other text.
 */
function isCrowded({ text, typed = [] }: FindQuery): boolean {
  const last = typed.at(-1);
  if (typed.length < 2 || last?.end !== text.length || !/^[\p{Ll}\p{Lu}]$/u.test(last.text)) return false;
  return typed.every(({ variants }) => postingsOf(variants) > CROWD);
}

/** A word of so many letters that fewer than this share of the documents hold may well be the beginning of another. */
const SHORTEST_FRAGMENT = 4;
const FRAGMENT_SHARE = 0.002;

/** Not for one ordinary word, since `art` is not a way to ask for "Artichokes". */
function mayBeginTitle({ typed = [] }: FindQuery, { documentCount }: Snapshot): boolean {
  if (typed.length !== 1) return true;
  const exact = typed[0].variants.filter(({ relation }) => relation === "exact");
  return typed[0].text.length >= SHORTEST_FRAGMENT && postingsOf(exact) < FRAGMENT_SHARE * documentCount;
}

export function placementRules(query: FindQuery, snapshot: Snapshot): PlacementRules {
  return { onlyShortFields: isCrowded(query), mayBeginTitle: mayBeginTitle(query, snapshot) };
}

function postingsOf(variants: readonly Variant[]): number {
  return variants.reduce((sum, { spelling: { found } }) => sum + (found.length === 1 ? found[0].docFreq : 0), 0);
}

export class FindPlan implements Plan {
  readonly #query: FindQuery;
  readonly #search: SearchContext;
  readonly #boost: number;
  readonly #words: readonly RankedWord[];
  /** Every variant, in order of field and then of word. */
  readonly #parts: SourcePart[] = [];
  readonly #rules: PlacementRules;

  constructor(query: FindQuery, search: SearchContext, boost: number) {
    this.#query = query;
    this.#search = search;
    this.#boost = boost;
    this.#words = rankWords(search.snapshot, query.typed ?? []);
    this.#rules = placementRules(query, search.snapshot);
    const inTextOrder = this.#words.toSorted((left, right) => left.place - right.place);
    for (const field of rankFields(search.snapshot, query)) {
      let unindexed = 0;
      for (const word of inTextOrder) {
        const before = this.#parts.length;
        for (const variant of word.typed.variants) {
          if (variant.field === field.field.name) this.#parts.push({ variant, word, field, unindexed });
        }
        unindexed = this.#parts.length > before ? 0 : unindexed + 1;
      }
    }
  }

  scorer(segment: number): FindScorer | undefined {
    const search = this.#search;
    const sources: Source[] = [];
    const byPlace: Source[][] = this.#words.map(() => []);
    for (const part of this.#parts) {
      if (!part.variant.spelling.found.every(({ infos }) => infos[segment])) continue;
      const norms = search.snapshot.segments[segment].segment.field(part.field.field.number)?.norms() as Uint8Array;
      const source = new Source(search, segment, sources.length, part, norms);
      sources.push(source);
      byPlace[part.word.place].push(source);
    }
    const readers = this.#words.map((word) => new WordReader(search, word, byPlace[word.place]));
    if (readers.some(({ word, sources }) => word.typed.isRequired && sources.length === 0)) return undefined;
    if (!readers.some(({ word, sources }) => word.isContent && sources.length > 0)) return undefined;
    const placement = this.#query.isFeedback ? undefined : new Placement(sources, readers.length - 1, this.#rules);
    return new FindScorer(readers, placement, bonusesFor(this.#query.text), this.#boost);
  }

  explain(segment: number, doc: number): Explanation | undefined {
    return explainBy(this.scorer(segment), doc, () => ({
      description: this.#query.isFeedback ? "the words of the best hits, the sum of" : "the typed words, the sum of",
      details: this.scorer(segment)?.explain(doc) ?? [],
    }));
  }
}
