import { LIMITS } from "@limn/base";
import type { RegexpQuery, WildcardQuery } from "../kinds/pattern/query.ts";
import { MAX_CODE_POINT, type TermAutomaton } from "./automaton.ts";
import { type Expression, Expressions, tooComplex } from "./expressions.ts";
import { parseRegexp, parseWildcard } from "./regexp-parser.ts";

interface Transition {
  readonly first: number;
  readonly last: number;
  readonly target: State;
}

interface State {
  /** The start has 0. */
  readonly number: number;
  readonly accepts: boolean;
  /** In order of code point. Each leads on to some accepted term. */
  transitions: Transition[];
}

export const REJECTED = -1;

/** A deterministic automaton: a term costs one step for each of its characters, whatever the pattern. */
export class Dfa implements TermAutomaton {
  /** By a state's number: 1 if it accepts. */
  readonly accepting: Uint8Array;
  readonly #states: readonly State[];
  readonly #path: State[];
  #asciiTable: Int16Array | undefined;

  constructor(states: readonly State[]) {
    this.accepting = Uint8Array.from(states, ({ accepts }) => Number(accepts));
    this.#states = states;
    this.#path = [states[0]];
  }

  /** What `after` gives for ASCII, in rows of 128. */
  get asciiTable(): Int16Array {
    if (this.#asciiTable) return this.#asciiTable;
    const table = new Int16Array(this.#states.length * 128).fill(REJECTED);
    for (const { number, transitions } of this.#states) {
      for (const { first, last, target } of transitions) {
        table.fill(target.number, number * 128 + first, number * 128 + Math.min(last + 1, 128));
      }
    }
    this.#asciiTable = table;
    return table;
  }

  /** The number of the state that follows, or `REJECTED`. */
  after(state: number, codePoint: number): number {
    return targetOf(this.#states[state], codePoint)?.number ?? REJECTED;
  }

  step(depth: number, codePoint: number): boolean {
    const target = targetOf(this.#path[depth], codePoint);
    if (target) this.#path[depth + 1] = target;
    return target !== undefined;
  }

  accepts(depth: number): boolean {
    return this.#path[depth].accepts;
  }

  nextLabel(depth: number, after: number): number {
    const transition = transitionReaching(this.#path[depth], after + 1);
    return transition === undefined ? -1 : Math.max(transition.first, after + 1);
  }
}

function targetOf(state: State, codePoint: number): State | undefined {
  const transition = transitionReaching(state, codePoint);
  return transition && transition.first <= codePoint ? transition.target : undefined;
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

export function compileAutomaton({ type, pattern }: WildcardQuery | RegexpQuery): Dfa {
  const make = new Expressions();
  const states = explore(type === "wildcard" ? parseWildcard(pattern, make) : parseRegexp(pattern, make), make);
  dropDeadEnds(states);
  return new Dfa(states);
}

/** One state for each distinct derivative, the start first. */
function explore(start: Expression, make: Expressions): State[] {
  const derivatives = new Derivatives(make);
  const states = new Map<Expression, State>();
  const stateOf = (expression: Expression): State => {
    let state = states.get(expression);
    if (!state) {
      if (states.size === LIMITS.automatonStates) throw tooComplex();
      state = { number: states.size, accepts: expression.nullable, transitions: [] };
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

/** What remains to be matched after any code point from `first` up to the `first` of the following edge. */
export interface Edge {
  readonly first: number;
  readonly rest: Expression;
}

/**
 * Brzozowski's derivatives, taken for whole ranges of code points at once. They lead straight to a deterministic
 * automaton, and complement, intersection and counted repeats need no construction of their own.
 */
class Derivatives {
  readonly #make: Expressions;
  readonly #known = new Map<Expression, readonly Edge[]>();

  constructor(make: Expressions) {
    this.#make = make;
  }

  /** Edges in order, which cover every code point. */
  of(expression: Expression): readonly Edge[] {
    let edges = this.#known.get(expression);
    if (!edges) {
      edges = this.#derive(expression).filter((edge, index, all) => index === 0 || edge.rest !== all[index - 1].rest);
      this.#known.set(expression, edges);
    }
    return edges;
  }

  #derive(expression: Expression): readonly Edge[] {
    const make = this.#make;
    switch (expression.kind) {
      case "empty":
        return [{ first: 0, rest: make.nothing }];
      case "set": {
        const edges: Edge[] = expression.ranges[0]?.[0] === 0 ? [] : [{ first: 0, rest: make.nothing }];
        for (const [first, last] of expression.ranges) {
          edges.push({ first, rest: make.empty });
          if (last < MAX_CODE_POINT) edges.push({ first: last + 1, rest: make.nothing });
        }
        return edges;
      }
      case "sequence": {
        // A loop, since a long run of optional parts would overflow the stack.
        const ways: (readonly Edge[])[] = [];
        let rest: Expression = expression;
        for (; rest.kind === "sequence"; rest = rest.tail) {
          ways.push(this.#followedBy(rest.head, rest.tail));
          if (!rest.head.nullable) return this.#merge("union", ways);
        }
        return this.#merge("union", [...ways, this.of(rest)]);
      }
      case "repeat": {
        const { body, min, max } = expression;
        return this.#followedBy(body, make.repeat(body, Math.max(min - 1, 0), max - 1));
      }
      case "complement":
        return this.#map(expression.body, (rest) => make.complement(rest));
      default:
        return this.#merge(
          expression.kind,
          expression.members.map((member) => this.of(member)),
        );
    }
  }

  /** Spreads `tail` over a union, so that states with the same alternatives are recognised as one. */
  #followedBy(head: Expression, tail: Expression): Edge[] {
    const make = this.#make;
    return this.#map(head, (rest) =>
      rest.kind === "union"
        ? make.union(rest.members.map((member) => make.followedBy(member, tail)))
        : make.followedBy(rest, tail),
    );
  }

  #map(expression: Expression, change: (rest: Expression) => Expression): Edge[] {
    const edges = this.of(expression);
    this.#make.spend(edges.length);
    return edges.map(({ first, rest }) => ({ first, rest: change(rest) }));
  }

  /** Merges by halves: a list of a thousand words then costs little more than its length. */
  #merge(kind: "union" | "intersection", lists: readonly (readonly Edge[])[]): readonly Edge[] {
    if (lists.length === 1) return lists[0];
    const left = this.#merge(kind, lists.slice(0, lists.length >> 1));
    const right = this.#merge(kind, lists.slice(lists.length >> 1));
    this.#make.spend(left.length + right.length);
    const edges: Edge[] = [];
    for (let inLeft = 0, inRight = 0, first = 0; first !== Infinity; ) {
      edges.push({ first, rest: this.#make[kind]([left[inLeft].rest, right[inRight].rest]) });
      first = Math.min(left[inLeft + 1]?.first ?? Infinity, right[inRight + 1]?.first ?? Infinity);
      if (left[inLeft + 1]?.first === first) inLeft++;
      if (right[inRight + 1]?.first === first) inRight++;
    }
    return edges;
  }
}
