import { htmlText } from "../snippets/escape.ts";
import type { Encoder } from "./parts.ts";

/** Leaves the text as it is, so its output is not safe as HTML. */
export class DefaultEncoder implements Encoder {
  encodeText(text: string): string {
    return text;
  }
}

/** Escapes `"`, `&`, `<`, `>`, `'` and `/`, the last two in hexadecimal as Lucene does. */
export class SimpleHTMLEncoder implements Encoder {
  encodeText(text: string): string {
    return htmlText(text).replaceAll("&#39;", "&#x27;").replaceAll("/", "&#x2F;");
  }
}
