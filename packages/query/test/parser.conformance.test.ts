import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createAnalyzer } from "@limn/analysis";
import { expect, test } from "vitest";
import { readCases } from "../../../test/support/conformance.ts";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import { describeQuery } from "../src/inspect.ts";
import type { BooleanQuery, Query } from "../src/kinds/query.ts";
import { parseQuery } from "../src/resolve.ts";
import { termPredicate } from "./query-context.ts";
import { allStrings, randomRegexp } from "./random-regexps.ts";

const JARS = "/usr/share/java";

function askLucene(lines: string[][]) {
  const jars = readdirSync(JARS).filter((name) => /^lucene-(core|queryparser)-8.*\.jar$/.test(name));
  const flags = ["-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", jars.map((name) => `${JARS}/${name}`).join(":")];
  const program = fileURLToPath(new URL("lucene/Parse.java", import.meta.url));
  const input = lines.map((parts) => parts.join("\t")).join("\n");
  const output = execFileSync("java", [...flags, program], { input, encoding: "utf8", maxBuffer: 2 ** 30 });
  return JSON.parse(`[${output.trimEnd().replaceAll("\n", ",")}]`);
}

type Tree = Query | BooleanQuery<Tree> | { leaf: string };

/** The score of a document in which each leaf scores as `scoreOf` says; undefined where it does not match. */
function score(tree: Tree, scoreOf: (leaf: string) => number | undefined): number | undefined {
  if ("leaf" in tree) return scoreOf(tree.leaf);
  const weighted = (sum: number | undefined) => sum && sum * (tree.boost ?? 1);
  if (tree.type !== "boolean") return weighted(scoreOf(describeQuery({ ...tree, boost: 1 })));
  const matching = (parts: Tree[] = []) => parts.flatMap((part) => score(part, scoreOf) ?? []);
  const [must, should] = [matching(tree.must), matching(tree.should)];
  if (must.length < (tree.must?.length ?? 0) || matching(tree.mustNot).length > 0) return undefined;
  return must.length + should.length > 0 ? weighted([...must, ...should].reduce((a, b) => a + b)) : undefined;
}

function expectLucenesScores(queries: string[], operator: "or" | "and") {
  const random = new Random(SEED);
  const options = { fields: ["body"], analyzer: createAnalyzer("standard"), operator };
  const trees = askLucene(queries.map((query) => [operator, query]));
  let matched = 0;
  for (const [index, query] of queries.entries()) {
    const ours = parseQuery(query, options);
    expect(parseQuery(query, { ...options, strict: true }), query).toEqual(ours);
    for (let document = 0; document < 30; document++) {
      const scores = new Map<string, number | undefined>();
      const scoreOf = (leaf: string) => {
        if (!scores.has(leaf)) scores.set(leaf, random.chance(0.6) ? random.int(1, 1000) : undefined);
        return scores.get(leaf);
      };
      const expected = score(trees[index], scoreOf);
      if (score(ours, scoreOf) !== expected) expect.fail(`${query} became ${describeQuery(ours)}`);
      if (expected) matched++;
    }
  }
  expect(matched).toBeGreaterThan(queries.length * 5);
}

test("every conformance query scores as the classic parser's tree does", () => {
  expectLucenesScores(
    readCases("search.jsonl.gz").map(({ query }) => query),
    "or",
  );
});

const LEAVES = ["a", "B", "c", "d", '"a b"', '"c, D"~2', "Ab*", "a?c", "abc~1", "abc~", "/a[b-c]+/", "[a TO c}"];

/** Keeps to what both parsers promise: AND and OR are not mixed without brackets, and no group only excludes. */
function randomQuery(random: Random, depth: number, operator: "or" | "and"): string {
  const style = random.pick([[" "], [" OR ", " || "], [" AND ", " && ", " "]]);
  const signs = style[0] === " OR " ? [""] : ["", "", "+", "-", "NOT ", "!"];
  const clauses = random.list(1, 4, (index) => {
    const body =
      depth > 0 && random.chance(0.3) ? `(${randomQuery(random, depth - 1, operator)})` : random.pick(LEAVES);
    const before = index > 0 ? random.pick(style) + random.pick(signs) : "";
    return before + random.pick(["", "", "title:"]) + body + random.pick(["", "", "^2", "^0.5"]);
  });
  return clauses.join("");
}

test.each(["or", "and"] as const)("so do random queries, with the operator %s", (operator) => {
  const random = new Random(SEED);
  expectLucenesScores(
    Array.from({ length: rounds(1000) }, () => randomQuery(random, 2, operator)),
    operator,
  );
});

test("regexps accept the terms that Lucene's do", () => {
  const random = new Random(SEED);
  const terms = allStrings(3).map((text) => text.join(""));
  // Without their brackets, patterns also test the precedence of the operators.
  const loosen = (pattern: string) =>
    pattern.replace(/\(([^()]+)\)/g, (all, inner) => (random.chance(0.5) ? inner : all));
  const patterns = Array.from({ length: rounds(1000) }, () => loosen(loosen(randomRegexp(random, 3).pattern)));
  // Lucene 8.7 has no named classes yet, and reads `\d` as the letter.
  // It also denies that `#*` matches the empty string, though it grants that of `#+?`.
  const spelledOut = (pattern: string) =>
    pattern.replaceAll("\\d", "[0-9]").replaceAll("\\W", "[^0-9A-Z_a-z]").replaceAll("*", "+?");
  const answers = askLucene(patterns.map((pattern) => ["regexp", spelledOut(pattern), ...terms]));
  for (const [index, pattern] of patterns.entries()) {
    const expected = answers[index].map((term: number) => terms[term]);
    expect(terms.filter(termPredicate({ type: "regexp", field: "body", pattern }).test), pattern).toEqual(expected);
  }
});
