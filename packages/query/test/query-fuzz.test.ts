import { expect, test } from "vitest";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import { escapeQuery, type Query, queryTerms, visitQuery } from "../src/public.ts";
import { contextOf, FIELD_NAMES, refusal, resolved } from "./query-context.ts";

const MARKS = [...'+-!(){}[]^~*?:\\/&|<>=",.;#@$%“”«»’'];
const PIECES = [
  ...MARKS,
  ...FIELD_NAMES.map((name) => ` ${name}:`),
  ...["AND", "OR", "NOT", "TO", "|", "new zealand", "2024-03", "true", "id:", "*:*"].map((piece) => ` ${piece} `),
  ...["a", "the", "Fox", "nz", "Wi-Fi", "1", "0.5", "ß", "図", "😀", "\ud800", "\u0301", "\0", "\n", "~1", "^2"],
  ...Array(12).fill(" "),
];

const randomText = (random: Random) => random.list(0, 14, () => random.pick(PIECES)).join("");

const randomOptions = (random: Random) => ({
  fields: random.list(1, 3, () => random.pick(FIELD_NAMES)),
  operator: random.pick(["or", "and"] as const),
  prefix: random.chance(0.3),
  fuzzy: random.chance(0.3),
});

/** What `resolveQuery` promises the scorers. */
function expectSound(query: Query, source: string) {
  visitQuery(query, (part) => {
    const type = "field" in part ? contextOf().field(part.field)?.type : "none";
    const isNumeric = type === "number" || type === "date" || type === "boolean";
    const bounds = part.type === "range" ? [part.gt, part.gte, part.lt, part.lte].filter((b) => b !== undefined) : [];
    const sound =
      type !== undefined &&
      (!isNumeric || part.type === "range" || part.type === "exists") &&
      bounds.every((bound) => (isNumeric ? Number.isFinite(bound) : typeof bound === "string")) &&
      (part.type !== "range" || bounds.length > 0) &&
      (part.type !== "phrase" || (type === "text" && part.terms.length > 1));
    if (!sound) expect.fail(`${source} gave ${JSON.stringify(part)}`);
  });
}

test("any string has a reading, which is itself a valid query", () => {
  const random = new Random(SEED);
  for (let round = 0; round < rounds(4000); round++) {
    const [text, options] = [randomText(random), randomOptions(random)];
    const source = JSON.stringify([text, options]);
    // Digits after a tilde can run together into too great a slop.
    const outcome = refusal(() => resolved(text, options));
    if (outcome.includes("distance of")) continue;
    expect(outcome, source).toBe("accepted");
    const query = resolved(text, options);
    expectSound(query, source);
    expectSound(resolved(JSON.parse(JSON.stringify(query))), source);
  }
});

test("strict reading gives a sound query, or an error with a position in the text", () => {
  const random = new Random(SEED);
  for (let round = 0; round < rounds(4000); round++) {
    const [text, options] = [randomText(random), { ...randomOptions(random), strict: true }];
    const outcome = refusal(() => expectSound(resolved(text, options), text));
    if (outcome === "accepted" || outcome.includes("distance of")) continue;
    expect(Number(/at position (\d+)/.exec(outcome)?.[1]), `${text}: ${outcome}`).toBeLessThan(text.length);
  }
});

test("no punctuation before, between or after two words loses either", () => {
  const random = new Random(SEED);
  const marks = () => random.list(0, 3, () => random.pick(MARKS)).join("");
  for (let round = 0; round < rounds(4000); round++) {
    const text = `${marks()} quiet${marks()} ${marks()} ${marks()}lake ${marks()}`;
    const query = resolved(text);
    const words = queryTerms(query, { excluded: true }).map(({ term }) => term);
    visitQuery(query, (part) => {
      if (part.type === "prefix") words.push(part.prefix);
      if (part.type === "phrase" && part.prefix) words.push(String(part.terms.at(-1)));
      if (part.type === "fuzzy") words.push(part.term);
      if (part.type === "wildcard") words.push(part.pattern.replaceAll("*", ""));
    });
    // In `?lake` and `quiet?*`, the `?` can only be a wildcard, which asks for one more letter.
    const wanted = /\?\**lake/.test(text) ? ["quiet"] : ["quiet", "lake"];
    if (!/quiet\**\?[*?]*\*/.test(text)) expect(words, text).toEqual(expect.arrayContaining(wanted));
  }
});

test("escaped text stands for itself, bare or in quotes", () => {
  const random = new Random(SEED);
  for (let round = 0; round < rounds(3000); round++) {
    const text = randomText(random);
    const options = { fields: ["tags"], strict: random.chance(0.5) };
    const terms = (query: string) => queryTerms(resolved(query, options)).map(({ term }) => term);
    expect(terms(escapeQuery(text)), text).toEqual(text.match(/\S+/g) ?? []);
    expect(terms(`"${escapeQuery(text)}"`), text).toEqual([text]);
  }
});

test("a damaged object is refused with a LimnError, or still gives a sound query", () => {
  const random = new Random(SEED);
  const junk = [null, -1, 1.5, 1e99, "", "year", "id", "spanTerm", "phrase", "match", true, [], [[]], {}, undefined];
  let refused = 0;
  for (let round = 0; round < rounds(2000); round++) {
    const text = `${randomText(random).replaceAll("~", "")} a`;
    const json = JSON.stringify(resolved(text, randomOptions(random)));
    const damaged = JSON.parse(json, (_, value) => (random.chance(0.05) ? random.pick(junk) : value));
    if (refusal(() => expectSound(resolved(damaged), json)) !== "accepted") refused++;
  }
  expect(refused).toBeGreaterThan(rounds(500));
});
