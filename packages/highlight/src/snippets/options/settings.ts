import { type Boundary, boundaryOf } from "../boundaries/index.ts";
import { Markup } from "../markup.ts";
import type { FieldSnippetOptions } from "../public-types.ts";

type Spelled = Required<
  Omit<FieldSnippetOptions, "boundary" | "alternateField" | "format" | "tags" | "colors" | "formatter">
>;

/** The options of one field, with defaults filled in. "No limit" is always `Infinity`, for lengths too. */
export interface Settings extends Readonly<Spelled> {
  readonly alternateField: string | undefined;
  readonly boundary: Boundary;
  readonly markup: Markup;
}

export function settingsOf(options: FieldSnippetOptions): Settings {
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
