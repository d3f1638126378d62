import { htmlText, terminalText } from "./escape.ts";
import type { Passage } from "./passages/cutter.ts";
import type {
  FieldSnippetOptions,
  Snippet,
  SnippetFormat,
  SnippetFormatter,
  SnippetMatch,
  SnippetPart,
  SnippetTag,
} from "./public-types.ts";

/** Pale enough for black text, which is what browsers give `<mark>`. */
const HTML_COLORS = ["#fff176", "#a5f2b8", "#a8dcff", "#ffc2dd", "#ffd199", "#d9c7ff", "#9ff0e8", "#e0e0e0"];
/** Yellow, green, cyan, magenta, red and blue. */
const ANSI_COLORS = [33, 32, 36, 35, 31, 34];
const ANSI_RESET = "\x1b[0m";

/** Writes passages in one format. */
export class Markup {
  readonly #escape: (text: string) => string;
  readonly #tags: readonly SnippetTag[];
  readonly #formatter: SnippetFormatter | undefined;
  readonly #withParts: boolean;

  constructor({ format = "html", tags, colors = format === "ansi", formatter }: FieldSnippetOptions) {
    this.#escape = format === "html" ? htmlText : format === "ansi" ? terminalText : unchanged;
    this.#tags = tags === undefined ? defaultTags(format, colors) : "pre" in tags ? [tags] : tags;
    this.#formatter = formatter;
    this.#withParts = format === "parts";
  }

  snippet(field: string, passage: Passage): Snippet {
    const { item, start, end, score, text, matches } = passage;
    let marked = "";
    let written = 0;
    for (const match of matches) {
      marked += this.#escape(text.slice(written, match.start - start));
      written = match.end - start;
      marked += this.#mark(this.#escape(text.slice(match.start - start, written)), match, field, item);
    }
    marked += this.#escape(text.slice(written));
    const snippet: Snippet = { marked, item, start, end, score, matches };
    if (this.#withParts) snippet.parts = partsOf(passage);
    return snippet;
  }

  #mark(text: string, match: SnippetMatch, field: string, item: number): string {
    if (this.#formatter) return this.#formatter(text, { ...match, field, item });
    const { pre, post } = this.#tags[match.clause % this.#tags.length];
    return pre + text + post;
  }
}

function unchanged(text: string): string {
  return text;
}

function defaultTags(format: SnippetFormat, colors: boolean): SnippetTag[] {
  if (format === "html") {
    if (!colors) return [{ pre: "<mark>", post: "</mark>" }];
    return HTML_COLORS.map((color) => ({ pre: `<mark style="background:${color}">`, post: "</mark>" }));
  }
  if (format === "ansi") {
    if (!colors) return [{ pre: "\x1b[1m", post: ANSI_RESET }];
    return ANSI_COLORS.map((color) => ({ pre: `\x1b[1;${color}m`, post: ANSI_RESET }));
  }
  return [{ pre: "", post: "" }];
}

function partsOf({ text, start: base, matches }: Passage): SnippetPart[] {
  const parts: SnippetPart[] = [];
  let written = 0;
  for (const { start, end, clause } of matches) {
    if (start - base > written) parts.push({ text: text.slice(written, start - base), match: false });
    written = end - base;
    parts.push({ text: text.slice(start - base, written), match: true, clause });
  }
  if (written < text.length) parts.push({ text: text.slice(written), match: false });
  return parts;
}
