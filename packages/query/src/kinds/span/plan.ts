import { LIMITS, LimnError } from "@limn/base";
import { type FieldVector, VECTOR_PAYLOADS } from "@limn/codec";
import type { PositionList, Postings } from "@limn/index";
import { FrequencyPlan, openGroups } from "../../plans/frequency-plan.ts";
import type { Plan } from "../../plans/plan.ts";
import type { ScoredField } from "../../plans/scored-field.ts";
import type { FrequencySource } from "../../scorers/frequency-scorer.ts";
import { rarestFirst } from "../../scorers/term-union.ts";
import { expand } from "../../terms/found-terms.ts";
import { fuzzyTerms } from "../pattern/fuzzy.ts";
import type { Query } from "../query.ts";
import { SpanEvaluator } from "./evaluator.ts";
import type { SpanQuery } from "./query.ts";

const NOWHERE: PositionList = { positions: new Int32Array(0), count: 0 };

export function spanPlan(field: ScoredField, query: SpanQuery, describe: (query: Query) => string): Plan {
  const { search, words } = field;
  const evaluator = new SpanEvaluator(query, (pattern) => {
    if (pattern.type === "fuzzy") return fuzzyTerms(search.snapshot, pattern);
    const terms = expand(search, words.number, pattern, LIMITS.expansions + 1);
    if (terms.length <= LIMITS.expansions) return terms.map(({ term }) => term);
    const problem = `${describe(pattern)} stands for over ${LIMITS.expansions} terms, the limit within a span`;
    throw new LimnError("LIMIT_EXCEEDED", `${problem}. Make it longer.`);
  });
  if (evaluator.needsPayloads && !((field.field.vectorFlags ?? 0) & VECTOR_PAYLOADS)) {
    throw new LimnError(
      "FIELD_OPTION_REQUIRED",
      `A payload check needs \`termVectors: { positions: true, payloads: true }\` on the field ${JSON.stringify(field.field.name)}.`,
    );
  }
  const sources = evaluator.terms.map(({ unstemmed }) => (unstemmed ? words : field));
  const terms = evaluator.terms.map(({ term }, index) => sources[index].find(term));
  // Where a field has no stemmer, a term can be there both as itself and for a pattern, and counts once.
  const idfs = new Map<string, number>();
  for (const [index, { term, scored }] of evaluator.terms.entries()) {
    if (scored) idfs.set(`${sources[index].number} ${term}`, sources[index].idf(terms[index].docFreq));
  }

  const idf = [...idfs.values()].reduce((sum, idf) => sum + idf, 0);
  return new FrequencyPlan(field, idf, sourceIn, () => describe(query));

  function sourceIn(segment: number): FrequencySource | undefined {
    const open = (index: number): Postings | undefined => sources[index].open(terms[index], segment);
    const cursors = openGroups(evaluator.required.map((group) => () => group.flatMap((index) => open(index) ?? [])));
    if (!cursors) return undefined;
    const postings = terms.map((_, index) => open(index));
    const frequency = (doc: number): number =>
      evaluator.frequency({
        positions: (index) => (postings[index]?.advance(doc) === doc ? postings[index].positions() : NOWHERE),
        payloads(index) {
          const vectors = search.snapshot.segments[segment].segment.vectors.document(doc);
          return payloadsOf(
            vectors.field(field.number),
            terms[index].term,
            sources[index] !== field ? postings[index] : undefined,
          );
        },
      });
    return { cursors: rarestFirst(cursors), isBoundedByTerms: false, frequency };
  }
}

/** Payloads are kept in the vector of stems. Those of an unstemmed `word` are found there by its positions. */
function payloadsOf(
  vector: FieldVector | undefined,
  term: string,
  word: Postings | undefined,
): readonly Uint8Array[] | undefined {
  if (!word) return vector?.occurrences(term)?.payloads;
  const byPosition = new Map<number, Uint8Array>();
  for (const { positions, payloads } of vector?.entries() ?? []) {
    for (const [index, payload] of payloads?.entries() ?? []) byPosition.set((positions as Int32Array)[index], payload);
  }
  const { positions, count } = word.positions();
  return Array.from(positions.subarray(0, count), (position) => byPosition.get(position) ?? new Uint8Array(0));
}
