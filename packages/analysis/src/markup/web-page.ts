import type { TokenizerCallbacks } from "htmlparser2";
import { Excerpts } from "../char-filters/char-filter.ts";
import { htmlparser, inlineElements } from "../char-filters/html.ts";
import { type Piece, type Rendered, writePieces } from "./rendered.ts";

const names = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

const UNSEEN = names("script style template noscript svg iframe title noembed noframes select rt rp annotation");
const VOID = names("area base br col embed hr img input link meta source track wbr");
/** One of these ends where the next of its name starts, with or without an end tag. */
const SELF_ENDING = names("p li dt dd option tr td th");
const BLOCKS = names(
  `address article aside blockquote br caption dd details dialog div dl dt fieldset figcaption figure footer form
   h1 h2 h3 h4 h5 h6 header hr legend li main nav ol option p pre section summary table tr ul`,
);
/** Elements that stand on a line with others and yet part words. */
const CELLS = names("td th img input button textarea label");
/** Inside these, a header, footer or aside belongs to the text and not to the site. */
const SECTIONS = names("article main section");
const SITE_ELEMENTS = names("header footer aside");
const SITE_ROLES = names("banner contentinfo complementary");
const MENU_ROLES = names("navigation menu menubar search");
/** Pages from before `<nav>` mark their menus with such a class or id. So may a restaurant, so links must confirm it. */
const MENU_NAME = /(?:^|[\s_-])(?:\w*nav\w*|\w*menu|sidebar|breadcrumbs?|header|footer)(?:$|[\s_-])/i;
const LOOSE_SPACE = /[ \t\n\r\f]{2,}|[\t\n\r\f]/g;

export function isHtmlElement(name: string): boolean {
  return [inlineElements(), BLOCKS, CELLS, UNSEEN, VOID].some((set) => set.has(name));
}

/** What holds for all the text in an element. */
const UNSEEN_TEXT = 1;
const MAIN = 2;
const SECTION = 4;
const SITE = 8;
const MENU = 16;
const LINK = 32;
const PREFORMATTED = 64;
const TITLE = 128;

interface Element {
  name: string;
  flags: number;
  /** The number of the heading that it is or lies in. */
  heading: number | undefined;
  /** For one that is named like a menu: how much had been read at its start. */
  suspect?: { pieces: number; length: number; linkLength: number };
}

interface PagePiece extends Piece {
  flags: number;
}

/** Cuts a page into pieces of text. It keeps its own stack, since the parser's takes quadratic time in a deep page. */
class PageReader {
  readonly pieces: PagePiece[] = [];
  title = "";
  readonly #html: string;
  readonly #open: Element[] = [{ name: "", flags: 0, heading: undefined }];
  readonly #openCounts = new Map<string, number>();
  #headings = 0;
  #length = 0;
  #linkLength = 0;
  /** The ranges of pieces in elements that proved to be menus. */
  readonly #menus: [from: number, to: number][] = [];

  constructor(html: string) {
    this.#html = html;
    const { Tokenizer } = htmlparser();
    const tokenizer = new Tokenizer({ recognizeSelfClosing: true }, this.#callbacks());
    tokenizer.write(html);
    tokenizer.end();
    for (const [from, to] of this.#menus) for (let at = from; at < to; at++) this.pieces[at].flags |= MENU;
  }

  #callbacks(): TokenizerCallbacks {
    const html = this.#html;
    const ignore = (): void => {};
    let name = "";
    let attribute = "";
    let attributes = new Map<string, string>();
    return {
      ontext: (start, end) => this.#text(start, end),
      ontextentity: (point, end) => this.#text(html.lastIndexOf("&", end - 1), end, String.fromCodePoint(point)),
      oncdata: (start, end, closerLength) => this.#text(start, end - closerLength),
      onopentagname(start, end): void {
        name = html.slice(start, end).toLowerCase();
        attributes = new Map();
      },
      onattribname(start, end): void {
        attribute = html.slice(start, end).toLowerCase();
        attributes.set(attribute, "");
      },
      onattribdata: (start, end) => attributes.set(attribute, html.slice(start, end)),
      onopentagend: (end) => this.#start(name, attributes, end),
      onselfclosingtag: (end) => this.#edge(name, end),
      onclosetag: (start, end) => this.#end(html.slice(start, end).toLowerCase(), start),
      onattribentity: ignore,
      onattribend: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    };
  }

  get #current(): Element {
    return this.#open[this.#open.length - 1];
  }

