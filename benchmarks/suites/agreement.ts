import type { Corpus } from "../corpus/corpus.ts";
import type { BenchQuery } from "../corpus/queries.ts";
import type { Options } from "../options.ts";
import { runJob, runLucene } from "../processes.ts";
import type { Answer } from "../programs/protocol.ts";
import type { Agreement } from "../results.ts";

const SCORE_TOLERANCE = 1e-4;

/** The queries behind the chosen kinds. */
export function queriesToCheck({ queries }: Corpus, { kinds }: Options): BenchQuery[] {
  const inPages = (query: BenchQuery): boolean => query.kind !== "prefix" && query.kind !== "fuzzy";
  return queries.filter((query) => kinds.includes(query.kind) || (kinds.includes("page") && inPages(query)));
}

/** A hit may stand in the place of another only if Lucene, whose list goes deeper, gives both the same score. */
export function findDifference(limn: Answer, lucene: Answer): string | undefined {
  if (limn.total !== lucene.total) return `Limn counts ${limn.total} matches, Lucene ${lucene.total}`;
  const expected = Math.min(10, lucene.ids.length);
  const distinct = new Set(limn.ids).size;
  if (distinct !== expected || limn.ids.length !== expected) {
    return `Limn returns ${limn.ids.length} hits, ${distinct} of them distinct, and Lucene ${expected}`;
  }
  // Limn ranks the word as typed first, on purpose.
  if (lucene.exactWord) return undefined;
  const rank = limn.ids.findIndex((id, at) => {
    const inLucene = lucene.ids.indexOf(id);
    return inLucene < 0 || Math.abs(lucene.scores[inLucene] - lucene.scores[at]) > SCORE_TOLERANCE;
  });
  if (rank < 0) return undefined;
  const hit = ({ ids, scores }: Answer): string => `${ids[rank]} (${scores[rank].toFixed(5)})`;
  return `hit ${rank + 1} is ${hit(limn)} in Limn, ${hit(lucene)} in Lucene`;
}

export function checkAgreement(corpus: Corpus, limnFolder: string, luceneFolder: string, options: Options): Agreement {
  const queries = queriesToCheck(corpus, options);
  const texts = queries.map(({ query }) => query);
  const limn = runJob("limn", "answers", { folder: limnFolder, queries }, { profile: false });
  const lucene = runLucene<Answer[]>(["answers", luceneFolder], texts);
  const agreement: Agreement = { queries: queries.length, swapped: 0, exactWord: 0, differences: [] };
  texts.forEach((text, at) => {
    const difference = findDifference(limn[at], lucene[at]);
    if (difference) agreement.differences.push(`${text}: ${difference}`);
    else if (lucene[at].exactWord) agreement.exactWord++;
    else if (limn[at].ids.some((id, rank) => id !== lucene[at].ids[rank])) agreement.swapped++;
  });
  return agreement;
}
