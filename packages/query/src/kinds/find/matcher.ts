import type { Detail, FieldMatcher, FieldReader, Matching } from "../../matching/field-matcher.ts";
import { type Label, lookUp, type Marks, type TermOccurrences } from "../../matching/marks.ts";
import type { TermMatch } from "../../matching/types.ts";
import { PhraseMatcher } from "../phrase/matcher.ts";
import type { PhraseQuery } from "../phrase/query.ts";
import { queryOfVariant, type TypedWord, type Variant } from "./variant.ts";

/** Past this many terms that start alike, listing the document's is cheaper than looking each one up. */
const FEW_TERMS = 8;

/** A document matches if it has every required word, and some word that is no function word. */
export function matchingOf(typed: readonly TypedWord[]): Matching {
  const inAnyField = (words: readonly TypedWord[]): FieldMatcher[] => {
    const fields = new Set(words.flatMap(({ variants }) => variants.map(({ field }) => field)));
    return [...fields].map((field) => new TypedWordsMatcher(field, words));
  };
  const filter = typed.filter(({ isRequired }) => isRequired).map((word) => inAnyField([word]));
  return {
    type: "boolean",
    should: inAnyField(typed),
    filter: filter.map((should) => ({ type: "boolean", should })),
    minimumShouldMatch: 1,
    oneClause: true,
  };
}

/** What one word's variants are in one field. */
interface Sought {
  readonly isFunctionWord: boolean;
  /** By its terms, the best variant that has them. */
  readonly variants: ReadonlyMap<string, Variant>;
  readonly groups: readonly TermGroup[];
  readonly phrases: readonly PhraseMatcher[];
}

/** Terms of one dictionary that all start with `prefix`. */
interface TermGroup {
  readonly isUnstemmed: boolean;
  readonly terms: Set<string>;
  prefix: string;
}

/** Marks typed words in one field, each as a clause of its own. */
class TypedWordsMatcher implements FieldMatcher {
  readonly field: string;
  readonly detail: Detail;
  readonly clauseCount: number;
  readonly #sought: readonly Sought[];

  constructor(field: string, words: readonly TypedWord[]) {
    this.field = field;
    this.clauseCount = words.length;
    this.#sought = words.map((word) => soughtOf(word, field));
    const positions = this.#sought.some(({ isFunctionWord, phrases }) => isFunctionWord || phrases.length > 0);
    this.detail = { positions, payloads: false };
  }

