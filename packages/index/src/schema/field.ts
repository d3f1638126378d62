import {
  type Analyzer,
  type CustomAnalyzers,
  createAnalyzer,
  FormattedAnalyzer,
  languageAnalyzer,
} from "@limn/analysis";
import { VECTOR_OFFSETS, VECTOR_PAYLOADS, VECTOR_POSITIONS } from "@limn/codec";
import type { FieldType, FullOptions, FullTextOptions } from "./definition.ts";

/**
 * A stemmed field is indexed a second time without its stemmer, under its number plus this. Patterns and
 * suggestions look there, since the stem of a word need not start as the word does. A field with a language keeps its
 * stem table under that number instead.
 */
export const WORDS_FIELD_BASE = 1024;

export class Field {
  readonly name: string;
  /** Its place in the schema, by which segments and stored documents know it. */
  readonly number: number;
  readonly options: FullOptions;
  readonly type: FieldType;
  /** Undefined unless the field is text. */
  readonly text: FullTextOptions | undefined;
  /** Undefined if the field has no term vectors. */
  readonly vectorFlags: number | undefined;
  readonly #custom: CustomAnalyzers | undefined;
  #analyzer: Analyzer | undefined;

  constructor(name: string, number: number, options: FullOptions, custom: CustomAnalyzers | undefined) {
    this.name = name;
    this.number = number;
    this.options = options;
    this.type = options.type;
    this.text = options.type === "text" ? options : undefined;
    this.#custom = custom;
    const vectors = this.text?.termVectors;
    this.vectorFlags = vectors
      ? (vectors.positions ? VECTOR_POSITIONS : 0) |
        (vectors.offsets ? VECTOR_OFFSETS : 0) |
        (vectors.payloads ? VECTOR_PAYLOADS : 0)
      : undefined;
  }

  /** Made on first use, so that an index can be checked or copied without its owner's analyzers. */
  get analyzer(): Analyzer | undefined {
    if (this.#analyzer || !this.text) return this.#analyzer;
    const { language, analyzer = "general", format } = this.text;
    const plain = language ? languageAnalyzer(language) : createAnalyzer(analyzer, this.#custom);
    this.#analyzer = format ? new FormattedAnalyzer(plain, format) : plain;
    return this.#analyzer;
  }

  /** The number under which the field's words are indexed as written. */
  get wordsNumber(): number {
    return this.analyzer?.unstemmed ? this.number + WORDS_FIELD_BASE : this.number;
  }

  get stemTableNumber(): number {
    return this.number + WORDS_FIELD_BASE;
  }

  get hasTerms(): boolean {
    return this.type === "text" || this.type === "keyword";
  }
}
