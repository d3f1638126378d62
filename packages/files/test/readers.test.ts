import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { BinaryFile } from "../src/readers/decode.ts";
import { openReading } from "../src/readers/read.ts";

/** Reads content as a file of that name, in chunks of `size` bytes. */
async function read(name, content, options = {}, size = 1 << 16) {
  const bytes = Buffer.from(content);
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  const notes = [];
  const note = (message, place) => notes.push(`${place?.line}: ${message}`);
  const { batches, format } = await openReading({ name, isNamed: true }, chunks(), options, note);
  const entries = [];
  for await (const batch of batches) entries.push(...batch);
  return {
    format,
    notes,
    entries,
    records: entries.map(({ fields }) => fields),
    lines: entries.map(({ line }) => line),
  };
}

const brokenAt = (line, words) => ({ place: { line }, message: expect.stringContaining(words) });

describe("encodings", () => {
  const text = "Crème “brûlée” — 5 €\nsecond line";
  const body = async (...given) => (await read("a.log", ...given)).records[0].body;

  test.each([
    ["UTF-8 with a mark", `\ufeff${text}`],
    ["UTF-16LE", iconv.encode(text, "utf-16le", { addBOM: true })],
    ["UTF-16BE", iconv.encode(text, "utf-16be", { addBOM: true })],
    ["UTF-16 without a mark", iconv.encode(text, "utf-16le")],
    ["UTF-32", iconv.encode(text, "utf-32le", { addBOM: true })],
    ["Windows-1252", iconv.encode(text, "cp1252")],
    ["CRLF", text.replace("\n", "\r\n")],
    ["CR", text.replace("\n", "\r")],
    ["gzip", gzipSync(text)],
    ["gzipped UTF-16", gzipSync(iconv.encode(text, "utf-16le", { addBOM: true }))],
  ])("%s gives the same text, however it is cut into chunks", async (_, content) => {
    for (const size of [1, 2, 7, 1000]) expect(await body(content, {}, size)).toBe(text);
  });

  test("a surrogate pair survives a cut", async () => {
    expect(await body(iconv.encode("a 🦊 b", "utf-16be", { addBOM: true }), {}, 2)).toBe("a 🦊 b");
  });

  test.each([
    ["windows-1250", "Příliš žluťoučký kůň úpěl ďábelské ódy, a to se nám na tom nelíbí"],
    ["windows-1252", "a,Un café très crémeux"],
    ["windows-1252", 'a1,"Café, crème",1234.5,2024-03-25\na2,Naïve “oak” table,7.25,2024-01-02'],
    ["windows-1251", "Это простой текст на русском языке, и он нужен для того, чтобы проверить поиск по словам."],
    ["shift_jis", "これは日本語のテキストです。検索エンジンの試験に使います。"],
    ["gb18030", "这是一个中文的句子，我们用它来测试搜索引擎。"],
  ])("%s is recognised, and the guess is reported", async (encoding, sentence) => {
    const { records, notes } = await read("a.log", iconv.encode(`plain\n${sentence}`, encoding));
    expect(records[0].body).toBe(`plain\n${sentence}`);
    expect(notes).toEqual([expect.stringMatching(new RegExp(`^2: .*${encoding}.*--encoding`))]);
  });

  test("one word is too little to guess from, and --encoding settles it", async () => {
    const bytes = iconv.encode("Москва", "cp1251");
    await expect(body(bytes)).rejects.toMatchObject(brokenAt(1, '--encoding, such as windows-1251 ("Москва")'));
    expect(await body(bytes, { encoding: "cp1251" })).toBe("Москва");
  });

  test("a code page is noticed far into a file", async () => {
    const long = `${"plain line\n".repeat(20_000)}café au lait`;
    const { records, notes } = await read("a.log", iconv.encode(long, "cp1252"));
    expect(records[0].body).toBe(long);
    expect(notes[0]).toMatch(/^20001: /);
  });

  test("a stray byte does not spoil the UTF-8 around it", async () => {
    const bytes = Buffer.concat([Buffer.from("naïve über\ncaf"), Buffer.from([0xe9]), Buffer.from(" 東京")]);
    const { records, notes } = await read("a.log", bytes);
    expect(records[0].body).toBe("naïve über\ncafé 東京");
    expect(notes[0]).toMatch(/^2: /);
  });

  test("a page's declaration is believed", async () => {
    const { records, notes } = await read("a.html", iconv.encode('<meta charset="koi8-r"><p>Да', "koi8-r"));
    expect([records[0].body, notes]).toEqual(["Да", []]);
  });

  test("pictures and PDF are binary, and text with one NUL is not", async () => {
    await expect(body(Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"))).rejects.toThrow(BinaryFile);
    await expect(body("%PDF-1.4\n1 0 obj")).rejects.toThrow(BinaryFile);
    expect(await body("fixed\0 width")).toBe("fixed\0 width");
  });

  test("gzip that is cut short is an error", async () => {
    await expect(body(gzipSync(text).subarray(0, 30))).rejects.toThrow(/gzip/);
  });
});

describe("JSON", () => {
  const records = [
    { id: "a", body: "one, } NaN" },
    { id: "b", list: [1, { deep: null }] },
  ];
  const [a, b] = records.map((record) => JSON.stringify(record));

  test.each([
    ["lines", `${a}\n${b}\n`],
    ["lines with blanks, a comment and a fence", `\`\`\`json\n// two\n${a}\n  \n${b}\n\`\`\`\n`],
    ["lines with commas", `${a},\n${b},`],
    ["joined files with marks", `\ufeff${a}\n\ufeff${b}\n`],
    ["an array", `[${a},${b}]`],
    ["an indented array", JSON.stringify(records, null, 2)],
    ["an array with a last comma", `// two\n[\n${a},\n${b},\n]`],
    ["indented objects", records.map((record) => JSON.stringify(record, null, 2)).join("\n")],
  ])("%s", async (_, content) => {
    for (const name of ["a.json", "a.JSONL", "stdin"]) {
      for (const size of [3, 1000]) expect((await read(name, content, {}, size)).records).toEqual(records);
    }
  });

  test.each(["a.jsonl", "a.json"])("%s may have the infinities that Python writes", async (name) => {
    const { records } = await read(name, '{"id":"Infinity","ratios":[Infinity, -Infinity]}');
    expect(records).toEqual([{ id: "Infinity", ratios: [null, null] }]);
  });

  test("a wrapper gives its list, and a document with a list stays one", async () => {
    const wrapped = await read("a.json", `{"count": 2, "products": [\n${a},\n${b}]}`);
    expect([wrapped.records, wrapped.lines]).toEqual([records, [2, 3]]);
    const post = { title: "A post", comments: records };
    expect((await read("a.json", JSON.stringify(post))).records).toEqual([post]);
  });

  test.each(["a.jsonl", "a.json"])("%s keeps the digits of long integers, and __proto__", async (name) => {
    const line =
      '{"id":12345678901234567891,"in":[{"n":-9007199254740993}],"s":"\\" 12345678901234567891","x":1e21,"__proto__":NaN}';
    const [fields] = (await read(name, line)).records;
    expect(Object.entries(fields)).toEqual([
      ["id", "12345678901234567891"],
      ["in", [{ n: "-9007199254740993" }]],
      ["s", '" 12345678901234567891'],
      ["x", 1e21],
      ["__proto__", null],
    ]);
  });

  test("a bad line has its number, and reading goes on", async () => {
    const { entries } = await read("a.jsonl", `${a}\n\n{"id": oops}\n42\n${b}`);
    expect(entries.map(({ line, problem }) => [line, problem?.slice(0, 14)])).toEqual([
      [1, undefined],
      [3, "not valid JSON"],
      [4, "a record must "],
      [5, undefined],
    ]);
  });

  test("a broken array names the line", async () => {
    await expect(read("a.json", `[\n${a},\n{"id" 1}]`)).rejects.toMatchObject(brokenAt(3, "not valid JSON"));
    await expect(read("a.json", `[\n${a},\n{"id": 1`)).rejects.toMatchObject(brokenAt(3, "ends before"));
  });

  test("an array on one line is streamed", async () => {
    let chunksRead = 0;
    async function* endless() {
      yield Buffer.from("[");
      for (; ; chunksRead++) yield Buffer.from(`${a},`.repeat(1000));
    }
    const { batches } = await openReading({ name: "a.json", isNamed: true }, endless(), {}, () => {});
    for await (const batch of batches) if (batch.length > 0) break;
    expect(chunksRead).toBeLessThan(10);
  });
});

describe("tables", () => {
  const records = [
    { id: "1", first_name: "Ann", price: "12,5" },
    { id: "2", first_name: 'Bo "B"', price: "7" },
  ];
  const rows = '1,Ann,"12,5"\n2,"Bo ""B""",7\n';
  const clean = `id,first_name,price\n${rows}`;

  test.each([
    ["commas", clean],
    ["semicolons", 'id;first_name;price\n1;Ann;12,5\n2;Bo "B";7'],
    ["tabs", 'id\tfirst_name\tprice\n1\tAnn\t12,5\n2\tBo "B"\t7'],
    ["a sep line", 'sep=|\nid|first_name|price\n1|Ann|12,5\n2|Bo "B"|7'],
    ["header case and spaces", ` ID ,First Name, Price ($)\n${rows}`],
    ["spaces after commas", 'id, first_name, price\n1, Ann , "12,5"\n2, "Bo ""B""", 7\n'],
    ["a title", `Prices, spring\n\n${clean}`],
    ["a padded title", `Prices,,\n,,\n${clean}`],
    ["export details", `Exported,2024-01-01\nBy,Ann\n\n${clean}`],
    ["group names", `,Person,\n${clean}`],
    ["blank rows", 'id,first_name,price\n\n1,Ann,"12,5"\n,,\n  \n2,"Bo ""B""",7\n,,\n\n'],
    ["a last empty column", clean.replaceAll("\n", ",\n")],
    ["a row of totals", `${clean}Total,,"19,5"\n`],
  ])("%s", async (_, content) => {
    for (const size of [5, 1000]) expect((await read("a.csv", content, {}, size)).records).toEqual(records);
  });

  test("a title is found without an id column too", async () => {
    const { records, notes } = await read("a.csv", "Towns of the north\nname,size,river\nAsk,12,Elv\nBy,7,Aa\n");
    expect(records[0]).toEqual({ name: "Ask", size: "12", river: "Elv" });
    expect(notes).toEqual([expect.stringMatching(/^2: .*--header-line/)]);
  });

  test("a value that reads id or Total is a value", async () => {
    const { records } = await read("a.csv", "word,code\nEnglish,en\nIndonesian,id\nTotal,5\n");
    expect(records.map(({ code }) => code)).toEqual(["en", "id", "5"]);
  });

  test("repeated and missing names are numbered", async () => {
    const { records } = await read("a.csv", ",a,A,__proto__\n0,x,y,z\n");
    expect(Object.keys(records[0])).toEqual(["column_1", "a", "a_2", "__proto__"]);
  });

  test("lines are counted through quoted line ends", async () => {
    const { entries } = await read("a.csv", 'id,a,b\r\n1,"x\r\ny",z\r\n\r\n2,x\r\n3,x,y,z\r\n4,x,y\r\n5,x,y');
    expect(entries.map(({ line, problem }) => [line, problem?.match(/has \d\./)[0]])).toEqual([
      [2, undefined],
      [5, "has 2."],
      [6, "has 4."],
      [7, undefined],
      [8, undefined],
    ]);
  });

  test("each refusal names the flag that settles it", async () => {
    const short = "id,a,b\n1,x\n2,y\n";
    expect((await read("a.csv", short)).entries[0].problem).toContain("--ragged");
    expect((await read("a.csv", short, { ragged: true })).records[0]).toEqual({ id: "1", a: "x" });

    const quote = 'id\tsize\n1\tsmall\n2\t"big\n3\thuge\n';
    await expect(read("a.tsv", quote)).rejects.toMatchObject(brokenAt(3, "--no-quotes"));
    expect((await read("a.tsv", quote, { quotes: false })).records[1].size).toBe('"big');

    await expect(read("a.csv", rows)).rejects.toMatchObject(brokenAt(1, "--columns"));
    expect((await read("a.csv", rows, { columns: ["id", "first name", "price"] })).records).toEqual(records);
  });
});

describe("documents", () => {
  test("HTML gives the text that a browser shows", async () => {
    const page = `<!doctype html><title>Tom &amp;\n Jerry</title><style>p{}</style><script>if (a<b) x()</script>
      <h1>Cats</h1><p>un<b>believ</b>able&nbsp;&lt;3<br>next<!-- no --><svg><title>icon</title></svg>
      <table><tr><td>a<td>b</table><pre>\n x\n  y</pre>`;
    expect((await read("a.htm", page)).records).toEqual([
      { title: "Tom & Jerry", body: "Cats\nunbelievable\u00a0<3\nnext\na b\n x\n  y" },
    ]);
  });

  test.each([
    ['---\ntitle: "Front"\n---\n# Heading', "Front"],
    ["---\n# a comment\n---\n```sh\n# code\n```\n## C# ##", "C#"],
    ["Underlined\n===\ntext", "Underlined"],
    ["no heading", "a.md"],
  ])("the title of %j is %s", async (content, title) => {
    expect((await read("notes/a.md", content)).records).toEqual([{ title, body: content }]);
  });

  test.each([
    ["id,name\n1,Ann\n", "csv"],
    ["name\tsize\nAsk\t12\n", "tsv"],
    ["<!DOCTYPE html><p>x", "html"],
    ["Dear Ann, hello\nYours, Bo\n", "text"],
    ["[section]\nkey=value\n", "text"],
  ])("%j on standard input is %s", async (content, format) => {
    expect((await read("stdin", content)).format).toBe(format);
  });
});

describe("quotes in tables", () => {
  test.each([",", "\t"])(
    "one that is never closed is an error at its line, and swallows no row (%j)",
    async (delimiter) => {
      const table = 'id,text\n0,zero\n1,"Open quote\n2,second\n3,"third"\n'.replaceAll(",", delimiter);
      await expect(read("a.csv", table)).rejects.toMatchObject(brokenAt(3, "never closed"));
    },
  );

  test("one that a later row happens to close is reported", async () => {
    const { notes } = await read("a.csv", 'id,text\n1,"Open quote\n2,second\n3,disk of 5"\n');
    expect(notes).toEqual([expect.stringMatching(/^2: .*look like rows/)]);
    expect((await read("a.csv", 'id,text\na,"Open quote\nb,second\nc,disk of 5"\n')).notes).toEqual(notes);
    expect((await read("a.csv", 'id,text\n1,"Open quote\n2,second\n\n3,disk of 5"\n')).notes).toEqual(notes);
    expect((await read("a.csv", 'id,text\na,"Dear Ann\nThanks, Bob"\n')).notes).toEqual([]);
  });

  test.each([
    ['"plain" ,x', "plain"],
    ['"a ""b"", c"  ,x', 'a "b", c'],
    ['"two\nlines" ,x', "two\nlines"],
    ['"""Hello""\nworld",x', '"Hello"\nworld'],
    ['"""quoted"" ",x', '"quoted"'],
    ['"Weird Al" Yankovic,x', '"Weird Al" Yankovic'],
    ['"a" and "b" ,x', '"a" and "b"'],
  ])("%j holds %j", async (row, name) => {
    expect((await read("a.csv", `name,other\n${row}\nlast,y\n`)).records).toEqual([
      { name, other: "x" },
      { name: "last", other: "y" },
    ]);
  });
});

test.each(['<script src="a.js"/>', "<title/>", "<style />", "<iframe src='x'/>", "<svg/>"])(
  "XHTML keeps the text after %s",
  async (tag) => {
    const { records } = await read(
      "a.xhtml",
      `<html><head>${tag}</head><body><p>a <![CDATA[<walrus>]]></p></body></html>`,
    );
    expect(records[0].body).toBe("a <walrus>");
  },
);

test("a title in CDATA is its text", async () => {
  const { records } = await read("a.xhtml", "<title>On <![CDATA[<walrus>]]></title><p>a</p>");
  expect(records[0].title).toBe("On <walrus>");
});

test("ISO-2022-JP is read, whether it is declared, named or neither", async () => {
  const japanese = "\x1b$BF|K\\8l\x1b(B";
  for (const size of [1, 2, 1000]) {
    const page = await read("a.html", `<meta charset="ISO-2022-JP"><p>${japanese} text`, {}, size);
    expect(page.records[0].body).toBe("日本語 text");
  }
  expect((await read("a.txt", japanese, { encoding: "iso-2022-jp" })).records[0].body).toBe("日本語");
  expect((await read("a.log", "x".repeat(65_535) + japanese)).records[0].body.slice(-4)).toBe("x日本語");
});

test("a JSON array on one long line reads as a short one does, wherever its chunks end", async () => {
  const item = String.raw`{"a":NaN,"b":-Infinity,"c":"NaN \" NaN \\"}`;
  for (let padding = 0; padding <= item.length; padding++) {
    const { records } = await read("a.json", `[${" ".repeat(padding)}${Array(3200).fill(item)}]`);
    expect(new Set(records.map((record) => JSON.stringify(record)))).toEqual(
      new Set([JSON.stringify({ a: null, b: null, c: 'NaN " NaN \\' })]),
    );
  }
});
