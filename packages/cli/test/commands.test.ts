import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeTermVectorFiles } from "@limn/codec";
import { openIndex } from "@limn/limn";
import { describe, expect, test } from "vitest";
import { progressLine } from "../src/terminal/progress.ts";
import { jsonLines, limn, parseLines, workspace } from "./support.ts";

const SCHEMA = { title: "text", body: "text", tags: "keyword", year: "number", added: "date" };
const ANIMALS = [
  { id: "fox", title: "The fox", body: "A quick <brown> fox.", tags: ["wild"], year: 2001, added: "2023-05-01" },
  { id: "dog", title: "The dog", body: "A brown dog sleeps.", tags: ["tame"], year: 2010, added: "2024-05-01" },
  { id: "bear", title: "The bear", body: "A brown bear met a fox.", tags: ["wild"], year: 1999 },
];

function filled(documents = ANIMALS, schema = SCHEMA) {
  const w = workspace();
  const index = openIndex(w.dir, { schema });
  for (const document of documents) index.put(document);
  index.close();
  return { ...w, ids: async (...rest) => (await w.json("search", ...rest)).hits.map(({ id }) => id) };
}

describe("find", () => {
  test("prints the spelling that it used, and takes the flags of search", async () => {
    const w = filled();
    const { out } = await w.run("find", "borwn", "sle", "--where", "tags=tame", "--select", "body");
    expect(out.replace(/\([\d.]+\)/, "(score)").split("\n")).toEqual([
      "Showing hits for brown sle",
      "",
      "1. dog  (score)",
      "   body  A «brown» dog «sleeps».",
      "",
      "1 hit.",
      "",
    ]);
    expect(await w.json("find", "qiuck", "--expand", "--fields", "body")).toMatchObject({ corrected: "quick" });
    expect((await w.json("find", "--sort", "year")).hits.map(({ id }) => id)).toEqual(["bear", "fox", "dog"]);
  });
});

