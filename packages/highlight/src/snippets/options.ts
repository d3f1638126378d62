import {
  BOOLEAN,
  checkOptions,
  FUNCTION,
  isObject,
  LIMIT,
  LimnError,
  LOCALE,
  NAMES,
  oneOf,
  type Rule,
  type Rules,
  STRING,
} from "@limn/base";
import { type Boundary, boundaryOf } from "./boundaries/index.ts";
import { Markup } from "./markup.ts";
import type { FieldSnippetOptions, SnippetOptions } from "./public-types.ts";

type Spelled = Required<
  Omit<FieldSnippetOptions, "boundary" | "alternateField" | "format" | "tags" | "colors" | "formatter">
>;

/** The options of one field, with defaults filled in. "No limit" is always `Infinity`, for lengths too. */
export interface Settings extends Readonly<Spelled> {
  readonly alternateField: string | undefined;
  readonly boundary: Boundary;
  readonly markup: Markup;
}

function settingsOf(options: FieldSnippetOptions): Settings {
  const { fragmentSize = 100, fragmentList = "weighted", maxAlternateFieldLength = 0 } = options;
  return {
    snippets: options.snippets ?? 1,
    fragmentSize: fragmentSize === 0 || fragmentList === "single" ? Infinity : fragmentSize,
    fragmentList,
    order: options.order ?? "score",
    requireFieldMatch: options.requireFieldMatch ?? true,
    usePhraseHighlighter: options.usePhraseHighlighter ?? true,
    phraseLimit: options.phraseLimit ?? Infinity,
    maxMultiValuedToExamine: options.maxMultiValuedToExamine ?? Infinity,
    maxMultiValuedToMatch: options.maxMultiValuedToMatch ?? Infinity,
    preserveMulti: options.preserveMulti ?? false,
    alternateField: options.alternateField,
    maxAlternateFieldLength: maxAlternateFieldLength > 0 ? maxAlternateFieldLength : Infinity,
    boundary: boundaryOf(options.boundary ?? "natural"),
    markup: new Markup(options),
  };
}

export interface FieldNames {
  /** Every text and keyword field. */
  readonly fields: readonly string[];
  /** Those whose text can be had: what is highlighted by default, and what a glob chooses from. */
  readonly defaultFields: readonly string[];
  /** The schema's fields of other types. */
  readonly otherFields: readonly string[];
}

export interface HighlightedField {
  readonly field: string;
  readonly settings: Settings;
}

/** Checks the options, and works out which fields to highlight and how. */
export function fieldsToHighlight(options: SnippetOptions, names: FieldNames): HighlightedField[] {
  checkSnippetOptions(options);
  const overrides = Object.entries(options.perField ?? {}).filter(([, override]) => override !== undefined);
  for (const [key] of overrides) if (!isGlob(key, names)) checkField(key, "perField", names);
  for (const { alternateField } of [options, ...overrides.map(([, override]) => override)]) {
    if (alternateField !== undefined) checkField(alternateField, "alternateField", names);
  }

  const common = settingsOf(options);
  const plans = chosenFields(options.fields, names).map((field): HighlightedField => {
    const globbed = overrides.filter(([key]) => isGlob(key, names) && fitsGlob(field, key));
    const layers = [...globbed, ...overrides.filter(([key]) => key === field)].map(([, override]) => override);
    return { field, settings: layers.length > 0 ? settingsOf(layers.reduce(overlaid, options)) : common };
  });
  return plans.filter(({ settings }) => settings.snippets > 0);
}

function chosenFields(wanted: readonly string[] | undefined, names: FieldNames): readonly string[] {
  if (!wanted) return names.defaultFields;
  const chosen = new Set<string>();
  for (const name of wanted) {
    if (isGlob(name, names)) {
      for (const field of names.defaultFields) if (fitsGlob(field, name)) chosen.add(field);
    } else {
      checkField(name, "fields", names);
      chosen.add(name);
    }
  }
  return [...chosen];
}

