import { type Index, openIndex, type SchemaDefinition } from "@limn/limn";
import { Highlighter, QueryScorer, TokenStreamFromTermVector } from "limn-search/highlight";
import { describe, expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { Random, rounds, SEED } from "../../../test/support/random.ts";

function indexOf(schema: SchemaDefinition, documents: Record<string, unknown>[]): Index {
  const index = openIndex(scratchFolder(), { schema });
  onTestFinished(() => index.close());
  for (const [at, document] of documents.entries()) index.put({ id: String(at), ...document });
  index.commit();
  return index;
}

const markedOf = (highlights: Record<string, { marked: string }[]>) =>
  Object.fromEntries(Object.entries(highlights).map(([field, all]) => [field, all.map(({ marked }) => marked)]));
const failure = (code: string) => expect.objectContaining({ code });
const FILLER = "lorem ipsum dolor sit amet ".repeat(10);

describe("search", () => {
  const schema = {
    title: { type: "text", analyzer: "english" },
    body: "text",
    tags: "keyword",
    year: "number",
  } as const;
  const documents = [{ title: "Foxes & hounds", body: "The quick brown fox", tags: ["wild life", "red"], year: 1999 }];

  test("highlights every stored text and keyword field, when asked", () => {
    const index = indexOf(schema, documents);
    const query = 'fox tags:"wild life" year:1999';
    expect(index.search(query).hits[0].highlights).toEqual({});
    expect(markedOf(index.search(query, { highlight: true, select: [] }).hits[0].highlights)).toEqual({
      title: ["<mark>Foxes</mark> &amp; hounds"],
      body: ["The quick brown <mark>fox</mark>"],
      tags: ["<mark>wild life</mark>"],
    });
  });

  test("marks a separate query, and neither filters nor failed branches", () => {
    const index = indexOf(schema, documents);
    const body = (query: string, options = {}) =>
      index.search(query, { highlight: true, ...options }).hits[0].highlights.body[0].marked;
    expect(body("fox", { highlight: { query: '"quick brown"' } })).toBe("The <mark>quick brown</mark> fox");
    expect(body("fox", { filter: "quick" })).toBe("The quick brown <mark>fox</mark>");
    expect(body("(quick AND slow) OR fox")).toBe("The quick brown <mark>fox</mark>");
  });

  test("gives a typed word one clause in every field", () => {
    const { title, body } = indexOf(schema, documents).search("quick fox", { highlight: true }).hits[0].highlights;
    expect([title, body].map(([{ matches }]) => matches.map(({ clause }) => clause))).toEqual([[1], [0, 1]]);
  });

  test.each(["bro*", "br?wn", "/b.*n/", "brwon~1", "body:[broom TO browse]"])("marks %s", (query) => {
    const { hits } = indexOf(schema, documents).search(query, { highlight: true });
    expect(markedOf(hits[0].highlights)).toEqual({ body: ["The quick <mark>brown</mark> fox"] });
  });

  test("checks its options even when nothing is found", () => {
    const index = indexOf(schema, documents);
    expect(() => index.search("zebra", { highlight: { fields: ["bdy"] } })).toThrow(failure("UNKNOWN_FIELD"));
    expect(() => index.search("zebra", { highlight: { snippets: 1.5 } })).toThrow(failure("INVALID_ARGUMENT"));
  });

  test("prefers the word that is rarest in the index", () => {
    const index = indexOf({ body: "text" }, [{ body: `fox ${FILLER}okapi` }, { body: "fox" }, { body: "fox" }]);
    expect(index.search("fox okapi", { highlight: true }).hits[0].highlights.body[0].marked).toContain("okapi");
  });
});

describe("highlight by id", () => {
  test("tells an unknown id from a document that does not match", () => {
    const index = indexOf({ body: "text" }, [{ body: "a fox" }]);
    expect(markedOf(index.highlight("0", "fox"))).toEqual({ body: ["a <mark>fox</mark>"] });
    expect(index.highlight("0", "fox AND dog")).toEqual({});
    expect(markedOf(index.highlight("0", "dog", { alternateField: "body" }))).toEqual({ body: ["a fox"] });
    expect(() => index.highlight("1", "fox")).toThrow(failure("UNKNOWN_ID"));
  });

  test("takes the text of a field that is not stored from the caller", () => {
    const body = ["a dog", "the <red> fox"];
    const index = indexOf({ title: "text", body: { type: "text", stored: false } }, [{ title: "fox", body }]);
    expect(Object.keys(index.highlight("0", "fox"))).toEqual(["title"]);
    expect(Object.keys(index.highlight("0", "fox", { fields: ["*"] }))).toEqual(["title"]);
    expect(index.highlight("0", "fox", { text: { body } }).body).toMatchObject([
      { item: 1, marked: "the &lt;red&gt; <mark>fox</mark>" },
    ]);
    expect(() => index.highlight("0", "fox", { fields: ["body"] })).toThrow(failure("FIELD_OPTION_REQUIRED"));
    expect(() => index.highlight("0", "fox", { text: { body: "short" } })).toThrow(failure("INVALID_OFFSETS"));
  });

  test("keeps the items of an array apart", () => {
    const index = indexOf({ body: "text" }, [{ body: ["red fox", "", "blue jay", "old fox"] }]);
    expect(index.highlight("0", '"fox blue"~100')).toEqual({});
    expect(markedOf(index.highlight("0", "fox", { preserveMulti: true })).body).toEqual([
      "red <mark>fox</mark>",
      "",
      "blue jay",
      "old <mark>fox</mark>",
    ]);
    expect(index.matches("0", "fox")).toEqual([
      { field: "body", item: 0, start: 4, end: 7, text: "fox", clause: 0 },
      { field: "body", item: 3, start: 4, end: 7, text: "fox", clause: 0 },
    ]);
  });

  test("finds a match at the very end of a huge document", () => {
    const body = `${"Ünïcödé 😀 filler goes on and on. ".repeat(100_000)}At last, the okapi.`;
    const [snippet] = indexOf({ body: "text" }, [{ body }]).highlight("0", '"the okapi"').body;
    expect(snippet.end).toBe(body.length);
    expect(snippet.marked).toBe(body.slice(snippet.start).replace("the okapi", "<mark>the okapi</mark>"));
    expect(snippet.marked).toMatch(/^Ünïcödé/);
  });
});

describe("a token stream from index.termVector()", () => {
  const body = "the|a red|b fox and the red hen";
  const analyzer = { tokenizer: "whitespace", filters: ["delimitedPayload"] };
  const indexWith = (termVectors) => indexOf({ body: { type: "text", analyzer, termVectors } }, [{ body }]);

  test.each([true, { offsets: true }, { positions: true }, { positions: true, offsets: true, payloads: true }])(
    "equals one from index.termVectors() under %j",
    (termVectors) => {
      const index = indexWith(termVectors);
      const tokens = [...new TokenStreamFromTermVector(index.termVector("0", "body"))];
      expect(tokens).toHaveLength(7);
      expect(tokens).toEqual([...new TokenStreamFromTermVector(index.termVectors("0").get("body"))]);
    },
  );

  test("serves phrases and patterns", () => {
    const index = indexWith(true);
    const highlighter = new Highlighter({ scorer: new QueryScorer(index.parse('"red hen" fo*')) });
    const stream = new TokenStreamFromTermVector(index.termVector("0", "body"));
    expect(highlighter.getBestFragment(stream, body)).toBe("the|a red|b <B>fox</B> and the <B>red</B> <B>hen</B>");
  });

  test.each([null, { term: "fox", freq: 2, positions: [0] }])("refuses the term %j", (entry) => {
    expect(() => new TokenStreamFromTermVector({ terms: [entry] })).toThrow(failure("INVALID_ARGUMENT"));
  });
});

test.each(["general", "english"])("snippets under %s are the same with vectors and without", (analyzer) => {
  const random = new Random(SEED);
  const words = "the of fox foxes running runs dog's Straße café 1,500 чай 図書館 😀 <b> end.".split(" ");
  const text = () => random.list(1, random.pick([8, 200, 8000]), () => random.pick(words)).join(" ");
  const documents = random.list(12, 12, () => ({ body: random.chance(0.3) ? random.list(1, 3, text) : text() }));
  const [withVectors, ...others] = [true, false, { offsets: true }, { positions: true }].map((termVectors) =>
    indexOf({ body: { type: "text", analyzer, termVectors } }, documents),
  );
  let snippets = 0;
  for (let round = 0; round < rounds(25); round++) {
    const [a, b] = random.list(2, 2, () => random.pick(words));
    const query = random.pick([a, `${a} ${b}`, `+${a} +${b}`, `"${a} ${b}"`, `"${a} ${b}"~3`, `runn* ${a}`, "fax~1"]);
    const options = { select: [], highlight: { snippets: 3, fragmentSize: random.pick([20, 100]) } };
    const { hits } = withVectors.search(query, options);
    for (const other of others) expect(other.search(query, options).hits, query).toEqual(hits);
    for (const hit of hits) {
      expect(withVectors.highlight(hit.id, query, options.highlight), query).toEqual(hit.highlights);
      snippets += hit.highlights.body.length;
    }
  }
  expect(snippets).toBeGreaterThan(100);
});
