import { LimnError } from "@limn/base";
import type { FieldSnippetOptions, SnippetOptions } from "../public-types.ts";
import { checkOptions } from "./check.ts";
import { type Settings, settingsOf } from "./settings.ts";

export interface FieldNames {
  /** Every text and keyword field. */
  readonly fields: readonly string[];
  /** Those whose text can be had: what is highlighted by default, and what a glob chooses from. */
  readonly defaultFields: readonly string[];
  /** The schema's fields of other types. */
  readonly otherFields: readonly string[];
}

export interface FieldPlan {
  readonly field: string;
  readonly settings: Settings;
}

/** Checks the options, and works out which fields to highlight and how. */
export function planFields(options: SnippetOptions, names: FieldNames): FieldPlan[] {
  checkOptions(options);
  const overrides = Object.entries(options.perField ?? {}).filter(([, override]) => override !== undefined);
  for (const [key] of overrides) if (!isGlob(key, names)) checkField(key, "perField", names);
  for (const { alternateField } of [options, ...overrides.map(([, override]) => override)]) {
    if (alternateField !== undefined) checkField(alternateField, "alternateField", names);
  }

  const common = settingsOf(options);
  const plans = chosenFields(options.fields, names).map((field): FieldPlan => {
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
