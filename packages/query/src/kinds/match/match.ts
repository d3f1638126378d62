import { buildQuery } from "../../parser/builder.ts";
import { plainWords, type SyntaxNode } from "../../parser/nodes.ts";
import { type QueryObject, resolveEquality } from "../../parser/query-object.ts";
import { checkSlop } from "../../parser/scope.ts";
import type { InputKind, Resolver } from "../kind.ts";
import type { Query } from "../query.ts";

export const match: InputKind = { properties: ["field", "text", "mode", "slop", "minimumShouldMatch"], check };

function check(object: QueryObject, { scope, mode: reading }: Resolver): Query {
  const target = object.get("field").given && object.field(scope);
  const text = String(object.get("text").scalar());
  const mode = object.get("mode").given?.choice(["any", "all", "phrase", "phrasePrefix"]) ?? "any";
  const isPhrase = mode === "phrase" || mode === "phrasePrefix";

  const slop = object.get("slop").given;
  const minimum = object.get("minimumShouldMatch").given;
  if (slop?.integer() && !isPhrase) throw slop.invalid('needs the mode "phrase" or "phrasePrefix"');
  if (minimum?.integer() && mode !== "any") throw minimum.invalid('needs the mode "any"');
  if (target && target.type !== "text" && !(target.type === "keyword" && mode === "phrasePrefix")) {
    return scope.counted(resolveEquality(object.get("text"), target));
  }

  const node: SyntaxNode = isPhrase
    ? {
        kind: "phrase",
        at: 0,
        text,
        slop: checkSlop(slop?.integer() ?? 0),
        star: mode === "phrase" ? undefined : "after",
      }
    : {
        kind: "group",
        clauses: plainWords(text, "default"),
        operator: mode === "all" ? "and" : "or",
        minimumShouldMatch: minimum?.integer(),
      };
  return buildQuery(node, scope, { ...reading, target });
}
