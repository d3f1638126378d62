// Decides what each typed word may stand for, given the words that the index holds.
import { foldWord, languageAnalyzer, type Morphology, spellingOf } from "@limn/analysis";
import { NO_MORE_DOCS, Postings, type SynonymGroups } from "@limn/index";
import { isOneWord, type Lexicon, variantsOf } from "./lexicon.ts";
import { openSpelling } from "./occurrences.ts";
import { isUnspaced, otherWritings, type Piece, piecesOf } from "./pieces.ts";
import { type Correction, correctionsOf, cutsOf, outweighs } from "./spelling.ts";
import { thesaurusOf } from "./synonyms.ts";
import { RELATIONS, type Relation, type TypedWord, Variant } from "./variant.ts";

/** Of a longer text, the rarest words are looked for. They are chosen among the first so many characters. */
const MOST_WORDS = 40;
const LONGEST_TEXT = 8192;
const MOST_WORDS_OF_A_SHORT_TEXT = 6;
/** Each correction walks the dictionaries. */
const MOST_CORRECTED_WORDS = 8;
/** By the letters typed: how many completions a field offers. They are its commonest. */
const MOST_COMPLETIONS = [0, 48, 128, 512];
const PAGE = 10;
const FAR_COMMONER = 2;
const MOST_INITIALS = 5;
const MOST_VARIANTS = 2048;
/** Among corrections, the least likely has this share of the likeliest's quality, so that context can decide. */
const LEAST_LIKELIHOOD = 0.85;
const UNFINISHED_LIKELIHOOD = 0.9;
/** What a variant keeps of its quality if a correction is far likelier. */
const STRAY = 0.5;
const ENOUGH_PHRASES = 64;
const DOUBTFUL_SPLIT = RELATIONS.correction.quality * UNFINISHED_LIKELIHOOD;

export class Interpreter {
  readonly #synonyms: SynonymGroups | undefined;
  readonly #lexicons: readonly Lexicon[];
  readonly #morphologies: readonly Morphology[];
  readonly #text: string;
  #correctionsLeft = MOST_CORRECTED_WORDS;

  constructor(lexicons: readonly Lexicon[], text: string, synonyms: SynonymGroups | undefined) {
    this.#synonyms = synonyms;
    this.#lexicons = lexicons;
    this.#text = text;
    const morphologies = new Set(lexicons.flatMap(({ field }) => field.analyzer?.morphology ?? []));
    this.#morphologies = morphologies.size > 0 ? [...morphologies] : [languageAnalyzer("any").morphology as Morphology];
  }