function overlaid(below: FieldSnippetOptions, above: FieldSnippetOptions): FieldSnippetOptions {
  // Marks are chosen as a whole: a field's own tags must not lose to a formatter that was meant for the rest.
  const formatter = above.tags || above.colors ? undefined : below.formatter;
  const tags = above.colors ? undefined : below.tags;
  const given = Object.entries(above).filter(([, value]) => value !== undefined);
  return { ...below, formatter, tags, ...Object.fromEntries(given) };
}

function checkField(field: string, option: string, { fields, otherFields }: FieldNames): void {
  if (fields.includes(field)) return;
  const remedy = fields.length > 0 ? `Use one of: ${fields.join(", ")}.` : "Add a text or keyword field to the schema.";
  const subject = `The option highlight.${option} names "${field}"`;
  throw otherFields.includes(field)
    ? new LimnError("INVALID_ARGUMENT", `${subject}, but only text and keyword fields have snippets. ${remedy}`)
    : new LimnError("UNKNOWN_FIELD", `${subject}, which is not in the schema. ${remedy}`);
}

function isGlob(name: string, { fields }: FieldNames): boolean {
  return name.includes("*") && !fields.includes(name);
}

/** `*` stands for any characters. */
function fitsGlob(field: string, glob: string): boolean {
  const [head, ...pieces] = glob.split("*");
  const tail = pieces.pop() ?? "";
  let at = head.length;
  for (const piece of pieces) {
    const found = field.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return field.startsWith(head) && field.endsWith(tail) && at <= field.length - tail.length;
}

const BOUNDARY_TYPE = oneOf("natural", "simple", "word", "line", "sentence", "character");

const isTag = (tag: unknown): boolean => isObject(tag) && typeof tag.pre === "string" && typeof tag.post === "string";

const FIELD_RULES: Rules<FieldSnippetOptions> = {
  snippets: LIMIT,
  fragmentSize: LIMIT,
  fragmentList: oneOf("weighted", "simple", "single"),
  order: oneOf("score", "text"),
  boundary: [BOUNDARY_TYPE[0], (value) => isObject(value) || BOUNDARY_TYPE[1](value)],
  requireFieldMatch: BOOLEAN,
  usePhraseHighlighter: BOOLEAN,
  phraseLimit: LIMIT,
  maxMultiValuedToExamine: LIMIT,
  maxMultiValuedToMatch: LIMIT,
  preserveMulti: BOOLEAN,
  alternateField: STRING,
  maxAlternateFieldLength: ["a whole number", (value) => Number.isInteger(value) || value === Infinity],
  format: oneOf("html", "ansi", "text", "parts"),
  tags: [
    "a pair of strings { pre, post }, or a list of one or more pairs",
    (value) => (Array.isArray(value) ? value.length > 0 && Array.from(value).every(isTag) : isTag(value)),
  ],
  colors: BOOLEAN,
  formatter: FUNCTION,
};

const RULES: Rules<SnippetOptions> = {
  fields: ['a list of names or globs, such as ["title", "body_*"]', NAMES[1]],
  perField: ["an object with options for each field", isObject],
  ...FIELD_RULES,
};

function checkSnippetOptions(options: SnippetOptions): void {
  checkBoundary("highlight", checkOptions("highlight", options, RULES));
  for (const [field, own] of Object.entries(options.perField ?? {})) {
    const owner = `highlight.perField.${field}`;
    if (own !== undefined) checkBoundary(owner, checkOptions(owner, own, FIELD_RULES));
  }
}

function checkBoundary(owner: string, { boundary }: FieldSnippetOptions): void {
  if (typeof boundary !== "object") return;
  const details: Record<string, Rule> =
    boundary.type === "simple" ? { maxScan: LIMIT, chars: STRING } : { locale: LOCALE };
  checkOptions(`${owner}.boundary`, boundary, { type: BOUNDARY_TYPE, ...details }, { required: ["type"] });
}
