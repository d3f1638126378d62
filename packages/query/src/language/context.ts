import type { Analyzer } from "@limn/analysis";
import { describeValue, LIMITS, LimnError } from "@limn/base";
import type { FieldType } from "@limn/index";
import { MAX_EDITS } from "../automata/index.ts";
import type { Query } from "../tree/query.ts";
import { limitExceeded, unknownField } from "./errors.ts";

export interface QueryField {
  readonly type: FieldType;
  /** That of a text field. */
  readonly analyzer: Analyzer | undefined;
}

/** The schema and the options against which a query is read. */
export interface QueryContext {
  field(name: string): QueryField | undefined;
  /** For error messages. */
  readonly fieldNames: readonly string[];
  /** Where bare words are looked for, each with an optional boost as in `title^2`. */
  readonly fields: readonly string[];
  readonly operator?: "or" | "and";
  readonly strict?: boolean;
  readonly prefix?: boolean;
  readonly fuzzy?: boolean | number;
}

/** A field that part of a query is aimed at. Only a text field has an analyzer. */
export interface Target {
  readonly name: string;
  readonly type: FieldType | "id";
  readonly analyzer: Analyzer | undefined;
  readonly boost: number;
}

/** The state of resolving one query. */
export class Scope {
  readonly context: QueryContext;
  #defaultTargets: readonly Target[] | undefined;
  #clauses = 0;

  constructor(context: QueryContext) {
    checkOptions(context);
    this.context = context;
  }

  get defaultTargets(): readonly Target[] {
    this.#defaultTargets ??= this.context.fields.map((entry) => this.find(entry) ?? this.#boostedTarget(entry));
    return this.#defaultTargets;
  }

  find(name: string): Target | undefined {
    if (name === "id") return { name, type: "id", analyzer: undefined, boost: 1 };
    const field = this.context.field(name);
    return field && { name, type: field.type, analyzer: field.type === "text" ? field.analyzer : undefined, boost: 1 };
  }

  /** `where` completes the message, as in ` at position 3`. */
  target(name: string, where: string = ""): Target {
    const target = this.find(name);
    if (!target) throw unknownField(name, where, this.context.fieldNames);
    return target;
  }

  /** Counts a leaf, or the ways of one word, towards the limit. Done as they are made, so that refusal is quick. */
  counted<Q extends Query>(query: Q): Q {
    this.#clauses += clausesIn(query);
    if (this.#clauses <= LIMITS.clauses) return query;
    throw limitExceeded(`has more than ${LIMITS.clauses} clauses`, "Use fewer words, or search fewer fields");
  }

  #boostedTarget(entry: string): Target {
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

export function checkOptions({
  fields,
  operator,
  strict,
  prefix,
  fuzzy,
}: Omit<QueryContext, "field" | "fieldNames">): void {
  if (!Array.isArray(fields) || fields.some((entry) => typeof entry !== "string")) {
    throw invalidOption("fields", "an array of field names", fields);
  }
  if (operator !== undefined && operator !== "or" && operator !== "and") {
    throw invalidOption("operator", '"or" or "and"', operator);
  }
  if (strict !== undefined && typeof strict !== "boolean") throw invalidOption("strict", "true or false", strict);
  if (prefix !== undefined && typeof prefix !== "boolean") throw invalidOption("prefix", "true or false", prefix);
  if (
    fuzzy !== undefined &&
    typeof fuzzy !== "boolean" &&
    !(Number.isInteger(fuzzy) && fuzzy >= 0 && fuzzy <= MAX_EDITS)
  ) {
    throw invalidOption("fuzzy", "true, false, 0, 1 or 2", fuzzy);
  }
}

export function invalidOption(name: string, expected: string, value: unknown): LimnError {
  return new LimnError("INVALID_ARGUMENT", `The option "${name}" must be ${expected}, not ${describeValue(value)}.`);
}
