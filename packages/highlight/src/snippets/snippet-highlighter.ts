import { setOwn } from "@limn/index";
import { compileMatcher, type Matcher, type MatcherOptions, type Query, type TermMatch } from "@limn/query";
import type { HighlightDocument, TermStatistics } from "../sources.ts";
import { alternatePassages, fieldPassages } from "./field-passages.ts";
import { matchesIn } from "./items.ts";
import { type FieldNames, fieldsToHighlight, type HighlightedField } from "./options.ts";
import { TermWeights } from "./passages/term-weights.ts";
import type { Snippet, SnippetOptions } from "./public-types.ts";
import { ShownText } from "./shown-text.ts";

export interface SnippetContext extends FieldNames {
  readonly statistics: TermStatistics;
  readonly expandFuzzy?: MatcherOptions["expandFuzzy"];
}

/** Makes the snippets of one query, for any number of documents. */
export class SnippetHighlighter {
  /** Fields that agree on `usePhraseHighlighter` share a matcher, so that a document is searched once for them all. */
  readonly #matchers = new Map<boolean, Matcher>();
  readonly #plans: readonly HighlightedField[];
  readonly #rarity: TermWeights;

  constructor(query: Query, options: SnippetOptions, context: SnippetContext) {
    this.#plans = fieldsToHighlight(options, context);
    this.#rarity = new TermWeights(context.statistics);
    for (const { settings } of this.#plans) {
      const phrases = settings.usePhraseHighlighter;
      if (this.#matchers.has(phrases)) continue;
      this.#matchers.set(phrases, compileMatcher(query, { phrases, expandFuzzy: context.expandFuzzy }));
    }
  }

  /** A field without a snippet is absent. A document that does not match has only those of `alternateField`. */
  highlight(document: HighlightDocument): Record<string, Snippet[]> {
    const highlights: Record<string, Snippet[]> = {};
    const found = new Map<Matcher, TermMatch[] | null>();
    for (const plan of this.#plans) {
      const snippets = this.#snippets(plan, this.#matches(plan, document, found), document);
      if (snippets.length > 0) setOwn(highlights, plan.field, snippets);
    }
    return highlights;
  }

  #matches(
    { field, settings }: HighlightedField,
    document: HighlightDocument,
    found: Map<Matcher, TermMatch[] | null>,
  ): readonly TermMatch[] {
    const matcher = this.#matchers.get(settings.usePhraseHighlighter) as Matcher;
    if (!found.has(matcher)) found.set(matcher, matcher.find(document));
    const matches = found.get(matcher);
    if (!matches) return [];
    return settings.requireFieldMatch ? matchesIn(field, matches) : matcher.findInField(document, field);
  }

  #snippets(
    { field, settings }: HighlightedField,
    matches: readonly TermMatch[],
    document: HighlightDocument,
  ): Snippet[] {
    const { markup, alternateField } = settings;
    if (matches.length > 0) {
      const text = new ShownText(document, field);
      const passages = fieldPassages(text.matches(matches), text.values, settings, this.#rarity);
      if (passages.length > 0) return passages.map((passage) => text.inSource(markup.snippet(field, passage)));
    }
    if (alternateField === undefined) return [];
    const alternate = new ShownText(document, alternateField);
    return alternatePassages(alternate.values, settings).map((passage) => ({
      ...alternate.inSource(markup.snippet(field, passage)),
      alternateField,
    }));
  }
}
