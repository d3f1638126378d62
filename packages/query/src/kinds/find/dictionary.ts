import { foldWord, languageAnalyzer, type QueryPath } from "@limn/analysis";
import { compareTerms } from "@limn/codec";
import { type Field, firstIndex, type InvertedField, Postings, type Snapshot } from "@limn/index";
import { codePointsOf, type TermAutomaton } from "../../automata/automaton.ts";
import { compileFuzzy } from "../../automata/fuzzy.ts";
import { Deadline, SearchContext } from "../../search-context.ts";
import { walkAutomaton } from "../../terms/automaton-walk.ts";
import {
  closestTerms,
  commonestTerms,
  type FoundTerm,
  findTerm,
  liveCount,
  type TermWalk,
  walkPrefix,
} from "../../terms/found-terms.ts";
import type { FuzzyQuery } from "../pattern/query.ts";

export type Word = Pick<FoundTerm, "term" | "docFreq">;

/** A term, or a phrase, of one dictionary. */
export interface Spelling {
  readonly dictionary: Dictionary;
  readonly found: readonly FoundTerm[];
  /** Each term's position, counted from the first. */
  readonly offsets: readonly number[];
  /** The positions that it takes up in a document. */
  readonly width: number;
  /** For a word inside a keyword: its place among the keyword's words, and how many those are. */
  readonly within?: { readonly position: number; readonly length: number } | undefined;
}

/** The words of one field, in all segments. */
export interface Vocabulary {
  /** Puts typed text into the form of these words. */
  normalize(text: string): string;
  find(term: string): Word | undefined;
  /** The commonest words that start with `prefix`, itself included. */
  startingWith(prefix: string, most: number): Word[];
  /** The commonest words that an automaton accepts. */
  acceptedBy(automaton: TermAutomaton, most: number): Word[];
  /** The same for the words that a fuzzy query stands for. */
  near(query: FuzzyQuery, most: number): Word[];
  /** What to look for to find a word that came from this vocabulary. */
  spellingsOf(word: Word): Spelling[];
}

const FIRST_POSITION: readonly number[] = [0];
const NO_DEADLINE = new Deadline();
let scratch: Postings | undefined;

const commonestFirst = (left: Word, right: Word): number =>
  right.docFreq - left.docFreq || compareTerms(left.term, right.term);

/** One dictionary of a field: its terms, its words before stemming, or its stem table. */
export class Dictionary implements Vocabulary {
  readonly snapshot: Snapshot;
  readonly field: Field;
  readonly number: number;
  readonly #known = new Map<string, FoundTerm | undefined>();

  constructor(snapshot: Snapshot, field: Field, number: number) {
    this.snapshot = snapshot;
    this.field = field;
    this.number = number;
  }

  get isUnstemmed(): boolean {
    return this.number !== this.field.number && !this.isStemTable;
  }

  get isStemTable(): boolean {
    return this.number !== this.field.number && this.field.analyzer?.morphology !== undefined;
  }

  normalize(text: string): string {
    const { analyzer } = this.field;
    return (analyzer?.unstemmed ?? analyzer)?.normalize(text) ?? text;
  }

  /** Undefined unless a live document has the term: a word that was deleted is as unknown as any typo. */
  find(term: string): FoundTerm | undefined {
    if (!this.#known.has(term)) {
      const found = findTerm(this.snapshot, this.number, term);
      this.#known.set(term, this.#isLive(found) ? found : undefined);
    }
    return this.#known.get(term);
  }

  startingWith(prefix: string, most: number): FoundTerm[] {
    return this.#commonest(most, walkPrefix(prefix));
  }

  acceptedBy(automaton: TermAutomaton, most: number): FoundTerm[] {
    return this.#commonest(most, (terms, visit) => walkAutomaton(terms, automaton, NO_DEADLINE, visit));
  }

  near(query: FuzzyQuery, most: number): FoundTerm[] {
    const found = closestTerms(new SearchContext(this.snapshot), this.number, query);
    return found
      .filter((each) => this.#isLive(each))
      .sort(commonestFirst)
      .slice(0, most);
  }

  spellingsOf(word: Word): Spelling[] {
    return [{ dictionary: this, found: [word as FoundTerm], offsets: FIRST_POSITION, width: 1 }];
  }

  /** Undefined if one of the path's terms is unknown. */
  spell({ terms, length }: QueryPath): Spelling | undefined {
    const found: FoundTerm[] = [];
    for (const { term } of terms) {
      const known = this.find(term);
      if (!known) return undefined;
      found.push(known);
    }
    if (found.length === 0) return undefined;
    const first = terms[0].position;
    return { dictionary: this, found, offsets: terms.map(({ position }) => position - first), width: length - first };
  }

  #isLive(found: FoundTerm): boolean {
    scratch ??= new Postings();
    const count = found.docFreq > 0 ? liveCount(this.snapshot, this.number, found, scratch, 1) : 0;
    scratch.release();
    return count > 0;
  }

