import { lazy } from "@limn/base";
import type { Language } from "../spec/types.ts";
import type { TermMap } from "../term-cache.ts";
import { fold } from "../unicode/fold.ts";

/**
 * The English list is the one that Lucene ranks with. The others are as short: articles, and the commonest
 * prepositions and conjunctions. They leave out any that a noun would fold to, as French "maïs" does to "mais".
 */
export const STOP_WORDS: Record<Language, string> = {
  english:
    "a an and are as at be but by for if in into is it no not of on or such that the their then there these they " +
    "this to was will with",
  german:
    "aber als am an auf aus bei das dass dem den der des die ein eine einem einen einer eines es für im in ist mit " +
    "oder sind und vom von zu zum zur",
  french: "à au aux avec ce ces cette dans de des du en est et la le les ou par pour que qui sont un une",
  spanish: "a al con de del el en es la las lo los o para pero por que se un unos y",
  italian: "a ad al alla che con da dal dei del della delle di e ed gli i il in la le lo nel nella o per un una uno",
  portuguese: "a ao aos as com da das de do dos e em na nas no o os ou para por que um uma",
  dutch: "aan als bij dat de die dit een en het in is maar met naar of om op te van voor zijn",
  russian: "а бы в во да для до же за и из или к как ко ли на но о об от по при с со то у что это",
};

/** A language's words are removed with or without their accents; words of your own, exactly as given. */
export function stopFilter(words: Language | readonly string[]): TermMap {
  const stopped = lazy(() => {
    return new Set(typeof words === "string" ? `${STOP_WORDS[words]} ${fold(STOP_WORDS[words])}`.split(" ") : words);
  });
  return (term) => (stopped().has(term) ? "" : term);
}

const APOSTROPHE = /['’＇]/;
const POSSESSIVE = /['’＇][sS]$/;

const ARTICLES = {
  french: "c d j l m n s t qu jusqu lorsqu puisqu quoiqu",
  italian: "c d l m s t v un gl all dall dell nell sull coll agl dagl degl negl sugl quell quest",
};

/** "fox's" gives "fox". */
export const stripPossessive: TermMap = (term) => (term.length > 2 && POSSESSIVE.test(term) ? term.slice(0, -2) : term);

/** "l'avion" gives "avion". */
export function elisionFilter(articles: keyof typeof ARTICLES | readonly string[]): TermMap {
  const list = typeof articles === "string" ? ARTICLES[articles].split(" ") : articles;
  const elided = new Set(list.map((article) => article.toLowerCase()));
  return (term) => {
    const apostrophe = term.search(APOSTROPHE);
    if (apostrophe < 0 || !elided.has(term.slice(0, apostrophe).toLowerCase())) return term;
    return term.slice(apostrophe + 1) || term;
  };
}
