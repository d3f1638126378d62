import { Parser } from "htmlparser2";

const UNSEEN = new Set(["script", "style", "template", "noscript", "svg", "iframe", "title"]);
const BLOCKS = new Set(
  `address article aside blockquote br caption dd details dialog div dl dt fieldset figcaption figure footer form
   h1 h2 h3 h4 h5 h6 header hr legend li main nav ol option p pre section summary table tr ul`.split(/\s+/),
);
/** Elements that stand on a line with others and yet part words. */
const CELLS = new Set(["td", "th", "img", "input", "button", "select", "textarea", "label"]);

const collapse = (text: string): string => text.replace(/[ \t\n\f]+/g, " ");

/** The text that a browser would show, a line for each block. The title is that of the page, or its first heading. */
export function readHtml(markup: string): { title: string | undefined; body: string } {
  const lines: string[] = [];
  const unseen: string[] = [];
  let line = "";
  let preformatted = 0;
  let title = "";
  let heading: string | undefined;

  const endLine = (): void => {
    const text = preformatted > 0 ? line.replace(/^\n+/, "").trimEnd() : collapse(line).trim();
    if (text !== "") lines.push(text);
    line = "";
  };
  const onEdge = (name: string): void => {
    if (BLOCKS.has(name)) endLine();
    else if (CELLS.has(name)) line += " ";
  };
  const handler = {
    onopentagname(name: string): void {
      onEdge(name);
      if (UNSEEN.has(name)) unseen.push(name);
      if (name === "pre") preformatted++;
    },
    onclosetag(name: string): void {
      if (name === "h1") heading ||= collapse(line).trim();
      onEdge(name);
      if (name === unseen.at(-1)) unseen.pop();
      if (name === "pre") preformatted--;
    },
    ontext(text: string): void {
      if (unseen.length === 0) line += text;
      else if (unseen[0] === "title") title += text;
    },
  };
  // XHTML has both. Where HTML does, its author meant the same, whatever a browser makes of it.
  new Parser(handler, { recognizeSelfClosing: true, recognizeCDATA: true }).end(markup);
  endLine();
  // The parser takes a title's content as it stands.
  title = title.replace(/<!\[CDATA\[(.*?)\]\]>/gs, "$1");
  return { title: collapse(title).trim() || heading || undefined, body: lines.join("\n") };
}
