// What one field can offer for a typed word. A field with a language knows its forms and compounds, a field with an
// analyzer gives what the analyzer makes of it, and a keyword field gives the keywords that hold it.
import { type Analyzer, foldWord, languageAnalyzer, type Morphology, type QueryPath, spellingOf } from "@limn/analysis";
import type { Field, Snapshot } from "@limn/index";
import { SearchContext } from "../../search-context.ts";
import { expand } from "../../terms/found-terms.ts";
import { Dictionary, KeywordWords, type Spelling, type Vocabulary } from "./dictionary.ts";
import { isUnspaced, pathsOf } from "./pieces.ts";
import { RELATIONS, type Relation, Variant } from "./variant.ts";

const MOST_FORMS = 64;
const MOST_COMPOUNDS = 128;
const LONGEST_PART = 32;
/** Each is a phrase to look for. */
const MOST_PHRASE_COMPLETIONS = 16;
/** In quotes, one of the first so many words may be a name of up to so many parts. */
const MOST_QUOTED_NAMES = 6;
const MOST_PARTS = 4;

export interface Lexicon {
  readonly field: Field;
  /** Its words as they are written. */
  readonly vocabulary: Vocabulary;
  /** The text as it was typed, as quotes ask for it. */
  exact(text: string): Variant[];
  /** The same, where a document's capitals may cut a name into other parts than the typed ones do. */
  quoted(text: string): Variant[];
  /** The same, and the other forms and spellings of its words. */
  related(text: string): Variant[];
  /** The longer words that a word is a part of. */
  compounds(text: string): Variant[];
  /** What several words are as a whole, where that is not the sum of what each one is. */
  whole(text: string, mostCompletions: number): Variant[];
  completions(text: string, most: number): Variant[];
}

export function lexiconOf(snapshot: Snapshot, field: Field): Lexicon {
  const { analyzer } = field;
  if (!analyzer) return new KeywordLexicon(snapshot, field);
  return analyzer.morphology ? new LanguageLexicon(snapshot, field) : new TextLexicon(snapshot, field);
}

export function variantsOf(spellings: readonly (Spelling | undefined)[], relation: Relation): Variant[] {
  const variants: Variant[] = [];
  for (const spelling of spellings) if (spelling) variants.push(new Variant(spelling, relation));
  return variants;
}

