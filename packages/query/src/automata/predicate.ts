import { compareTerms } from "@limn/codec";
import type { MultiTermQuery, RangeBound, RangeQuery } from "../tree/query.ts";
import { codePointsOf } from "./code-points.ts";
import { compileAutomaton } from "./dfa.ts";
import { compileFuzzy } from "./fuzzy.ts";
import type { TermAutomaton } from "./term-automaton.ts";

/** Tells which terms a query stands for, where there are too few of them to be worth an automaton's walk. */
export interface TermPredicate {
  /** Every term that passes starts with this. */
  readonly prefix: string;
  test(term: string): boolean;
}

export function termPredicate(query: MultiTermQuery): TermPredicate {
  switch (query.type) {
    case "prefix":
      return { prefix: query.prefix, test: (term) => term.startsWith(query.prefix) };
    case "range":
      return rangePredicate(query);
    default: {
      const automaton = query.type === "fuzzy" ? compileFuzzy(query) : compileAutomaton(query);
      return { prefix: forcedPrefix(automaton), test: (term) => accepts(automaton, term) };
    }
  }
}

function accepts(automaton: TermAutomaton, term: string): boolean {
  let depth = 0;
  for (let index = 0; index < term.length; index++) {
    const codePoint = term.codePointAt(index) as number;
    if (codePoint > 0xffff) index++;
    if (!automaton.step(depth++, codePoint)) return false;
  }
  return automaton.accepts(depth);
}

/** Follows the automaton for as long as it leaves no choice. */
function forcedPrefix(automaton: TermAutomaton): string {
  let prefix = "";
  for (let depth = 0; !automaton.accepts(depth); depth++) {
    const label = automaton.nextLabel(depth, -1);
    if (label < 0 || automaton.nextLabel(depth, label) >= 0) break;
    automaton.step(depth, label);
    prefix += String.fromCodePoint(label);
  }
  return prefix;
}

function rangePredicate({ gt, gte, lt, lte }: RangeQuery): TermPredicate {
  const compare = (term: string, bound: RangeBound): number => compareTerms(term, String(bound));
  return {
    prefix: commonPrefix(String(gt ?? gte ?? ""), String(lt ?? lte ?? "")),
    test: (term) =>
      (gt === undefined || compare(term, gt) > 0) &&
      (gte === undefined || compare(term, gte) >= 0) &&
      (lt === undefined || compare(term, lt) < 0) &&
      (lte === undefined || compare(term, lte) <= 0),
  };
}

function commonPrefix(first: string, second: string): string {
  let length = 0;
  for (const codePoint of codePointsOf(first)) {
    if (second.codePointAt(length) !== codePoint) break;
    length += codePoint > 0xffff ? 2 : 1;
  }
  return first.slice(0, length);
}
