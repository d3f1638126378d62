// The query of a search box. `check` reads the text against the index, so that each word comes with its variants:
//
//   syntax.ts, pieces.ts           cut the text into clauses and words
//   interpreter.ts                 gathers each word's variants, from lexicon.ts, spelling.ts and synonyms.ts
//   ranking.ts                     says how a document is scored
//   plan.ts, scorer.ts             score it, with word-reader.ts for postings and placement.ts for positions
//   matcher.ts                     marks the words in one document
import { LimnError } from "@limn/base";
import { type DocumentAddress, Postings, type Snapshot } from "@limn/index";
import { type QueryObject, Value } from "../../parser/query-object.ts";
import type { TargetField } from "../../parser/scope.ts";
import { holdsTerms } from "../../parser/value-queries.ts";
import type { Kind, Resolver } from "../kind.ts";
import type { BooleanQuery, Query } from "../query.ts";
import { FEEDBACK_BOOST, FEEDBACK_HITS, feedbackWords } from "./feedback.ts";
import { Interpreter } from "./interpreter.ts";
import { asWritten, type Lexicon, lexiconOf } from "./lexicon.ts";
import { matchingOf } from "./matcher.ts";
import { openSpelling } from "./occurrences.ts";
import { FindPlan } from "./plan.ts";
import type { FindQuery } from "./query.ts";
import { type Clause, clausesOf, isPlain } from "./syntax.ts";
import { queryOfVariant, type TypedWord, type Variant } from "./variant.ts";

export const find: Kind<FindQuery> = {
  properties: ["text", "expand", "typed", "boosts", "isFeedback"],
  check,
  describe: ({ typed = [], isFeedback }) =>
    `${isFeedback ? "feedback" : "find"}(${typed.map(({ text }) => text).join(" ")})`,
  clauses: ({ typed = [] }) => ({ included: typed.flatMap(queriesOf) }),
  match: ({ typed = [] }) => matchingOf(typed),
  plan: (query, search, boost) => new FindPlan(query, search, boost),
  // About the most that relevance can add.
  boostableScore: 2,
};

function queriesOf({ variants }: TypedWord): Query[] {
  return variants.filter(({ spelling }) => !spelling.dictionary.isStemTable).map(queryOfVariant);
}

function check(object: QueryObject, resolver: Resolver): Query {
  const given = object.get("text");
  if (typeof given.raw !== "string") throw given.expected("a string");
  const index = resolver.scope.context.index;
  if (!index) throw object.value.invalid("is a find query, which needs an index. Use index.parse()");
  // A parsed query that is searched again gets its feedback afresh, from the typed part beside this one.
  if (object.get("isFeedback").given) return { type: "matchNone" };
  const expands = object.get("expand").given?.boolean() ?? false;

  const reading = new Reading(given.raw, index.snapshot, resolver, index.fields);
  const query = reading.query(reading.typedQuery());
  if (!expands || reading.typed.length === 0) return query;
  const typed = feedbackWords(index.snapshot, reading.lexicons, index.bestHits(query, FEEDBACK_HITS));
  const feedback: Query = { ...reading.findQuery(typed), isFeedback: true, boost: FEEDBACK_BOOST };
  const main = { ...reading.findQuery(reading.typed), expand: true };
  const isRequired = reading.typed.some((word) => word.isRequired);
  return reading.query(
    isRequired ? { type: "boolean", must: [main], should: [feedback] } : { type: "boolean", should: [main, feedback] },
  );
}

/** One text, read clause by clause. */
class Reading {
  readonly typed: TypedWord[] = [];
  readonly lexicons: readonly Lexicon[];
  readonly #filter: Query[] = [];
  readonly #excluded: Query[] = [];
  readonly #boosts = new Map<string, number>();
  readonly #text: string;
  readonly #snapshot: Snapshot;
  readonly #resolver: Resolver;
  readonly #interpreter: Interpreter;

