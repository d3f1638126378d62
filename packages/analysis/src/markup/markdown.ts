import { createRequire } from "node:module";
import type { MarkdownConfig, MarkdownParser } from "@lezer/markdown";
import { lazyDependency } from "@limn/base";
import { Excerpts } from "../char-filters/char-filter.ts";
import { type Piece, type Rendered, writePieces } from "./rendered.ts";
import { htmlPieces, isHtmlElement } from "./web-page.ts";

type Cursor = ReturnType<ReturnType<MarkdownParser["parse"]>["cursor"]>;

/** The parser takes quadratic time in the marks of one paragraph, so paragraphs and lines are kept within these. */
const LONGEST_PARAGRAPH = 16_384;
const MOST_MARKS_IN_A_LINE = 5000;
const MARKS = /[[\]*_<>~`|+-]/g;

const parser = lazyDependency("@lezer/markdown", (): MarkdownParser => {
  const library: typeof import("@lezer/markdown") = createRequire(import.meta.url)("@lezer/markdown");
  const bounded: MarkdownConfig = {
    parseBlock: [{ name: "Bound", endLeaf: (_context, _line, { content }) => content.length > LONGEST_PARAGRAPH }],
  };
  return library.parser.configure([library.Table, library.TaskList, library.Strikethrough, bounded]);
});

/** The nodes that a reader does not see, beside the marks themselves. */
const UNSEEN = /Mark$|^(?:CodeInfo|Comment(?:Block)?|HorizontalRule|LinkReference|TaskMarker)$/;
const HEADING = /^(?:ATX|Setext)Heading/;
const FRONT_MATTER = /^\ufeff?(---|\+\+\+)[ \t]*\r?\n(?=[ \t]*(?:["'\p{L}_$][^\n:=]*[:=]|#|\1))/u;

/** The settings at the head of a Markdown file: YAML between `---` lines, or TOML between `+++` lines. */
export function frontMatterOf(source: string): { text: string; isToml: boolean; end: number } | undefined {
  const [opening, fence] = FRONT_MATTER.exec(source) ?? [];
  if (opening === undefined) return undefined;
  const closing = fence === "---" ? /^(?:---|\.\.\.)[ \t]*\r?$/gm : /^\+\+\+[ \t]*\r?$/gm;
  closing.lastIndex = opening.length;
  const found = closing.exec(source);
  if (!found) return undefined;
  return { text: source.slice(opening.length, found.index), isToml: fence === "+++", end: closing.lastIndex };
}

/** Walks the syntax tree, and keeps the source that lies between the marks. */
class MarkdownReader {
  readonly pieces: Piece[] = [];
  readonly #source: string;
  /** Where the source that was parsed starts. */
  readonly #base: number;
  #done: number;
  #heading: number | undefined;
  #labels: Set<string> | undefined;

  constructor(source: string) {
    this.#source = source;
    this.#base = this.#done = frontMatterOf(source)?.end ?? Number(source[0] === "\ufeff");
    const cursor = parser()
      .parse(parsable(source.slice(this.#base)))
      .cursor();
    // The marks of a link that is none are shown. A stack, and not recursion, since quotes nest without limit.
    const parents: string[] = [];
    for (;;) {
      const name = cursor.name === "Link" && !this.#isLink(cursor) ? "Brackets" : cursor.name;
      if (this.#enter(name, parents.at(-1), cursor) && cursor.firstChild()) {
        parents.push(name);
        continue;
      }
      while (!cursor.nextSibling()) {
        if (!cursor.parent()) {
          this.#show(source.length);
          return;
        }
        if (!HEADING.test(parents.pop() as string)) continue;
        this.#show(this.#base + cursor.to);
        this.#heading = undefined;
      }
    }
  }

  /** Returns whether to look into the node. */
  #enter(name: string, parent: string | undefined, cursor: Cursor): boolean {
    const [start, end] = [this.#base + cursor.from, this.#base + cursor.to];
    if (parent === "Brackets" && name.startsWith("Link")) return false;
    // All from the closing bracket of a link is its target.
    if (name === "LinkMark" && this.#source[start] === "]") {
      cursor.parent();
      this.#replace(start, this.#base + cursor.to);
      cursor.lastChild();
    } else if (UNSEEN.test(name)) this.#replace(start, end);
    else if (name === "Escape") this.#replace(start, start + 1);
    else if (name === "HardBreak") this.#replace(start, end, [{ start, end, gap: "\n" }]);
    else if (name === "TableDelimiter") this.#replace(start, end, [{ start, end, gap: " " }]);
    else if (name === "Entity" || name === "HTMLBlock" || (name === "HTMLTag" && this.#isTag(start, end))) {
      this.#replace(start, end, htmlPieces(this.#source.slice(start, end), start));
    } else {
      if (HEADING.test(name)) {
        this.#show(start);
        this.#heading = start;
      }
      return true;
    }
    return false;
  }

  /** `[text]` is a link only with a target, or where its label is defined. Otherwise it is text, as in `a[0]`. */
  #isLink({ from, to }: Cursor): boolean {
    const text = this.#source.slice(this.#base + from, this.#base + to);
    if (text.endsWith(")")) return true;
    this.#labels ??= new Set(this.#source.toLowerCase().match(/(?<=^ {0,3})\[[^\]\n]{1,200}\](?=:)/gm));
    const labelled = text.replace(/\[\]$/, "");
    return this.#labels.has(labelled.slice(labelled.lastIndexOf("[")).toLowerCase());
  }

  /** People write `<name>` for a placeholder and `List<String>` for a type, and mean them to be read. */
  #isTag(start: number, end: number): boolean {
    const bare = /^<([\w-]+)>$/.exec(this.#source.slice(start, end))?.[1];
    return bare === undefined || isHtmlElement(bare.toLowerCase());
  }

  #replace(start: number, end: number, pieces: readonly Piece[] = []): void {
    this.#show(start);
    for (const piece of pieces) this.pieces.push({ ...piece, heading: this.#heading });
    this.#done = end;
  }

  /** Keeps the source up to `end`. Space at either end becomes a gap, so that a mark leaves none of its own behind. */
  #show(end: number): void {
    const start = this.#done;
    if (end <= start) return;
    const text = this.#source.slice(start, end);
    const first = end - text.trimStart().length;
    const last = Math.max(first, start + text.trimEnd().length);
    const gap = (from: number, to: number): void => {
      if (to > from) this.pieces.push({ start, end, gap: this.#source.slice(from, to).includes("\n") ? "\n" : " " });
    };
    gap(start, first);
    if (last > first) this.pieces.push({ start: first, end: last, heading: this.#heading });
    gap(last, end);
    this.#done = end;
  }
}

/** The source, at the same length, less what the parser must not see. */
function parsable(source: string): string {
  const plainLine = (line: string): string =>
    (line.match(MARKS)?.length ?? 0) > MOST_MARKS_IN_A_LINE ? line.replace(MARKS, "x") : line;
  // The parser knows only line feeds, and would take a footnote of one word for the target of a link.
  return source
    .replaceAll("\r", " ")
    .replaceAll("[^", "x^")
    .replace(/^.{5000,}/gm, plainLine);
}

/** The text that a reader of GitHub's Markdown sees: no marks, targets of links, comments or front matter. */
export function renderMarkdown(source: string): Rendered {
  return writePieces(new MarkdownReader(source).pieces, new Excerpts(source));
}