  words(reader: FieldReader): TermOccurrences[] {
    return this.#sought.flatMap((sought) => {
      const inPhrases = sought.phrases.flatMap((phrase) => phrase.words(reader));
      return sought.isFunctionWord ? [] : [...termsIn(reader, sought), ...inPhrases];
    });
  }

  match(reader: FieldReader, label: Label, marks: Marks | undefined): boolean {
    const labelOf = (place: number): Label => ({ ...label, clause: label.clause + place });
    const before = marks?.count ?? 0;
    let holds = false;
    for (const [place, sought] of this.#sought.entries()) {
      if (sought.isFunctionWord) continue;
      const terms = termsIn(reader, sought);
      marks?.addEveryOccurrence(labelOf(place), terms);
      holds ||= terms.length > 0;
      for (const phrase of sought.phrases) holds = phrase.match(reader, labelOf(place), marks) || holds;
    }
    if (!holds || !marks) return holds;
    if (this.detail.positions) this.#markFunctionWords(reader, marks, labelOf);
    const variantOf = ({ clause, terms }: TermMatch): Variant | undefined =>
      this.#sought[clause - label.clause].variants.get(terms.join(" "));
    marks.rewrite(before, (matches) => bestMarks(matches, variantOf));
    return true;
  }

  /** A function word is marked only where it goes on from a marked neighbour, or every "the" on a page would be. */
  #markFunctionWords(reader: FieldReader, found: Marks, labelOf: (place: number) => Label): void {
    const places = [...this.#sought.keys()].filter((place) => this.#sought[place].isFunctionWord);
    const terms = new Map(places.map((place) => [place, termsIn(reader, this.#sought[place])]));
    for (const step of [1, -1]) {
      for (const place of step > 0 ? places : places.toReversed()) {
        const neighbours = place - step in this.#sought ? found.ofClause(labelOf(place - step)) : [];
        const wanted = new Set(neighbours.map((match) => (step > 0 ? match.lastPosition : match.firstPosition) + step));
        for (const word of wanted.size > 0 ? (terms.get(place) ?? []) : []) {
          word.occurrences.positions?.forEach((position, index) => {
            if (wanted.has(position)) found.addWord(labelOf(place), word, index, found.newGroup());
          });
        }
      }
    }
  }
}

/**
 * Leaves one mark for each stretch of text, though `xml` finds `XMLParser` both as a part and as the start of the
 * whole: the better variant's, and of equals the longer. A correction is not marked where the field has something
 * better.
 */
function bestMarks(matches: TermMatch[], variantOf: (match: TermMatch) => Variant | undefined): TermMatch[] {
  const bestUncorrected: number[] = [];
  const rated = matches.map((match) => {
    const variant = variantOf(match);
    // A spelling that stands for several words is marked as the last of them.
    const quality = variant?.width ? variant.quality : 0;
    const isCorrected = variant?.relation === "correction";
    if (!isCorrected) bestUncorrected[match.clause] = Math.max(bestUncorrected[match.clause] ?? 0, quality);
    return { match, quality, isCorrected };
  });
  const kept: typeof rated = [];
  for (const each of rated.sort(
    ({ match: left }, { match: right }) => left.start - right.start || right.end - left.end,
  )) {
    if (each.isCorrected && each.quality < bestUncorrected[each.match.clause]) continue;
    const last = kept.at(-1);
    if (!last || last.match.end <= each.match.start) kept.push(each);
    else if (each.quality > last.quality) kept[kept.length - 1] = each;
  }
  return kept.map(({ match, quality }) => (quality < 1 ? { ...match, isInexact: true } : match));
}

function soughtOf({ variants, isFunctionWord }: TypedWord, field: string): Sought {
  const own = variants.filter((variant) => variant.field === field && !variant.spelling.dictionary.isStemTable);
  // A stem finds the word as typed too, and words before stemming would take a second analysis to find.
  const hasStem = own.some(({ relation, spelling }) => relation === "form" && !spelling.dictionary.isUnstemmed);
  const isCovered = ({ relation, spelling }: Variant): boolean =>
    hasStem && relation === "exact" && spelling.dictionary.isUnstemmed;
  const groups = new Map<string, TermGroup>();
  const phrases: PhraseMatcher[] = [];
  for (const variant of own) {
    const { terms, spelling } = variant;
    const { isUnstemmed } = spelling.dictionary;
    if (isCovered(variant)) continue;
    if (terms.length > 1) {
      phrases.push(new PhraseMatcher(queryOfVariant(variant) as PhraseQuery, isUnstemmed));
      continue;
    }
    const key = `${isUnstemmed} ${terms[0].codePointAt(0)}`;
    const group = groups.get(key) ?? { isUnstemmed, terms: new Set<string>(), prefix: terms[0] };
    groups.set(key, group);
    group.terms.add(terms[0]);
    while (!terms[0].startsWith(group.prefix)) group.prefix = [...group.prefix].slice(0, -1).join("");
  }
  const byTerms = new Map(own.toReversed().map((variant) => [variant.terms.join(" "), variant]));
  return { isFunctionWord, variants: byTerms, groups: [...groups.values()], phrases };
}

function termsIn(reader: FieldReader, { groups }: Sought): TermOccurrences[] {
  return groups.flatMap(({ isUnstemmed, terms, prefix }) => {
    const vector = reader.vector(isUnstemmed);
    const held = terms.size > FEW_TERMS ? (vector?.terms(prefix).filter((term) => terms.has(term)) ?? []) : terms;
    return lookUp(vector, held, isUnstemmed);
  });
}