  #start(name: string, attributes: ReadonlyMap<string, string>, at: number): void {
    this.#edge(name, at);
    if (VOID.has(name)) return;
    if (SELF_ENDING.has(name) && this.#current.name === name) this.#end(name, at);
    const parent = this.#current;
    const heading = /^h[1-6]$/.test(name) ? this.#headings++ : parent.heading;
    const element: Element = { name, flags: flagsOf(name, attributes, parent.flags), heading };
    const label = `${attributes.get("class") ?? ""} ${attributes.get("id") ?? ""}`.slice(0, 200);
    if (BLOCKS.has(name) && heading === undefined && MENU_NAME.test(label)) {
      element.suspect = { pieces: this.pieces.length, length: this.#length, linkLength: this.#linkLength };
    }
    this.#open.push(element);
    this.#openCounts.set(name, (this.#openCounts.get(name) ?? 0) + 1);
  }

  #end(name: string, at: number): void {
    this.#edge(name, at);
    if (!this.#openCounts.get(name)) return;
    for (let ended = ""; ended !== name; ) {
      const { name: inner, suspect } = this.#open.pop() as Element;
      ended = inner;
      this.#openCounts.set(inner, (this.#openCounts.get(inner) ?? 1) - 1);
      if (!suspect || 2 * (this.#linkLength - suspect.linkLength) <= this.#length - suspect.length) continue;
      while ((this.#menus.at(-1)?.[0] ?? -1) >= suspect.pieces) this.#menus.pop();
      this.#menus.push([suspect.pieces, this.pieces.length]);
    }
  }

  #edge(name: string, at: number): void {
    const gap = BLOCKS.has(name) ? "\n" : CELLS.has(name) ? " " : undefined;
    if (gap) this.pieces.push({ start: at, end: at, gap, flags: 0 });
  }

  /** `text` is what an entity stands for. The start is negative for a tag that the end of the input cuts short. */
  #text(start: number, end: number, text?: string): void {
    const { flags, heading } = this.#current;
    if (start < 0) return;
    const shown = text ?? this.#html.slice(start, end);
    if (flags & TITLE) this.title += shown;
    if (flags & UNSEEN_TEXT) return;
    const { length } = shown.trim();
    this.#length += length;
    if (flags & LINK) this.#linkLength += length;
    if (text !== undefined || flags & PREFORMATTED) {
      this.pieces.push({ start, end, text, heading, flags });
      return;
    }
    let from = start;
    const add = (to: number): void => {
      const [first, last] = [from + Number(this.#html[from] === " "), to - Number(this.#html[to - 1] === " ")];
      if (first > from && to > from) this.pieces.push({ start: from, end: from, gap: " ", flags });
      if (last > first) this.pieces.push({ start: first, end: last, heading, flags });
      if (last < to || to < end) this.pieces.push({ start: to, end: to, gap: " ", flags });
    };
    for (const space of shown.matchAll(LOOSE_SPACE)) {
      add(start + space.index);
      from = start + space.index + space[0].length;
    }
    if (from < end) add(end);
  }
}

function flagsOf(name: string, attributes: ReadonlyMap<string, string>, inherited: number): number {
  const role = attributes.get("role") ?? "";
  const isHidden = attributes.has("hidden") && attributes.get("hidden") !== "until-found";
  let flags = inherited;
  if (name === "title" && !(flags & UNSEEN_TEXT)) flags |= TITLE;
  if (UNSEEN.has(name) || isHidden) flags |= UNSEEN_TEXT;
  if (name === "nav" || MENU_ROLES.has(role)) flags |= MENU;
  const isNote = role.startsWith("doc-") || /footnote/.test(attributes.get("class") ?? "");
  if (SITE_ROLES.has(role) || (SITE_ELEMENTS.has(name) && !(flags & SECTION) && !isNote)) flags |= SITE;
  // The heading of a page often stands in its header.
  if (name === "h1") flags &= ~SITE;
  if (name === "main" || role === "main") flags = (flags | MAIN | SECTION) & ~(SITE | MENU);
  if (SECTIONS.has(name)) flags |= SECTION;
  if (name === "a" && attributes.has("href")) flags |= LINK;
  if (name === "pre") flags |= PREFORMATTED;
  return flags;
}

/** All the text of some HTML, with offsets that count from `base`. */
export function htmlPieces(html: string, base: number): Piece[] {
  return new PageReader(html).pieces.map(({ start, end, text, gap }) => ({
    start: base + start,
    end: base + end,
    text,
    gap,
  }));
}

/**
 * The text that a browser shows, a line for each block. Unless it is wanted `whole`, that is the page's main content:
 * its `<main>`, or else all but its menus and the header, footer and sidebars of the site.
 */
export function renderHtml(html: string, whole = false): Rendered {
  const { pieces, title } = new PageReader(html);
  const tests = [
    (flags: number): boolean => (flags & (MAIN | MENU | SITE)) === MAIN,
    (flags: number): boolean => (flags & (MENU | SITE)) === 0,
  ];
  const isKept = whole ? undefined : tests.find((test) => pieces.some(({ gap, flags }) => !gap && test(flags)));
  const kept = isKept ? pieces.filter(({ gap, flags }) => gap || isKept(flags)) : pieces;
  return { ...writePieces(kept, new Excerpts(html)), title: title.replace(/\s+/g, " ").trim() || undefined };
}
