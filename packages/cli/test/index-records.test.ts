import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { PassThrough, Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { openIndex } from "@limn/limn";
import { describe, expect, test } from "vitest";
import { jsonLines, limn, parseLines, workspace } from "./support.ts";

const BOOKS = [
  { id: "1", title: "Café life", price: 1234.5, added: "2024-03-01", draft: true, tag: "red" },
  { id: "2", title: "Dogs", price: 7, added: "2024-11-23", draft: false, tag: "red" },
];
const TYPES = { title: "text", price: "number", added: "date", draft: "boolean", tag: "keyword" };
const manyRows = (row, count = 8000) => Array.from({ length: count }, (_, id) => `${id},${row}\n`).join("");

describe("the same records", () => {
  const files = {
    "a.jsonl": jsonLines(BOOKS),
    "a.json.gz": gzipSync(JSON.stringify(BOOKS.map((book) => ({ ...book, id: Number(book.id) })))),
    "us.csv":
      'ID,Title,Price,Added,Draft,Tag\n1,Cafe\u0301 life,"$1,234.50",3/1/2024,TRUE,red\n2,Dogs,7,11/23/2024,FALSE,red',
    "de.csv": Buffer.from(
      "Bücher;;;;;\r\nId;Title;Price;Added;Draft;Tag\r\n1;Café life;1.234,5;01.03.2024;true;red\r\n2;Dogs;7;23.11.2024;false;red\r\n",
      "latin1",
    ),
  };

  test.each(Object.keys(files))("from %s, as a file or on standard input, with or without a schema", async (name) => {
    for (const flags of [[], ["--schema", JSON.stringify(TYPES)]]) {
      const [named, piped] = [workspace(files), workspace()];
      await named.index(name, ...flags);
      await limn(["index", piped.dir, "--threads", "0", ...flags], { stdin: files[name] });
      for (const { documents, types } of [named, piped])
        expect([await documents(), await types()]).toEqual([BOOKS, TYPES]);
    }
  });
});

describe("the schema", () => {
  test("is printed when inferred, from every record and not a sample", async () => {
    const w = workspace({ "a.csv": `id,code,size,late\n${manyRows("123,5,")}x,AB1,n/a,word\n` });
    const { err } = await w.tryIndex("a.csv");
    expect(await w.types()).toEqual({ code: "keyword", size: "number", late: "text" });
    expect(err).toMatch(/Inferred schema.*\n {2}code +keyword\n {2}size +number\n/);
    expect(err).toMatch(/code is keyword and no number, because .*a\.csv:8002 has "AB1"/);
  });

  test("takes --field, --analyzer and --split", async () => {
    const w = workspace({ "a.csv": "id,Born On,body,pets\n1,45352,running foxes,cat; dog\n" });
    await w.index("a.csv", "--field", "bornOn:date", "--analyzer", "english", "--split", "pets=;");
    expect(await w.documents()).toEqual([
      { id: "1", bornOn: "2024-03-01", body: "running foxes", pets: ["cat", "dog"] },
    ]);
    expect(await w.json("count", "run AND pets:dog AND bornOn:>2023")).toBe(1);
  });

  test("reaches into objects and lists of them, but not into one that has data for its keys", async () => {
    const needs = Object.fromEntries(Array.from({ length: 60 }, (_, at) => [`package${at}`, "1.0"]));
    const records = [
      { id: "a", by: [{ name: "Ann Lee", born: "01/02/1990", home: { country: "NZ" } }], needs },
      { id: "b", by: [{ name: 42 }, { name: "Bo Chen", born: "25/12/1980", age: 44 }], byName: "other" },
    ];
    const w = workspace({ "a.jsonl": jsonLines(records) });
    expect((await w.index("a.jsonl")).unindexed).toEqual(["needs"]);
    expect(await w.types()).toEqual({
      byName: "text",
      "by.name": "text",
      "by.born": "date",
      "by.age": "number",
      "by.home.country": "keyword",
    });
    expect(await w.json("count", "by.born:1990-02-01 AND by.home.country:NZ")).toBe(1);
    expect((await w.documents())[1].by).toEqual([{ name: "42" }, { name: "Bo Chen", born: "1980-12-25", age: 44 }]);
    expect((await w.run("search", "chen", "--select", "by.age")).out).toMatch(/by\.age +44\n +by\.name +Bo .*Chen/);
  });

  test("gives nested keys one field however they are spelled, and leaves out the rarest of too many", async () => {
    const rare = Array.from({ length: 120 }, (_, at) => ({ id: `r${at}`, [`tool${at}`]: { on: true } }));
    const common = [
      { id: "a", lint: { "*": "all" }, size: { cm: 5 } },
      { id: "b", lint: { "*": "all files" }, size: { cm: 6 } },
      { id: "c", "size.cm": "large" },
    ];
    const w = workspace({ "a.jsonl": jsonLines([...rare, ...common]) });
    expect((await w.tryIndex("a.jsonl")).err).toMatch(/rarest nested keys, such as tool98\.on, are only stored/);
    expect(Object.keys(await w.types())).toHaveLength(100);
    expect([await w.json("count", "all"), await w.json("count", "size.cm:(5 large)")]).toEqual([2, 2]);
  });

  test("grows if it was inferred, and not if it was written", async () => {
    const files = { "a.jsonl": '{"id":"a","body":"x"}', "b.jsonl": '{"id":"b","Body":"y","year":2001,"more":{"a":1}}' };
    const [inferred, written] = [workspace(files), workspace(files)];
    await inferred.index("a.jsonl");
    expect((await inferred.index("b.jsonl")).unindexed).toEqual([]);
    expect(await inferred.types()).toEqual({ body: "text", year: "number", "more.a": "number" });
    await written.index("a.jsonl", "--schema", written.write("schema.json", '\ufeff{"body":"text"}'));
    expect((await written.index("b.jsonl")).unindexed).toEqual(["year", "more"]);
    expect(await written.json("count", "y")).toBe(1);
  });

  test("may have fields named like members of Object", async () => {
    const w = workspace({ "a.csv": "id,__proto__,constructor\n1,quick fox,12\n" });
    await w.index("a.csv");
    expect((await w.run("search", "__proto__:fox AND constructor:12")).out).toContain("quick «fox»");
  });
});

test.each([
  ["id,tag\n1,red\n2,RED.\n", /a\.csv:3: tag has both "red" and "RED\."/],
  ["id,added\n1,45352\n", /--field added:date/],
  ["id,size\n1.0,5\n2.0,6\n", /a\.csv:2: ids are text, so 1\.0 keeps/],
  ['id,size\n1,"1,234"\n', /read as 1234\. .*--decimal comma/],
  ['{"id":1,"size":"12.5"}', /--field size:number/],
])("what may surprise in %j gets a note", async (content, note) => {
  const name = content.startsWith("{") ? "a.jsonl" : "a.csv";
  expect(await workspace({ [name]: content }).tryIndex(name)).toMatchObject({
    code: 0,
    err: expect.stringMatching(note),
  });
});

describe("ambiguous values", () => {
  test("stop the job and name the flag", async () => {
    const w = workspace({ "a.csv": "id,on\n1,03/03/2024\n2,01/02/2024\n" });
    const { code, err } = await w.tryIndex("a.csv");
    expect([code, existsSync(w.dir)]).toEqual([1, false]);
    expect(err).toMatch(/a\.csv:3: "01\/02\/2024".*--date-order dmy or --date-order mdy/);
    expect(await w.index("a.csv", "--skip-errors")).toMatchObject({ indexed: 1, skippedRecords: 1 });
    await w.index("a.csv", "--date-order", "mdy");
    expect((await w.documents())[1].on).toBe("2024-01-02");
  });

  test("are settled by a value far below", async () => {
    const w = workspace({ "a.csv": `id,on,size\n${manyRows("01/02/2024,1.234")}x,13/02/2024,"0,5"\n` });
    await w.index("a.csv");
    expect(await w.json("get", "0")).toEqual({ id: "0", on: "2024-02-01", size: 1234 });
  });

  test.each([
    [
      "id\tprice\tstock\n1\t39,99\t1.500\n",
      { stock: 1500 },
      /"1\.500" in stock was read with a decimal comma, as in price/,
    ],
    ["id\tstock\tprice\n1\t1,500\t39.99\n", { stock: 1500 }, /with a decimal point, as in price/],
    [
      "id,sent,paid\n1,01/02/2024,\n2,01/02/2024,02/13/2024\n",
      { sent: "2024-01-02" },
      /with the month first, as in paid/,
    ],
  ])("follow the other columns of %j", async (content, expected, note) => {
    const w = workspace({ "a.csv": content });
    expect((await w.tryIndex("a.csv")).err).toMatch(note);
    expect(await w.json("get", "1")).toMatchObject(expected);
  });

  test("do not follow columns that disagree", async () => {
    const w = workspace({ "a.csv": "id,a,b,c\n1,13/02/2024,02/13/2024,01/02/2024\n" });
    expect((await w.tryIndex("a.csv")).err).toContain("Give --date-order");
  });

  test("may not change their convention within a column", async () => {
    const w = workspace({ "a.csv": "id,on\n1,13/02/2024\n2,02/13/2024\n" });
    expect((await w.tryIndex("a.csv")).err).toMatch(/a\.csv:3: on is written with the day first/);
  });

  test("between semicolons need --decimal", async () => {
    const w = workspace({ "a.csv": "id;size\n1;1.234\n" });
    expect((await w.tryIndex("a.csv")).err).toContain("--decimal point or --decimal comma");
    await w.index("a.csv", "--decimal", "comma");
    expect(await w.documents()).toEqual([{ id: "1", size: 1234 }]);
  });
});

describe("ids", () => {
  const ids = async (w) => (await w.documents()).map(({ id }) => id);

  test("are strings with all their digits", async () => {
    const w = workspace({
      "a.jsonl": '{"id":9007199254740993,"a":1}\n{"id":0}\n{"_id":{"$oid":"5f"}}',
      "b.csv": "id\n007\n",
    });
    await w.index("a.jsonl");
    await w.index("b.csv");
    expect(await ids(w)).toEqual(["9007199254740993", "0", "5f", "007"]);
  });

  test("come from --id, and a repeat is reported", async () => {
    const w = workspace({ "a.csv": "Item No,name,id\nA1,x,1\nA1,y,2\n" });
    expect((await w.tryIndex("a.csv", "--id", "sku")).err).toContain("no sku; it has item_no, name");
    expect(await w.index("a.csv", "--id", "Item No")).toMatchObject({ indexed: 2, replaced: 1, documents: 1 });
    expect(await w.documents()).toEqual([{ id: "A1", item_no: "A1", name: "y", original_id: "2" }]);
  });

  test("are derived without an id column, and survive edits around them", async () => {
    const w = workspace({ "a.csv": "name,size\nsame,1\nsame,1\ntypo,2\n" });
    await w.index("a.csv");
    const [first, second] = await ids(w);
    expect(second).toBe(`${first}-2`);
    w.write("a.csv", "size,name\n2,fixed\n1,same\n1,same\n");
    expect(await w.index("a.csv")).toMatchObject({ documents: 3, removed: 1 });
    expect((await ids(w)).slice(1)).toEqual([first, second]);
  });
});

describe("bad input", () => {
  const good = '{"id":"new","title":"x"}\n';

  test.each([
    ["a.jsonl", `${good}{"title":"no id"}`, /a\.jsonl:2: the record has no id/],
    ["a.jsonl", `{"title":"no id"}\n${good}`, /a\.jsonl:1: the record has no id/],
    ["a.jsonl", `${good}\n{"id":"b",`, /a\.jsonl:3: not valid JSON/],
    ["a.jsonl", `${good}{"id":"b","price":"cheap","extra":1}`, /a\.jsonl:2: price is a number field, and "cheap"/],
    ["a.jsonl", `${good}{"id":"b","price":{"a":1}}`, /a\.jsonl:2: .*price/],
    ["a.jsonl", `${good}{"id":"${"b".repeat(5000)}"}`, /a\.jsonl:2: .*4096 bytes/],
    ["a.json", `[${good},{"id":null}]`, /a\.json:2 \(item 2\): an id must be/],
    ["a.csv", "id,title\nnew,x\n,y\n", /a\.csv:3: the record has no id/],
    ["a.csv", "id,title\nnew,x\n1.23457E+18,y\n", /a\.csv:3: a spreadsheet has rounded/],
  ])("%#: %s is reported by line and changes nothing, or is skipped", async (name, content, message) => {
    const w = workspace({ "books.jsonl": jsonLines(BOOKS), [name]: content });
    await w.index("books.jsonl");
    const { code, err } = await w.tryIndex(name);
    expect([code, err]).toEqual([1, expect.stringMatching(message)]);
    expect([await w.documents(), await w.types()]).toEqual([BOOKS, TYPES]);
    expect(await w.index(name, "--skip-errors")).toMatchObject({ indexed: 1, skippedRecords: 1, documents: 3 });
  });

  test("leaves no new index, and takes nothing else with it", async () => {
    const w = workspace({ "a.jsonl": `${good}oops`, "empty.csv": "" });
    const schema = ["--schema", '{"title":"text"}'];
    expect((await limn(["index", w.path("deep/er/x.limn"), w.path("a.jsonl"), ...schema])).code).toBe(1);
    expect((await w.tryIndex("empty.csv")).err).toContain("Found no documents");
    expect((await w.tryIndex("a.jsonl", "--schema", '{"title":"txt"}')).code).toBe(1);
    expect((await w.tryIndex("missing.csv")).err).toContain("no such file");
    expect(readdirSync(w.root).sort()).toEqual(["a.jsonl", "empty.csv"]);
    mkdirSync(w.dir);
    w.write("test.limn/mine.txt", "mine");
    await w.tryIndex("a.jsonl", ...schema);
    expect(readdirSync(w.dir)).toEqual(["mine.txt"]);
  });

  test("a forgotten index folder is explained", async () => {
    const w = workspace({ "a.csv": "id\n1\n" });
    expect(await limn(["index", w.path("a.csv")])).toMatchObject({
      code: 2,
      err: expect.stringContaining("is a file"),
    });
  });
});

describe("Ctrl-C", () => {
  test("in the middle of an import leaves the last commit", async () => {
    const w = workspace({ "books.jsonl": jsonLines(BOOKS) });
    await w.index("books.jsonl", "--schema", JSON.stringify(TYPES));
    const controller = new AbortController();
    function* endless() {
      for (let id = 0; ; id++) {
        if (id === 500) controller.abort();
        yield Buffer.from(jsonLines([{ id, title: "word ".repeat(200) }]));
      }
    }
    const { code } = await limn(["index", w.dir], { stdin: Readable.from(endless()), signal: controller.signal });
    expect([code, await w.documents()]).toEqual([130, BOOKS]);
  });

  test("ends the wait for standard input", async () => {
    const w = workspace();
    const { code } = await limn(["index", w.dir], { stdin: new PassThrough(), signal: AbortSignal.timeout(50) });
    expect([code, existsSync(w.dir)]).toEqual([130, false]);
  });
});

describe("export", () => {
  const schema = { title: { type: "text", analyzer: "english", boost: 3 }, code: "text", on: "date", tags: "keyword" };
  const documents = [
    { id: "b", title: "Running foxes\u009b", code: "007", on: 5, tags: ["a", "b"], Title: "other", big: 1e20 },
    { id: " a ", Tags: "not a field", on: "2024-03-01 10:00", nested: { list: [1, null] } },
  ];
  function exportable(records) {
    const w = workspace();
    const index = openIndex(w.dir, { schema });
    for (const record of records) index.put(record);
    index.close();
    return w;
  }

  test.each([[documents], [[]]])("is read back to an equal index", async (records) => {
    const [source, copy] = [exportable(records), workspace()];
    const { out } = await source.run("export");
    expect(await limn(["index", copy.dir], { stdin: out })).toMatchObject({ code: 0 });
    expect(await copy.documents()).toEqual(records);
    expect((await copy.run("export")).out).toBe(out);
    expect(await copy.json("search", "run")).toEqual(await source.json("search", "run"));
  });

  test("in bulk format has an action before each source", async () => {
    const lines = parseLines((await exportable(documents).run("export", "--format", "bulk")).out);
    expect(lines.slice(2)).toEqual([
      { index: { _index: "test", _id: " a " } },
      { Tags: "not a field", on: "2024-03-01T10:00:00.000Z", nested: { list: [1, null] } },
    ]);
  });
});
