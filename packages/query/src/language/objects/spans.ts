import { describeValue } from "@limn/base";
import { boosted } from "../../tree/compose.ts";
import type { MultiTermQuery, SpanQuery } from "../../tree/query.ts";
import type { Scope, Target } from "../context.ts";
import { checkSlop } from "../errors.ts";
import { resolvePattern, resolveRange, targetOf } from "./leaves.ts";
import { QueryObject, type Value, withoutAbsent } from "./query-object.ts";

/** Resolves the parts of one span query, which must all share a text field. */
export class SpanResolver {
  readonly #scope: Scope;
  #field: string | undefined;

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  /** Leaves out the object's own boost. */
  resolve(object: QueryObject): SpanQuery {
    const part = (key: string): SpanQuery => this.#part(object.get(key));
    const clauses = (): SpanQuery[] => object.get("clauses").filledList((clause) => this.#part(clause));
    const distance = (key: string): number | undefined => {
      const given = object.get(key).given;
      return given && checkSlop(given.integer());
    };
    const { type } = object;
    switch (type) {
      case "spanTerm":
        return this.#scope.counted({ type, field: this.#target(object).name, term: object.get("term").string() });
      case "spanNear": {
        const ordered = object.get("ordered").given?.boolean();
        const near = withoutAbsent({ type, clauses: clauses(), slop: distance("slop"), ordered });
        return near.clauses.length === 1 ? near.clauses[0] : near;
      }
      case "spanOr":
        return { type, clauses: clauses() };
      case "spanNot":
        return withoutAbsent({
          type,
          include: part("include"),
          exclude: part("exclude"),
          pre: distance("pre"),
          post: distance("post"),
        });
      case "spanFirst":
        return { type, match: part("match"), end: object.get("end").integer() };
      case "spanMultiTerm":
        return this.#scope.counted({ type, match: this.#multiTerm(new QueryObject(object.get("match"))) });
      case "spanPayloadCheck":
        return { type, match: part("match"), payloads: object.get("payloads").list(readPayload) };
      default:
        throw object.value.invalid(
          `must be a span query, not a ${type} query. Use spanTerm or spanMultiTerm for words`,
        );
    }
  }

  #part(value: Value): SpanQuery {
    const object = new QueryObject(value);
    return boosted(this.resolve(object), object.boost);
  }

  #multiTerm(object: QueryObject): MultiTermQuery {
    const type = object.get("type").choice(["prefix", "wildcard", "regexp", "fuzzy", "range"]);
    const target = this.#target(object);
    if (type !== "range") return boosted(resolvePattern(object, target), object.boost);
    const range = resolveRange(object, target);
    return boosted(range.type === "range" ? range : { type: "prefix", field: target.name, prefix: "" }, object.boost);
  }

  #target(object: QueryObject): Target {
    const target = targetOf(object, this.#scope, "text");
    this.#field ??= target.name;
    if (target.name === this.#field) return target;
    throw object.get("field").expected(`${describeValue(this.#field)}, as in the rest of the span`);
  }
}

function readPayload(value: Value): string | number[] {
  if (typeof value.raw === "string") return value.string();
  if (!Array.isArray(value.raw)) throw value.expected("a string or an array of bytes");
  return value.list((byte) => byte.integer(255));
}
