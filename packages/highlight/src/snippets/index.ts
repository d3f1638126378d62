export { terminalText } from "./escape.ts";
export { type LocatedMatch, locateMatches } from "./items.ts";
export type * from "./public-types.ts";
export { type SnippetContext, SnippetHighlighter } from "./snippet-highlighter.ts";