describe("search", () => {
  test("--json is what search() returns", async () => {
    const w = filled();
    const index = openIndex(w.dir, { readonly: true });
    const expected = index.search("brown fox", { highlight: true });
    index.close();
    expect(await w.json("search", "brown", "fox")).toEqual(expected);
  });

  test("prints hits, facets and how to go on", async () => {
    const { out } = await filled().run("search", "brown", "--sort", "-year", "-n", "1", "--facet", "tags");
    expect(out.replace(/\([\d.]+\)/, "(score)")).toBe(
      [
        "1. dog  (score)",
        "   title  The dog",
        "   year   2010",
        "   body   A «brown» dog sleeps.",
        "",
        "tags",
        "   2  wild",
        "   1  tame",
        "",
        "1 to 1 of 3 hits. For more: --offset 1",
        "",
      ].join("\n"),
    );
  });

  test.each([
    [["brown", "fox", "--operator", "and", "--sort", "year"], "bear fox"],
    [["fox", "--fields", "title^2"], "fox"],
    [["brown", "--filter", "tags:wild", "--filter", "year:>2000"], "fox"],
    [["brown", "--sort", "year", "--offset", "1"], "fox dog"],
    [["brown", "--where", "year=1999", "--where", "year = 2010", "--sort", "year"], "bear dog"],
    [["brown", "--where", "year>=2000", "--where", "year<2010"], "fox"],
    [["brown", "--where", "tags!=wild"], "dog"],
    [["brown", "--where", '{"added":null}'], "bear"],
    [["added:2023-04-30", "--time-zone", "America/Lima"], "fox"],
    [["brown", "--boost-by", "added:50y^5", "--boost-by", "year"], "dog fox bear"],
    [["brown", "--sort", "-tags,id", "--sort-locale", "fr"], "bear fox dog"],
    [["slee", "--prefix"], "dog"],
    [["--fuzzy", "sleesp"], "dog"],
    [["qiuck", "--edits", "1", "--timeout", "60000"], "fox"],
    [["--", "-fox", "brown"], "dog"],
    [['{"type":"term","field":"tags","term":"tame"}'], "dog"],
  ])("%j finds %s", async (argv, ids) => {
    expect((await filled().ids(...argv)).join(" ")).toBe(ids);
  });

  test("prints groups, periods and a facet's bounds", async () => {
    const flags = ["--group-by", "tags", "--sort", "year", "--facet", "added=month", "--select", "year", "-n", "1"];
    const { out } = await filled().run("search", "*:*", ...flags);
    expect(out.split("\n")).toEqual([
      "1. bear  (1)  best of 2 with tags wild",
      "   year  1999",
      "",
      "added  2023-05-01T00:00:00.000Z to 2024-05-01T00:00:00.000Z",
      "   1  2023-05",
      "   1  2024-05",
      "",
      "1 to 1 of 2 groups (3 hits). For more: --offset 1",
      "",
    ]);
  });

  test.each([
    [["--where", "tags"], "is no condition"],
    [["--where", "year=1", "--where", "year>0"], "Keep one way"],
    [["--where", "year>1", "--where", "year>0"], "twice"],
    [["--where", "year=1", "--where", '{"year":2}'], "Join them"],
    [["--boost-by", "added:3months"], "must be a duration"],
    [["--sort-locale", "fr"], "Sort by a keyword field"],
  ])("%j is refused", async (argv, message) => {
    expect(await filled().run("search", "fox", ...argv)).toMatchObject({
      code: 2,
      err: expect.stringContaining(message),
    });
  });

  test("pages by cursor, selects, and counts ranges", async () => {
    const w = filled();
    const flags = ["brown", "--sort", "year", "-n", "2"];
    const ranges = ["--facet", "year=..2000,2000..", "--facet", "added=2024.."];
    const { hits, next, facets } = await w.json("search", ...flags, "--select", "year", "--no-highlight", ...ranges);
    expect([hits[0].doc, hits[0].highlights]).toEqual([{ year: 1999 }, {}]);
    expect(facets).toEqual({
      year: [
        { value: "..2000", count: 1 },
        { value: "2000..", count: 2 },
      ],
      added: [{ value: "2024..", count: 1 }],
    });
    expect(await w.ids(...flags, "--after", next)).toEqual(["dog"]);
  });

  test("says where a word without hits may be", async () => {
    const w = filled();
    expect(await w.run("search", "wild")).toMatchObject({
      code: 0,
      err: expect.stringContaining("tags:wild has 2 hits"),
    });
    expect((await w.run("search", "qiuck")).err).toContain('did you mean "quick"?');
  });

  test("says what it could not read in a query without hits, or in a facet", async () => {
    const w = filled();
    expect((await w.run("search", "year:>soon")).err).toMatch(/not read as syntax\. .*"year"/);
    expect((await w.run("search", "title:zebra")).err).toBe("");
    expect((await w.run("search", "fox", "--facet", "year=a..b")).err).toContain('"a" in --facet is no number');
  });

  test("takes --json before its name too", async () => {
    const w = filled();
    expect(JSON.parse((await limn(["--json", "search", w.dir, "fox"])).out)).toEqual(await w.json("search", "fox"));
  });

  test("refuses bad syntax only with --strict", async () => {
    const w = filled();
    expect((await w.run("search", '"fox')).code).toBe(0);
    const { code, err } = await w.run("search", '"fox', "--strict", "--json");
    expect([code, JSON.parse(err).error.code]).toEqual([1, "QUERY_SYNTAX"]);
  });
});

