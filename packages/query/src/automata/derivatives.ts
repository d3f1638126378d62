import { MAX_CODE_POINT } from "./code-points.ts";
import type { Expression, Expressions } from "./expressions.ts";

/** What remains to be matched after any code point from `first` up to the `first` of the following edge. */
export interface Edge {
  readonly first: number;
  readonly rest: Expression;
}

/**
 * Brzozowski's derivatives, taken for whole ranges of code points at once. They lead straight to a deterministic
 * automaton, and complement, intersection and counted repeats need no construction of their own.
 */
export class Derivatives {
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
