import { ByteWriter, compareBytes, writeUtf8 } from "@limn/codec";
import type { InvertedField, TermCursor } from "@limn/index";
import { compileAutomaton, compileFuzzy, type TermAutomaton } from "../../automata/index.ts";
import type { MultiTermQuery, RangeBound, RangeQuery } from "../../tree/query.ts";
import type { Deadline } from "../deadline.ts";
import { walkAutomaton } from "./automaton-walk.ts";

/** Hears of a term through the field's shared cursor, which it must not move. */
export type TermVisitor = (cursor: TermCursor) => void;

/** Visits, in order, the terms of a field that a query stands for. */
export type TermWalk = (field: InvertedField, visit: TermVisitor) => void;

export function termWalk(query: MultiTermQuery, deadline: Deadline): TermWalk {
  if (query.type === "prefix") return prefixWalk(query.prefix, deadline);
  if (query.type === "range") return rangeWalk(query, deadline);
  const automaton: TermAutomaton = query.type === "fuzzy" ? compileFuzzy(query) : compileAutomaton(query);
  return (field, visit) => walkAutomaton(field.sharedTerms(), automaton, deadline, visit);
}

function prefixWalk(prefix: string, deadline: Deadline): TermWalk {
  const length = Buffer.byteLength(prefix);
  return (field, visit) => {
    const cursor = field.sharedTerms();
    // Within a block, a term says how much it shares with the one before, which spares the comparison.
    let isInside = cursor.seek(prefix) && cursor.startsWith(prefix);
    for (; isInside; isInside = cursor.next() && (cursor.shared >= length || cursor.startsWith(prefix))) {
      deadline.tick();
      visit(cursor);
    }
  };
}

function rangeWalk({ gt, gte, lt, lte }: RangeQuery, deadline: Deadline): TermWalk {
  const [above, atLeast, below, atMost] = [gt, gte, lt, lte].map(bytesOf);
  const compare = ({ term }: TermCursor, bound: ByteWriter): number =>
    compareBytes(term.bytes, 0, term.length, bound.bytes, 0, bound.length);
  return (field, visit) => {
    const cursor = field.sharedTerms();
    for (let isInside = cursor.seek(String(gt ?? gte ?? "")); isInside; isInside = cursor.next()) {
      deadline.tick();
      if ((below && compare(cursor, below) >= 0) || (atMost && compare(cursor, atMost) > 0)) return;
      if ((!above || compare(cursor, above) > 0) && (!atLeast || compare(cursor, atLeast) >= 0)) visit(cursor);
    }
  };
}

function bytesOf(bound: RangeBound | undefined): ByteWriter | undefined {
  if (bound === undefined) return undefined;
  const bytes = new ByteWriter(64);
  writeUtf8(bytes, String(bound));
  return bytes;
}
