import { describeValue, LimnError } from "@limn/base";
import { allButExcluded, anyOf, type BooleanQuery, boosted, type Query } from "../kinds/query.ts";
import { leafQuery, looseAlternatives } from "./leaf-queries.ts";
import type { Clause, Group, LeafNode, Occur, SyntaxNode } from "./nodes.ts";
import type { QueryScope, TargetField } from "./scope.ts";
import { stretchesQuery } from "./text-queries.ts";
import { expectedValue, holdsTerms } from "./value-queries.ts";

/** How the text of one part of a query is read. */
export interface ReadingMode {
  /** The field that was named, if any. */
  readonly target: TargetField | undefined;
  readonly strict: boolean;
  /** Whether the `prefix` and `fuzzy` options apply. They never widen an exclusion or a filter. */
  readonly loose: boolean;
  /** Whether a part that only excludes stands for all other documents, or for none. */
  readonly complements: boolean;
}

interface BuiltQuery {
  readonly query: Query;
  /** Some field drops this word, so a document may hold it there without the index knowing. */
  readonly mayBeStopWord: boolean;
}

interface BuiltClause extends BuiltQuery {
  readonly occur: Exclude<Occur, "default">;
}

/** Analyses the text of a syntax tree for the fields that it is aimed at. */
export function buildQuery(node: SyntaxNode, scope: QueryScope, reading: ReadingMode): Query {
  return build(node, scope, reading)?.query ?? scope.counted({ type: "matchNone" });
}

/** Undefined where there is no searchable word: such a part neither requires nor excludes anything. */
function build(node: SyntaxNode, scope: QueryScope, reading: ReadingMode): BuiltQuery | undefined {
  switch (node.kind) {
    case "all":
      return { query: scope.counted({ type: "matchAll" }), mayBeStopWord: false };
    case "field":
      return build(node.node, scope, { ...reading, target: scope.target(node.name) });
    case "boost": {
      const inner = build(node.node, scope, reading);
      if (!inner) return undefined;
      const query: Query = node.constant ? { type: "constantScore", query: inner.query } : inner.query;
      return { ...inner, query: boosted(query, node.boost) };
    }
    case "best": {
      const parts = node.nodes.flatMap((part) => build(part, scope, { ...reading, complements: true }) ?? []);
      if (parts.length < 2) return parts[0];
      const query: Query = { type: "disMax", queries: parts.map((part) => part.query) };
      if (node.tieBreaker > 0) query.tieBreaker = node.tieBreaker;
      return { query, mayBeStopWord: parts.every((part) => part.mayBeStopWord) };
    }
    case "group":
      return buildGroup(node, scope, reading);
    default:
      return buildLeaf(node, scope, reading);
  }
}

function buildLeaf(
  leaf: LeafNode,
  scope: QueryScope,
  { target: named, strict, loose }: ReadingMode,
): BuiltQuery | undefined {
  // Marks on their own, as in `what ?` or `***`, are punctuation.
  const isPattern = leaf.kind === "wildcard" || leaf.kind === "exists";
  if (isPattern && !named && !strict && /^[*?]+$/.test(leaf.text)) return undefined;

  const { prefix = false, fuzzy = false } = scope.context;
  const alternatives: Query[] = [];
  let dropped = false;
  for (const target of named ? [named] : scope.defaultTargets) {
    let query = leafQuery(leaf, target, strict);
    if (!query && holdsTerms(target)) dropped = true;
    else if (!query && named && strict) throw unfitValue(leaf, named);
    if (loose && (prefix || fuzzy) && leaf.kind === "word") {
      const others = looseAlternatives(target, leaf.text, prefix && leaf.last, fuzzy);
      if (others.length > 0) query = anyOf(query ? [query, ...others] : others);
    }
    if (query) alternatives.push(boosted(scope.counted(query), target.boost));
  }
  return alternatives.length === 0 && dropped ? undefined : { query: anyOf(alternatives), mayBeStopWord: dropped };
}

function unfitValue({ text, at }: LeafNode, target: TargetField): LimnError {
  return new LimnError(
    "INVALID_QUERY",
    `The field ${describeValue(target.name)} cannot be searched for ${describeValue(text)} at position ${at}. ` +
      `Give ${expectedValue(target)}.`,
  );
}

