// Stand-ins for the term vector of one document, made from the postings of its segment.
import type { FieldVector, Occurrences, VectorEntry } from "@limn/codec";
import { type Field, firstIndex, type InvertedField, Postings, type TermInfo } from "@limn/index";

/**
 * A document's terms and positions, dug out of the postings. That is slow for patterns, and is the last resort for a
 * field whose text is not at hand. Offsets come from `offsets` if there is such a vector, and else are 0.
 */
export function postingsVector(field: InvertedField, doc: number, offsets: FieldVector | undefined): FieldVector {
  const postings = new Postings();
  const holds = (info: TermInfo | undefined): boolean =>
    info !== undefined && postings.open(field.files, info).advance(doc) === doc;

  const occurrences = (term: string): Occurrences | undefined => {
    if (!holds(field.lookup(term))) return undefined;
    const freq = postings.freq();
    const positions = field.isText ? postings.positions().positions.slice(0, freq) : new Int32Array(freq);
    const { starts = new Int32Array(freq), ends = new Int32Array(freq), payloads } = offsets?.occurrences(term) ?? {};
    return { freq, positions, starts, ends, payloads };
  };
  const terms = (prefix: string): string[] => {
    if (offsets) return offsets.terms(prefix);
    const found: string[] = [];
    const cursor = field.terms();
    for (let hasTerm = cursor.seek(prefix); hasTerm && cursor.startsWith(prefix); hasTerm = cursor.next()) {
      if (holds(cursor.info())) found.push(cursor.text());
    }
    return found;
  };
  return {
    hasPositions: true,
    hasOffsets: true,
    hasPayloads: offsets?.hasPayloads ?? false,
    occurrences,
    terms,
    entries: (): VectorEntry[] => terms("").map((term) => ({ term, ...(occurrences(term) as Occurrences) })),
  };
}

// What the steps of a `WordsVector` cost, in tokens that could be analysed in the same time.
const DICTIONARY_TERM_COST = 2;
const WORD_COST = 20;
const STEM_SEEK_COST = 1 / 1000;

/** One value of a stemmed field. */
export interface StemmedValue {
  readonly field: Field;
  readonly doc: number;
  readonly tokenCount: number;
  /** The field's words before stemming, in the document's segment. */
  readonly words: InvertedField;
  /** Its vector, which must have positions and offsets. */
  readonly stems: FieldVector;
  analyze(): FieldVector | undefined;
}

/**
 * The words of a long stemmed value, without analysing it again. The postings of a word say where it stands, and the
 * vector of stems has the offsets of those positions. The value is analysed after all if a word's stem is not found
 * there, or once the lookups have cost as much as that would.
 */
export class WordsVector implements FieldVector {
  readonly hasPositions = true;
  readonly hasOffsets = true;
  readonly hasPayloads = false;
  readonly #value: StemmedValue;
  readonly #postings: FieldVector;
  #budget: number;
  #analyzed: FieldVector | undefined;

  constructor(value: StemmedValue) {
    this.#value = value;
    this.#postings = postingsVector(value.words, value.doc, undefined);
    this.#budget = value.tokenCount;
  }

  terms(prefix: string): string[] {
    const cursor = this.#value.words.sharedTerms();
    cursor.seek(`${prefix}\u{10ffff}`);
    const end = cursor.ordinal;
    cursor.seek(prefix);
    const isAffordable = this.#affords((end - cursor.ordinal) * DICTIONARY_TERM_COST);
    return (isAffordable ? this.#postings : this.#analysis())?.terms(prefix) ?? [];
  }

  occurrences(word: string): Occurrences | undefined {
    if (this.#affords(DICTIONARY_TERM_COST)) {
      const found = this.#postings.occurrences(word);
      if (!found) return undefined;
      if (this.#affords(WORD_COST + this.#value.tokenCount * STEM_SEEK_COST) && this.#fillOffsets(word, found)) {
        return found;
      }
    }
    return this.#analysis()?.occurrences(word);
  }

  entries(): VectorEntry[] {
    return this.#analysis()?.entries() ?? [];
  }

  /** Returns false unless each position of the word has exactly one occurrence of its stem. */
  #fillOffsets(word: string, { freq, positions, starts, ends }: Occurrences): boolean {
    const { field, stems } = this.#value;
    const stem = field.analyzer?.analyzeQuery(word).at(0)?.paths[0].terms.at(0)?.term ?? word;
    const ofStem = stems.occurrences(stem);
    if (!(positions && starts && ends && ofStem?.positions && ofStem.starts && ofStem.ends)) return false;
    const places = ofStem.positions;
    for (let index = 0, at = 0; index < freq; index++) {
      const position = positions[index];
      at = firstIndex(at, ofStem.freq, (place) => places[place] >= position);
      if (places[at] !== position || places[at + 1] === position) return false;
      starts[index] = ofStem.starts[at];
      ends[index] = ofStem.ends[at];
    }
    return true;
  }

  #affords(cost: number): boolean {
    this.#budget -= cost;
    return this.#budget >= 0;
  }

  #analysis(): FieldVector | undefined {
    this.#budget = -1;
    this.#analyzed ??= this.#value.analyze();
    return this.#analyzed;
  }
}
