import { type Analyzer, createAnalyzer, type Token } from "@limn/analysis";
import type { SchemaDefinition, TextFieldOptions, ValueFieldOptions } from "@limn/index";
import { NO_WORDS, type Word, Words } from "./words.ts";

/** From the last position of one item of an array to the first of the next. An empty item has one position. */
const ITEM_GAP = 1100;

export type Source = { id: string } & Record<string, unknown>;

export type Field = (TextFieldOptions & { analysis: Analyzer }) | ValueFieldOptions;

export function fieldsOf(schema: SchemaDefinition): Map<string, Field> {
  const entries = Object.entries(schema).map(([name, definition]): [string, Field] => {
    const options = typeof definition === "string" ? { type: definition } : definition;
    if (options.type !== "text") return [name, options as ValueFieldOptions];
    const text = options as TextFieldOptions;
    return [name, { ...text, analysis: createAnalyzer(text.analyzer ?? "general") }];
  });
  return new Map(entries);
}

/** A document with all that can be searched for in it. A keyword is one word; a date or a boolean is a number. */
export class AnalysedDocument {
  readonly source: Source;
  readonly #indexed = new Map<string, Words>();
  readonly #unstemmed = new Map<string, Words>();
  readonly #values = new Map<string, (string | number)[]>();

  constructor(source: Source, fields: ReadonlyMap<string, Field>) {
    this.source = source;
    for (const [name, field] of fields) {
      const items = [Object.hasOwn(source, name) ? (source[name] ?? []) : []].flat() as unknown[];
      if (field.type === "text") {
        this.#indexed.set(name, wordsOf(name, items, analysedBy(field.analysis)));
        const { unstemmed } = field.analysis;
        if (unstemmed) this.#unstemmed.set(name, wordsOf(name, items, analysedBy(unstemmed)));
      } else if (field.type === "keyword") {
        this.#indexed.set(name, wordsOf(name, items, asOneToken));
        this.#values.set(name, items.map(String));
      } else {
        this.#values.set(name, items.map(numberOf));
      }
    }
  }

  words(field: string, unstemmed = false): Words {
    return (unstemmed ? this.#unstemmed.get(field) : undefined) ?? this.#indexed.get(field) ?? NO_WORDS;
  }

  /** What the document sorts by and is counted under. */
  values(field: string): readonly (string | number)[] {
    if (field === "id") return [this.source.id];
    return this.#values.get(field) ?? [];
  }
}

/** A date as text must name its zone, or be a day. */
export const numberOf = (value: unknown): number => (typeof value === "string" ? Date.parse(value) : Number(value));

const asOneToken = (item: unknown): Token[] => [
  { term: String(item), position: 0, start: 0, end: String(item).length },
];

const analysedBy = (analyzer: Analyzer) => (item: unknown) =>
  typeof item === "string" ? [...analyzer.tokenStream(item)] : (item as { tokens: Token[] }).tokens;

function wordsOf(field: string, items: unknown[], tokensOf: (item: unknown) => Token[]): Words {
  const words: Word[] = [];
  let base = 0;
  for (const [item, value] of items.entries()) {
    const tokens = tokensOf(value);
    for (const token of tokens) words.push({ ...token, field, item, position: base + token.position });
    base += (tokens.at(-1)?.position ?? 0) + ITEM_GAP;
  }
  return new Words(words);
}
