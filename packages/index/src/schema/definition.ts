import { type AnalyzerSpec, canonicalAnalyzerSpec, languageCode, TEXT_FORMATS, type TextFormat } from "@limn/analysis";
import {
  BOOLEAN,
  between,
  CHECKED_LATER,
  checkOptions,
  invalidArgument,
  isObject,
  LimnError,
  oneOf,
  type Rules,
} from "@limn/base";

/** Text is searched by its words. The other types are matched whole, and can be sorted by and counted in facets. */
export type FieldType = "text" | "keyword" | "number" | "date" | "boolean";

/** What a field's term vectors keep about each occurrence of a term. */
export interface TermVectorOptions {
  /** Keeps its number among the tokens. */
  positions?: boolean;
  /** Keeps where it starts and ends, so that highlighting need not analyse the text again. */
  offsets?: boolean;
  /** Keeps the bytes that the analyzer attached to it. This turns `positions` on too. */
  payloads?: boolean;
}

/** A field that is searched by its words. */
export interface TextFieldOptions {
  type: "text";
  /** The language of this field, in place of the index's: an ISO 639-1 code, or `any`. */
  language?: string;
  /** How text is cut into terms, in place of a language. Default, in an index without a language: `general`. */
  analyzer?: AnalyzerSpec;
  /** The field is searched and shown as a reader of this format sees it. Offsets still point into the source. */
  format?: TextFormat;
  /** Whether `get` and hits return the value. Default true. */
  stored?: boolean;
  /** Default (and `true`): positions and offsets. In an object, what is not named is off. */
  termVectors?: boolean | TermVectorOptions;
  /** Multiplies the scores of the field's terms. Default 1. */
  boost?: number;
  /** BM25's saturation of term frequency. Default 1.2. */
  k1?: number;
  /** BM25's weight of length, 0 to 1. Default 0.75. */
  b?: number;
}

/** A field whose values are matched whole or by range. */
export interface ValueFieldOptions {
  type: "keyword" | "number" | "date" | "boolean";
  /** Whether `get` and hits return the value. Default true. */
  stored?: boolean;
  /** Multiplies the score of a match in this field. Default 1. */
  boost?: number;
}

/** A type alone, as in `"text"`, or a type with options. */
export type FieldDefinition = FieldType | TextFieldOptions | ValueFieldOptions;

/** Fields by name. `id` is not one of them: every document has it. */
export type SchemaDefinition = Readonly<Record<string, FieldDefinition>>;

/** It has either a language or an analyzer. */
export interface FullTextOptions extends Required<Omit<TextFieldOptions, "language" | "analyzer" | "format">> {
  format?: TextFormat;
  language?: string;
  analyzer?: AnalyzerSpec;
  termVectors: false | Required<TermVectorOptions>;
}

/** A field's definition with nothing left to a default, so that equal fields have equal JSON. */
export type FullOptions = FullTextOptions | Required<ValueFieldOptions>;

const TYPES: readonly FieldType[] = ["text", "keyword", "number", "date", "boolean"];

const VALUE_RULES: Rules<ValueFieldOptions> = {
  type: [`one of ${TYPES.join(", ")}, each of which also takes arrays`, oneOf(...TYPES)[1]],
  stored: BOOLEAN,
  boost: between(0, 1e6),
};
const TEXT_RULES: Rules<TextFieldOptions> = {
  ...VALUE_RULES,
  analyzer: CHECKED_LATER,
  format: oneOf(...TEXT_FORMATS),
  termVectors: ["true, false or { positions, offsets, payloads }", (value) => BOOLEAN[1](value) || isObject(value)],
  k1: between(0, 1e6),
  b: between(0, 1),
  language: CHECKED_LATER,
};
const VECTOR_RULES: Rules<TermVectorOptions> = { positions: BOOLEAN, offsets: BOOLEAN, payloads: BOOLEAN };

/** As `checkOptions`. A schema may come from JSON, where null stands for what is absent. */
function checkDefinition<Options extends object>(owner: string, given: Options, rules: Rules<Options>): Options {
  const present = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== null)) as Options;
  return checkOptions(owner, present, rules, { required: "type" in rules ? ["type"] : [], code: "INVALID_SCHEMA" });
}

/** `language` is that of the index. */
export function spellOut(name: string, definition: FieldDefinition, language: string | undefined): FullOptions {
  const title = JSON.stringify(name);
  const given = typeof definition === "string" ? { type: definition } : definition;
  if (!isObject(given)) {
    const expected = 'a type such as "keyword" (which also takes arrays), or { type, ...options }';
    throw invalidArgument(`The field ${title}`, expected, given, "INVALID_SCHEMA");
  }
  // The type comes first, since it decides which other options there are.
  checkDefinition(`the field ${title}`, { type: given.type }, { type: VALUE_RULES.type });
  if (given.type !== "text") {
    const owner = `the ${given.type} field ${title}`;
    const { type, stored = true, boost = 1 } = checkDefinition(owner, given as ValueFieldOptions, VALUE_RULES);
    return { type, stored, boost };
  }
  const options = checkDefinition(`the text field ${title}`, given as TextFieldOptions, TEXT_RULES);
  const { type, stored = true, boost = 1, termVectors = true, k1 = 1.2, b = 0.75 } = options;
  const analysis = namingField(name, () => analysisOf(options, language));
  const format = options.format && { format: options.format };
  return { type, stored, boost, ...analysis, ...format, termVectors: vectorOptions(title, termVectors), k1, b };
}

function analysisOf(
  { analyzer, language }: TextFieldOptions,
  inherited: string | undefined,
): { language: string } | { analyzer: AnalyzerSpec } {
  if (analyzer !== undefined && language !== undefined) {
    throw new LimnError("INVALID_SCHEMA", "A language brings its own analyzer. Give one or the other.");
  }
  if (language !== undefined) return { language: languageCode("Its language", language, "INVALID_SCHEMA") };
  if (analyzer === undefined && inherited !== undefined) return { language: inherited };
  return { analyzer: canonicalAnalyzerSpec(analyzer ?? "general") };
}

function vectorOptions(title: string, given: boolean | TermVectorOptions): FullTextOptions["termVectors"] {
  if (typeof given === "boolean") return given && { positions: true, offsets: true, payloads: false };
  const parts = checkDefinition(`termVectors of the field ${title}`, given, VECTOR_RULES);
  const { payloads = false, positions = payloads, offsets = false } = parts;
  if (positions || !payloads) return { positions, offsets, payloads };
  throw new LimnError(
    "INVALID_SCHEMA",
    `The field ${title} has payloads in its term vectors, which need positions too.`,
  );
}

/** Analyzers know nothing of fields, so their errors get the name here. */
export function namingField<Result>(name: string, use: () => Result): Result {
  try {
    return use();
  } catch (error) {
    if (!(error instanceof LimnError)) throw error;
    throw Object.assign(new LimnError(error.code, `Field ${JSON.stringify(name)}: ${error.message}`), error, {
      field: name,
    });
  }
}

/** Says how `wanted` differs from `held`, or returns undefined. */
export function differenceBetween(held: FullOptions, wanted: FullOptions): string | undefined {
  for (const key of Object.keys({ ...wanted, ...held }) as (keyof FullOptions)[]) {
    const [before, after] = [held[key], wanted[key]].map((option) => JSON.stringify(option) ?? "none");
    if (before !== after) return `its ${key} is ${before} in the index, not ${after}`;
  }
  return undefined;
}