  #commonest(most: number, walk: TermWalk): FoundTerm[] {
    return commonestTerms(this.snapshot, this.number, most, walk, (found) => (this.#isLive(found) ? found.docFreq : 0));
  }
}

/** A keyword field with more values holds ids or the like, which are found only whole. */
const MOST_SPLIT_KEYWORDS = 16_384;
/** A word that stands in more keywords finds the shortest of them. */
const MOST_KEYWORDS_OF_A_WORD = 512;

interface Place {
  readonly keyword: string;
  readonly position: number;
  readonly length: number;
}

/** The words of one segment's keywords, in order, and where each stands. */
interface SplitKeywords {
  readonly words: readonly string[];
  readonly places: ReadonlyMap<string, readonly Place[]>;
}

const splitKeywords = new WeakMap<InvertedField, SplitKeywords>();

function split(field: InvertedField): SplitKeywords {
  const known = splitKeywords.get(field);
  if (known) return known;
  const places = new Map<string, Place[]>();
  const cursor = field.terms();
  while (cursor.termCount <= MOST_SPLIT_KEYWORDS && cursor.next()) {
    const keyword = cursor.text();
    const tokens = [...languageAnalyzer("any").tokenStream(keyword)];
    const length = (tokens.at(-1)?.position ?? 0) + 1;
    for (const { term, position } of tokens) {
      if (!places.has(term)) places.set(term, []);
      places.get(term)?.push({ keyword, position, length });
    }
  }
  const result = { words: [...places.keys()].sort(), places };
  splitKeywords.set(field, result);
  return result;
}

/** The words inside a field's keywords, so that `york` finds the tag `New York`. They are worked out on first use. */
export class KeywordWords implements Vocabulary {
  readonly #keywords: Dictionary;
  readonly #segments: readonly SplitKeywords[];

  constructor(keywords: Dictionary) {
    this.#keywords = keywords;
    const fields = keywords.snapshot.segments.map(({ segment }) => segment.field(keywords.number));
    this.#segments = fields.filter((field) => field !== undefined).map(split);
  }

  normalize(text: string): string {
    return foldWord(text);
  }

  find(term: string): Word | undefined {
    const spellings = this.spellingsOf({ term, docFreq: 0 });
    const docFreq = spellings.reduce((sum, { found }) => sum + found[0].docFreq, 0);
    return docFreq > 0 ? { term, docFreq } : undefined;
  }

  startingWith(prefix: string, most: number): Word[] {
    return this.#commonest(most, ({ words }) => {
      const start = firstIndex(0, words.length, (index) => words[index] >= prefix);
      const end = firstIndex(start, words.length, (index) => !words[index].startsWith(prefix));
      return words.slice(start, end);
    });
  }

  acceptedBy(automaton: TermAutomaton, most: number): Word[] {
    const accepts = (points: readonly number[]): boolean =>
      points.every((point, depth) => automaton.step(depth, point)) && automaton.accepts(points.length);
    return this.#commonest(most, ({ words }) => words.filter((word) => accepts(codePointsOf(word))));
  }

  near(query: FuzzyQuery, most: number): Word[] {
    return this.acceptedBy(compileFuzzy(query), most);
  }

  spellingsOf({ term }: Word): Spelling[] {
    return this.spellingsOfPhrase([term]);
  }

  /** The keywords in which these words follow one another. */
  spellingsOfPhrase(terms: readonly string[]): Spelling[] {
    const found = new Map<string, Place>();
    for (const { places } of this.#segments) {
      let starts = places.get(terms[0]) ?? [];
      for (let step = 1; step < terms.length && starts.length > 0; step++) {
        const next = new Set(places.get(terms[step])?.map(({ keyword, position }) => `${position - step} ${keyword}`));
        starts = starts.filter(({ keyword, position }) => next.has(`${position} ${keyword}`));
      }
      for (const place of starts) found.set(`${place.position} ${place.keyword}`, place);
    }
    return [...found.values()]
      .sort((left, right) => left.length - right.length || compareTerms(left.keyword, right.keyword))
      .slice(0, MOST_KEYWORDS_OF_A_WORD)
      .flatMap((place) => this.#spell(place, terms.length) ?? []);
  }

  /** The keywords that are this text, in any case. */
  spellingsOfWhole(text: string, terms: readonly string[]): Spelling[] {
    const same = this.spellingsOfPhrase(terms).filter(({ within }) => within?.length === terms.length);
    if (same.length > 0) return same;
    const lower = text.toLowerCase();
    const cases = new Set([text, lower, text.toUpperCase(), lower.replace(/(?<=^|\s)./gu, (at) => at.toUpperCase())]);
    const length = Math.max(1, terms.length);
    return [...cases].flatMap((keyword) => this.#spell({ keyword, position: 0, length }, length) ?? []);
  }

  #spell(within: Place, width: number): Spelling | undefined {
    const found = this.#keywords.find(within.keyword);
    return found && { dictionary: this.#keywords, found: [found], offsets: FIRST_POSITION, width, within };
  }

  #commonest(most: number, select: (segment: SplitKeywords) => readonly string[]): Word[] {
    const terms = [...new Set(this.#segments.flatMap(select))].sort().slice(0, 4 * most);
    return terms
      .flatMap((term) => this.find(term) ?? [])
      .sort(commonestFirst)
      .slice(0, most);
  }
}
