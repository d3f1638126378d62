import type { Corpus } from "../corpus/corpus.ts";
import { type BenchQuery, limitOf, workload } from "../corpus/queries.ts";
import type { Options } from "../options.ts";
import { runJob, runLucene } from "../processes.ts";
import type { Answer } from "../programs/protocol.ts";
import type { Agreement } from "../results.ts";

const SCORE_TOLERANCE = 1e-4;

/** Every fourth timed query of the chosen kinds. Counting all their matches would take as long as timing them. */
export function queriesToCheck({ queries }: Corpus, { kinds }: Options): BenchQuery[] {
  return [...new Set(kinds.flatMap((kind) => workload(queries, kind).queries.filter((_, at) => at % 4 === 0)))];
}

/** A hit may stand in the place of another only if Lucene, whose list goes deeper, gives both the same score. */
function findDifference(limn: Answer, lucene: Answer, limit: number, ranksAlike: boolean): string | undefined {
  if (limn.total !== lucene.total) return `Limn counts ${limn.total} matches, Lucene ${lucene.total}`;
  const expected = Math.min(limit, lucene.ids.length);
  const distinct = new Set(limn.ids).size;
  if (distinct !== expected || limn.ids.length !== expected) {
    return `Limn returns ${limn.ids.length} hits, ${distinct} of them distinct, and Lucene ${expected}`;
  }
  if (!ranksAlike) return undefined;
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
  const lines = queries.map(({ kind, query }) => `${limitOf(kind)}\t${query}`);
  const limn = runJob("limn", "answers", { folder: limnFolder, queries }, { profile: false });
  const lucene = runLucene<Answer[]>(["answers", luceneFolder], lines);
  const agreement: Agreement = { queries: queries.length, swapped: 0, totalsOnly: 0, differences: [] };
  queries.forEach(({ kind, query }, at) => {
    // Limn ranks the word as typed first, on purpose. Deleted documents count in scores until each engine merges them.
    const ranksAlike = !lucene[at].exactWord && corpus.variant !== "replaced";
    const difference = findDifference(limn[at], lucene[at], limitOf(kind), ranksAlike);
    if (difference) agreement.differences.push(`${query}: ${difference}`);
    else if (!ranksAlike) agreement.totalsOnly++;
    else if (limn[at].ids.some((id, rank) => id !== lucene[at].ids[rank])) agreement.swapped++;
  });
  return agreement;
}