  constructor(text: string, snapshot: Snapshot, resolver: Resolver, fields: readonly string[] | undefined) {
    const { scope } = resolver;
    this.#text = text;
    this.#snapshot = snapshot;
    this.#resolver = resolver;
    const { target } = resolver.mode;
    const targets = target ? [target] : (fields?.map((name) => scope.target(name)) ?? scope.defaultTargets);
    this.lexicons = targets.filter(holdsTerms).map((each) => this.#lexiconOf(each));
    this.#interpreter = new Interpreter(this.lexicons, text, snapshot.synonyms);
    for (const clause of clausesOf(text, (name) => scope.find(name) !== undefined)) this.#read(clause);
  }

  findQuery(typed: TypedWord[]): FindQuery {
    return { type: "find", text: this.#text, typed, boosts: Object.fromEntries(this.#boosts) };
  }

  /** Text with no word in it browses, unless it is something to look for that no index holds, such as `???`. */
  typedQuery(): Query {
    const { typed } = this;
    if (typed.length === 0) {
      const hasSyntax = this.#filter.length + this.#excluded.length > 0;
      return { type: hasSyntax || /^[\s"“”„«»-]*$/.test(this.#text) ? "matchAll" : "matchNone" };
    }
    if (typed.every(({ isFunctionWord }) => isFunctionWord)) for (const word of typed) word.isFunctionWord = false;
    // Words that no document has would only keep the others from counting as the whole text.
    const isVoid = ({ variants, isRequired }: TypedWord): boolean => variants.length === 0 && !isRequired;
    while (typed.length > 0 && isVoid(typed[0])) typed.shift();
    while (typed.length > 0 && isVoid(typed[typed.length - 1])) typed.pop();
    return this.findQuery(typed);
  }

  /** Puts the filters and exclusions around the words. */
  query(words: Query): Query {
    if (this.#filter.length + this.#excluded.length === 0) return words;
    const query: BooleanQuery = { type: "boolean", must: [words], filter: this.#filter, mustNot: this.#excluded };
    return query;
  }

  #lexiconOf({ name, boost }: TargetField): Lexicon {
    if (!this.#boosts.has(name)) this.#boosts.set(name, boost);
    return lexiconOf(this.#snapshot, this.#snapshot.schema.field(name));
  }

  #read(clause: Clause): void {
    if (isPlain(clause)) {
      this.typed.push(...this.#interpreter.words(clause, false));
      return;
    }
    const target = clause.field === undefined ? undefined : this.#resolver.scope.target(clause.field);
    if (target && !holdsTerms(target)) {
      this.#readValue(clause, target);
      return;
    }
    const interpreter = target
      ? new Interpreter([this.#lexiconOf(target)], this.#text, this.#snapshot.synonyms)
      : this.#interpreter;
    if (!interpreter.hasWords(clause)) return;
    const whole = interpreter.phrase(clause);
    // `tags:red` asks for that tag, and for `dark red` only if there is no such one.
    const isWhole = clause.isQuoted || (target?.type === "keyword" && whole.variants.length > 0);
    if (clause.isExcluded) this.#excluded.push(...queriesOf(isWhole ? whole : interpreter.related(clause)));
    else this.typed.push(...(isWhole ? [whole] : interpreter.words(clause, true)));
  }

  /** A number, a date or an id, with a comparison as in `year:>2000` if wanted. What the field cannot hold finds nothing. */
  #readValue({ start, end, isExcluded }: Clause, target: TargetField): void {
    const [, comparison, value] = /^([<>]=?|)(.*)$/s.exec(this.#text.slice(start, end)) as RegExpExecArray;
    if (value === "") return;
    const bound = { ">": "gt", ">=": "gte", "<": "lt", "<=": "lte" }[comparison];
    const object = bound ? { type: "range", [bound]: value } : { type: "term", term: value };
    let query: Query = { type: "matchNone" };
    try {
      query = this.#resolver.resolve(new Value({ ...object, field: target.name }, "query", 0));
    } catch (error) {
      if (!(error instanceof LimnError && error.code === "INVALID_QUERY")) throw error;
    }
    (isExcluded ? this.#excluded : this.#filter).push(query);
  }
}

/**
 * The text with the spellings that were used, or undefined if no word was corrected. Where several words were typed,
 * the best hit tells which of the corrections was meant.
 */
export function correctedText(query: Query, bestHit: () => DocumentAddress | undefined): string | undefined {
  if (query.type === "boolean") {
    const [words] = query.must ?? query.should ?? [];
    return words && correctedText(words, bestHit);
  }
  if (query.type !== "find") return undefined;
  const { text, typed = [] } = query;
  let corrected = text;
  for (const { start, end, variants, respaced } of typed.toReversed()) {
    const best = typed.length > 1 && variants.some(({ meant }) => meant !== undefined) && bestHit();
    const inBest = best && variants.find((variant) => holds(best, variant));
    const used: Variant | undefined = inBest || variants[0];
    const meant = respaced ?? (used?.meant && asWritten(used.spelling.dictionary, used.meant));
    if (meant === undefined) continue;
    corrected = corrected.slice(0, start) + inCaseOf(text.slice(start, end), meant) + corrected.slice(end);
  }
  return corrected === text ? undefined : corrected;
}

function holds({ entry, doc }: DocumentAddress, { spelling }: Variant): boolean {
  const segment = spelling.dictionary.snapshot.segments.indexOf(entry);
  return openSpelling(spelling, segment, () => new Postings())?.advance(doc) === doc;
}

function inCaseOf(typed: string, word: string): string {
  if (typed.length > 1 && typed === typed.toUpperCase() && typed !== typed.toLowerCase()) return word.toUpperCase();
  return /^\p{Lu}/u.test(typed) ? word.replace(/^./u, (first) => first.toUpperCase()) : word;
}
