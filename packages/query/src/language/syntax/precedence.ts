import type { Clause, SyntaxNode } from "./nodes.ts";

export type Conjunction = "and" | "or" | "best";

/** A clause, with the operator that joins it to the one before. */
export interface Item extends Clause {
  readonly conjunction: Conjunction | undefined;
}

/**
 * `AND` binds tighter than `OR`, and both tighter than white space. Lucene's classic parser has no precedence, and
 * reads `a AND b OR c` as `+a +b c`; wherever the two operators are not mixed, the result here is the same as its.
 */
export function applyPrecedence(items: readonly Item[], defaultOperator: "or" | "and"): readonly Clause[] {
  if (items.every(({ conjunction }) => conjunction === undefined)) return items;
  const runs = splitBefore(items, (conjunction) => conjunction === undefined);
  return runs.flatMap((run): readonly Clause[] => {
    const chains = splitBefore(run, (conjunction) => conjunction !== "and");
    if (chains.length === 1) return run.length === 1 ? run : run.map(required);

    const clauses = chains.map(alternative);
    const isBest = chains.slice(1).every(([{ conjunction }]) => conjunction === "best");
    if (isBest && clauses.every(({ occur }) => occur === "should")) {
      return [{ occur: "default", node: { kind: "best", nodes: clauses.map(({ node }) => node), tieBreaker: 0 } }];
    }
    return defaultOperator === "or" || runs.length === 1 ? clauses : [{ occur: "default", node: group(clauses) }];
  });
}

function splitBefore(items: readonly Item[], splits: (conjunction: Conjunction | undefined) => boolean): Item[][] {
  const runs: Item[][] = [];
  for (const item of items) {
    if (runs.length === 0 || splits(item.conjunction)) runs.push([]);
    runs[runs.length - 1].push(item);
  }
  return runs;
}

function required({ occur, node }: Clause): Clause {
  return { occur: occur === "default" ? "must" : occur, node };
}

/** One side of an `OR`. An exclusion there holds for that side alone. */
function alternative(chain: readonly Clause[]): Clause {
  const [{ occur, node }] = chain;
  if (chain.length > 1 || occur === "mustNot") return { occur: "should", node: group(chain.map(required)) };
  return { occur: occur === "default" ? "should" : occur, node };
}

function group(clauses: readonly Clause[]): SyntaxNode {
  return { kind: "group", clauses };
}
