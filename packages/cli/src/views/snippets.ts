import { type Snippet, type SnippetOptions, terminalText } from "@limn/highlight";

/** A snippet on one line. `value` is the field's stored value, if at hand: it shows whether the text goes on. */
export function snippetLine(snippet: Snippet, value: unknown, isSafe: boolean): string {
  const whole = Array.isArray(value) ? value[snippet.item] : value;
  const isText = typeof whole === "string";
  const before = (isText ? /\S/.test(whole.slice(0, snippet.start)) : snippet.start > 0) ? "…" : "";
  const after = isText && /\S/.test(whole.slice(snippet.end)) ? "…" : "";
  const marked = isSafe ? snippet.marked : terminalText(snippet.marked);
  return before + marked.replace(/\s+/g, " ").trim() + after;
}

/** Whether every field's snippets come with the document's control characters made harmless. */
export function areSafe({ format, perField = {} }: SnippetOptions): boolean {
  return format === "ansi" && Object.values(perField).every((field) => (field.format ?? format) === "ansi");
}
