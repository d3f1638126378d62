import { LIMITS } from "@limn/base";
import { describe, expect, test } from "vitest";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import type { TermAutomaton } from "../src/automata/automaton.ts";
import { compileAutomaton } from "../src/automata/dfa.ts";
import { compileFuzzy } from "../src/automata/fuzzy.ts";
import { normalizeRegexp, regexpProblem } from "../src/automata/regexp-parser.ts";
import { refusal, termPredicate } from "./query-context.ts";
import { allStrings, LETTERS, randomRegexp } from "./random-regexps.ts";

const field = "body";
const regexp = (pattern: string) => ({ type: "regexp", field, pattern }) as const;
const wildcard = (pattern: string) => ({ type: "wildcard", field, pattern }) as const;
const LABELS = LETTERS.map((letter) => letter.codePointAt(0) as number);

/** Walks as a dictionary does, checking that `nextLabel` and `step` agree and that no step leads nowhere. */
function walk(automaton: TermAutomaton, length: number, visit: (text: string[]) => void, text: string[] = []) {
  const depth = text.length;
  if (automaton.accepts(depth)) visit(text);
  else if (depth > 0 && automaton.nextLabel(depth, -1) < 0) expect.fail(`${text} is a dead end`);
  if (depth === length) return;
  for (const [index, label] of LABELS.entries()) {
    const next = automaton.nextLabel(depth, label - 1);
    const steps = automaton.step(depth, label);
    if (steps !== (next === label)) expect.fail(`after ${text}, nextLabel gives ${next} for ${label}`);
    if (steps) walk(automaton, length, visit, [...text, LETTERS[index]]);
    else if (next >= 0 && !automaton.step(depth, next)) expect.fail(`after ${text}, ${next} cannot be taken`);
  }
}

function accepted(automaton: TermAutomaton, length: number): string[] {
  const found: string[] = [];
  walk(automaton, length, (text) => found.push(text.join("")));
  return found.sort();
}

const joined = (texts: string[][]) => texts.map((text) => text.join("")).sort();

describe("regexps", () => {
  test("agree with their definition", () => {
    const random = new Random(SEED);
    const texts = allStrings(4);
    for (let round = 0; round < rounds(300); round++) {
      const { pattern, matches } = randomRegexp(random, 3);
      const expected = joined(texts.filter(matches));
      expect(accepted(compileAutomaton(regexp(pattern)), 4), pattern).toEqual(expected);
      const { prefix } = termPredicate(regexp(pattern));
      expect(
        expected.filter((text) => !text.startsWith(prefix)),
        pattern,
      ).toEqual([]);
    }
  });

  test.each([
    ["ab|cd&c.", ["ab", "cd"], ["ce", "abd"]],
    ["a~bc", ["ac", "axc", "abbc"], ["abc"]],
    ["[]a-]\\.\\s", ["]. ", "-.\t"], ["b. ", "]x "]],
    ["^a$", ["^a$"], ["a"]],
    ["", [""], ["a"]],
  ])("%j", (pattern, good, bad) => {
    expect([...good, ...bad].filter(termPredicate(regexp(pattern)).test)).toEqual(good);
  });

  test("intervals hold exactly the numbers between their ends", () => {
    const random = new Random(SEED);
    const numbers = Array.from({ length: 1300 }, (_, number) => number);
    for (let round = 0; round < rounds(40); round++) {
      const [from, to] = [random.int(0, 10 ** random.int(1, 3)), random.int(0, 1200)];
      const { test } = termPredicate(regexp(`<${from}-${to}>`));
      const expected = numbers.slice(Math.min(from, to), Math.max(from, to) + 1);
      expect(numbers.filter((number) => test(String(number)))).toEqual(expected);
    }
  });

  test("any text compiles or is refused, and folding keeps a valid pattern valid", () => {
    const random = new Random(SEED);
    const pieces = [...'aZ1ß😀.*+?|&~@#()[]{}<>^-,"\\', "\\d", "{2}", "<1-20>", "[A-Z]", "＊", "］", "－", "\u0301"];
    const fold = (text: string) => text.normalize("NFKD").replaceAll("\u0301", "").toUpperCase().toLowerCase();
    for (let round = 0; round < rounds(8000); round++) {
      const pattern = random.list(1, 8, () => random.pick(pieces)).join("");
      const outcome = refusal(() => compileAutomaton(regexp(pattern)));
      expect(outcome.startsWith("INVALID_QUERY"), pattern).toBe(regexpProblem(pattern) !== undefined);
      if (outcome === "accepted") expect(regexpProblem(normalizeRegexp(pattern, fold)), pattern).toBeUndefined();
    }
  });

  test("one that would make a backtracking engine hang is a few states", () => {
    expect(termPredicate(regexp("(a*)*(a|aa)+b")).test("a".repeat(30_000))).toBe(false);
  });
});

