import { LIMITS, LimnError } from "@limn/base";
import { type CodePointRange, codePointsOf, invert, MAX_CODE_POINT } from "./automaton.ts";

type Shape =
  | { readonly kind: "empty" }
  | { readonly kind: "set"; readonly ranges: readonly CodePointRange[] }
  | { readonly kind: "sequence"; readonly head: Expression; readonly tail: Expression }
  | { readonly kind: "repeat"; readonly body: Expression; readonly min: number; readonly max: number }
  | { readonly kind: "union" | "intersection"; readonly members: readonly Expression[] }
  | { readonly kind: "complement"; readonly body: Expression };

/** A set of strings. It is `nullable` if the empty string is among them. */
export type Expression = Shape & { readonly id: number; readonly nullable: boolean };

/** A pattern can be slow to compile without having many states, so steps are counted too. */
const STEPS_PER_STATE = 40;

export function tooComplex(): LimnError {
  return new LimnError(
    "LIMIT_EXCEEDED",
    `The pattern is too complex for an automaton of ${LIMITS.automatonStates} states. ` +
      "Shorten it, or use fewer wildcards and counted repeats.",
  );
}

/** Makes the expressions of one pattern, in a normal form and each only once, so that equal ones are identical. */
export class Expressions {
  readonly #known = new Map<string, Expression>();
  #stepsLeft: number = LIMITS.automatonStates * STEPS_PER_STATE;

  readonly nothing: Expression = this.set([]);
  readonly empty: Expression = this.#intern("", true, { kind: "empty" });
  readonly anyCharacter: Expression = this.set([[0, MAX_CODE_POINT]]);
  readonly anything: Expression = this.repeat(this.anyCharacter, 0, Infinity);

  spend(steps: number): void {
    this.#stepsLeft -= steps;
    if (this.#stepsLeft < 0) throw tooComplex();
  }

  set(anyRanges: readonly CodePointRange[]): Expression {
    const ranges = anyRanges.length > 1 ? invert(invert(anyRanges)) : anyRanges;
    return this.#intern(`[${ranges}`, false, { kind: "set", ranges });
  }

  literal(text: string): Expression {
    return this.sequence(codePointsOf(text).map((codePoint) => this.set([[codePoint, codePoint]])));
  }

  sequence(parts: readonly Expression[]): Expression {
    return parts.reduceRight((tail, head) => this.followedBy(head, tail), this.empty);
  }

  /** Sequences nest to the right: no head is itself a sequence. */
  followedBy(first: Expression, second: Expression): Expression {
    if (first === this.nothing || second === this.nothing) return this.nothing;
    if (first === this.empty) return second;
    if (second === this.empty) return first;
    const heads: Expression[] = [];
    let rest = first;
    for (; rest.kind === "sequence"; rest = rest.tail) heads.push(rest.head);
    heads.push(rest);
    return heads.reduceRight((tail, head) => {
      if (head === this.anything && (tail.kind === "sequence" ? tail.head : tail) === head) return tail;
      return this.#intern(`${head.id}.${tail.id}`, head.nullable && tail.nullable, { kind: "sequence", head, tail });
    }, second);
  }

  repeat(body: Expression, atLeast: number, max: number): Expression {
    const min = body.nullable ? 0 : atLeast;
    if (max === 0 || body === this.empty) return this.empty;
    if (min === 1 && max === 1) return body;
    if (body.kind === "repeat" && body.min === 0 && body.max === Infinity) return body;
    return this.#intern(`${body.id}{${min},${max}`, min === 0, { kind: "repeat", body, min, max });
  }

  union(parts: readonly Expression[]): Expression {
    return this.#join("union", parts, this.nothing, this.anything);
  }

  intersection(parts: readonly Expression[]): Expression {
    return this.#join("intersection", parts, this.anything, this.nothing);
  }

  complement(body: Expression): Expression {
    if (body.kind === "complement") return body.body;
    if (body === this.nothing) return this.anything;
    if (body === this.anything) return this.nothing;
    return this.#intern(`~${body.id}`, !body.nullable, { kind: "complement", body });
  }

  /** Members are flat, distinct and sorted. That is what keeps the derivatives of an expression finite in number. */
  #join(
    kind: "union" | "intersection",
    parts: readonly Expression[],
    neutral: Expression,
    absorbing: Expression,
  ): Expression {
    const distinct = new Set<Expression>();
    for (const part of parts) {
      if (part === absorbing) return absorbing;
      if (part.kind === kind) for (const member of part.members) distinct.add(member);
      else if (part !== neutral) distinct.add(part);
    }
    this.spend(distinct.size);
    const members = [...distinct].sort((a, b) => a.id - b.id);
    if (members.length < 2) return members[0] ?? neutral;
    const nullable = members[kind === "union" ? "some" : "every"]((member) => member.nullable);
    return this.#intern(`${kind}${members.map((member) => member.id)}`, nullable, { kind, members });
  }

  #intern(key: string, nullable: boolean, shape: Shape): Expression {
    this.spend(1);
    let expression = this.#known.get(key);
    if (!expression) {
      expression = Object.assign(shape, { id: this.#known.size, nullable });
      this.#known.set(key, expression);
    }
    return expression;
  }
}
