import type { PositionList } from "@limn/index";
import type { QueryObject } from "../../parser/query-object.ts";
import { checkSlop, type TargetField } from "../../parser/scope.ts";
import { slotsQuery } from "../../parser/text-queries.ts";
import { normalize } from "../../parser/value-queries.ts";
import { FrequencyPlan, maxDocFreq, openGroups } from "../../plans/frequency-plan.ts";
import type { Plan } from "../../plans/plan.ts";
import { ScoredField } from "../../plans/scored-field.ts";
import type { FrequencySource } from "../../scorers/frequency-scorer.ts";
import { type DocumentCursor, MaterializedUnion, rarestFirst, unionOf } from "../../scorers/term-union.ts";
import { expand } from "../../terms/found-terms.ts";
import { type Kind, tilde } from "../kind.ts";
import type { Query } from "../query.ts";
import { PhraseMatcher, slotsOf } from "./matcher.ts";
import { phraseStarts, SloppyPhrase } from "./occurrences.ts";
import type { PhraseQuery } from "./query.ts";

/** A cursor takes two kilobytes, and a place in a heap that is walked for every document. */
const MOST_PREFIX_CURSORS = 256;

export const phrase: Kind<PhraseQuery> = {
  properties: ["field", "terms", "positions", "slop", "prefix"],
  check: (object, { scope }) => scope.counted(checkPhrase(object, object.field(scope, "text"))),
  describe: describePhrase,
  terms: ({ terms, prefix }) => (prefix ? terms.slice(0, -1) : terms).flat(),
  hasPattern: ({ prefix }) => prefix === true,
  match: (query) => new PhraseMatcher(query),
  plan: (query, search, boost) => phrasePlan(ScoredField.named(search, query.field, boost), query),
};

function checkPhrase(object: QueryObject, target: TargetField): Query {
  const terms = object
    .get("terms")
    .filledList((slot) => (Array.isArray(slot.raw) ? slot.distinctStrings() : [slot.string()]));
  const prefix = object.get("prefix").given?.boolean() ?? false;
  if (prefix) terms.push([...new Set(terms.pop()?.map((term) => normalize(target, term)))]);

  const given = object.get("positions").given;
  const positions = given?.list((position) => position.integer()) ?? terms.map((_, index) => index);
  const steps = positions.slice(1).map((position, index) => position - positions[index]);
  if (given && (positions.length !== terms.length || steps.some((step) => step < 0))) {
    throw given.invalid("must hold one position for each of the terms, none below the one before");
  }
  const slop = checkSlop(object.get("slop").given?.integer() ?? 0);
  for (const step of steps) checkSlop(step - 1);
  const slots = terms.map((slot, index) => ({ terms: slot, position: positions[index] }));
  return slotsQuery(target.name, slots, slop, prefix);
}

function describePhrase({ field, terms, positions, prefix, slop }: PhraseQuery): string {
  const slots = terms.map((slot, index) => {
    const step = positions && index > 0 ? positions[index] - positions[index - 1] : 1;
    const before = index === 0 ? "" : step === 0 ? "&" : ` ${"? ".repeat(step - 1)}`;
    return before + (typeof slot === "string" ? slot : `(${slot.join("|")})`);
  });
  return `${field}:"${slots.join("")}"${prefix ? "*" : ""}${tilde(slop)}`;
}

/** The idf is the sum over the phrase's terms. A prefix counts as its commonest word. */
function phrasePlan(field: ScoredField, query: PhraseQuery): Plan {
  const { slop = 0, prefix = false } = query;
  const { slotTerms, positions } = slotsOf(query);
  let idf = 0;
  const slots = slotTerms.map((texts, index) => {
    if (!prefix || index < slotTerms.length - 1) {
      const terms = texts.map((term) => field.find(term));
      for (const { docFreq } of terms) idf += field.idf(docFreq);
      return { source: field, terms };
    }
    const { words } = field;
    const found = texts.flatMap((text) =>
      expand(field.search, words.number, { type: "prefix", field: query.field, prefix: text }),
    );
    idf += words.idf(maxDocFreq(found));
    return { source: words, terms: [...new Map(found.map((term) => [term.term, term])).values()] };
  });

  const sloppy = slop > 0 && slots.length > 1 ? new SloppyPhrase(positions, slotTerms, slop, prefix) : undefined;
  return new FrequencyPlan(field, idf, sourceIn, () => describePhrase(query));

  function sourceIn(segment: number): FrequencySource | undefined {
    const groups = slots.map(
      ({ source, terms }) =>
        () =>
          source.openAll(terms, segment),
    );
    const last = slots[slots.length - 1];
    const isMaterialized = prefix && slots.length > 1 && last.terms.length > MOST_PREFIX_CURSORS;
    const cursors = openGroups(isMaterialized ? groups.slice(0, -1) : groups);
    if (cursors && isMaterialized) {
      const lead = unionOf(groups[cursors.indexOf(rarestFirst(cursors)[0])]());
      cursors.push(new MaterializedUnion(last.source.openInTurn(last.terms, segment), lead));
    }
    if (!cursors || !sloppy) return cursors && exactPhrase(cursors, positions);
    return sloppyPhrase(cursors, positions, sloppy, slop);
  }
}

function sloppyPhrase(
  slots: readonly DocumentCursor[],
  positions: readonly number[],
  phrase: SloppyPhrase,
  slop: number,
): FrequencySource {
  const cursors = rarestFirst(slots);
  const isLeadFirst = slots.length === 2 && !phrase.hasRivals ? cursors[0] === slots[0] : undefined;
  const lists: PositionList[] = [];
  return {
    cursors,
    phrase: { offsets: cursors.map((cursor) => positions[slots.indexOf(cursor)]), slop, isLeadFirst },
    mostPerOccurrence: phrase.mostPerOccurrence,
    // Each match but the last moves some slot to its next occurrence.
    maxFrequency: () => slots.reduce((sum, slot) => sum + slot.freq() - 1, 1),
    frequency(): number {
      for (let slot = 0; slot < slots.length; slot++) lists[slot] = slots[slot].positions();
      return phrase.frequency(lists);
    },
  };
}

function exactPhrase(slots: readonly DocumentCursor[], positions: readonly number[]): FrequencySource {
  const cursors = rarestFirst(slots);
  const offsets = cursors.map((cursor) => positions[slots.indexOf(cursor)]);
  return {
    cursors,
    phrase: { offsets, slop: 0 },
    mostPerOccurrence: 1,
    frequency: () => phraseStarts(cursors, offsets).count,
  };
}
