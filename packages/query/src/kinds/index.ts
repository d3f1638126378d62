import { boolean, constantScore, disMax } from "./compound/compound.ts";
import { exists, ids, matchAll, matchNone } from "./constant/constant.ts";
import { find } from "./find/find.ts";
import type { InputKind, Kind } from "./kind.ts";
import { match } from "./match/match.ts";
import { fuzzy } from "./pattern/fuzzy.ts";
import { prefix, range, regexp, wildcard } from "./pattern/pattern.ts";
import { phrase } from "./phrase/phrase.ts";
import type { Query, QueryInput } from "./query.ts";
import { SPAN_KINDS } from "./span/span.ts";
import { synonym, term } from "./term/term.ts";

type Input = Exclude<QueryInput, string>;

/** The compiler asks for an entry for each type in `QueryInput`, and a whole `Kind` for each one in `Query`. */
type Kinds = {
  readonly [Type in Input["type"]]: Type extends Query["type"] ? Kind<Extract<Query, { type: Type }>> : InputKind;
};

export const KINDS: Kinds = {
  match,
  find,
  term,
  synonym,
  phrase,
  prefix,
  wildcard,
  regexp,
  fuzzy,
  range,
  exists,
  ids,
  matchAll,
  matchNone,
  boolean,
  disMax,
  constantScore,
  ...SPAN_KINDS,
};

export function kindOf(query: Query): Kind<Query> {
  return KINDS[query.type];
}

/** Whether an object is one of Limn's own queries, with its text analysed. */
export function isQuery(value: { readonly type?: unknown } | undefined): value is Query {
  const type = value?.type;
  return typeof type === "string" && Object.hasOwn(KINDS, type) && "plan" in KINDS[type as Input["type"]];
}
