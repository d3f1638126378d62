import type { Analyzer } from "@limn/analysis";
import { checkOptions, NAMES, type Rules } from "@limn/base";
import { visitQuery } from "./inspect.ts";
import { KINDS } from "./kinds/index.ts";
import type { InputKind, Resolver } from "./kinds/kind.ts";
import { allButExcluded, boosted, type Query, type QueryInput } from "./kinds/query.ts";
import { buildQuery, type ReadingMode } from "./parser/builder.ts";
import { parse } from "./parser/parser.ts";
import { QueryObject, Value } from "./parser/query-object.ts";
import {
  limitExceeded,
  MAX_BOOST,
  type QueryContext,
  type QueryField,
  QueryScope,
  SYNTAX_RULES,
  splitBoost,
} from "./parser/scope.ts";
import { hasPunctuation } from "./parser/text-queries.ts";

/**
 * Parses, checks and analyses a user's query into a new tree that scorers can trust:
 * - every field exists, and every limit holds but those of automata and expansions;
 * - number, date and boolean fields have only `exists`, and `range` with numbers for bounds;
 * - a range has a bound, and on a text or keyword field its bounds are strings;
 * - phrases and spans are on text fields, and a phrase or `spanNear` has at least two parts;
 * - patterns are valid, and in the form of the field's words before stemming.
 */
export function resolveQuery(input: QueryInput, context: QueryContext): Query {
  const reading = { target: undefined, strict: context.strict ?? false, loose: true, complements: false };
  return checkBoosts(resolve(new Value(input, "query", 0), new QueryScope(context), reading));
}

/** The same for filters, all of which must hold. Strings are strict, and one that only excludes keeps all the rest. */
export function resolveFilter(input: QueryInput | readonly QueryInput[], context: QueryContext): Query {
  const scope = new QueryScope(context);
  const reading = { target: undefined, strict: true, loose: false, complements: true };
  const resolveOne = (value: Value): Query => allButExcluded(resolve(value, scope, reading));
  const value = new Value(input, "filter", 0);
  if (!Array.isArray(input)) return resolveOne(value);
  const filter = value.list(resolveOne);
  return filter.length > 1 ? { type: "boolean", filter } : (filter[0] ?? { type: "matchAll" });
}

function resolve(value: Value, scope: QueryScope, reading: ReadingMode): Query {
  if (typeof value.raw === "string") return buildQuery(parse(value.raw, scope, reading.strict), scope, reading);
  const object = new QueryObject(value);
  const kind: InputKind = KINDS[object.get("type").choice(Object.keys(KINDS) as (keyof typeof KINDS)[])];
  const boost = object.get("boost").given?.number(MAX_BOOST) ?? 1;
  object.allowOnly(["type", "boost", ...kind.properties]);
  const mode = { ...reading, complements: true };
  const resolver: Resolver = { scope, mode, resolve: (clause, inner = mode) => resolve(clause, scope, inner) };
  return boosted(kind.check(object, resolver), boost);
}

function checkBoosts(query: Query): Query {
  visitQuery(query, ({ type }, { boost }) => {
    if (!(boost <= MAX_BOOST)) throw limitExceeded(`has boosts that multiply to ${boost}`, "Use smaller ones");
    // The many parts of a `find` have no boosts.
    return type !== "find";
  });
  return query;
}

/** What `parseQuery` needs in place of an index, and how it reads the text. */
export interface ParseQueryOptions {
  /** Where bare words are looked for, each with an optional boost as in `title^2`. */
  fields: readonly string[];
  /** The analyzer of every field. */
  analyzer: Analyzer;
  /** The other fields that the query may name. Default: any name of letters, digits, `_` and `.` that starts with no digit. */
  otherFields?: readonly string[];
  /** What joins words that have no operator. Default `or`. */
  operator?: "or" | "and";
  /** Refuse bad syntax instead of reading it as text. Default false. */
  strict?: boolean;
  /** Read the last word as a prefix too, for search as you type. */
  prefix?: boolean;
  /** Let words match within this many edits; `true` chooses by the length of each word. */
  fuzzy?: boolean | number;
}

const PARSE_RULES: Rules<ParseQueryOptions> = {
  ...SYNTAX_RULES,
  analyzer: ["what createAnalyzer returns", (value) => typeof (value as Analyzer | null)?.analyzeQuery === "function"],
  otherFields: NAMES,
};

/**
 * Turns query syntax, or a query object, into an analysed tree without an index. Every field is a text field.
 *
 * @example
 * const query = parseQuery('"brown foxes" -dog', { fields: ["body"], analyzer: createAnalyzer("english") });
 * console.log(queryTerms(query).map(({ term }) => term).join()); // → brown,fox
 */
export function parseQuery(query: QueryInput, options: ParseQueryOptions): Query {
  checkOptions("parseQuery", options, PARSE_RULES, { required: ["analyzer", "fields"] });
  const { analyzer, otherFields } = options;
  const fieldNames = [...options.fields.map((entry) => splitBoost(entry)[0]), ...(otherFields ?? [])];
  const field = (name: string): QueryField | undefined =>
    fieldNames.includes(name) || (!otherFields && isPlainName(name)) ? { type: "text", analyzer } : undefined;
  return resolveQuery(query, { ...options, fieldNames, field });
}

function isPlainName(name: string): boolean {
  return /^[^\d.]/.test(name) && !hasPunctuation(name.replaceAll(".", ""));
}
