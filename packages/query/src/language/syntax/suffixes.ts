import type { Cursor } from "./cursor.ts";
import type { SyntaxNode } from "./nodes.ts";

/** What may follow a word, a phrase or a bracket: `~2`, `^3` or `^=3`, in either order. */
export interface Suffixes {
  readonly at: number;
  /** The number after `~`; `null` for a bare one. */
  readonly tilde?: number | null;
  readonly boost?: number;
  readonly constant?: boolean;
}

const TILDE = /~(\d{1,9}(?:\.\d+)?|\.\d+)?/y;
const BOOST = /\^(=?)(\d{1,9}(?:\.\d+)?|\.\d+)/y;

export function readSuffixes(cursor: Cursor): Suffixes {
  const at = cursor.index;
  if (cursor.next !== "~" && cursor.next !== "^") return { at };
  const first = cursor.take(TILDE);
  const boost = cursor.take(BOOST);
  const tilde = first ?? cursor.take(TILDE);
  return {
    at,
    tilde: tilde ? (tilde[1] === undefined ? null : Number(tilde[1])) : undefined,
    boost: boost ? Number(boost[2]) : undefined,
    constant: boost?.[1] === "=",
  };
}

export function weighted(node: SyntaxNode, { boost, constant = false }: Suffixes): SyntaxNode {
  return boost === undefined ? node : { kind: "boost", boost, constant, node };
}

/** The slop of a phrase, or how many clauses of a group must match. */
export function wholeTilde(cursor: Cursor, { at, tilde }: Suffixes): number {
  if (tilde !== undefined && !Number.isInteger(tilde)) {
    cursor.complain(at, 'a "~" without a whole number', "Write it as in ~2");
  }
  return Math.floor(tilde ?? 0);
}
