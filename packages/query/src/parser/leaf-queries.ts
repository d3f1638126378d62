import type { Analyzer } from "@limn/analysis";
import { MAX_EDITS } from "../automata/fuzzy.ts";
import { normalizeRegexp, normalizeWildcard } from "../automata/regexp-parser.ts";
import { anyOf, type Query } from "../kinds/query.ts";
import type { LeafNode, Phrase } from "./nodes.ts";
import type { TargetField } from "./scope.ts";
import { hasPunctuation, roughWords, stretchesQuery, unfinishedQuery, unstemmedTerm } from "./text-queries.ts";
import { equalityQuery, existsQuery, holdsTerms, normalize, rangeQuery } from "./value-queries.ts";

/** Anything longer was pasted, as a link is, and must not fail for the size of its automaton. */
const LONGEST_DOUBTFUL_PATTERN = 255;

/**
 * What a leaf means in one field. Undefined if it has no searchable word there, or is no value that the field can hold.
 * Unless `strict`, a pattern that may well be ordinary punctuation also finds its text.
 */
export function leafQuery(leaf: LeafNode, target: TargetField, strict: boolean): Query | undefined {
  if (leaf.kind === "exists") return existsQuery(target);
  if (leaf.kind === "range") return rangeQuery(target, leaf.bounds);
  if (!holdsTerms(target)) return valueQuery(leaf, target, strict);

  const { name: field, analyzer } = target;
  switch (leaf.kind) {
    case "word":
      return textQuery(target, leaf.text);
    case "phrase":
      if (analyzer) return phraseQuery(leaf, field, analyzer);
      return leaf.star === "after" ? prefixQuery(target, leaf.text) : textQuery(target, leaf.text);
    case "prefix":
      return prefixQuery(target, leaf.prefix);
    case "fuzzy":
      return fuzzyQuery(target, leaf.text, leaf.edits);
    case "wildcard": {
      const pattern = normalizeWildcard(leaf.pattern, (text) => normalize(target, text));
      const query: Query = { type: "wildcard", field, pattern };
      // A question, a URL, or text that the tokenizer would have split.
      const doubtful =
        /\?$|[\u3040-\u309f\u3400-\u9fff]/.test(leaf.text) || hasPunctuation(leaf.text.replace(/[*?]/g, ""));
      return !strict && doubtful && analyzer ? orText(query, target, leaf.text) : query;
    }
    case "regexp": {
      const pattern = normalizeRegexp(leaf.pattern, (text) => normalize(target, text));
      const query: Query = { type: "regexp", field, pattern };
      // A folder, as in `/my-notes/`.
      const doubtful = !/[.*+?|&~@<[({\\]/.test(pattern) && (!analyzer || hasPunctuation(pattern));
      return !strict && doubtful ? orText(query, target, leaf.text) : query;
    }
  }
}

/** What else finds a word that may be unfinished or misspelt. The word itself matches these too, and so ranks first. */
export function looseAlternatives(
  target: TargetField,
  text: string,
  prefix: boolean,
  fuzzy: boolean | number,
): Query[] {
  const alternatives: Query[] = [];
  const unfinished = prefix && holdsTerms(target) && prefixQuery(target, text);
  if (unfinished) alternatives.push(unfinished);
  const term = fuzzy && target.analyzer && unstemmedTerm(target.analyzer, text);
  const edits = !term ? 0 : fuzzy === true ? editsByLength(term) : Number(fuzzy);
  if (term && edits > 0) alternatives.push({ type: "fuzzy", field: target.name, term, edits });
  return alternatives;
}

/** Short words and numbers are one edit away from too many others. */
function editsByLength(term: string): number {
  const { length } = [...term];
  if (length < 3 || /^[\d.,]+$/.test(term)) return 0;
  return length < 6 ? 1 : MAX_EDITS;
}

function textQuery(target: TargetField, text: string): Query | undefined {
  return target.analyzer
    ? stretchesQuery(target.name, target.analyzer.analyzeQuery(text))
    : equalityQuery(target, text);
}

function orText(pattern: Query, target: TargetField, text: string): Query | undefined {
  const words = textQuery(target, text);
  return words && text.length <= LONGEST_DOUBTFUL_PATTERN ? anyOf([words, pattern]) : words;
}

function phraseQuery({ text, slop, star }: Phrase, field: string, analyzer: Analyzer): Query | undefined {
  if (!star) return stretchesQuery(field, analyzer.analyzeQuery(text), slop);
  return unfinishedQuery(field, analyzer, star === "inside" ? text.slice(0, -1) : text, slop);
}

function prefixQuery({ name: field, analyzer }: TargetField, prefix: string): Query | undefined {
  return analyzer ? unfinishedQuery(field, analyzer, prefix) : { type: "prefix", field, prefix };
}

function fuzzyQuery(target: TargetField, text: string, edits: number): Query | undefined {
  const { name: field, analyzer } = target;
  const term = analyzer ? unstemmedTerm(analyzer, text) : text;
  if (term !== undefined) return { type: "fuzzy", field, term, edits };
  // Several tokens are a phrase, which cannot be fuzzy. None may be a stop word that is another word misspelt.
  const words = textQuery(target, text);
  return words || roughWords(text).length === 0
    ? words
    : { type: "fuzzy", field, term: normalize(target, text), edits };
}

function valueQuery(leaf: LeafNode, target: TargetField, strict: boolean): Query | undefined {
  if (strict) {
    const isValue = leaf.kind === "word" || (leaf.kind === "phrase" && leaf.star !== "after");
    return isValue ? equalityQuery(target, leaf.text) : undefined;
  }
  return equalityQuery(target, leaf.text) ?? equalityQuery(target, leaf.text.replace(/[.,;!?]$/, ""));
}
