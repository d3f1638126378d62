import { LIMITS } from "@limn/base";
import type { RegexpQuery, WildcardQuery } from "../tree/query.ts";
import { MAX_CODE_POINT } from "./code-points.ts";
import { Derivatives } from "./derivatives.ts";
import { type Expression, Expressions, tooComplex } from "./expressions.ts";
import { parseRegexp } from "./regexp-parser.ts";
import type { TermAutomaton } from "./term-automaton.ts";
import { parseWildcard } from "./wildcard-parser.ts";

interface Transition {
  readonly first: number;
  readonly last: number;
  readonly target: State;
}

interface State {
  readonly accepts: boolean;
  /** In order of code point. Each leads on to some accepted term. */
  transitions: Transition[];
}

/** A deterministic automaton: a term costs one step for each of its characters, whatever the pattern. */
class Dfa implements TermAutomaton {
  readonly #path: State[];

  constructor(start: State) {
    this.#path = [start];
  }

  step(depth: number, codePoint: number): boolean {
    const transition = transitionReaching(this.#path[depth], codePoint);
    if (transition === undefined || transition.first > codePoint) return false;
    this.#path[depth + 1] = transition.target;
    return true;
  }

  accepts(depth: number): boolean {
    return this.#path[depth].accepts;
  }

  nextLabel(depth: number, after: number): number {
    const transition = transitionReaching(this.#path[depth], after + 1);
    return transition === undefined ? -1 : Math.max(transition.first, after + 1);
  }
}

/** The first transition that ends at or above `codePoint`. */
function transitionReaching({ transitions }: State, codePoint: number): Transition | undefined {
  let low = 0;
  for (let high = transitions.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (transitions[middle].last < codePoint) low = middle + 1;
    else high = middle;
  }
  return low < transitions.length ? transitions[low] : undefined;
}

export function compileAutomaton({ type, pattern }: WildcardQuery | RegexpQuery): TermAutomaton {
  const make = new Expressions();
  const states = explore(type === "wildcard" ? parseWildcard(pattern, make) : parseRegexp(pattern, make), make);
  dropDeadEnds(states);
  return new Dfa(states[0]);
}

/** One state for each distinct derivative, the start first. */
function explore(start: Expression, make: Expressions): State[] {
  const derivatives = new Derivatives(make);
  const states = new Map<Expression, State>();
  const stateOf = (expression: Expression): State => {
    let state = states.get(expression);
    if (!state) {
      if (states.size === LIMITS.automatonStates) throw tooComplex();
      state = { accepts: expression.nullable, transitions: [] };
      states.set(expression, state);
    }
    return state;
  };
  stateOf(start);
  // Iterating a Map also visits the entries that are added meanwhile.
  for (const [expression, { transitions }] of states) {
    const edges = derivatives.of(expression);
    for (const [index, { first, rest }] of edges.entries()) {
      const last = index + 1 < edges.length ? edges[index + 1].first - 1 : MAX_CODE_POINT;
      if (rest !== make.nothing) transitions.push({ first, last, target: stateOf(rest) });
    }
  }
  return [...states.values()];
}

/** Intersection and complement can leave states from which nothing is accepted. */
function dropDeadEnds(states: readonly State[]): void {
  const sources = new Map<State, State[]>(states.map((state) => [state, []]));
  for (const state of states) for (const { target } of state.transitions) sources.get(target)?.push(state);
  const live = new Set(states.filter((state) => state.accepts));
  for (const state of live) for (const source of sources.get(state) ?? []) live.add(source);
  if (live.size === states.length) return;
  for (const state of states) state.transitions = state.transitions.filter(({ target }) => live.has(target));
}
