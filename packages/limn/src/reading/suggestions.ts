import type { AnalyzerFunction, AnalyzerSpec, CustomAnalyzers } from "@limn/analysis";
import { LimnError } from "@limn/base";
import type { Field, Snapshot } from "@limn/index";
import { type Suggestion, suggest } from "@limn/query";
import type { SuggestOptions } from "../types/search.ts";
import { fieldOfType, filtered, textFieldNames } from "./fields.ts";

const DEFAULT_SUGGESTIONS = 5;

/** What a field's dictionary holds. */
type Terms = "words" | "values" | "fragments";

export function suggestions(snapshot: Snapshot, text: string, options: SuggestOptions): Suggestion[] {
  const { schema } = snapshot;
  const { fields: names = textFieldNames(schema), limit = DEFAULT_SUGGESTIONS, filter, where, timeZone } = options;
  const fields: Record<Terms, Field[]> = { words: [], values: [], fragments: [] };
  for (const name of names) {
    const field = fieldOfType(schema, name, ["text", "keyword"], "give suggestions");
    fields[termsOf(field.text ? (field.text.analyzer ?? "general") : "keyword", schema.analyzers ?? {})].push(field);
  }
  if (options.fields && fields.fragments.length > 0) {
    const problem = `The field ${JSON.stringify(fields.fragments[0].name)} holds n-grams, and no words to suggest`;
    throw new LimnError("INVALID_ARGUMENT", `${problem}. Name a field with another tokenizer.`);
  }
  return suggest(snapshot, text, fields, filtered(snapshot, { type: "matchAll" }, { filter, where, timeZone }), limit);
}

function termsOf(analyzer: AnalyzerSpec | AnalyzerFunction, custom: CustomAnalyzers): Terms {
  if (typeof analyzer === "function") return "words";
  if (analyzer === "keyword") return "values";
  if (typeof analyzer === "string")
    return Object.hasOwn(custom, analyzer) ? termsOf(custom[analyzer], custom) : "words";
  const { tokenizer } = analyzer;
  const type = typeof tokenizer === "string" ? tokenizer : tokenizer.type;
  if (type === "ngram" || type === "edgeNgram") return "fragments";
  return type === "keyword" ? "values" : "words";
}
