// Each scan of a dictionary's raw bytes against the automaton that steps through the same terms.
import fc from "fast-check";
import { expect, test } from "vitest";
import { DocumentBuffer } from "../../packages/index/src/buffer/document-buffer.ts";
import { flush } from "../../packages/index/src/buffer/flush.ts";
import { DocumentKeys } from "../../packages/index/src/documents/document-keys.ts";
import { prepareDocument } from "../../packages/index/src/documents/prepare.ts";
import { readDefinition, Schema } from "../../packages/index/src/schema/schema.ts";
import { Segment } from "../../packages/index/src/segment/segment.ts";
import { runAtOnce } from "../../packages/index/src/steps.ts";
import { memoryDirectory } from "../../packages/index/src/store/directory.ts";
import { PageCache } from "../../packages/index/src/store/page-cache.ts";
import { compileAutomaton } from "../../packages/query/src/automata/dfa.ts";
import { compileFuzzy } from "../../packages/query/src/automata/fuzzy.ts";
import { Deadline } from "../../packages/query/src/search-context.ts";
import { walkAutomaton } from "../../packages/query/src/terms/automaton-walk.ts";
import { walkFuzzy } from "../../packages/query/src/terms/fuzzy-scan.ts";
import { termPattern } from "../../packages/query/src/terms/term-pattern.ts";
import { rounds, SEED } from "../support/random.ts";

const textOf = (parts, minLength, maxLength) =>
  fc.array(fc.constantFrom(...parts), { minLength, maxLength }).map((chosen) => chosen.join(""));
const ASCII = ["a", "a", "b", "b", "c", "~", "abab"];
const ALL = [...ASCII, "\0", "\x7f", "é", "è", "中", "😀"];
/** Long starts make blocks that their first bytes cannot tell apart, and terms with long counts. */
const start = fc.constantFrom("", "", "", "abcab", "abcabcabcabcabcab");
const started = (text) => fc.tuple(start, text).map((parts) => parts.join(""));

const schema = new Schema(readDefinition({ tag: "keyword" }), undefined);
const dictionaries = [1, 40, 700, 20_000].map((numRuns) => {
  const tag = fc.sample(started(fc.oneof(textOf(ASCII, 1, 7), textOf(ALL, 1, 6))), { seed: SEED, numRuns });
  const buffer = new DocumentBuffer(schema);
  buffer.add("only", prepareDocument(schema, { id: "only", tag }).values);
  const store = { directory: memoryDirectory(new Map()), cache: new PageCache(0) };
  const info = runAtOnce(flush(buffer, { name: "00000000_0", directory: undefined }));
  return new Segment(store, info, DocumentKeys.consecutive(0, 1)).field(0);
});

/** Returns how many terms were found in all. */
function duel(queries, scan, walk) {
  let total = 0;
  for (const query of fc.sample(queries, { seed: SEED, numRuns: rounds(150) })) {
    for (const field of dictionaries) {
      const [scanned, walked] = [[], []];
      scan(field.terms(), query, (cursor, ...rest) => scanned.push([cursor.text(), cursor.ordinal, ...rest].join()));
      walk(field.terms(), query, (cursor, ...rest) => walked.push([cursor.text(), cursor.ordinal, ...rest].join()));
      expect(scanned, JSON.stringify(query)).toEqual(walked);
      total += walked.length;
    }
  }
  return total;
}

test("a fuzzy scan finds the automaton's terms, with their edits and lengths", () => {
  const found = duel(
    fc.record({ term: started(textOf(ASCII, 1, 6)), edits: fc.nat(2), prefixLength: fc.constantFrom(0, 0, 1, 2, 5) }),
    (cursor, query, visit) => walkFuzzy(cursor, query, new Deadline(), visit),
    (cursor, query, visit) => {
      const automaton = compileFuzzy(query);
      walkAutomaton(cursor, automaton, new Deadline(), (_, length) => visit(cursor, automaton.edits(length), length));
    },
  );
  expect(found).toBeGreaterThan(1000);
});

test("a scan for the ends of a wildcard finds the automaton's terms", () => {
  const pattern = fc.tuple(started(textOf(ALL, 0, 2)), textOf(ALL, 1, 3)).map((ends) => ends.join("*"));
  const found = duel(
    fc.record({ type: fc.constant("wildcard"), pattern }),
    (cursor, query, visit) => termPattern(query).walk(cursor, new Deadline(), visit),
    (cursor, query, visit) => walkAutomaton(cursor, compileAutomaton(query), new Deadline(), () => visit(cursor)),
  );
  expect(found).toBeGreaterThan(1000);
});

test("a scan with a table of states finds the automaton's terms", () => {
  const wildcard = textOf([...ALL, "*", "*", "*", "*", "?", "?"], 1, 6);
  const regexp = textOf(
    ["a", "b", "é", "中", "😀", ".", ".*", ".*", "[a-b]+", "[^a]", "[é-中]*", "(ab|c)*", "b?"],
    1,
    5,
  );
  const found = duel(
    fc.oneof(
      fc.record({ type: fc.constant("wildcard"), pattern: started(wildcard) }),
      fc.record({ type: fc.constant("regexp"), pattern: started(regexp) }),
    ),
    (cursor, query, visit) => termPattern(query).walk(cursor, new Deadline(), () => visit(cursor)),
    (cursor, query, visit) => walkAutomaton(cursor, compileAutomaton(query), new Deadline(), () => visit(cursor)),
  );
  expect(found).toBeGreaterThan(1000);
});
