export { compileAutomaton } from "./dfa.ts";
export { compileFuzzy, MAX_EDITS } from "./fuzzy.ts";
export { escapeWildcard, normalizeRegexp, normalizeWildcard } from "./normalize.ts";
export { type TermPredicate, termPredicate } from "./predicate.ts";
export { regexpProblem } from "./regexp-parser.ts";
export type { FuzzyAutomaton, TermAutomaton } from "./term-automaton.ts";
