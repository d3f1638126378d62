import type { AnalyzerSpec } from "@limn/analysis";

export type FieldType = "text" | "keyword" | "number" | "date" | "boolean";

export interface TermVectorOptions {
  positions?: boolean;
  offsets?: boolean;
  /** Turns `positions` on too. */
  payloads?: boolean;
}

export interface TextFieldOptions {
  type: "text";
  /** Default `general`. */
  analyzer?: AnalyzerSpec;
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

export interface ValueFieldOptions {
  type: "keyword" | "number" | "date" | "boolean";
  stored?: boolean;
  boost?: number;
}

export type FieldDefinition = FieldType | TextFieldOptions | ValueFieldOptions;

/** Fields by name. `id` is not one of them: every document has it. */
export type SchemaDefinition = Readonly<Record<string, FieldDefinition>>;