describe("one document", () => {
  test.each([
    [["fox"], "title  The «fox»\nbody   A quick <brown> «fox».\n"],
    [["brown", "--format", "html"], "body  A quick &lt;<mark>brown</mark>&gt; fox.\n"],
    [["quick brown", "--pre", "1(", "--pre", "2(", "--post", ")"], "body  A 1(quick) <2(brown)> fox.\n"],
    [["title:fox", "--highlight-fields", "b*", "--no-field-match"], "body  A quick <brown> «fox».\n"],
    [["quick", "--highlight-fields", "title", "--alternate-field", "title"], "title  The fox\n"],
    [["quick", "--matches"], "body  2-7  quick\n"],
    [["dog"], ""],
  ])("highlight %j", async (argv, out) => {
    expect(await filled().run("highlight", "fox", ...argv)).toMatchObject({ code: 0, out });
  });

  test("every snippet flag reaches an option that the highlighter accepts", async () => {
    const w = filled([{ id: "a", body: ["No. One fox here. Yes.", "none", "fox two", "fox three"] }]);
    const flags = `--snippets all --fragment-size 10 --fragment-list simple --order text --boundary sentence --locale de
      --no-phrases --phrase-limit 9 --max-items 3 --max-matching-items 2 --preserve-multi --alternate-length 5 --colors
      --per-field {"body":{"format":"text"}}`;
    const { body } = await w.json("highlight", "a", "fox", ...flags.split(/\s+/));
    expect(body.slice(0, 3).map(({ marked }) => marked)).toEqual(["One fox here.", "none", "fox two"]);
    expect((await w.run("highlight", "a", "fox", "--boundary-chars", ".", "--boundary-scan", "5")).code).toBe(0);
  });

  test("a field that is not stored is highlighted from a file, and missed by export", async () => {
    const w = filled([{ id: "a", body: "hidden fox" }], { body: { type: "text", stored: false } });
    const { out } = await w.run("highlight", "a", "fox", "--text", `body=${w.write("a.txt", "hidden fox")}`);
    expect(out).toBe("body  hidden «fox»\n");
    expect((await w.run("export")).err).toContain("lacks them: body");
  });

  test("get, vectors, explain and similar", async () => {
    const w = filled();
    expect(await w.json("get", "dog")).toEqual(ANIMALS[1]);
    expect((await w.run("vectors", "dog", "--fields", "title")).out).toMatch(/dog +1 +1\[4-7\]\n +the +1 +0\[0-3\]/);
    const { hits } = await w.json("search", "dog");
    expect((await w.json("explain", "dog", "dog")).value).toBeCloseTo(hits[0].score, 5);
    expect((await w.run("explain", "dog", "dog")).out).toMatch(/^[\d.]+ .*\n {2}[\d.]+ /);
    expect((await w.json("similar", "fox", "-n", "1")).hits[0].id).toBe("bear");
  });

  test.each(["get", "delete", "vectors", "similar", "explain fox", "highlight fox"])(
    "%s refuses an unknown id",
    async (words) => {
      const [command, ...rest] = words.split(" ");
      expect(await filled().run(command, "cat", ...rest)).toMatchObject({
        code: 1,
        out: "",
        err: expect.stringContaining('"cat"'),
      });
    },
  );
});

test("vectors --files prints a line for each document of a segment", async () => {
  const { path } = workspace();
  const terms = [{ term: "a", freq: 1, positions: [3] }];
  writeTermVectorFiles(path("_0"), [[{ field: 2, terms }], []]);
  expect(parseLines((await limn(["vectors", "--files", path("_0.tvd")])).out)).toEqual([[{ field: 2, terms }], []]);
});

test("count, suggest and analyze", async () => {
  const w = filled();
  expect([(await w.run("count")).out, await w.json("count", "fox", "--filter", "year:<2000")]).toEqual(["3\n", 1]);
  expect((await w.run("suggest", "brown", "sl")).out).toMatch(/^brown sleeps +completion +1\n/);
  expect(await w.json("suggest", "brown", "sl", "--where", "tags=wild")).toEqual([]);
  const terms = async (...argv) =>
    JSON.parse((await limn(["analyze", "--json", ...argv], { stdin: "A b" })).out).map(({ term }) => term);
  expect(await terms("--analyzer", "english", "The foxes")).toEqual(["fox"]);
  expect(await terms("--analyzer", '{"tokenizer":"whitespace"}')).toEqual(["A", "b"]);
  expect(await terms("--index", w.dir, "--field", "body", "Café")).toEqual(["cafe"]);
});

