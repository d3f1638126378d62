import { type Rendered, render } from "@limn/analysis";
import type { TermMatch } from "@limn/query";
import type { HighlightDocument, TextValue } from "../sources.ts";
import { matchedItems } from "./items.ts";
import type { Snippet } from "./public-types.ts";

/** The text from which a field's snippets are cut. In a field with a `format`, that is what a reader sees. */
export class ShownText {
  readonly values: readonly TextValue[];
  readonly #sources: readonly TextValue[];
  /** Undefined for a field of plain text. */
  readonly #rendered: readonly Rendered[] | undefined;

  constructor(document: HighlightDocument, field: string) {
    const format = document.format?.(field);
    this.#sources = document.text(field);
    this.#rendered = format && this.#sources.map((source) => render(format, source.slice(0, source.length)));
    this.values = this.#rendered?.map(({ text }) => text) ?? this.#sources;
  }

  /** Takes matches from the source to the shown text. In both, offsets run on through the items. */
  matches(inSource: readonly TermMatch[]): readonly TermMatch[] {
    const rendered = this.#rendered;
    if (!rendered) return inSource;
    const bases = [0];
    for (const [index, { text }] of rendered.entries()) bases.push(bases[index] + text.length + 1);
    return matchedItems(inSource, this.#sources).flatMap(({ index, matches }) => {
      const shown = (offset: number): number => bases[index] + rendered[index].filteredOffset(offset);
      return matches.map((match) => ({ ...match, start: shown(match.start), end: shown(match.end) }));
    });
  }

  /** Points the offsets of a snippet back into the source. */
  inSource(snippet: Snippet): Snippet {
    const rendered = this.#rendered?.[snippet.item];
    if (!rendered || snippet.end === 0) return snippet;
    const range = ({ start, end }: { start: number; end: number }): { start: number; end: number } => ({
      start: rendered.originalStart(start),
      end: rendered.originalEnd(end),
    });
    const matches = snippet.matches.map((match) => ({ ...match, ...range(match) }));
    // A snippet that reaches an end of the text takes the marks beyond it, so that no more text seems to lie there.
    const start = snippet.start === 0 ? 0 : range(snippet).start;
    const end = snippet.end === rendered.text.length ? this.#sources[snippet.item].length : range(snippet).end;
    return { ...snippet, start, end, matches };
  }
}
