import { createRequire } from "node:module";
import { lazy, lazyDependency } from "@limn/base";
import type { TokenizerCallbacks } from "htmlparser2";
import type { FilteredText } from "./char-filter.ts";
import { Excerpts } from "./char-filter.ts";

export const htmlparser = lazyDependency("htmlparser2", (): typeof import("htmlparser2") =>
  createRequire(import.meta.url)("htmlparser2"),
);

/** Elements that may stand inside a word. Every other tag parts the words around it. */
export const inlineElements = lazy(() => {
  const names =
    "a abbr acronym b bdi bdo big cite code data del dfn em font i ins kbd mark nobr s samp small span strike " +
    "strong sub sup time tt u var wbr";
  return new Set(names.split(" "));
});

/** Elements whose content is not shown. */
const HIDDEN_ELEMENTS = ["script", "style", "iframe", "noembed", "noframes"];

const ignore = (): void => {};

/** The tokenizer is used without its parser: there is no tree to build, and no cost in deep or unclosed tags. */
function textCollector(html: string, excerpts: Excerpts): TokenizerCallbacks {
  let hidden = false;
  let opensHidden = false;
  /** Whether a tag that parts words has come since the last text. It counts only once more text follows. */
  let pendingBreak = false;
  let textEnd = 0;

  function noteTag(start: number, end: number): string {
    const name = html.slice(start, end).toLowerCase();
    if (textEnd > 0 && !inlineElements().has(name)) pendingBreak = true;
    return name;
  }

  function noteText(end: number): void {
    if (pendingBreak) excerpts.replace(textEnd, textEnd, "\n");
    pendingBreak = false;
    textEnd = end;
  }

  function ontext(start: number, end: number): void {
    // The start is negative for a tag that the end of the input cuts short.
    if (hidden || start < 0) return;
    noteText(end);
    excerpts.copy(start, end);
  }

  return {
    ontext,
    ontextentity(point, end): void {
      const start = html.lastIndexOf("&", end - 1);
      noteText(end);
      excerpts.replace(start, end, String.fromCodePoint(point));
    },
    oncdata: (start, end, closerLength): void => ontext(start, end - closerLength),
    onopentagname(start, end): void {
      opensHidden = HIDDEN_ELEMENTS.includes(noteTag(start, end));
    },
    onopentagend(): void {
      hidden = opensHidden;
    },
    onclosetag(start, end): void {
      hidden = false;
      noteTag(start, end);
    },
    onselfclosingtag: ignore,
    onattribdata: ignore,
    onattribentity: ignore,
    onattribend: ignore,
    onattribname: ignore,
    oncomment: ignore,
    ondeclaration: ignore,
    onprocessinginstruction: ignore,
    onend: ignore,
  };
}

/** The text that a page shows: no tags, comments, scripts or styles, and with its entities decoded. */
export function stripHtml(html: string): FilteredText | undefined {
  if (!html.includes("<") && !html.includes("&")) return undefined;
  const excerpts = new Excerpts(html);
  const { Tokenizer } = htmlparser();
  const tokenizer = new Tokenizer({ recognizeSelfClosing: true }, textCollector(html, excerpts));
  tokenizer.write(html);
  tokenizer.end();
  return excerpts.finish();
}