test("delete is all or nothing", async () => {
  const w = filled();
  expect((await w.run("delete", "fox", "cat")).code).toBe(1);
  expect((await w.run("delete", "--query", "tags:wild", "--dry-run")).out).toBe("Would delete 2 documents.\n");
  expect(await w.json("count")).toBe(3);
  expect(await w.json("delete", "--query", "brown bear")).toEqual({ deleted: 1 });
  expect(await w.json("delete", "fox", "cat", "--ignore-missing")).toEqual({ deleted: 1 });
  expect(await w.documents()).toEqual([ANIMALS[1]]);
});

describe("upkeep", () => {
  test("merge, optimize, backup and stats", async () => {
    const [first, second, all] = [filled(), filled([{ id: "fox", body: "newer" }, { id: "owl" }]), workspace()];
    expect(await all.json("merge", first.dir, second.dir)).toEqual({ documents: 4 });
    await all.json("delete", "owl");
    expect((await all.json("optimize")).after).toMatchObject({ segments: 1, deletedDocuments: 0 });
    expect((await all.run("backup", all.path("copy"))).out).toMatch(/^Copied 3 documents/);
    expect((await limn(["get", all.path("copy"), "fox"])).out).toContain("newer");
    expect((await all.run("stats")).out).toMatch(/^3 documents in 1 segment.*term vectors +\d+ B.*year +number\n/s);
  });

  test("check names a damaged file, and repair mends it", async () => {
    const w = filled();
    expect(await w.run("check")).toMatchObject({ code: 0, out: "OK: 3 documents in 1 segment.\n" });
    const name = readdirSync(w.dir).find((file) => file.endsWith(".tvd"));
    const bytes = readFileSync(join(w.dir, name));
    bytes[bytes.length - 30] ^= 1;
    writeFileSync(join(w.dir, name), bytes);
    expect(await w.run("check")).toMatchObject({ code: 1, out: expect.stringContaining(name) });
    expect((await w.run("repair")).out).toBe("Rebuilt 1 segment. The index holds 3 documents.\n");
    expect((await w.run("check")).code).toBe(0);
  });
});

test("serve prints its address on loopback", async () => {
  const controller = new AbortController();
  controller.abort();
  const { code, out } = await limn(["serve", filled().dir, "--port", "0", "--json"], { signal: controller.signal });
  expect([code, JSON.parse(out).url]).toEqual([0, expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+\/$/)]);
});

