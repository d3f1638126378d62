import type { TermMap } from "./filter.ts";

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