test("wildcards agree with the platform's regexps", () => {
  const random = new Random(SEED);
  const texts = joined(allStrings(4));
  for (let round = 0; round < rounds(200); round++) {
    const pattern = random.list(0, 6, () => random.pick([...LETTERS, "*", "*", "?"])).join("");
    const reference = new RegExp(`^${pattern.replaceAll("?", ".").replaceAll("*", ".*")}$`, "u");
    expect(accepted(compileAutomaton(wildcard(pattern)), 4), pattern).toEqual(texts.filter((t) => reference.test(t)));
  }
  expect(["a*\\", "ab\\"].filter(termPredicate(wildcard("a\\*\\")).test)).toEqual(["a*\\"]);
});

test.each([
  ["states", regexp(".*a.{30}")],
  ["states of a wildcard", wildcard(`*a${"?".repeat(30)}`)],
  ["counted repeats", regexp(`a{${LIMITS.automatonStates}}`)],
  ["work", regexp("a?".repeat(30_000))],
  ["brackets", regexp("(".repeat(30_000))],
  ["repeats of repeats", regexp(`a${"{1,2}".repeat(10_000)}`)],
])("an excess of %s is refused", (_, query) => {
  expect(refusal(() => compileAutomaton(query))).toMatch(/^LIMIT_EXCEEDED/);
});

test("large but sensible patterns compile", () => {
  const words = Array.from({ length: 1000 }, (_, index) => (index * 829_348_951).toString(36));
  expect(words.every(termPredicate(regexp(words.join("|"))).test)).toBe(true);
  expect(termPredicate(regexp(`a{${LIMITS.automatonStates - 1}}`)).prefix).toHaveLength(LIMITS.automatonStates - 1);
});

describe("fuzzy words", () => {
  /** The optimal string alignment distance, by the whole table. */
  function distance(a: string[], b: string[]): number {
    const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
    for (let i = 1; i <= a.length; i++) {
      for (let j = 1; j <= b.length; j++) {
        const swap =
          i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? table[i - 2][j - 2] + 1 : Infinity;
        const change = table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
        table[i][j] = Math.min(table[i - 1][j] + 1, table[i][j - 1] + 1, change, swap);
      }
    }
    return table[a.length][b.length];
  }

  test("accept exactly the terms within their edits, and know the distance", () => {
    const random = new Random(SEED);
    const texts = allStrings(5);
    for (let round = 0; round < rounds(60); round++) {
      const word = random.list(0, 5, () => random.pick(LETTERS));
      const query = {
        type: "fuzzy",
        field,
        term: word.join(""),
        edits: random.int(0, 2),
        prefixLength: random.pick([0, 0, 1, 3]),
      } as const;
      const exact = word.slice(0, query.prefixLength);
      const expected = texts
        .filter((text) => exact.every((letter, index) => text[index] === letter))
        .map((text) => [text.join(""), distance(word.slice(exact.length), text.slice(exact.length))] as const)
        .filter(([, edits]) => edits <= query.edits);
      const automaton = compileFuzzy(query);
      const found = new Map<string, number>();
      walk(automaton, 5, (text) => found.set(text.join(""), automaton.edits(text.length)));
      expect(found, JSON.stringify(query)).toEqual(new Map(expected));
    }
  });

  test("may be longer than a machine word", () => {
    const random = new Random(SEED);
    for (let round = 0; round < rounds(300); round++) {
      const word = random.list(25, 70, () => random.pick(LETTERS));
      const text = [...word];
      for (let edits = random.int(0, 3); edits > 0; edits--) {
        const at = random.int(0, text.length - 2);
        text.splice(at, 2, ...random.pick([[text[at + 1], text[at]], [text[at]], [text[at], "a", text[at + 1]]]));
      }
      const { test } = termPredicate({ type: "fuzzy", field, term: word.join("") });
      expect(test(text.join(""))).toBe(distance(word, text) <= 2);
    }
  });
});

test("a range of terms follows the order of code points, and has its bounds' common prefix", () => {
  const { prefix, test } = termPredicate({ type: "range", field, gt: "aﬁ", lte: "a😀" });
  expect(["a", "aﬁ", "a\uffff", "a😀", "a😁"].filter(test)).toEqual(["a\uffff", "a😀"]);
  expect(prefix).toBe("a");
  expect(termPredicate({ type: "range", field, gte: "😀", lt: "😁" }).prefix).toBe("");
});
