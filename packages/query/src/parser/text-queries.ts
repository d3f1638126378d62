import type { Analyzer, QueryPath, QueryStretch } from "@limn/analysis";
import { lazy } from "@limn/base";
import type { PhraseQuery } from "../kinds/phrase/query.ts";
import { anyOf, type Query } from "../kinds/query.ts";

/** Spellings multiply along a phrase. Past this many, its remaining words are sought only as typed. */
const MAX_SPELLINGS = 64;

interface Slot {
  readonly terms: string[];
  readonly position: number;
}

/** One way to write the whole text. */
interface Spelling {
  readonly slots: Slot[];
  length: number;
}

/** Finds the tokens of some text in order: a term if it has one, else a phrase. Undefined if it has none. */
export function stretchesQuery(field: string, stretches: readonly QueryStretch[], slop: number = 0): Query | undefined {
  if (stretches.length === 0) return undefined;
  const term = onlyTerm(stretches);
  if (term !== undefined) return { type: "term", field, term };
  return anyOf(spell(stretches).map(({ slots }) => slotsQuery(field, slots, slop, false)));
}

/** The same, for text whose last word may be unfinished. */
export function unfinishedQuery(field: string, analyzer: Analyzer, text: string, slop: number = 0): Query | undefined {
  const stretches = analyzer.analyzeQuery(text);
  const last = stretches.at(-1);
  const tail = text.slice(last?.end ?? 0);
  const dropped = roughWords(tail);
  const endingIn = (head: readonly QueryStretch[], gap: number, path: QueryPath): Query[] =>
    spell([...head, { start: 0, end: 0, gap, paths: [path] }]).map(({ slots }) => slotsQuery(field, slots, slop, true));
  const normalize = (word: string): string => (analyzer.unstemmed ?? analyzer).normalize(word);

  let alternatives: Query[];
  if (dropped.length > 0) {
    // The analyzer dropped the last word, but `an` may be the start of `anchor`.
    const term = normalize(dropped[dropped.length - 1]);
    alternatives = endingIn(stretches, dropped.length - 1, { terms: [{ term, position: 0 }], length: 1 });
  } else if (!last) {
    return undefined;
  } else if (/^\S+$/.test(tail) && onlyTerm(stretches) !== undefined) {
    // `v1.` may go on as `v1.2`, but not as `v10`.
    alternatives = [{ type: "prefix", field, prefix: normalize(text.slice(last.start)) }];
  } else {
    return anyOf(endingIn(stretches.slice(0, -1), last.gap, withLastUnstemmed(last, analyzer, text)));
  }
  const finished = stretchesQuery(field, stretches, slop);
  return anyOf(finished ? [...alternatives, finished] : alternatives);
}

/** The term of text that is one token, before stemming and without its synonyms. */
export function unstemmedTerm(analyzer: Analyzer, text: string): string | undefined {
  const stretches = (analyzer.unstemmed ?? analyzer).analyzeQuery(text);
  const terms = stretches.length === 1 ? stretches[0].paths[0].terms : [];
  return terms.length === 1 ? terms[0].term : undefined;
}

function onlyTerm(stretches: readonly QueryStretch[]): string | undefined {
  const { paths } = stretches[0];
  return stretches.length === 1 && paths.length === 1 && paths[0].terms.length === 1
    ? paths[0].terms[0].term
    : undefined;
}

/** The stretch as typed, with its last word in the form that prefixes are compared with. */
function withLastUnstemmed({ start, end, paths: [typed] }: QueryStretch, analyzer: Analyzer, text: string): QueryPath {
  const words = analyzer.unstemmed?.analyzeQuery(text.slice(start, end)).at(-1)?.paths[0];
  if (!words) return typed;
  const position = lastPosition(typed);
  const wordsEnd = lastPosition(words);
  const lastWords = words.terms.filter((word) => word.position === wordsEnd).map(({ term }) => ({ term, position }));
  return { terms: [...typed.terms.filter((term) => term.position < position), ...lastWords], length: typed.length };
}

function lastPosition({ terms }: QueryPath): number {
  return terms.reduce((last, { position }) => Math.max(last, position), 0);
}

function spell(stretches: readonly QueryStretch[]): Spelling[] {
  let spellings: Spelling[] = [{ slots: [], length: 0 }];
  for (const { gap, paths } of stretches) {
    const alternatives = paths.length === 1 ? paths : joinSingleWords(paths);
    if (
      alternatives.length === 1 ||
      alternatives.length * spellings.length > Math.max(MAX_SPELLINGS, alternatives.length)
    ) {
      for (const spelling of spellings) extend(spelling, gap, alternatives[0]);
    } else {
      spellings = spellings.flatMap(({ slots, length }) =>
        alternatives.map((way) => extend({ slots: [...slots], length }, gap, way)),
      );
    }
  }
  return spellings;
}

/** Spellings of one word each can share a slot. The text as typed stays first. */
function joinSingleWords(paths: readonly QueryPath[]): QueryPath[] {
  const singles = paths.filter(({ length }) => length === 1);
  const joined = { terms: singles.flatMap(({ terms }) => terms), length: 1 };
  return paths.flatMap((path) => (path.length !== 1 ? [path] : path === singles[0] ? [joined] : []));
}

function extend(spelling: Spelling, gap: number, path: QueryPath): Spelling {
  const { slots } = spelling;
  const start = spelling.length + gap;
  const firstNew = slots.length;
  for (const { term, position } of path.terms.toSorted((a, b) => a.position - b.position)) {
    const slot = slots.length > firstNew ? slots[slots.length - 1] : undefined;
    if (slot?.position !== start + position) slots.push({ terms: [term], position: start + position });
    else if (!slot.terms.includes(term)) slot.terms.push(term);
  }
  spelling.length = start + path.length;
  return spelling;
}

/** The simplest query for these slots: a phrase only if there are several. */
export function slotsQuery(field: string, slots: readonly Slot[], slop: number, prefix: boolean): Query {
  const [{ terms, position: origin }] = slots;
  if (slots.length === 1) {
    if (prefix) return anyOf(terms.map((term) => ({ type: "prefix", field, prefix: term })));
    return terms.length === 1 ? { type: "term", field, term: terms[0] } : { type: "synonym", field, terms };
  }
  const phrase: PhraseQuery = {
    type: "phrase",
    field,
    terms: slots.map((slot) => (slot.terms.length === 1 ? slot.terms[0] : slot.terms)),
  };
  if (slots.some(({ position }, index) => position !== origin + index)) {
    phrase.positions = slots.map(({ position }) => position - origin);
  }
  if (slop > 0) phrase.slop = slop;
  if (prefix) phrase.prefix = true;
  return phrase;
}

// These are no regexp literals, since V8 expands a literal's Unicode properties while it loads the module.
const LETTER = "\\p{L}\\p{N}";
const IN_WORD = `${LETTER}\\p{M}_`;

const word = lazy(() => new RegExp(`[${LETTER}][${IN_WORD}'’]*`, "gu"));
const punctuation = lazy(() => new RegExp(`[^${IN_WORD}]`, "u"));

/** The runs of letters and digits: a rough view, for text in which an analyzer found no token. */
export function roughWords(text: string): string[] {
  return (text !== "" && text.match(word())) || [];
}

export function hasPunctuation(text: string): boolean {
  return /\W/.test(text) && punctuation().test(text);
}
