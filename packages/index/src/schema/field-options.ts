import { type AnalyzerSpec, canonicalAnalyzerSpec } from "@limn/analysis";
import { describeValue, LimnError } from "@limn/base";
import type { FieldType, TermVectorOptions, TextFieldOptions, ValueFieldOptions } from "./definition.ts";

export interface FullTextOptions extends Required<TextFieldOptions> {
  termVectors: false | Required<TermVectorOptions>;
}

/** A field's definition with nothing left to a default, so that equal fields have equal JSON. */
export type FullOptions = FullTextOptions | Required<ValueFieldOptions>;

const TYPES: readonly FieldType[] = ["text", "keyword", "number", "date", "boolean"];
const TEXT_ONLY_OPTIONS = ["analyzer", "termVectors", "k1", "b"];
const OPTIONS = ["type", "stored", "boost", ...TEXT_ONLY_OPTIONS];
const VECTOR_OPTIONS = ["positions", "offsets", "payloads"];
const DEFINITION = 'a type such as "keyword" (which also takes arrays), or { type, ...options }';

type Given = Readonly<Record<string, unknown>>;

export function spellOut(name: string, definition: unknown): FullOptions {
  const refuse = (problem: string): never => {
    throw new LimnError("INVALID_SCHEMA", `The field ${JSON.stringify(name)} ${problem}.`);
  };
  const known = (value: unknown, names: readonly string[], expected: string): Given => {
    if (typeof value !== "object" || value === null || Symbol.iterator in value) {
      return refuse(`needs ${expected}, not ${describeValue(value)}`);
    }
    const unknown = Object.keys(value).find((key) => !names.includes(key));
    if (unknown !== undefined) refuse(`has the unknown option ${JSON.stringify(unknown)}; use ${names.join(", ")}`);
    return value as Given;
  };
  const flag = (from: Given, key: string, fallback: boolean): boolean => {
    const value = from[key] ?? fallback;
    return typeof value === "boolean" ? value : refuse(`needs true or false for ${key}, not ${describeValue(value)}`);
  };
  const number = (key: string, fallback: number, greatest: number): number => {
    const value = given[key] ?? fallback;
    if (typeof value === "number" && value >= 0 && value <= greatest) return value;
    return refuse(`needs a number from 0 to ${greatest} for ${key}, not ${describeValue(value)}`);
  };
  const vectors = (value: unknown): FullTextOptions["termVectors"] => {
    if (typeof value === "boolean") return value && { positions: true, offsets: true, payloads: false };
    const parts = known(value, VECTOR_OPTIONS, "true, false or { positions, offsets, payloads } for termVectors");
    const payloads = flag(parts, "payloads", false);
    const positions = flag(parts, "positions", payloads);
    if (payloads && !positions) refuse("has payloads in its term vectors, which need positions too");
    return { positions, offsets: flag(parts, "offsets", false), payloads };
  };

  const given = typeof definition === "string" ? { type: definition } : known(definition, OPTIONS, DEFINITION);
  const type = given.type as FieldType;
  if (!TYPES.includes(type)) {
    const problem = type === undefined ? "has no type" : `has the type ${describeValue(type)}`;
    refuse(`${problem}; use one of ${TYPES.join(", ")}, each of which also takes arrays`);
  }
  const common = { stored: flag(given, "stored", true), boost: number("boost", 1, 1e6) };
  if (type !== "text") {
    const textual = TEXT_ONLY_OPTIONS.find((key) => given[key] !== undefined);
    if (textual) refuse(`is a ${type} field, and only a text field takes ${textual}`);
    return { type, ...common };
  }
  return {
    type,
    ...common,
    analyzer: namingField(name, () => canonicalAnalyzerSpec((given.analyzer ?? "general") as AnalyzerSpec)),
    termVectors: vectors(given.termVectors ?? true),
    k1: number("k1", 1.2, 1e6),
    b: number("b", 0.75, 1),
  };
}

/** Analyzers know nothing of fields, so their errors get the name here. */
export function namingField<Result>(name: string, use: () => Result): Result {
  try {
    return use();
  } catch (error) {
    if (!(error instanceof LimnError)) throw error;
    throw new LimnError(error.code, `Field ${JSON.stringify(name)}: ${error.message}`);
  }
}

/** Says how `wanted` differs from `held`, or returns undefined. */
export function differenceBetween(held: FullOptions, wanted: FullOptions): string | undefined {
  for (const [key, value] of Object.entries(held)) {
    const [before, after] = [value, wanted[key as keyof FullOptions]].map((option) => JSON.stringify(option));
    if (before !== after) return `its ${key} is ${before} in the index, not ${after}`;
  }
  return undefined;
}