  /** The words of a stretch of plain text. The last may be unfinished if the whole text ends with it. */
  words(stretch: Piece, isRequired: boolean): TypedWord[] {
    const pieces = this.#piecesOf(stretch);
    const words = pieces.map((piece) => this.#word(piece, isRequired));
    this.#addWholes(words);
    for (let next = 2; next <= words.length; next++) this.#addJoin(words.slice(next - 2, next));
    this.#addSynonyms(words);
    return words.flatMap((word) => this.#widen(word, words.length)).map(settle);
  }

  hasWords({ start, end }: Piece): boolean {
    return languageAnalyzer("any").analyzeQuery(this.#text.slice(start, end)).length > 0;
  }

  /** A quoted stretch, as one word. */
  phrase({ start, end }: Piece): TypedWord {
    const text = this.#text.slice(start, end);
    const variants = this.#lexicons
      .flatMap((lexicon) => lexicon.quoted(text))
      .filter((variant) => variant.relation === "exact" || occurs(variant));
    return settle({ text, start, end, variants, isFunctionWord: false, isRequired: true, weight: 1 });
  }

  /** A word with its forms, but no guesses: what a minus takes away. */
  related(piece: Piece): TypedWord {
    const word = this.#word(piece, false);
    if (isOneWord(word.text)) word.variants.push(...this.#splits(word.text, true));
    return settle(word);
  }

  isFunctionWord(text: string): boolean {
    const spelling = spellingOf(text);
    return this.#morphologies.some((morphology) => morphology.isFunctionWord(spelling));
  }

  #piecesOf({ start: before, end }: Piece): Piece[] {
    const start = end - this.#text.slice(before, end).trimStart().length;
    const pieces = piecesOf(this.#text, start, Math.min(end, start + LONGEST_TEXT), {
      isFunctionWord: (text) => this.isFunctionWord(text),
      occurs: (text) => this.#lexicons.some((lexicon) => lexicon.exact(text).some(occurs)),
    });
    if (pieces.length <= MOST_WORDS) return pieces;
    const distinct = new Map(pieces.map((piece) => [this.#text.slice(piece.start, piece.end).toLowerCase(), piece]));
    return [...distinct]
      .map(([text, piece]) => ({ piece, docFreq: this.#docFreqOf(text) }))
      .filter(({ docFreq }, index) => docFreq > 0 || index === 0)
      .sort((left, right) => left.docFreq - right.docFreq)
      .slice(0, MOST_WORDS)
      .map(({ piece }) => piece)
      .sort((left, right) => left.start - right.start);
  }

  #docFreqOf(text: string): number {
    let docFreq = 0;
    for (const lexicon of this.#lexicons) {
      for (const { spelling } of lexicon.exact(text)) docFreq += Math.min(...spelling.found.map((at) => at.docFreq));
    }
    return docFreq;
  }

  #word({ start, end }: Piece, isRequired: boolean): TypedWord {
    const text = this.#text.slice(start, end);
    const isFunctionWord = !isRequired && this.isFunctionWord(text);
    return { text, start, end, variants: this.#related(text), isFunctionWord, isRequired, weight: 1 };
  }

  #related(text: string): Variant[] {
    const variants = this.#lexicons.flatMap((lexicon) => lexicon.related(text));
    for (const other of otherWritings(text)) {
      variants.push(
        ...recast(
          this.#lexicons.flatMap((lexicon) => lexicon.related(other.text)),
          other.relation,
        ),
      );
    }
    return variants;
  }

  /** Words with only punctuation between them may be one term, and all the words one keyword. */
  #addWholes(words: readonly TypedWord[]): void {
    const add = (span: readonly TypedWord[]): void => {
      if (span.length < 2) return;
      const text = this.#text.slice(span[0].start, span[span.length - 1].end);
      const most = span[span.length - 1].end === this.#text.length ? MOST_COMPLETIONS[2] : 0;
      share(span, () => this.#lexicons.flatMap((lexicon) => lexicon.whole(text, most)));
    };
    let first = 0;
    for (let next = 1; next <= words.length; next++) {
      if (next < words.length && !/\s/.test(this.#text.slice(words[next - 1].end, words[next].start))) continue;
      add(words.slice(first, next));
      if (next - first > 2) this.#addJoin(words.slice(first, next));
      if (next === words.length && first > 0) add(words);
      first = next;
    }
  }

  /** `tooth brush` may be `toothbrush`, and `U.S.A.` may be `usa`. Numbers that stand side by side stay apart. */
  #addJoin(span: readonly TypedWord[]): void {
    const joined = span.map(({ text }) => text).join("");
    const isSpaced = this.#text[span[0].end] === " ";
    if (!isOneWord(joined) || (isSpaced && span.every(({ isFunctionWord }) => isFunctionWord))) return;
    const last = span[span.length - 1];
    const hasEnding = last.text.length === 1;
    const shortest = joined.length - last.text.length + (hasEnding ? 1 : 2);
    const spellings = this.#lexicons
      .flatMap((lexicon) => (hasEnding ? lexicon.exact(joined.toLowerCase()) : lexicon.related(joined.toLowerCase())))
      // A stem can swallow the last word, and would then match the others alone.
      .filter(({ terms }) => terms.length === 1 && terms[0].length >= shortest);
    share(span, () => recast(spellings, "respacing"));
  }

  #addSynonyms(words: readonly TypedWord[]): void {
    const groups = this.#synonyms;
    if (!groups) return;
    const thesaurus = thesaurusOf(groups, this.#morphologies[0]);
    for (let first = 0; first < words.length; first++) {
      for (let last = first; last < Math.min(words.length, first + thesaurus.longest); last++) {
        const synonyms = thesaurus.synonymsOf(this.#text.slice(words[first].start, words[last].end));
        const variants = synonyms.flatMap((synonym) => this.#related(synonym));
        share(words.slice(first, last + 1), () => recast(variants, "synonym"));
      }
    }
  }

  /** Adds the guesses: compounds, splits, completions and, for an unknown word, corrections. */
  #widen(word: TypedWord, wordCount: number): TypedWord[] {
    const { text, variants } = word;
    const isKnown = variants.some(({ relation }) => relation !== "form");
    const isUnfinished = word.end === this.#text.length && !isUnspaced(this.#text, word);
    const isLetters = isOneWord(text) && !isUnspaced(this.#text, word);
    if (isLetters && !word.isFunctionWord) {
      for (const lexicon of this.#lexicons) variants.push(...lexicon.compounds(text));
      variants.push(...this.#splits(text, isKnown));
    }
    if (isUnfinished) {
      const most = MOST_COMPLETIONS[Math.min(text.length, MOST_COMPLETIONS.length - 1)];
      for (const lexicon of this.#lexicons) variants.push(...lexicon.completions(text, most));
    }
    const completions = variants.filter(({ relation }) => relation === "completion");
    const isBegun = completions.length > 0;
    const fillsPage = completions.reduce((sum, { spelling }) => sum + spelling.found[0].docFreq, 0) >= PAGE;
    // Alone, the beginning of a word is just that. Beside other words, it may yet be a slip.
    if (isKnown || !isLetters || word.isFunctionWord || (fillsPage && wordCount === 1)) return [word];
    // In a long question, a word that the index lacks is more often a rare word than a slip.
    const isQuestion = wordCount > MOST_WORDS_OF_A_SHORT_TEXT;
    if (isQuestion && variants.some(({ relation }) => relation === "form")) return [word];
    if (this.#correctionsLeft-- <= 0) return [word];

    const vocabularies = this.#lexicons.map(({ vocabulary }) => vocabulary);
    const closest = correctionsOf(text, vocabularies, "oneEdit");
    const strays = isStray(word, closest[0]) ? variants.splice(0) : [];
    this.#addCorrections(word, closest, 1);
    for (const stray of strays) stray.quality *= STRAY;
    variants.push(...strays);
    const isExplained = variants.length > 0;
    if (isUnfinished && !isBegun)
      this.#addCorrections(word, correctionsOf(text, vocabularies, "unfinished"), UNFINISHED_LIKELIHOOD);
    if (!isExplained && !isQuestion)
      this.#addCorrections(word, correctionsOf(text, vocabularies, "twoEdits"), UNFINISHED_LIKELIHOOD);
    return variants.length > 0 ? [word] : (this.#runTogether(word) ?? [word]);
  }

  /** `wifi` may be `wi fi`. An unknown word is split only as some document splits it, so that it may still be corrected. */
  #splits(text: string, isKnown: boolean): Variant[] {
    const variants: Variant[] = [];
    for (const lexicon of this.#lexicons) {
      const word = lexicon.vocabulary.normalize(text);
      for (let cut = 1; cut < word.length - Number(isKnown); cut++) {
        // The longer half is seldom a word, so it is looked up first.
        const halves = [word.slice(0, cut), word.slice(cut)].sort((left, right) => right.length - left.length);
        if (!halves.every((half) => lexicon.vocabulary.find(half))) continue;
        const meant = `${word.slice(0, cut)} ${word.slice(cut)}`;
        const lacksApostrophe = /n t$| s$/.test(meant);
        // `therafter` is likelier a slip than `the rafter`, and `kernell` than `kernel l`.
        const isDoubtful =
          cut === word.length - 1 || meant.split(" ").some((part) => /^a$|../.test(part) && this.isFunctionWord(part));
        for (const variant of recast(lexicon.exact(meant), "respacing")) {
          variant.meant = isKnown || cut < 3 || lacksApostrophe ? undefined : meant;
          if (!isKnown && isDoubtful && !lacksApostrophe) variant.quality = DOUBTFUL_SPLIT;
          if (isKnown || occurs(variant)) variants.push(variant);
        }
      }
      const mayBeInitials = word.length > 2 && word.length <= MOST_INITIALS && (!isKnown || /^\p{Lu}+$/u.test(text));
      if (mayBeInitials) variants.push(...recast(lexicon.exact([...word].join(" ")), "respacing").filter(occurs));
    }
    return variants;
  }

  #addCorrections({ text, variants }: TypedWord, candidates: readonly Correction[], likelihood: number): void {
    // Where the index has `cat`, only a far commoner word makes `cats` a slip for something else.
    const forms = variants.filter(({ relation }) => relation === "form");
    const isInflection = (term: string): boolean => differsInEnding(text, term, 2);
    const inflections = forms.filter(({ terms }) => isInflection(terms[0]));
    const leastDocFreq = FAR_COMMONER * Math.max(0, ...inflections.map(({ spelling }) => spelling.found[0].docFreq));
    const isForm = (term: string): boolean => forms.some(({ terms }) => terms[0] === term);
    const corrections = candidates.filter(({ word }) => word.docFreq > leastDocFreq || isForm(word.term));
    const [best] = corrections;
    for (const { vocabulary, word, odds } of corrections) {
      const share = LEAST_LIKELIHOOD + (1 - LEAST_LIKELIHOOD) * Math.exp((odds - best.odds) / 4);
      for (const spelling of vocabulary.spellingsOf(word)) {
        // A slip that leaves the stem as it was is the likeliest of all.
        const form = variants.find((other) => other.relation === "form" && other.spelling.found[0].term === word.term);
        const scale = form && likelihood === 1 ? 1.3 * (RELATIONS.form.quality / RELATIONS.correction.quality) : 1;
        const variant = new Variant(spelling, "correction", likelihood * share * scale);
        // Another form of the word is no typo, even where it is one edit away.
        variant.meant = form && isInflection(word.term) ? undefined : word.term;
        variants.push(variant);
      }
    }
    if (!best || likelihood < 1) return;
    // A stemmer strips long endings from slips too, and makes `eventally` a form of `event`.
    if (!forms.some(({ terms }) => differsInEnding(text, terms[0], 3))) for (const form of forms) form.quality /= 2;
    for (const form of this.#related(best.word.term)) {
      const variant = new Variant(form.spelling, "correction", RELATIONS.form.quality);
      variant.meant = isForm(best.word.term) && isInflection(best.word.term) ? undefined : best.word.term;
      variants.push(variant);
    }
  }

  /** The words that an unknown one is made of, each to be found anywhere. */
  #runTogether({ text, start, end, isRequired }: TypedWord): TypedWord[] | undefined {
    const shortest = Math.min(3, ...this.#morphologies.map((morphology) => 1 + morphology.shortestPart(text)));
    const isLong = (word: string): boolean =>
      word.length >= shortest || (word.length === 2 && this.isFunctionWord(word));
    // A compound may have an s between its parts.
    const isCompounding = this.#morphologies.some((morphology) => Number.isFinite(morphology.shortestPart(text)));
    const unlinked = (word: string): string =>
      isCompounding && !this.#docFreqOf(word) ? word.replace(/s$/, "") : word;
    const endingsOf = (word: string): Variant[] =>
      end === this.#text.length && text.endsWith(word)
        ? this.#lexicons.flatMap((lexicon) => lexicon.completions(word, MOST_COMPLETIONS[1]))
        : [];
    const isLoosely = (word: string): boolean =>
      ((isCompounding || text.endsWith(word)) && this.#related(word).length > 0) || endingsOf(word).length > 0;
    let cuts = cutsOf(text, (word) => (isLong(word) ? this.#docFreqOf(unlinked(word)) : 0));
    if (!cuts) {
      cuts = cutsOf(text, (word) => (isLong(word) ? this.#docFreqOf(word) || Number(isLoosely(word)) : 0));
      // Nearly any rare name can be cut into more words than that.
      if (cuts?.length !== 2) return undefined;
    }
    return cuts.map((cut, index) => {
      const from = cuts[index - 1] ?? 0;
      const part = unlinked(text.slice(from, cut));
      const word = this.#word({ start: start + from, end: start + from + part.length }, isRequired);
      if (word.variants.length === 0) word.variants = endingsOf(part);
      return { ...word, respaced: index > 0 && !isCompounding ? ` ${part}` : undefined };
    });
  }
}

/**
 * In a large index nearly any slip begins some rare word, shares its stem, or can be split: `waht` begins `wahta`. This
 * tells whether a correction is far likelier than all the variants that the word has so far.
 */
function isStray({ text, variants }: TypedWord, best: Correction | undefined): boolean {
  if (!best || variants.length === 0) return false;
  const { term } = best.word;
  if (variants.some(({ terms }) => terms[0] === term) && differsInEnding(text, term, 2)) return false;
  let docFreq = 0;
  for (const variant of variants) {
    if (!outweighs(best, docFreq)) return false;
    docFreq += variant.terms.length === 1 ? variant.spelling.found[0].docFreq : countOf(variant, ENOUGH_PHRASES);
  }
  return outweighs(best, docFreq);
}

/** Whether two words differ only as inflections do, in no more than their last `most` letters. */
function differsInEnding(typed: string, term: string, most: number): boolean {
  const word = foldWord(typed);
  const shared = Math.max(0, word.length - most, term.length - most);
  return word.slice(0, shared) === term.slice(0, shared);
}

/** The same spellings in another relation. Those that were not exact stay a little behind. */
function recast(variants: readonly Variant[], relation: Relation): Variant[] {
  return variants
    .filter(({ spelling }) => !spelling.dictionary.isStemTable)
    .map((variant) => new Variant(variant.spelling, relation, variant.relation === "exact" ? 1 : 0.8));
}

/** Lets variants stand for several words at once. Only the last of the words takes up their positions and quality. */
function share(words: readonly TypedWord[], variantsOfAll: () => Variant[]): void {
  const variants = variantsOfAll();
  words[words.length - 1].variants.push(...variants);
  for (const word of words.slice(0, -1)) {
    for (const { spelling, relation } of variants) {
      const [variant] = variantsOf([spelling], relation);
      variant.width = 0;
      variant.quality = 1;
      word.variants.push(variant);
    }
  }
}

/** Keeps the best relation of each spelling, and scales qualities so that the best is 1. */
function settle(word: TypedWord): TypedWord {
  const kept = new Map<string, Variant>();
  for (const variant of word.variants.sort((left, right) => right.quality - left.quality)) {
    const { dictionary, within, offsets } = variant.spelling;
    const key = `${dictionary.number} ${Math.sign(variant.width)} ${within?.position ?? offsets} ${variant.terms.join(" ")}`;
    const twin = kept.get(key);
    if (twin) twin.isLonger ||= variant.isLonger;
    else if (kept.size < MOST_VARIANTS) kept.set(key, variant);
  }
  const variants = [...kept.values()];
  const best = variants[0]?.quality;
  for (const variant of variants) variant.quality /= best;
  word.variants = variants;
  return word;
}

/** Whether some document has the variant. For a phrase, having its terms is not enough. */
function occurs(variant: Variant): boolean {
  return countOf(variant, 1) > 0;
}

/** The documents that have the variant, up to `most`. */
function countOf({ spelling }: Variant, most: number): number {
  let count = 0;
  for (const segment of spelling.dictionary.snapshot.segments.keys()) {
    const cursor = openSpelling(spelling, segment, () => new Postings());
    for (let doc = -1; cursor && count < most; count++) {
      doc = cursor.advance(doc + 1);
      if (doc === NO_MORE_DOCS) break;
    }
    if (count === most) break;
  }
  return count;
}