function completionsIn(vocabulary: Vocabulary, prefix: string, most: number): Spelling[] {
  const words = prefix === "" ? [] : vocabulary.startingWith(prefix, most);
  // `C` is a whole name, and not the start of `C++` or `C#`.
  const isLonger = (term: string): boolean => term !== prefix && !/^.[+#]/.test(term);
  return words.flatMap((word) => (isLonger(word.term) ? vocabulary.spellingsOf(word) : []));
}

class TextLexicon implements Lexicon {
  readonly field: Field;
  readonly vocabulary: Dictionary;
  readonly #analyzer: Analyzer;
  readonly #stems: Dictionary;

  constructor(snapshot: Snapshot, field: Field) {
    this.field = field;
    this.#analyzer = field.analyzer as Analyzer;
    this.vocabulary = new Dictionary(snapshot, field, field.wordsNumber);
    this.#stems = new Dictionary(snapshot, field, field.number);
  }

  exact(text: string): Variant[] {
    const [typed] = this.pathsOf(text);
    return typed ? variantsOf([this.vocabulary.spell(typed)], "exact") : [];
  }

  quoted(text: string): Variant[] {
    return this.exact(text);
  }

  related(text: string): Variant[] {
    const variants = this.pathsOf(text).flatMap((path, index) =>
      variantsOf([this.vocabulary.spell(path)], index === 0 ? "exact" : "respelling"),
    );
    if (!this.#analyzer.unstemmed) return variants;
    // Every occurrence of the word counts under its stem already.
    for (const variant of variants) variant.frequency -= RELATIONS.form.frequency;
    const stems = pathsOf(this.#analyzer, text).map((path) => this.#stems.spell(path));
    return [...variants, ...variantsOf(stems, "form")];
  }

  compounds(_text: string): Variant[] {
    return [];
  }

  /** An analyzer may keep `fs.readFile` or `o'clock` as one term. */
  whole(text: string, mostCompletions: number): Variant[] {
    const isBegun = mostCompletions > 0 && this.pathsOf(text)[0]?.terms.length === 1;
    const completions = isBegun ? this.completions(text, mostCompletions) : [];
    return [...this.related(text).filter(({ terms }) => terms.length === 1), ...completions];
  }

  completions(text: string, most: number): Variant[] {
    const { vocabulary } = this;
    const [typed] = this.pathsOf(text);
    if (!typed || typed.terms.length === 1) {
      const spellings = completionsIn(vocabulary, typed?.terms[0].term ?? vocabulary.normalize(text), most);
      const width = typed?.length ?? 1;
      return variantsOf(width === 1 ? spellings : spellings.map((spelling) => ({ ...spelling, width })), "completion");
    }
    const last = typed.terms[typed.terms.length - 1];
    const spellings = completionsIn(vocabulary, last.term, MOST_PHRASE_COMPLETIONS).map(({ found }) =>
      vocabulary.spell({ ...typed, terms: typed.terms.with(-1, { ...last, term: found[0].term }) }),
    );
    return variantsOf(spellings, "completion");
  }

  protected pathsOf(text: string): readonly QueryPath[] {
    return pathsOf(this.#analyzer.unstemmed ?? this.#analyzer, text);
  }
}

class LanguageLexicon extends TextLexicon {
  readonly #morphology: Morphology;
  readonly #stemTable: Dictionary;

  constructor(snapshot: Snapshot, field: Field) {
    super(snapshot, field);
    this.#morphology = field.analyzer?.morphology as Morphology;
    this.#stemTable = new Dictionary(snapshot, field, field.stemTableNumber);
  }

  override quoted(text: string): Variant[] {
    const paths = this.pathsOf(text);
    const words = paths[0]?.terms.map(({ term }) => term) ?? [];
    const inRow = words.map((term, position) => ({ term, position }));
    const others = [...paths.slice(1), { terms: inRow, length: words.length }];
    // The word after a name stands after its last part.
    for (const [place, word] of words.slice(0, Math.min(words.length - 1, MOST_QUOTED_NAMES)).entries()) {
      for (let cut = 1; cut < word.length; cut++) {
        if (!this.vocabulary.find(word.slice(cut))) continue;
        for (let more = 1; more < MOST_PARTS && more <= cut; more++) {
          const terms = inRow.map(({ term, position }) => ({
            term,
            position: position + (position > place ? more : 0),
          }));
          terms.splice(place + 1, 0, { term: word.slice(cut), position: place + more });
          others.push({ terms, length: words.length + more });
        }
      }
    }
    const spellings = isUnspaced(text, { start: 0, end: 0 }) ? [] : others.map((path) => this.vocabulary.spell(path));
    return [...this.exact(text), ...variantsOf(spellings, "respelling")];
  }

  override completions(text: string, most: number): Variant[] {
    const withLetters = this.#morphology.withoutDigraphs(spellingOf(text));
    const variants = super.completions(text, most);
    return foldWord(withLetters) === foldWord(text) ? variants : [...variants, ...super.completions(withLetters, most)];
  }

  override related(text: string): Variant[] {
    const variants = super.related(text);
    // The scraps of a known code such as `v4l2` are among the commonest terms, and are never written apart.
    if (
      variants.length === 2 &&
      variants[1].terms.length > Math.max(2, text.length / 2) &&
      variants[0].terms.length === 1
    )
      variants.pop();
    if (!isOneWord(text)) return variants;
    const morphology = this.#morphology;
    const spelling = spellingOf(text);
    const folded = foldWord(text);
    const isKnown = this.vocabulary.find(folded) !== undefined;
    const forms = new Set(this.#formsOf(morphology.stemOf(spelling)));
    for (const respelling of morphology.respellings(spelling)) {
      // A guess at the accents of a known word counts only if some document bears it out.
      if (isKnown && !this.#stemTable.find(morphology.entryOf(respelling))) continue;
      if (foldWord(respelling) !== folded) variants.push(...this.#variants([foldWord(respelling)], "respelling"));
      for (const form of this.#formsOf(morphology.stemOf(respelling))) forms.add(form);
    }
    for (const noun of morphology.nounsIn(folded)) {
      for (const { term } of this.vocabulary.startingWith(noun, MOST_FORMS)) {
        if (morphology.nounsIn(term).includes(noun)) forms.add(term);
      }
    }
    for (const { terms } of variants) forms.delete(terms[0]);
    return [...this.#withAccents(variants, spelling, folded), ...this.#variants(forms, "form")];
  }

  override compounds(text: string): Variant[] {
    if (text.length < this.#morphology.shortestPart(text) || text.length > LONGEST_PART) return [];
    if (!isOneWord(text)) return [];
    const spelling = spellingOf(text);
    return [...new Set([spelling, this.#morphology.withoutDigraphs(spelling)])].flatMap((each) =>
      this.#compoundsOf(each),
    );
  }

  override whole(): Variant[] {
    return [];
  }

  #compoundsOf(text: string): Variant[] {
    const morphology = this.#morphology;
    const stem = morphology.stemOf(text);
    if (stem === "") return [];
    // A word as short as the shortest part stands inside many others by chance, so more must stand beside it.
    const isShort = text.length <= morphology.shortestPart(text);
    const shortest = morphology.shortestPart(text) + Number(isShort);
    const key = morphology.keyOf(stem);
    const ending = this.#stemTable
      .startingWith(key, MOST_COMPOUNDS)
      .filter(({ term }) => term.indexOf(" ") >= key.length + shortest)
      .map(({ term }) => wordOfEntry(term));
    const folded = foldWord(text);
    const isLonger = (term: string): boolean => term.length >= folded.length + shortest;
    const starting = this.vocabulary.startingWith(folded, MOST_COMPOUNDS).map(({ term }) => term);
    const words = new Set([...ending, ...starting.filter(isLonger)]);
    if (words.size > 0 || isShort || this.vocabulary.find(folded)) return this.#variants(words, "compound");
    // Only the middle of a word is left, which takes a scan of the dictionary.
    const { snapshot, number } = this.vocabulary;
    const pattern = { type: "wildcard", field: this.field.name, pattern: `???*${folded}???*` } as const;
    const around = expand(new SearchContext(snapshot), number, pattern, MOST_COMPOUNDS).map(({ term }) => term);
    return this.#variants(around, "compound");
  }

  #formsOf(stem: string): string[] {
    const morphology = this.#morphology;
    const entries = stem === "" ? [] : this.#stemTable.startingWith(`${morphology.keyOf(stem)} `, MOST_FORMS);
    const forms = entries.map(({ term }) => wordOfEntry(term));
    // A word that is its own stem has no entry.
    return morphology.stemOf(stem) === stem ? [stem, ...forms] : forms;
  }

  /** Words are indexed without accents, but the stem table knows which documents have the ones that were typed. */
  #withAccents(variants: Variant[], spelling: string, folded: string): Variant[] {
    const entry = spelling === folded ? undefined : this.#stemTable.find(this.#morphology.entryOf(spelling));
    if (!entry || variants[0]?.relation !== "exact") return variants;
    variants[0].quality = RELATIONS.respelling.quality;
    const witness = new Variant(this.#stemTable.spellingsOf(entry)[0], "exact");
    witness.frequency = 0;
    return [...variants, witness];
  }

  #variants(terms: Iterable<string>, relation: Relation): Variant[] {
    const found = [...terms].flatMap((term) => this.vocabulary.find(term) ?? []);
    return variantsOf(
      found.flatMap((word) => this.vocabulary.spellingsOf(word)),
      relation,
    );
  }
}

/** A dictionary's word with the accents that most of its documents give it. */
export function asWritten({ snapshot, field }: Dictionary, term: string): string {
  const morphology = field.analyzer?.morphology;
  if (!morphology) return term;
  const stemTable = new Dictionary(snapshot, field, field.stemTableNumber);
  const half = snapshot.docFreq(field.number, term) / 2;
  // Its stem depends on those accents, but is nearly always a beginning of it.
  for (let length = term.length; length > 1; length--) {
    const entry = stemTable
      .startingWith(`${morphology.keyOf(term.slice(0, length))} `, MOST_FORMS)
      .find((each) => each.docFreq > half && wordOfEntry(each.term) === term);
    if (entry) return entry.term.slice(entry.term.indexOf(" ") + 1);
  }
  return term;
}

const wordOfEntry = (entry: string): string => foldWord(entry.slice(entry.indexOf(" ") + 1));

/** Letters only, of a script that has spaces. */
export function isOneWord(text: string): boolean {
  return /^[a-z]+$/i.test(text) || (/^[\p{L}\p{M}\p{Cf}]+$/u.test(text) && termsOf(text, 0).length === 1);
}

/** `choice` is 0 for names as a whole, and -1 for their parts. */
function termsOf(text: string, choice: 0 | -1): string[] {
  const path = pathsOf(languageAnalyzer("any"), text).at(choice);
  return path?.terms.map(({ term }) => term) ?? [];
}

class KeywordLexicon implements Lexicon {
  readonly field: Field;
  readonly vocabulary: KeywordWords;

  constructor(snapshot: Snapshot, field: Field) {
    this.field = field;
    this.vocabulary = new KeywordWords(new Dictionary(snapshot, field, field.number));
  }

  exact(text: string): Variant[] {
    return variantsOf(this.vocabulary.spellingsOfWhole(text, termsOf(text, -1)), "exact");
  }

  quoted(text: string): Variant[] {
    return this.exact(text);
  }

  related(text: string): Variant[] {
    const spellings = this.vocabulary.spellingsOfPhrase(termsOf(text, -1));
    return spellings.length > 0 ? variantsOf(spellings, "exact") : this.exact(text);
  }

  compounds(): Variant[] {
    return [];
  }

  whole(text: string): Variant[] {
    return this.exact(text);
  }

  completions(text: string, most: number): Variant[] {
    return variantsOf(completionsIn(this.vocabulary, foldWord(text), most), "completion");
  }
}