describe("conventions", () => {
  test("every command has help with examples, and a page in the manual", async () => {
    const commands = [...(await limn(["--help"])).out.matchAll(/^ {2}(?!limn|help)([a-z]+) /gm)].map(
      ([, name]) => name,
    );
    expect(commands).toHaveLength(22);
    const manual = ["command", "files", "folders", "serve"]
      .map((page) => readFileSync(new URL(`../../../docs/${page}.md`, import.meta.url)))
      .join();
    for (const name of commands) {
      const { code, out } = await limn([name, "--help"]);
      expect([code, out]).toEqual([0, expect.stringContaining(`Examples:\n  limn ${name} `)]);
      for (const [, flag] of out.matchAll(/^ {2}(?:-\w, )?(--[a-z-]+)/gm)) expect(manual).toContain(flag);
    }
  });

  test("--version is the package's", async () => {
    const { version } = JSON.parse(readFileSync(new URL("../../../package.json", import.meta.url), "utf8"));
    expect(await limn(["--version"])).toEqual({ code: 0, out: `${version}\n`, err: "" });
  });

  test.each([[[]], [["serch"]], [["search", "x"]], [["search", "x", "y", "-n", "ten"]], [["vectors", "x"]]])(
    "%j is a usage error",
    async (argv) => {
      expect(await limn(argv)).toMatchObject({ code: 2, out: "", err: expect.stringMatching(/./) });
    },
  );

  test.each(["search x", "stats", "delete x", "optimize", "export"])(
    "%s makes no index where there is none",
    async (words) => {
      const w = workspace();
      expect(await w.run(...words.split(" "))).toMatchObject({ code: 1, err: expect.stringContaining(w.dir) });
      expect(readdirSync(w.root)).toEqual([]);
    },
  );

  test.each([
    [true, {}, [], true],
    [false, {}, [], false],
    [true, { NO_COLOR: "1" }, [], false],
    [true, { TERM: "dumb" }, [], false],
    [true, {}, ["--no-color"], false],
    [false, { FORCE_COLOR: "1" }, [], true],
    [false, { NO_COLOR: "1" }, ["--color"], true],
  ])("colour on a terminal (%s) with %j and %j is %s", async (tty, env, flags, hasColor) => {
    const { out } = await limn(["search", filled().dir, "fox", ...flags], { tty, env });
    expect([out.includes("\x1b["), out.includes("«fox»")]).toEqual([hasColor, !hasColor]);
  });

  test("progress shows on a terminal only, and is wiped", async () => {
    const w = workspace({ "a.txt": "fox" });
    const errors = async (options, ...flags) => (await limn(["index", w.dir, w.path("a.txt"), ...flags], options)).err;
    const shown = await errors({ tty: true });
    expect([shown.includes("Indexing: 100%"), shown.endsWith("\r\x1b[K")]).toEqual([true, true]);
    expect([await errors({}), await errors({ tty: true }, "--quiet")]).toEqual(["", ""]);
  });

  test("no command passes on the control characters of a document, id or file name", async () => {
    const bad = "\x1b]0;x\x07\x9b\u202e\r";
    const id = `a${bad}\nb`;
    const w = workspace({
      [`in/${bad}.jsonl`]: `${JSON.stringify({ id, [`t${bad}`]: `fox ${bad}`, tags: bad })}\n${bad}`,
    });
    const runs = [
      ["index", w.path("in")],
      ["index", w.path("in"), "--skip-errors"],
      ["search", "fox", "--facet", "tags"],
      ["search", "fox", "--format", "html", "--select", "tags"],
      ["search", "fox", "--no-highlight"],
      ["search", "fox", "--json"],
      ["search", "fox", `--${bad}`],
      ["highlight", id, "fox", "--per-field", '{"*":{"format":"text"}}'],
      ["explain", id, "fox"],
      ["vectors", id],
      ["get", id],
      ["get", bad],
      ["export"],
      ["stats"],
    ];
    for (const argv of runs) {
      const { out, err } = await w.run(...argv);
      expect(out + err, argv.join(" ")).toMatch(/␛|\\u001b/);
      expect(out + err, argv.join(" ")).not.toMatch(/(?!\n)[\p{Cc}\u202e]/u);
    }
  });
});

test("a bulk export has no key or id that the endpoint refuses, and says what it changed", async () => {
  const long = "é".repeat(257);
  const w = workspace({
    "a.jsonl": jsonLines([
      { id: "1", _id: "mongo", title: "a" },
      { id: long, title: "b" },
    ]),
  });
  await w.index("a.jsonl");
  const { out, err } = await w.run("export", "--format", "bulk");
  expect(parseLines(out)).toEqual([
    { index: { _index: "test", _id: "1" } },
    { original_id: "mongo", title: "a" },
    { index: { _index: "test", _id: expect.stringMatching(/^[0-9a-f]{64}$/) } },
    { id: long, title: "b" },
  ]);
  expect(err).toMatch(/original_id.*512 bytes/s);
});

test("progress has a rate once it has settled, and the time left if the size is known", () => {
  expect(progressLine("Indexing", 10, 0.01, 100)).toBe("Indexing: 1%, 10 documents");
  expect(progressLine("Indexing", 50_000, undefined, 2000)).toBe("Indexing: 50,000 documents, 25,000/s");
  expect(progressLine("Indexing", 50_000, 0.2, 20_000)).toBe(
    "Indexing: 20%, 50,000 documents, 2,500/s, 1 min 20 s left",
  );
});
