import type { Analyzer } from "@limn/analysis";
import { BOOLEAN, describeValue, LIMITS, LimnError, NAMES, oneOf, type Rules } from "@limn/base";
import { type FieldType, type Snapshot, TimeZone } from "@limn/index";
import type { FeedbackHit } from "../kinds/find/feedback.ts";
import type { Query } from "../kinds/query.ts";

/** Scores are 32-bit floats, and must stay finite. */
export const MAX_BOOST = 1e20;

const LISTED_FIELDS = 20;

function unknownField(name: string, where: string, known: readonly string[]): LimnError {
  const listed = ["id", ...known.slice(0, LISTED_FIELDS)].map(describeValue).join(", ");
  const more = known.length > LISTED_FIELDS ? ` and ${known.length - LISTED_FIELDS} more` : "";
  return new LimnError(
    "UNKNOWN_FIELD",
    `There is no field ${describeValue(name)}${where}. Use one of ${listed}${more}.`,
  );
}

export function limitExceeded(problem: string, remedy: string): LimnError {
  return new LimnError("LIMIT_EXCEEDED", `The query ${problem}. ${remedy}.`);
}

export function checkLength(text: string): string {
  if (text.length <= LIMITS.queryLength) return text;
  throw limitExceeded(`holds a text of ${text.length} characters`, `Shorten it to ${LIMITS.queryLength}`);
}

export function checkDepth(depth: number): void {
  if (depth > LIMITS.queryDepth) throw limitExceeded(`nests more than ${LIMITS.queryDepth} deep`, "Flatten it");
}

export function checkSlop(slop: number): number {
  if (slop <= LIMITS.slop) return slop;
  throw limitExceeded(`allows a distance of ${slop} positions`, `Use at most ${LIMITS.slop}, or join the words by AND`);
}

export interface QueryField {
  readonly type: FieldType;
  /** That of a text field. */
  readonly analyzer: Analyzer | undefined;
}

export interface SearchedIndex {
  readonly snapshot: Snapshot;
  /** Where `find` looks for words if the caller named no fields. */
  readonly fields: readonly string[] | undefined;
  /** The vectors of a query's best hits. */
  bestHits(query: Query, count: number): FeedbackHit[];
}

/** The schema and the options against which a query is read. */
export interface QueryContext {
  field(name: string): QueryField | undefined;
  /** For error messages. */
  readonly fieldNames: readonly string[];
  /** Where bare words are looked for, each with an optional boost as in `title^2`. */
  readonly fields: readonly string[];
  /** What a `find` query needs. Undefined without an index. */
  readonly index?: SearchedIndex;
  readonly operator?: "or" | "and";
  readonly strict?: boolean;
  readonly prefix?: boolean;
  readonly fuzzy?: boolean | number;
  /** That of dates which name none. Default: UTC. */
  readonly timeZone?: string;
}

/** The options that say how query text is read. */
export const SYNTAX_RULES: Rules<Pick<QueryContext, "fields" | "operator" | "strict" | "prefix" | "fuzzy">> = {
  fields: ['an array of field names, such as ["title^2", "body"]', NAMES[1]],
  operator: oneOf("or", "and"),
  strict: BOOLEAN,
  prefix: BOOLEAN,
  fuzzy: oneOf(true, false, 0, 1, 2),
};

/** A field that part of a query is aimed at. Only a text field has an analyzer. */
export interface TargetField {
  readonly name: string;
  readonly type: FieldType | "id";
  readonly analyzer: Analyzer | undefined;
  readonly boost: number;
  readonly timeZone?: TimeZone;
}

/** The state of resolving one query. */
export class QueryScope {
  readonly context: QueryContext;
  #defaultTargets: readonly TargetField[] | undefined;
  #clauses = 0;

  constructor(context: QueryContext) {
    this.context = context;
  }

  get defaultTargets(): readonly TargetField[] {
    this.#defaultTargets ??= this.context.fields.map((entry) => this.find(entry) ?? this.#boostedTarget(entry));
    return this.#defaultTargets;
  }

  find(name: string): TargetField | undefined {
    if (name === "id") return { name, type: "id", analyzer: undefined, boost: 1 };
    const field = this.context.field(name);
    const { timeZone } = this.context;
    if (field?.type === "date" && timeZone) {
      return { name, type: "date", analyzer: undefined, boost: 1, timeZone: TimeZone.named(timeZone) };
    }
    return field && { name, type: field.type, analyzer: field.type === "text" ? field.analyzer : undefined, boost: 1 };
  }

  /** `where` completes the message, as in ` at position 3`. */
  target(name: string, where: string = ""): TargetField {
    const target = this.find(name);
    if (!target) throw unknownField(name, where, this.context.fieldNames);
    return target;
  }

  /** Counts a leaf, or the alternatives of one word, towards the limit. Done as they are made, so that refusal is quick. */
  counted<Q extends Query>(query: Q): Q {
    this.#clauses += clausesIn(query);
    if (this.#clauses <= LIMITS.clauses) return query;
    throw limitExceeded(`has more than ${LIMITS.clauses} clauses`, "Use fewer words, or search fewer fields");
  }

  #boostedTarget(entry: string): TargetField {
    const [name, boost] = splitBoost(entry);
    return { ...this.target(name, ' in "fields"'), boost };
  }
}

/** Reads `title^2`. */
export function splitBoost(entry: string): [name: string, boost: number] {
  const found = /\^(\d{1,9}(?:\.\d+)?|\.\d+)$/.exec(entry);
  return found ? [entry.slice(0, found.index), Number(found[1])] : [entry, 1];
}

function clausesIn(query: Query): number {
  switch (query.type) {
    case "boolean":
      return query.should?.reduce((sum, way) => sum + clausesIn(way), 0) ?? 1;
    case "phrase":
    case "synonym":
      return query.terms.reduce((sum, slot) => sum + (typeof slot === "string" ? 1 : slot.length), 0);
    default:
      return 1;
  }
}
