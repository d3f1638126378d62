import { lazy } from "@limn/base";

// These are no regexp literals, since V8 expands a literal's Unicode properties while it loads the module.
const LETTER = "\\p{L}\\p{N}";
const IN_WORD = `${LETTER}\\p{M}_`;

const word = lazy(() => new RegExp(`[${LETTER}][${IN_WORD}'’]*`, "gu"));
const punctuation = lazy(() => new RegExp(`[^${IN_WORD}]`, "u"));

/** The runs of letters and digits: a rough view, for text in which an analyzer found no token. */
export function roughWords(text: string): string[] {
  return (text !== "" && text.match(word())) || [];
}

export function hasPunctuation(text: string): boolean {
  return /\W/.test(text) && punctuation().test(text);
}