function buildGroup(
  { clauses, minimumShouldMatch = 0, operator }: Group,
  scope: QueryScope,
  reading: ReadingMode,
): BuiltQuery | undefined {
  // Brackets around the whole query change nothing.
  if (clauses.length === 1 && clauses[0].occur !== "mustNot" && minimumShouldMatch === 0) {
    return build(clauses[0].node, scope, reading);
  }
  const byDefault = (operator ?? scope.context.operator) === "and" && minimumShouldMatch === 0 ? "must" : "should";
  const parts = clauses.map(({ occur, node }): BuiltClause | undefined => {
    // Without an operator, `frost (-5)` is no request for every document that lacks a 5.
    const complements = occur !== "default" || byDefault === "must";
    const built = build(node, scope, { ...reading, complements, loose: reading.loose && occur !== "mustNot" });
    return (
      built && {
        query: built.query,
        mayBeStopWord: built.mayBeStopWord,
        occur: occur === "default" ? byDefault : occur,
      }
    );
  });
  for (const [start, words] of wordRuns(clauses)) {
    for (const { first, end, alternatives } of joinedWords(
      words,
      reading.target ? [reading.target] : scope.defaultTargets,
    )) {
      const oneByOne = combine(parts.slice(start + first, start + end), 0, true);
      const should = [...(oneByOne ? [oneByOne.query] : []), scope.counted(anyOf(alternatives))];
      parts.fill(undefined, start + first, start + end);
      parts[start + first] = {
        query: should.length === 1 ? should[0] : { type: "boolean", should },
        mayBeStopWord: false,
        occur: byDefault,
      };
    }
  }
  return combine(parts, minimumShouldMatch, reading.complements);
}

/** Each run of two or more words with no operator among them, and the index of its first clause. */
function wordRuns(clauses: readonly Clause[]): [start: number, words: string[]][] {
  const runs: [number, string[]][] = [];
  let words: string[] = [];
  for (const [index, { occur, node }] of clauses.entries()) {
    if (node.kind !== "word" || occur !== "default") words = [];
    else if (words.push(node.text) === 2) runs.push([index - 1, words]);
  }
  return runs;
}

function combine(
  parts: readonly (BuiltClause | undefined)[],
  minimum: number,
  complements: boolean,
): BuiltQuery | undefined {
  const kept = parts.filter((part) => part !== undefined);
  if (kept.length === 0) return undefined;
  // `the` cannot be required of a document that may hold it in a field that drops stop words, unless nothing else is.
  const anchored = kept.some(({ occur, mayBeStopWord }) => occur === "must" && !mayBeStopWord);
  const query: BooleanQuery = { type: "boolean" };
  for (const { query: clause, occur, mayBeStopWord } of kept) {
    const role = occur === "must" && mayBeStopWord && anchored && minimum === 0 ? "should" : occur;
    query[role] ??= [];
    query[role].push(clause);
  }
  // Words that analysis dropped cannot match, so the minimum must not ask for them.
  const needed = kept.length < parts.length ? Math.min(minimum, query.should?.length ?? 0) : minimum;
  if (needed > 0) query.minimumShouldMatch = needed;
  const [only] = kept;
  if (kept.length === 1 && only.occur !== "mustNot" && needed <= (query.should?.length ?? 0)) return only;
  return {
    query: complements ? allButExcluded(query) : query,
    mayBeStopWord: kept.every(({ occur, mayBeStopWord }) => mayBeStopWord && occur !== "mustNot"),
  };
}

/** Neighbouring words that an analyzer takes as one thing, such as a synonym of several words. */
export interface JoinedWords {
  readonly first: number;
  /** Exclusive. */
  readonly end: number;
  /** What else finds them, beside the words one by one. */
  readonly alternatives: Query[];
}

/** Analyses the words together. The results are in order; where those of two fields overlap, the first is kept. */
function joinedWords(words: readonly string[], targets: readonly TargetField[]): JoinedWords[] {
  const text = words.join(" ");
  const found: JoinedWords[] = [];
  for (const { name, analyzer, boost } of targets) {
    let first = 0;
    let firstEnd = words[0].length;
    for (const stretch of analyzer?.analyzeQuery(text) ?? []) {
      while (firstEnd <= stretch.start && first + 1 < words.length) firstEnd += words[++first].length + 1;
      let end = first + 1;
      for (let reach = firstEnd + 1; reach < stretch.end && end < words.length; ) reach += words[end++].length + 1;
      if (end === first + 1) continue;

      // The text as typed adds nothing to its words, unless it is a single token.
      const paths = stretch.paths.filter(({ terms }, index) => index > 0 || terms.length === 1);
      const way = paths.length > 0 && stretchesQuery(name, [{ ...stretch, paths }]);
      if (!way) continue;
      const rival = found.find((other) => other.first < end && first < other.end);
      if (!rival) found.push({ first, end, alternatives: [boosted(way, boost)] });
      else if (rival.first === first && rival.end === end) rival.alternatives.push(boosted(way, boost));
    }
  }
  return found.sort((a, b) => a.first - b.first);
}
