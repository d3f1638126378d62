import { type Analyzer, BaseAnalyzer, type QueryStretch } from "../analyzer.ts";
import { mapOffsets } from "../char-filters/char-filter.ts";
import type { Morphology } from "../language/morphology.ts";
import type { TokenBuffer } from "../token-buffer.ts";
import { renderMarkdown } from "./markdown.ts";
import type { Rendered, TextFormat } from "./rendered.ts";
import { renderHtml } from "./web-page.ts";

/** One value is rendered for its words, for their stems and for its snippets, in a row. */
let last: { format: TextFormat; source: string; rendered: Rendered } | undefined;
const LONGEST_KEPT = 1 << 20;

/** What a reader sees of `source`. */
export function render(format: TextFormat, source: string): Rendered {
  if (last?.format === format && last.source === source) return last.rendered;
  const rendered = format === "html" ? renderHtml(source) : renderMarkdown(source);
  last = source.length <= LONGEST_KEPT ? { format, source, rendered } : undefined;
  return rendered;
}

/** Analyses what a reader sees of a document, and gives offsets into its source. A query is plain text. */
export class FormattedAnalyzer extends BaseAnalyzer {
  readonly unstemmed: Analyzer | undefined;
  readonly stemTable: Analyzer | undefined;
  readonly morphology: Morphology | undefined;
  readonly #plain: Analyzer;
  readonly #format: TextFormat;

  constructor(plain: Analyzer, format: TextFormat) {
    super();
    this.#plain = plain;
    this.#format = format;
    this.unstemmed = plain.unstemmed && new FormattedAnalyzer(plain.unstemmed, format);
    this.stemTable = plain.stemTable && new FormattedAnalyzer(plain.stemTable, format);
    this.morphology = plain.morphology;
  }

  analyze(source: string, out: TokenBuffer): void {
    const rendered = render(this.#format, source);
    this.#plain.analyze(rendered.text, out);
    mapOffsets(rendered, out);
  }

  analyzeQuery(text: string): QueryStretch[] {
    return this.#plain.analyzeQuery(text);
  }

  normalize(text: string): string {
    return this.#plain.normalize(text);
  }
}
