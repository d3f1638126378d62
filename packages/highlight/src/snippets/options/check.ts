import { describeValue, LimnError } from "@limn/base";
import type { FieldSnippetOptions, SnippetOptions } from "../public-types.ts";

/** Throws unless `value` suits the option called `name`. */
type Check = (value: unknown, name: string) => void;
type Checks = Readonly<Record<string, Check>>;

const BOUNDARY_TYPES = ["natural", "simple", "word", "line", "sentence", "character"];

const FIELD_OPTIONS: Record<keyof FieldSnippetOptions, Check> = {
  snippets: checkLimit,
  fragmentSize: checkLimit,
  fragmentList: (value, name) => checkChoice(value, name, ["weighted", "simple", "single"]),
  order: (value, name) => checkChoice(value, name, ["score", "text"]),
  boundary: checkBoundary,
  requireFieldMatch: checkBoolean,
  usePhraseHighlighter: checkBoolean,
  phraseLimit: checkLimit,
  maxMultiValuedToExamine: checkLimit,
  maxMultiValuedToMatch: checkLimit,
  preserveMulti: checkBoolean,
  alternateField: checkString,
  maxAlternateFieldLength: (value, name) => demand(isWhole(value), value, name, "a whole number"),
  format: (value, name) => checkChoice(value, name, ["html", "ansi", "text", "parts"]),
  tags: checkTags,
  colors: checkBoolean,
  formatter: (value, name) => demand(typeof value === "function", value, name, "a function"),
};

const OPTIONS: Record<keyof SnippetOptions, Check> = { fields: checkFields, perField: checkPerField, ...FIELD_OPTIONS };

export function checkOptions(options: unknown): void {
  checkObject(options, "highlight", OPTIONS);
}

function checkObject(value: unknown, name: string, checks: Checks): void {
  demand(isObject(value), value, name, "an object");
  for (const [key, member] of Object.entries(value)) {
    if (member === undefined) continue;
    if (!Object.hasOwn(checks, key)) {
      const known = Object.keys(checks).join(", ");
      throw new LimnError("INVALID_ARGUMENT", `There is no option ${name}.${key}. Use one of: ${known}.`);
    }
    checks[key](member, `${name}.${key}`);
  }
}

function checkFields(value: unknown, name: string): void {
  const valid = Array.isArray(value) && Array.from(value).every((field) => typeof field === "string");
  demand(valid, value, name, 'a list of names or globs, such as ["title", "body_*"]');
}

function checkPerField(value: unknown, name: string): void {
  demand(isObject(value), value, name, "an object with options for each field");
  for (const [field, options] of Object.entries(value)) {
    if (options !== undefined) checkObject(options, `${name}.${field}`, FIELD_OPTIONS);
  }
}

function checkBoundary(value: unknown, name: string): void {
  if (!isObject(value)) {
    checkChoice(value, name, BOUNDARY_TYPES);
    return;
  }
  checkChoice(value.type, `${name}.type`, BOUNDARY_TYPES);
  const details: Checks =
    value.type === "simple" ? { maxScan: checkLimit, chars: checkString } : { locale: checkLocale };
  checkObject(value, name, { type: checkString, ...details });
}

function checkLocale(value: unknown, name: string): void {
  demand(typeof value === "string" && isLocale(value), value, name, 'a BCP 47 tag, such as "en-US"');
}

function isLocale(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag).length > 0;
  } catch {
    return false;
  }
}

function checkTags(value: unknown, name: string): void {
  const tags: unknown[] = Array.isArray(value) ? Array.from(value) : [value];
  const valid = tags.every((tag) => isObject(tag) && typeof tag.pre === "string" && typeof tag.post === "string");
  demand(valid && tags.length > 0, value, name, "a pair of strings { pre, post }, or a list of one or more pairs");
}

function checkChoice(value: unknown, name: string, choices: readonly unknown[]): void {
  if (!choices.includes(value)) throw invalid(value, name, `one of ${choices.map(describeValue).join(", ")}`);
}

function checkLimit(value: unknown, name: string): void {
  demand(isWhole(value) && value >= 0, value, name, "a whole number, 0 or more");
}

function checkBoolean(value: unknown, name: string): void {
  demand(typeof value === "boolean", value, name, "true or false");
}

function checkString(value: unknown, name: string): void {
  demand(typeof value === "string", value, name, "a string");
}

function isWhole(value: unknown): value is number {
  return Number.isInteger(value) || value === Infinity;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function demand(valid: boolean, value: unknown, name: string, wanted: string): asserts valid {
  if (!valid) throw invalid(value, name, wanted);
}

function invalid(value: unknown, name: string, wanted: string): LimnError {
  return new LimnError("INVALID_ARGUMENT", `The option ${name} must be ${wanted}; it is ${describeValue(value)}.`);
}
